/* A routine has a fixed number of instructions, so a block costs what its dearest instruction does.
 * A loop multiplies the time of its body by its cap, and a fork the processors. Operations are
 * summed over the index of either, with the count that the variables give. */
#include "compiler/analysis/growth/derive.h"

#include "compiler/analysis/growth/conditions.h"
#include "compiler/analysis/growth/dominance.h"
#include "compiler/analysis/growth/magnitude.h"
#include "compiler/analysis/growth/recurrence.h"
#include "compiler/analysis/growth/summation.h"
#include "compiler/analysis/growth/variables.h"

typedef struct {
    Estimator *estimator;
    Side side;
    Variables variables;
} Walk;

/* Where a block stands. */
typedef struct {
    Envelope team; /* the processors that can be in it */
    const Condition *known;
    bool several; /* there can be more than one */
} Setting;

static const Cause *joined(Estimator *e, const Cause *first, const Cause *rest) {
    enum { MOST_CAUSES = 16 };
    const Cause *head = rest;
    Cause *last = NULL;
    for (int count = 0; first && count < MOST_CAUSES; first = first->next, count++) {
        Cause *copy = arena_copy(e->arena, first, 1, sizeof *first);
        copy->next = rest;
        *(last ? &last->next : &head) = copy;
        last = copy;
    }
    return head;
}

static Growth larger(Estimator *e, Growth a, Growth b) {
    if (envelope_within(b.bound, a.bound))
        return a;
    if (envelope_within(a.bound, b.bound))
        return b;
    return (Growth){envelope_max(above(e), a.bound, b.bound), joined(e, a.causes, b.causes)};
}

static Growth at_least_one(Estimator *e, Growth x) {
    return larger(e, (Growth){.bound = envelope_one}, x);
}

Growth growth_product(Estimator *estimator, Growth a, Growth b) {
    /* A cap that vanishes for large sizes does not end a `while` at the small ones. */
    bool endless = envelope_is_unbounded(b.bound);
    return (Growth){endless ? b.bound : envelope_product(above(estimator), a.bound, b.bound),
                    joined(estimator, a.causes, b.causes)};
}

static Growth caused(Estimator *e, Cause cause) {
    return (Growth){cause.factor, envelope_is_constant(cause.factor)
                                      ? NULL
                                      : arena_copy(e->arena, &cause, 1, sizeof cause)};
}

static Costs dearer(Estimator *e, Costs a, Costs b) {
    return (Costs){larger(e, a.time, b.time), larger(e, a.processors, b.processors),
                   larger(e, a.operations, b.operations), larger(e, a.scratch, b.scratch)};
}

static Costs mapped(Estimator *e, Costs costs, Envelope map(Estimator *, Envelope)) {
    Growth *all[] = {&costs.time, &costs.processors, &costs.operations, &costs.scratch};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        all[i]->bound = map(e, all[i]->bound);
    return costs;
}

static Envelope amount(Estimator *e, const Formula *size, Side side) {
    const Magnitude *x = magnitude(e, size);
    return side == ABOVE ? x->high : trough(e, envelope_min(below(e), x->low, x->high));
}

static Envelope words_of(Estimator *e, const Array *array, Side side) {
    Envelope words = envelope_one;
    for (int i = 0; i < array->rank; i++)
        words = envelope_product(above(e), words, amount(e, formula_of(e, array->dims[i]), side));
    return words;
}

static Costs walk_block(Walk *walk, const Block *block, Setting at);

/* A block that only some processors enter. */
static Costs walk_side(Walk *walk, const Block *block, Setting at) {
    size_t mark = walk->variables.trail_count;
    enter_block(&walk->variables, block);
    Costs costs = walk_block(walk, block, at);
    forget_since(&walk->variables, mark);
    return costs;
}

static bool ends_early(const Block *block) {
    return block->last && (block->last->op == OP_RETURN || block->last->op == OP_LEAVE);
}

/* A branch that depends on a size counts whichever way it goes. What is known after it is stored.
 */
static Costs walk_branches(Walk *walk, const Instr *instr, Setting *at) {
    Estimator *e = walk->estimator;
    Word fixed = fixed_branch(e, instr);
    const Formula *condition =
        instr->op == OP_IF ? value_of(&walk->variables, instr->operands[0]) : e->data;
    Setting outside = *at;
    Costs costs = {0};
    for (int i = 0; i < instr->block_count; i++) {
        if (fixed >= 0 && fixed != i)
            continue;
        Setting inside = {outside.team, with_condition(e, outside.known, condition, i == 0),
                          outside.several};
        costs = dearer(e, costs, walk_side(walk, &instr->blocks[i], inside));
        if (ends_early(&instr->blocks[i]))
            at->known = with_condition(e, at->known, condition, i != 0);
    }
    return costs;
}

