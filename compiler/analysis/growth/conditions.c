#include "compiler/analysis/growth/conditions.h"

#include "compiler/analysis/growth/magnitude.h"

enum { DEEPEST = 8 };

const Condition *with_condition(Estimator *estimator, const Condition *known,
                                const Formula *formula, bool truth) {
    if (!formula->size || formula->uses & (USES_DATA | USES_ROUND))
        return known;
    return arena_copy(estimator->arena, &(Condition){formula, truth, known}, 1, sizeof *known);
}

static bool may_return(const Instr *instr) {
    for (int i = 0; i < instr->block_count; i++)
        for (const Instr *inner = instr->blocks[i].first; inner; inner = inner->next)
            if (may_return(inner))
                return true;
    return instr->op == OP_RETURN;
}

const Condition *with_requirements(Estimator *estimator, const Condition *known,
                                   const Routine *routine) {
    for (const Instr *instr = routine->body.first; instr && !may_return(instr);
         instr = instr->next) {
        if ((instr->op != OP_REQUIRE && instr->op != OP_ASSERT) || !instr->operands[0].constant)
            continue;
        const Formula *condition = formula_of(estimator, instr->operands[0].constant);
        if (!(condition->uses & USES_MEMBER))
            known = with_condition(estimator, known, condition, true);
    }
    return known;
}

/* If a <= b, then max(b, 1) / max(a, 1) is at least 1. */
static Envelope at_most(Estimator *e, const Formula *a, const Formula *b) {
    return envelope_quotient(above(e), envelope_lifted(above(e), magnitude(e, b)->high),
                             magnitude(e, a)->low);
}

static Envelope given(Estimator *e, const Formula *condition, bool truth, int depth) {
    const Formula *const *args = condition->args;
    Opcode op = condition->op;
    if (condition->kind != FORMULA_APPLY || depth == DEEPEST)
        return envelope_unbounded;
    if (op == OP_NOT || ((op == OP_EQ || op == OP_NE) && formula_is(args[1], 0)))
        return given(e, args[0], truth == (op == OP_NE), depth + 1);
    /* `a and b` is `b if a else 0`, and `a or b` is `1 if a else b`. */
    if (op == OP_CHOOSE && formula_is(args[truth ? 2 : 1], !truth))
        return envelope_min(above(e), given(e, args[0], truth, depth + 1),
                            given(e, args[truth ? 1 : 2], truth, depth + 1));
    if (!is_comparison(op))
        return envelope_unbounded;
    bool less = arithmetic(op, 0, 1) == truth, greater = arithmetic(op, 1, 0) == truth;
    return envelope_min(above(e), greater ? envelope_unbounded : at_most(e, args[0], args[1]),
                        less ? envelope_unbounded : at_most(e, args[1], args[0]));
}

Envelope given_by(Estimator *estimator, const Condition *known) {
    Envelope all = envelope_unbounded;
    for (; known; known = known->next)
        all =
            envelope_min(above(estimator), all, given(estimator, known->formula, known->truth, 0));
    return all;
}
