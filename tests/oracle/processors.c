#include "tests/oracle/processors.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/engine/chance.h"

Memory *new_memory(const Array *array, const Word *extent) {
    Memory shape = {.array = array, .words = 1};
    for (int i = 0; i < array->rank; i++) {
        shape.extent[i] = extent ? extent[i] : static_clamped(array->dims[i]);
        shape.words *= shape.extent[i] > 0 ? (size_t)shape.extent[i] : 0;
    }
    return memcpy(xcalloc(1, sizeof shape + shape.words * sizeof(Word)), &shape, sizeof shape);
}

Memory *memory_of(const Job *job, const Processor *p, const Array *array) {
    for (const Scope *scope = p->scope; scope && array->kind != ARRAY_SHARED; scope = scope->outer)
        for (Memory *memory = scope->arrays; memory; memory = memory->next)
            if (memory->array == array)
                return memory;
    return job->pram->shared[array->id];
}

Word *variable_of(const Processor *p, const Variable *variable) {
    Scope *scope = p->scope;
    while (scope->block->depth != variable->depth)
        scope = scope->outer;
    return &scope->variables[variable->slot - scope->block->first_slot];
}

Word value_of(const Processor *p, Operand operand) {
    return operand.variable ? *variable_of(p, operand.variable) : operand.constant->word;
}

static const char *indices_of(Arena *arena, const Processor *p) {
    if (!p->parent)
        return "";
    return arena_printf(arena, "%s%s%s=%" PRId64, indices_of(arena, p->parent),
                        p->parent->parent ? ", " : "", p->fork->dest->name, p->index);
}

static void stop_job(Job *job, Team team, const Instr *instr, Stop stop) {
    Arena arena = {0};
    stop.step = job->bill.time;
    stop.place = instr->place;
    for (int i = 0; i < stop.party_count; i++)
        stop.indices[i] = indices_of(&arena, team.members[stop.lanes[i]]);
    transcribe_stop(job->pram->out, job->pram->trial, &stop);
    arena_free(&arena);
    job->over = job->pram->failed = true;
}

void fault(Job *job, Team team, const Instr *instr, const char *reason, ptrdiff_t lane) {
    stop_job(job, team, instr,
             (Stop){.reason = reason, .party_count = lane != NOBODY, .lanes = {(size_t)lane}});
}

/* Two touches of one cell; `second` is NULL if there are none. */
typedef struct {
    const Touch *first, *second;
} Clash;

static void conflict(Job *job, Team team, const Instr *instr, const Variable *variable,
                     const char *reason, Clash clash) {
    job->pram->conflicted = true;
    Arena arena = {0};
    const char *cell = !variable        ? instr->array->name
                       : variable->name ? variable->name
                                        : "a value of their parent";
    for (int i = 0; !variable && i < instr->array->rank; i++)
        cell = arena_printf(&arena, "%s[%" PRId64 "]", cell,
                            value_of(team.members[clash.first->lane], instr->operands[i]));
    stop_job(job, team, instr,
             (Stop){.reason = reason,
                    .cell = cell,
                    .party_count = 2,
                    .lanes = {clash.first->lane, clash.second->lane},
                    .values = {clash.first->value, clash.second->value}});
    arena_free(&arena);
}

static int by_cell_then_lane(const void *a, const void *b) {
    const Touch *x = a, *y = b;
    if (x->cell != y->cell)
        return (uintptr_t)x->cell < (uintptr_t)y->cell ? -1 : 1;
    return (x->lane > y->lane) - (x->lane < y->lane);
}

static Touch *sorted(const Touch *touches, size_t count) {
    Touch *copy = memcpy(xcalloc(count, sizeof *copy), touches, count * sizeof *copy);
    qsort(copy, count, sizeof *copy, by_cell_then_lane);
    return copy;
}

/* In sorted touches: the first lane that clashes with the first on its cell. */
static Clash first_clash(const Touch *touches, size_t count, bool only_if_different) {
    Clash clash = {0};
    for (const Touch *first = touches, *next = touches + 1; next < touches + count; next++) {
        if (next->cell != first->cell)
            first = next;
        else if ((!only_if_different || next->value != first->value) &&
                 (!clash.second || next->lane < clash.second->lane))
            clash = (Clash){first, next};
    }
    return clash;
}

static void note_need(Job *job, Model model) {
    if (routine_is_measured(job->routine) && job->pram->weakest < model)
        job->pram->weakest = model;
}

/* Unmeasured code need not be exclusive. */
static Model model_of(const Job *job) {
    Model model = job->pram->trial->model;
    return routine_is_measured(job->routine) || model > MODEL_COMMON ? model : MODEL_COMMON;
}

void read_together(Job *job, Team team, const Instr *instr, const Variable *variable,
                   const Touch *touches) {
    if (job->pram->weakest > MODEL_EREW)
        return; /* the model allows it, and nothing is left to learn */
    Touch *order = sorted(touches, team.count);
    Clash clash = first_clash(order, team.count, false);
    if (clash.second && model_of(job) == MODEL_EREW)
        conflict(job, team, instr, variable, "read", clash);
    else if (clash.second)
        note_need(job, MODEL_CREW);
    free(order);
}

static Word ticket_of(const Job *job, const Touch *touch) {
    return ticket(job->pram->trial->seed, job->pram->calls, job->bill.time, touch->lane);
}

/* What a cell holds after these writes to it. */
static Word outcome(const Job *job, const Touch *from, const Touch *to) {
    Model model = model_of(job);
    const Touch *winner = from;
    uint64_t sum = 0;
    for (const Touch *next = from; next < to; next++) {
        sum += (uint64_t)next->value;
        if ((model == MODEL_MAX && next->value > winner->value) ||
            (model == MODEL_MIN && next->value < winner->value) ||
            (model == MODEL_ARBITRARY && ticket_of(job, next) > ticket_of(job, winner)))
            winner = next;
    }
    return model == MODEL_SUM ? (Word)sum : winner->value;
}

void write_together(Job *job, Team team, const Instr *instr, const Variable *variable,
                    const Touch *touches) {
    Model model = model_of(job);
    Touch *order = sorted(touches, team.count), *end = order + team.count;
    Clash any = first_clash(order, team.count, false);
    Clash different = first_clash(order, team.count, true);
    Clash forbidden = model < MODEL_COMMON ? any : model == MODEL_COMMON ? different : (Clash){0};
    if (forbidden.second)
        conflict(job, team, instr, variable, "write", forbidden);
    else if (any.second)
        note_need(job, different.second || model == MODEL_SUM ? model : MODEL_COMMON);
    for (const Touch *from = order, *to = order; !job->over && from < end; from = to) {
        while (to < end && to->cell == from->cell)
            to++;
        *from->cell = outcome(job, from, to);
    }
    free(order);
}