/* A call into a family that grows with n. The last member's code stands for that of all. The cases
 * run one after the other, but no more of them than there are processors to disagree. */
static Costs walk_family(Walk *walk, const Instr *instr, Setting at) {
    Estimator *e = walk->estimator;
    Costs costs = walk_side(walk, &instr->blocks[instr->block_count - 1], at);
    costs = mapped(e, costs, peak_over_members);
    if (!instr->operands[0].constant) {
        Envelope members = amount(e, formula_of(e, instr->cap), walk->side);
        Envelope cases = envelope_lifted(above(e), envelope_min(above(e), members, at.team));
        costs.time =
            growth_product(e, caused(e, (Cause){.instr = instr, .factor = cases}), costs.time);
    }
    return costs;
}

/* The most rounds or children. A cap is trusted, unless the text shows that it is no limit. */
static Cause limit_of(Walk *walk, const Instr *instr, const Formula *count, Setting at) {
    Estimator *e = walk->estimator;
    Cause limit = {.instr = instr, .factor = envelope_unbounded};
    if (!instr->cap)
        return limit;
    const Formula *cap = formula_of(e, instr->cap);
    limit.factor = amount(e, cap, walk->side);
    const Static *known = instr->operands[0].constant;
    bool is_static = (known && known->open) || !(count->uses & (USES_DATA | USES_ROUND));
    bool above_all_words = cap->kind == FORMULA_CONSTANT && cap->value >= (Figure)INT64_MAX;
    if (count == cap || (!is_static && !above_all_words))
        return limit;
    const Magnitude *wanted = magnitude(e, count), *allowed = magnitude(e, cap);
    Envelope given = given_by(e, at.known);
    Envelope most = peak(e, envelope_quotient(above(e), wanted->high, allowed->low));
    if (is_dominated(e->arena, most, envelope_one, given))
        return limit;
    Envelope least = trough(
        e, envelope_quotient(below(e), wanted->low, envelope_lifted(above(e), allowed->high)));
    limit.outgrows_cap = is_static && !is_dominated(e->arena, least, envelope_one, given);
    limit.factor =
        limit.outgrows_cap && walk->side == ABOVE
            ? envelope_unbounded
            : envelope_max(above(e), limit.factor, peak(e, amount(e, count, walk->side)));
    return limit;
}

static Growth operations_over(Walk *walk, Cause limit, const Formula *index, Growth each) {
    Estimator *e = walk->estimator;
    if (!index || limit.outgrows_cap || walk->side == BELOW)
        return each.bound.count ? growth_product(e, caused(e, limit), each) : each;
    limit.factor = magnitude(e, index->axis->count)->high;
    return (Growth){summed(e, each.bound, index->axis),
                    joined(e, caused(e, limit).causes, each.causes)};
}

/* A static count is not wrapped to 64 bits. */
static const Formula *count_of(Walk *walk, const Instr *instr) {
    const Static *known = instr->operands[0].constant;
    return known ? formula_of(walk->estimator, known)
                 : value_of(&walk->variables, instr->operands[0]);
}

static Costs walk_rounds(Walk *walk, const Instr *instr, Setting at) {
    Estimator *e = walk->estimator;
    const Formula *count = count_of(walk, instr),
                  *cap = instr->cap ? formula_of(e, instr->cap) : NULL;
    if (cap && cap->kind == FORMULA_CONSTANT && cap->value <= 0 && !count->size)
        return (Costs){0};
    Cause limit = limit_of(walk, instr, count, at);
    /* Where the cap was not trusted, it says nothing about the index either. */
    bool trusted = cap && envelope_within(limit.factor, magnitude(e, cap)->high);
    const Formula *index =
        instr->op == OP_WHILE ? NULL : formula_index(e, count, trusted ? cap : NULL);

    int fork_depth = walk->variables.fork_depth;
    Carry carry = enter_rounds(&walk->variables, instr, index);
    if (instr->op == OP_PAR) {
        walk->variables.fork_depth = instr->blocks[0].depth;
        at.several = true;
        at.team = envelope_product(above(e), at.team, limit.factor);
    }
    Costs costs = walk_block(walk, &instr->blocks[0], at);
    walk->variables.fork_depth = fork_depth;
    leave_rounds(&walk->variables, instr, index, carry);

    Growth factor = caused(e, limit);
    if (instr->op == OP_PAR) {
        costs.processors = growth_product(e, factor, costs.processors);
        costs.scratch = growth_product(e, factor, costs.scratch);
    } else { /* the tests of a loop are steps */
        costs.time = growth_product(e, factor, at_least_one(e, costs.time));
        costs.operations = at_least_one(e, costs.operations);
    }
    costs.operations = operations_over(walk, limit, index, costs.operations);
    return costs;
}

