/* exponential() of magnitude.h: a sum in the exponent is a product of the powers, and a multiple is
 * a power of the power. */
#include "compiler/analysis/growth/estimate.h"
#include "compiler/analysis/growth/magnitude.h"

static Span span_power(Estimator *e, Span x, Number exponent) {
    bool rising = number_sign(exponent) >= 0;
    return (Span){envelope_power(below(e), rising ? x.low : x.high, exponent),
                  envelope_power(above(e), rising ? x.high : x.low, exponent)};
}

static Span combined(Estimator *e, Envelope combine(Rounding, Envelope, Envelope), Span a, Span b) {
    return (Span){combine(below(e), a.low, b.low), combine(above(e), a.high, b.high)};
}

/* Whether the formula is a small constant times `*rest`, apart from rounding. */
static bool is_multiple(Estimator *e, const Formula *formula, Number *times, const Formula **rest) {
    enum { LONGEST_SHIFT = 32 };
    Opcode op = formula->op;
    *rest = formula->args[0];
    *times = number_of(-1);
    if (op == OP_NEG)
        return true;
    if (op == OP_MUL && is_number(e, formula->args[0], times))
        *rest = formula->args[1];
    else if ((op != OP_MUL && op != OP_DIV && op != OP_SHL && op != OP_SHR) ||
             !is_number(e, formula->args[1], times))
        return false;
    if (op == OP_SHL || op == OP_SHR) {
        if (times->bottom_less_one || times->top < 0 || times->top > LONGEST_SHIFT)
            return false;
        *times = number_of((Figure)(INT64_C(1) << (int)times->top));
    }
    if (op == OP_DIV || op == OP_SHR) {
        if (number_sign(*times) <= 0)
            return false;
        *times = number_reciprocal(*times, ABOVE);
    }
    return number_is_fraction(*times);
}

static Span by_rule(Estimator *e, const Formula *formula) {
    const Span nothing = {envelope_zero, envelope_unbounded};
    const Formula *const *args = formula->args, *rest;
    Number times;
    if (formula->axis) {
        Envelope itself = envelope_in(e->arena, formula->axis, order_of(FACTOR_EXP, number_of(1)));
        return (Span){itself, itself};
    }
    if (formula->kind != FORMULA_APPLY)
        return nothing;
    if (is_multiple(e, formula, &times, &rest))
        return span_power(e, exponential(e, rest), times);
    switch (formula->op) {
    case OP_ADD:
        return combined(e, envelope_product, exponential(e, args[0]), exponential(e, args[1]));
    case OP_SUB:
        return combined(e, envelope_product, exponential(e, args[0]),
                        span_power(e, exponential(e, args[1]), number_of(-1)));
    case OP_MIN:
    case OP_MAX:
        return combined(e, formula->op == OP_MIN ? envelope_min : envelope_max,
                        exponential(e, args[0]), exponential(e, args[1]));
    case OP_LOG:
    case OP_LOG2:
        return (Span){envelope_lifted(below(e), magnitude(e, args[0])->low),
                      envelope_lifted(above(e), magnitude(e, args[0])->high)};
    case OP_CHOOSE: {
        Span yes = exponential(e, args[is_surely(e, args[0], false) ? 2 : 1]);
        Span no = exponential(e, args[is_surely(e, args[0], true) ? 1 : 2]);
        return (Span){envelope_min(below(e), yes.low, no.low),
                      envelope_max(above(e), yes.high, no.high)};
    }
    default:
        return nothing;
    }
}

static Envelope power_from(Estimator *e, const Formula *formula, const Series *exponent,
                           Side side) {
    Series power = series_exp2(*exponent, side);
    if (power.infinite || !power.count)
        return side == ABOVE ? envelope_unbounded : envelope_zero;
    return envelope_in(e->arena, formula->size, power.terms[0].order);
}

__attribute__((noinline)) static Span narrowed(Estimator *e, const Formula *formula, Span x) {
    const Magnitude *size = magnitude(e, formula);
    if (envelope_is_constant(size->high))
        x.high = envelope_min(above(e), x.high, envelope_one);
    if (envelope_is_constant(size->debt))
        x.low = envelope_lifted(below(e), x.low);
    if (!has_range(formula) || !formula->size || (formula->uses && !envelope_is_unbounded(x.high)))
        return x;
    const Range *range = estimate(e, formula);
    return (Span){envelope_max(below(e), x.low, power_from(e, formula, &range->low, BELOW)),
                  envelope_min(above(e), x.high, power_from(e, formula, &range->high, ABOVE))};
}

Span exponential(Estimator *estimator, const Formula *formula) {
    if (!formula->exponential) {
        Span x = narrowed(estimator, formula, by_rule(estimator, formula));
        ((Formula *)formula)->exponential = arena_copy(estimator->arena, &x, 1, sizeof x);
    }
    return *formula->exponential;
}
