/* A routine has a fixed number of instructions, so its time has the order of the instruction that
 * runs most often, and its processors that of the instruction under the widest forks. The walk
 * carries both products down the tree and keeps the largest. */
#include "compiler/analysis/growth/derive.h"

#include "compiler/analysis/growth/size.h"
#include "compiler/analysis/growth/unavoidable.h"

typedef struct {
    Estimator *estimator;
    Growth time, processors; /* the largest so far */
} Walk;

/* How often a block can run, and on how many processors. */
typedef struct {
    Growth rounds, team;
} Load;

static Growth multiplied(Estimator *estimator, Growth growth, Cause cause) {
    if (!order_trend(&cause.order))
        return growth;
    cause.next = growth.causes;
    return (Growth){order_product(growth.order, cause.order, ABOVE),
                    arena_copy(estimator->arena, &cause, 1, sizeof cause)};
}

static void keep_larger(Growth *largest, const Growth *other) {
    if (order_compare(&other->order, &largest->order) > 0)
        *largest = *other;
}

static void walk_block(Walk *walk, const Block *block, const Load *load);

/* A branch that depends on n counts whichever way it goes for large n. */
static void walk_branches(Walk *walk, const Instr *instr, const Load *load) {
    Word fixed = fixed_branch(instr);
    for (int i = 0; i < instr->block_count; i++)
        if (fixed < 0 || fixed == i)
            walk_block(walk, &instr->blocks[i], load);
}

/* A call into a family that grows with n. The first member's code stands for that of all. The cases
 * run one after the other, but no more of them than there are processors to disagree. */
static void walk_family(Walk *walk, const Instr *instr, Load load) {
    if (!instr->operands[0].constant) {
        Order cases = order_min(size_above(walk->estimator, &instr->cap, 1), load.team.order);
        load.rounds =
            multiplied(walk->estimator, load.rounds, (Cause){.instr = instr, .order = cases});
    }
    walk_block(walk, &instr->blocks[0], &load);
}

static void walk_capped(Walk *walk, const Instr *instr, Load load) {
    const Static *cap = instr->cap;
    if (cap && !cap->varies && cap->exact <= 0)
        return;
    Growth *growth = instr->op == OP_PAR ? &load.team : &load.rounds;
    Order order = cap ? size_above(walk->estimator, &cap, 1) : ORDER_UNBOUNDED;
    *growth = multiplied(walk->estimator, *growth, (Cause){.instr = instr, .order = order});
    keep_larger(&walk->time, &load.rounds); /* the tests of a loop are steps */
    walk_block(walk, &instr->blocks[0], &load);
}

static void walk_local(Walk *walk, const Instr *instr, const Load *load) {
    Order words = size_above(walk->estimator, instr->array->dims, instr->array->rank);
    Growth team = multiplied(walk->estimator, load->team, (Cause){.instr = instr, .order = words});
    keep_larger(&walk->processors, &team);
}

static void walk_block(Walk *walk, const Block *block, const Load *load) {
    if (block->first) {
        keep_larger(&walk->time, &load->rounds);
        keep_larger(&walk->processors, &load->team);
    }
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->op == OP_LOCAL)
            walk_local(walk, instr, load);
        else if (instr->op == OP_INLINE)
            walk_block(walk, &instr->blocks[0], load);
        else if (instr->op == OP_SWITCH && instr->cap->varies)
            walk_family(walk, instr, *load);
        else if (instr->op == OP_IF || instr->op == OP_SWITCH)
            walk_branches(walk, instr, load);
        else if (instr->block_count)
            walk_capped(walk, instr, *load);
    }
}

RoutineGrowth derive_routine(Estimator *estimator, const Routine *routine) {
    Walk walk = {.estimator = estimator};
    walk_block(&walk, &routine->body, &(Load){0});
    Growth work = walk.time;
    for (const Cause *cause = walk.processors.causes; cause; cause = cause->next)
        work = multiplied(estimator, work, *cause);
    Unavoidable least = unavoidable_cost(estimator, routine);
    return (RoutineGrowth){{walk.time, least.time},
                           {walk.processors, least.processors},
                           {work, order_product(least.time, least.processors, BELOW)}};
}

Derived derive_space(Estimator *estimator, const Program *program) {
    Derived space = {0};
    for (size_t i = 0; i < program->array_count; i++) {
        const Array *array = program->arrays[i];
        if (array->kind != ARRAY_SHARED || !array->copies)
            continue;
        Cause cause = {.array = array, .order = size_of_copies(estimator, array)};
        Growth words = multiplied(estimator, (Growth){0}, cause);
        keep_larger(&space.upper, &words);

        const Static *sizes[MAX_RANK + 1] = {array->copies};
        for (int k = 0; k < array->rank; k++)
            sizes[k + 1] = array->dims[k];
        space.lower = order_max(space.lower, size_below(estimator, sizes, array->rank + 1));
    }
    return space;
}
