/* Follows one processor through the code that it cannot avoid. A sum has the order of its largest
 * part, so only loops and forks matter, and of those only the ones with a static count. */
#include "compiler/analysis/growth/unavoidable.h"

#include "compiler/analysis/growth/size.h"

/* Whether the instruction may end the call, by a `return` or by a check that n alone can fail. */
static bool may_end_call(Estimator *estimator, const Instr *instr) {
    if (instr->op == OP_REQUIRE || instr->op == OP_ASSERT) {
        const Static *known = instr->operands[0].constant;
        return known && !range_is_true(estimate(estimator, known));
    }
    for (int i = 0; i < instr->block_count; i++)
        for (const Instr *inner = instr->blocks[i].first; inner; inner = inner->next)
            if (may_end_call(estimator, inner))
                return true;
    return instr->op == OP_RETURN;
}

static void add_block(Estimator *estimator, const Block *block, const Order *rounds,
                      const Order *team, Unavoidable *total);

/* Every processor takes some branch, so the cheapest one is a bound. */
static void add_branches(Estimator *estimator, const Instr *instr, const Order *rounds,
                         const Order *team, Unavoidable *total) {
    Word fixed = fixed_branch(instr);
    Unavoidable least = {ORDER_UNBOUNDED, ORDER_UNBOUNDED};
    for (int i = 0; i < instr->block_count; i++) {
        Unavoidable one = *total;
        if (fixed >= 0 && fixed != i)
            continue;
        add_block(estimator, &instr->blocks[i], rounds, team, &one);
        least = (Unavoidable){order_min(least.time, one.time),
                              order_min(least.processors, one.processors)};
    }
    if (!least.time.unbounded)
        *total = least;
}

static void add_counted(Estimator *estimator, const Instr *instr, Order rounds, Order team,
                        Unavoidable *total) {
    const Static *count = instr->operands[0].constant;
    if (!count || !size_is_positive(estimator, count) || !size_is_positive(estimator, instr->cap))
        return;
    Order cap = size_below(estimator, &instr->cap, 1);
    if (instr->op == OP_PAR)
        team = order_product(team, cap, BELOW);
    else if (instr->left_slot < 0 && !instr->escapes && !may_end_call(estimator, instr))
        rounds = order_product(rounds, order_min(size_below(estimator, &count, 1), cap), BELOW);
    total->time = order_max(total->time, rounds);
    add_block(estimator, &instr->blocks[0], &rounds, &team, total);
}

/* The block runs at least `rounds` times, with at least `team` processors reserved. */
static void add_block(Estimator *estimator, const Block *block, const Order *rounds,
                      const Order *team, Unavoidable *total) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->op != OP_INLINE)
            total->processors = order_max(total->processors, *team);
        if (instr->op == OP_LOCAL) {
            Order words = size_below(estimator, instr->array->dims, instr->array->rank);
            total->processors = order_max(total->processors, order_product(*team, words, BELOW));
        } else if (instr->op == OP_INLINE) {
            add_block(estimator, &instr->blocks[0], rounds, team, total);
        } else if (instr->op == OP_IF || instr->op == OP_SWITCH) {
            add_branches(estimator, instr, rounds, team, total);
        } else if (instr->op == OP_PAR || instr->op == OP_REPEAT) {
            add_counted(estimator, instr, *rounds, *team, total);
        }
        if (instr->escapes || may_end_call(estimator, instr))
            return;
    }
}

Unavoidable unavoidable_cost(Estimator *estimator, const Routine *routine) {
    Unavoidable total = {0};
    add_block(estimator, &routine->body, &ORDER_ONE, &ORDER_ONE, &total);
    return total;
}
