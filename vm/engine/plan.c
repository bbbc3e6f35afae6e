/* Decides whether a fork runs in tiles. "Outer" is whatever exists before the fork. */
#include <math.h>
#include <stdlib.h>

#include "vm/engine/tiling.h"

enum {
    LANES_PER_MARK = 4,       /* a marked cell costs about as much as tiles save on so many lanes */
    MOST_OFFSPRING = 1 << 16, /* with more under each child, an inner fork makes better tiles */
    MOST_MARKED_CELLS = 1 << 30,
    HELD_BYTES_PER_LANE = 32,
};

enum { READ = 1, WRITTEN = 2 };

typedef struct {
    Plan *plan;
    int slot_count;          /* of outer variables */
    uint8_t *slots, *arrays; /* what has happened to each so far */
    double marked;           /* the cells that may have to be marked */
} Survey;

/* What has happened to the outer array or variable that the step writes to, if it does. */
static uint8_t *target_of(const Survey *survey, const Step *step) {
    if (step->op == OP_WRITE)
        return survey->plan->run->storage[step->array].cells ? &survey->arrays[step->array] : NULL;
    return step->instr->dest && step->dest < survey->slot_count ? &survey->slots[step->dest] : NULL;
}

static void note_write(Survey *survey, const Step *step) {
    uint8_t *target = target_of(survey, step);
    if (target)
        *target |= WRITTEN;
}

static bool reads_are_early(Survey *survey, const Step *step) {
    const Run *run = survey->plan->run;
    for (int i = 0; i < step->instr->operand_count; i++) {
        const Operand *operand = &step->instr->operands[i];
        int slot = operand->variable ? operand->variable->slot : survey->slot_count;
        if (slot >= survey->slot_count)
            continue;
        if (survey->slots[slot] & WRITTEN)
            return false;
        if (!survey->slots[slot])
            APPEND(survey->plan->read_slots, survey->plan->read_count, slot);
        survey->slots[slot] = READ;
        if (run->checks_reads && operand->from_memory)
            survey->marked += (double)run->open[operand->variable->depth].frame->count;
    }
    if (step->op != OP_READ || !run->storage[step->array].cells)
        return true;
    survey->marked += run->checks_reads ? (double)run->storage[step->array].total : 0;
    return !(survey->arrays[step->array] & WRITTEN);
}

/* The others depend on the order of the lanes, or talk to the world outside. */
static bool can_run_in_tile(const Machine *machine, Opcode op) {
    if (op == OP_INVARIANT)
        return !machine->options.invariants;
    return (int)op < ARITHMETIC_COUNT || op == OP_MOV || op == OP_READ || op == OP_WRITE ||
           op == OP_LOCAL || op == OP_PAR || op == OP_REPEAT || op == OP_WHILE || op == OP_IF ||
           op == OP_SWITCH || op == OP_INLINE || op == OP_LEAVE || op == OP_REQUIRE ||
           op == OP_ASSERT || op == OP_SLICE;
}

/* Goes through the steps in the order in which they run, a second branch after the first. */
static bool admit_body(Survey *survey, const Body *body) {
    Plan *plan = survey->plan;
    for (const Step *step = body->first; step < body->end; step++) {
        /* Any read in a loop may follow any write in it. */
        for (size_t i = 0; is_loop(step) && i < step->bodies->reach; i++)
            note_write(survey, &step->bodies->first[i]);
        if (!can_run_in_tile(plan->run->machine, step->instr->op) || !reads_are_early(survey, step))
            return false;
        if (target_of(survey, step)) {
            note_write(survey, step);
            APPEND(plan->writes, plan->write_count, step);
            survey->marked +=
                (double)(step->op == OP_WRITE ? plan->run->storage[step->array].total
                                              : plan->run->open[step->dest_depth].frame->count);
        }
        for (int i = 0; i < step->instr->block_count; i++)
            if (!admit_body(survey, &step->bodies[i]))
                return false;
    }
    return true;
}

static bool fits_without_tiles(const Plan *plan) {
    Budget *budget = &plan->run->machine->budget;
    double bytes = (double)plan->children *
                   (BYTES_PER_PROCESSOR + sizeof(Word) * plan->fork->bodies->local_words);
    return bytes <= (double)budget->room || bytes <= (double)budget_measure(budget);
}

bool plan_tiles(Plan *plan) {
    const Run *run = plan->run;
    const Machine *machine = run->machine;
    const Body *body = plan->fork->bodies;
    /* A fork whose first step is past the limit would be worked on for nothing. */
    if (run->watched || run->invariant || machine->maps_on_demand || plan->fork->escapes ||
        is_empty(body) || plan->children > machine->options.max_operations ||
        plan->children > INT64_MAX)
        return false;
    bool optional = !machine->options.tile && fits_without_tiles(plan);
    if (optional && body->offspring > MOST_OFFSPRING)
        return false;
    Survey survey = {plan, body->first_slot, xcalloc((size_t)body->first_slot, 1),
                     xcalloc(machine->program->array_count, 1), 0};
    bool admitted = admit_body(&survey, body) && survey.marked <= MOST_MARKED_CELLS;
    free(survey.slots);
    free(survey.arrays);
    double weight = fork_weight(plan->fork, plan->children);
    plan->most_held = optional ? HELD_BYTES_PER_LANE * weight : INFINITY;
    return admitted && (!optional || weight >= LANES_PER_MARK * survey.marked);
}

void plan_free(Plan *plan) {
    free(plan->writes);
    free(plan->read_slots);
}