/* The body is walked once, with its own calls as single steps, and the recurrence does the rest. */
static Costs walk_recursion(Walk *walk, const Instr *call, Setting at) {
    Estimator *e = walk->estimator;
    const Recursion *recursion = call->recursion;
    if (walk->side == BELOW)
        return (Costs){0};
    const Formula *size = open_recursion(e, recursion);
    if (recurs_in_fork(recursion))
        at = (Setting){envelope_unbounded, at.known, true};
    enter_block(&walk->variables, &recursion->body);
    for (int i = 0; i < recursion->parameter_count; i++)
        if (recursion->parameters[i].variable)
            walk->variables.values[recursion->parameters[i].variable->id] = e->data;
    Costs costs = walk_block(walk, &recursion->body, at);
    Growth *all[] = {[COST_TIME] = &costs.time,
                     [COST_PROCESSORS] = &costs.processors,
                     [COST_OPERATIONS] = &costs.operations,
                     [COST_SCRATCH] = &costs.scratch};
    for (CostKind kind = 0; kind < COUNT_OF(all); kind++) {
        if (!all[kind]->bound.count || envelope_is_unbounded(all[kind]->bound))
            continue;
        Envelope total = size ? solved(e, recurrence_of(e, recursion, kind, at.several),
                                       all[kind]->bound, size->axis)
                              : envelope_unbounded;
        *all[kind] =
            (Growth){total, joined(e, caused(e, (Cause){.instr = call, .factor = total}).causes,
                                   all[kind]->causes)};
    }
    return costs;
}

/* Without the instruction's own step. */
static Costs walk_instr(Walk *walk, const Instr *instr, Setting *at) {
    Estimator *e = walk->estimator;
    if (instr->op == OP_LOCAL) {
        Cause cause = {.instr = instr, .factor = words_of(e, instr->array, walk->side)};
        Growth words = caused(e, cause);
        return (Costs){.processors = words, .operations = words, .scratch = words};
    }
    if (instr->op == OP_INLINE && instr->left_slot < 0) {
        enter_block(&walk->variables, &instr->blocks[0]);
        return walk_block(walk, &instr->blocks[0], *at);
    }
    if (instr->op == OP_INLINE)
        return walk_side(walk, &instr->blocks[0], *at);
    if (instr->op == OP_SWITCH && instr->cap->varies)
        return walk_family(walk, instr, *at);
    if (instr->op == OP_IF || instr->op == OP_SWITCH)
        return walk_branches(walk, instr, at);
    if (instr->block_count)
        return walk_rounds(walk, instr, *at);
    if (instr->op == OP_REQUIRE || instr->op == OP_ASSERT)
        at->known =
            with_condition(e, at->known, value_of(&walk->variables, instr->operands[0]), true);
    follow_instr(&walk->variables, instr);
    return entered_body(instr) ? walk_recursion(walk, instr, *at) : (Costs){0};
}

static Costs one_step(void) {
    Growth one = {.bound = envelope_one};
    return (Costs){.time = one, .processors = one, .operations = one};
}

static Costs walk_block(Walk *walk, const Block *block, Setting at) {
    Costs costs = block->first ? one_step() : (Costs){0};
    for (const Instr *instr = block->first; instr; instr = instr->next)
        costs = dearer(walk->estimator, costs, walk_instr(walk, instr, &at));
    return costs;
}

Costs derive_routine(Estimator *estimator, const Routine *routine, Side side) {
    Walk walk = {estimator, side, variables_new(estimator, routine)};
    Setting start = {envelope_one,
                     with_requirements(estimator, NULL, estimator->program->routines[0]), false};
    Costs costs = walk_block(&walk, &routine->body, start);
    variables_free(&walk.variables);
    return dearer(estimator, one_step(), mapped(estimator, costs, peak));
}

/* The words of a shared array, and of those that it stands for in its families. */
static Envelope copies_of(Estimator *e, const Array *array, Side side) {
    Envelope words = words_of(e, array, side);
    for (const Membership *in = array->membership; in; in = in->outer) {
        const Formula *number = formula_of(e, in->number);
        words = number->kind == FORMULA_INDEX && side == ABOVE
                    ? summed(e, words, number->axis)
                    : envelope_product(above(e), words, amount(e, formula_of(e, in->count), side));
    }
    return peak(e, words);
}

Growth derive_space(Estimator *estimator, Side side) {
    const Program *program = estimator->program;
    Growth space = {.bound = envelope_one};
    for (size_t i = 0; i < program->array_count; i++) {
        const Array *array = program->arrays[i];
        if (array->kind != ARRAY_SHARED || is_stood_in_for(array->membership))
            continue;
        Cause cause = {.array = array, .factor = copies_of(estimator, array, side)};
        space = larger(estimator, space, caused(estimator, cause));
    }
    return space;
}
