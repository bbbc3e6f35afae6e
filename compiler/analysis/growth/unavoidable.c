/* Follows each processor through the code that it cannot avoid. A sum has the order of its largest
 * part, so only loops and forks matter, and of those only the ones with a static count. */
#include "compiler/analysis/growth/unavoidable.h"

#include "compiler/analysis/growth/estimate.h"
#include "compiler/analysis/growth/magnitude.h"
#include "compiler/analysis/growth/summation.h"

/* Whether the instruction may end the call, by a `return` or by a check that sizes alone can fail.
 */
static bool may_stop(Estimator *e, const Instr *instr) {
    if (instr->op == OP_REQUIRE || instr->op == OP_ASSERT) {
        const Static *known = instr->operands[0].constant;
        return known && !is_surely(e, formula_of(e, known), true);
    }
    for (int i = 0; i < instr->block_count; i++)
        for (const Instr *inner = instr->blocks[i].first; inner; inner = inner->next)
            if (may_stop(e, inner))
                return true;
    return instr->op == OP_RETURN || instr->op == OP_RECURSE;
}

/* Zero unless the value is surely positive. */
static Envelope at_least(Estimator *e, const Static *value) {
    const Magnitude *x = magnitude(e, formula_of(e, value));
    return x->positive ? trough(e, x->low) : envelope_zero;
}

static Envelope words_of(Estimator *e, const Array *array) {
    Envelope words = envelope_one;
    for (int i = 0; i < array->rank; i++)
        words = envelope_product(below(e), words, at_least(e, array->dims[i]));
    return words;
}

static Unavoidable combined(Estimator *e, Envelope combine(Rounding, Envelope, Envelope),
                            Unavoidable a, Unavoidable b) {
    return (Unavoidable){combine(below(e), a.time, b.time),
                         combine(below(e), a.processors, b.processors),
                         combine(below(e), a.operations, b.operations)};
}

static Unavoidable all_at(Envelope x) {
    return (Unavoidable){x, x, x};
}

static Unavoidable block_cost(Estimator *e, const Block *block);

/* Every processor takes some branch, so the cheapest one is a bound. In a family that grows, the
 * last member stands for all. */
static Unavoidable branch_cost(Estimator *e, const Instr *instr) {
    Word fixed = fixed_branch(e, instr);
    if (fixed >= instr->block_count || !instr->block_count)
        return all_at(envelope_zero);
    Unavoidable least = all_at(envelope_unbounded);
    int first = instr->op == OP_SWITCH && instr->cap->varies ? instr->block_count - 1 : 0;
    for (int i = first; i < instr->block_count && least.time.count; i++)
        if (fixed < 0 || fixed == i)
            least = combined(e, envelope_min, least, block_cost(e, &instr->blocks[i]));
    return least.time.count ? least : all_at(envelope_zero);
}

static Unavoidable counted_cost(Estimator *e, const Instr *instr) {
    const Static *known = instr->operands[0].constant;
    if (!known)
        return all_at(envelope_zero);
    Envelope cap = at_least(e, instr->cap);
    Envelope count = envelope_min(below(e), at_least(e, known), cap);
    if (!count.count)
        return all_at(envelope_zero);
    Unavoidable body = block_cost(e, &instr->blocks[0]);
    if (instr->op == OP_PAR)
        return combined(e, envelope_product, body, (Unavoidable){envelope_one, cap, count});
    if (instr->left_slot >= 0 || instr->escapes || may_stop(e, instr))
        return body;
    return combined(e, envelope_product, combined(e, envelope_max, body, all_at(envelope_one)),
                    (Unavoidable){count, envelope_one, count});
}

/* Without the instruction's own step. */
static Unavoidable inner_cost(Estimator *e, const Instr *instr) {
    if (instr->op == OP_LOCAL) {
        Envelope words = words_of(e, instr->array);
        return (Unavoidable){envelope_zero, words, words};
    }
    if (instr->op == OP_INLINE)
        return block_cost(e, &instr->blocks[0]);
    if (instr->op == OP_IF || instr->op == OP_SWITCH)
        return branch_cost(e, instr);
    return instr->op == OP_PAR || instr->op == OP_REPEAT ? counted_cost(e, instr)
                                                         : all_at(envelope_zero);
}

static Unavoidable block_cost(Estimator *e, const Block *block) {
    Unavoidable total = all_at(envelope_zero);
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (takes_step(instr->op))
            total = combined(e, envelope_max, total, all_at(envelope_one));
        total = combined(e, envelope_max, total, inner_cost(e, instr));
        if (instr->escapes || may_stop(e, instr))
            break;
    }
    return total;
}

Unavoidable unavoidable_cost(Estimator *estimator, const Routine *routine) {
    return combined(estimator, envelope_max, block_cost(estimator, &routine->body),
                    all_at(envelope_one));
}

Envelope unavoidable_space(Estimator *estimator) {
    const Program *program = estimator->program;
    Envelope space = envelope_one;
    for (size_t i = 0; i < program->array_count; i++) {
        const Array *array = program->arrays[i];
        if (array->kind != ARRAY_SHARED || is_stood_in_for(array->membership))
            continue;
        Envelope words = words_of(estimator, array);
        for (const Membership *in = array->membership; in; in = in->outer)
            words = envelope_product(below(estimator), words, at_least(estimator, in->count));
        space = envelope_max(below(estimator), space, words);
    }
    return space;
}

bool may_not_start(Estimator *estimator) {
    const Program *program = estimator->program;
    for (size_t i = 0; i < program->array_count; i++) {
        const Array *array = program->arrays[i];
        for (int k = 0; array->kind == ARRAY_SHARED && k < array->rank; k++) {
            const Magnitude *size = magnitude(estimator, formula_of(estimator, array->dims[k]));
            if (!size->high.count && size->debt.count)
                return true;
        }
    }
    for (const Instr *instr = program->routines[0]->body.first; instr; instr = instr->next)
        if ((instr->op == OP_REQUIRE || instr->op == OP_ASSERT) && may_stop(estimator, instr))
            return true;
    return false;
}
