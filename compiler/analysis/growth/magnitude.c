/* Each operator has a rule that works from the magnitudes of its arguments. A formula in one size
 * also has a range, which sees more, and the better of the two is kept. */
#include "compiler/analysis/growth/magnitude.h"

#include <math.h>

#include "compiler/analysis/growth/estimate.h"
#include "compiler/analysis/growth/summation.h"

/* `least` stays within this, so that arithmetic on it is exact. */
static const Figure FAR = 0x1p24L;

static Magnitude unknown(void) {
    return (Magnitude){envelope_unbounded, envelope_unbounded, .least = -INFINITY};
}

/* A value from `least` on, of at most that order. */
static Magnitude from(Figure least, Envelope high) {
    return (Magnitude){.high = high, .debt = envelope_one, .least = least};
}

static Magnitude either_sign(Envelope size) {
    return (Magnitude){size, size, .least = -INFINITY};
}

static Envelope size_of(Estimator *e, const Magnitude *x) {
    return envelope_max(above(e), x->high, x->debt);
}

static bool never_negative(const Magnitude *x) {
    return !x->debt.count;
}

static Magnitude negated(const Formula *formula, const Magnitude *x) {
    return (Magnitude){x->debt, x->high,
                       .least = formula->kind == FORMULA_CONSTANT ? -formula->value
                                : x->high.count                   ? -INFINITY
                                                                  : 0};
}

/* A summand that is bounded from below cannot take away from the other. */
static Magnitude sum(Estimator *e, const Magnitude *a, const Magnitude *b) {
    return (Magnitude){
        envelope_max(above(e), a->high, b->high), envelope_max(above(e), a->debt, b->debt),
        envelope_max(below(e), envelope_is_constant(b->debt) ? a->low : envelope_zero,
                     envelope_is_constant(a->debt) ? b->low : envelope_zero),
        a->positive && b->positive, a->least + b->least};
}

static Magnitude product(Estimator *e, const Magnitude *a, const Magnitude *b) {
    Rounding up = above(e);
    bool positive = a->positive && b->positive;
    return (Magnitude){envelope_max(up, envelope_product(up, a->high, b->high),
                                    envelope_product(up, a->debt, b->debt)),
                       envelope_max(up, envelope_product(up, a->high, b->debt),
                                    envelope_product(up, a->debt, b->high)),
                       positive       ? envelope_product(below(e), a->low, b->low)
                       : a->least > 0 ? b->low
                       : b->least > 0 ? a->low
                                      : envelope_zero,
                       positive, a->least >= 0 && b->least >= 0 ? a->least * b->least : -INFINITY};
}

/* A lower bound on the size of an integer that is not zero, and so has no factor that is. */
static Envelope divisor_size(Estimator *e, const Formula *divisor, int depth) {
    const Magnitude *x = magnitude(e, divisor);
    if (!formula_applies(divisor, OP_MUL) || x->positive || !depth)
        return x->low;
    return envelope_max(below(e), x->low,
                        envelope_product(below(e), divisor_size(e, divisor->args[0], depth - 1),
                                         divisor_size(e, divisor->args[1], depth - 1)));
}

/* Rounded down. `b` is not zero, since that is a fault, and its size is at least `divisor`. */
static Magnitude quotient(Estimator *e, const Magnitude *a, const Magnitude *b, Envelope divisor) {
    Rounding up = above(e);
    if (!never_negative(b))
        return either_sign(envelope_lifted(up, envelope_quotient(up, size_of(e, a), divisor)));
    return (Magnitude){envelope_quotient(up, a->high, divisor),
                       envelope_lifted(up, envelope_quotient(up, a->debt, divisor)),
                       envelope_quotient(below(e), a->low, envelope_lifted(up, b->high)),
                       .least = fminl(a->least, 0)};
}

/* Whether it is (x + d - 1) / d for a positive x, which is how programs round a quotient up. */
static bool rounds_up(Estimator *e, const Formula *division) {
    const Formula *dividend = division->args[0];
    if (!formula_applies(dividend, OP_SUB) || !formula_is(dividend->args[1], 1) ||
        !formula_applies(dividend->args[0], OP_ADD) || division->uses & USES_DATA)
        return false;
    const Formula *const *summands = dividend->args[0]->args, *divisor = division->args[1];
    return (summands[0] == divisor || summands[1] == divisor) &&
           magnitude(e, summands[0])->positive && magnitude(e, summands[1])->positive;
}

static Magnitude division(Estimator *e, const Formula *formula, const Magnitude *a,
                          const Magnitude *b) {
    enum { MOST_FACTORS_DEEP = 4 };
    if (!formula->is_real) {
        Magnitude result = quotient(e, a, b, divisor_size(e, formula->args[1], MOST_FACTORS_DEEP));
        result.least = rounds_up(e, formula) ? 1 : result.least;
        return result;
    }
    if (!never_negative(a) || !b->positive)
        return unknown();
    return (Magnitude){envelope_quotient(above(e), a->high, b->low), envelope_zero,
                       a->positive ? envelope_quotient(below(e), a->low, b->high) : envelope_zero,
                       a->positive, 0};
}

static Magnitude rest(Estimator *e, const Magnitude *a, const Magnitude *b) {
    Envelope high = never_negative(a) ? envelope_min(above(e), a->high, b->high) : b->high;
    return (Magnitude){high, b->debt, .least = -INFINITY};
}

static Magnitude bitwise(Estimator *e, Opcode op, const Magnitude *a, const Magnitude *b) {
    Rounding up = above(e);
    if (op == OP_AND && (never_negative(a) || never_negative(b)))
        return from(0, envelope_min(up, never_negative(a) ? a->high : envelope_unbounded,
                                    never_negative(b) ? b->high : envelope_unbounded));
    Envelope size = envelope_max(up, size_of(e, a), size_of(e, b));
    return never_negative(a) && never_negative(b) ? from(0, size) : either_sign(size);
}

static Magnitude smaller(Estimator *e, const Magnitude *a, const Magnitude *b) {
    return (Magnitude){envelope_min(above(e), a->high, b->high),
                       envelope_max(above(e), a->debt, b->debt),
                       envelope_min(below(e), a->low, b->low), a->positive && b->positive,
                       fminl(a->least, b->least)};
}

static Magnitude larger(Estimator *e, const Magnitude *a, const Magnitude *b) {
    return (Magnitude){envelope_max(above(e), a->high, b->high),
                       envelope_min(above(e), a->debt, b->debt),
                       envelope_max(below(e), a->low, b->low), a->positive && b->positive,
                       fmaxl(a->least, b->least)};
}

static Magnitude choice(Estimator *e, const Formula *formula) {
    const Magnitude *yes = magnitude(e, formula->args[1]), *no = magnitude(e, formula->args[2]);
    if (is_surely(e, formula->args[0], true))
        return *yes;
    if (is_surely(e, formula->args[0], false))
        return *no;
    Magnitude either = smaller(e, yes, no);
    either.high = envelope_max(above(e), yes->high, no->high);
    return either;
}

/* Of max(x, 1). */
static Magnitude factor_of(Estimator *e, const Magnitude *x, Factor factor, Figure least) {
    Magnitude result = from(least, envelope_factor(above(e), x->high, factor));
    result.low = envelope_factor(below(e), x->low, factor);
    return result;
}

static Magnitude constant_power(Estimator *e, const Magnitude *x, Number exponent) {
    bool rising = number_sign(exponent) >= 0;
    if (!rising && !x->positive)
        return unknown();
    if (!never_negative(x))
        return either_sign(envelope_power(above(e), size_of(e, x), exponent));
    return (Magnitude){envelope_power(above(e), rising ? x->high : x->low, exponent), envelope_zero,
                       envelope_power(below(e), rising ? x->low : x->high, exponent), x->positive,
                       rising && x->least >= 1};
}

/* For a base of at least 1, and an exponent that is not negative. */
static Magnitude power_of(Estimator *e, Number base, const Formula *exponent) {
    Span two = exponential(e, exponent);
    return (Magnitude){
        envelope_power(above(e), envelope_lifted(above(e), two.high), number_log2(base, ABOVE)),
        envelope_zero,
        envelope_power(below(e), envelope_lifted(below(e), two.low), number_log2(base, BELOW)),
        true, 1};
}

static Magnitude power(Estimator *e, const Formula *formula, const Magnitude *a,
                       const Magnitude *b) {
    Number known;
    if (is_number(e, formula->args[1], &known) && (formula->is_real || number_sign(known) >= 0))
        return constant_power(e, a, known);
    if (formula->is_real && !never_negative(b))
        return unknown();
    if (is_number(e, formula->args[0], &known) && number_compare(known, number_of(1)) >= 0)
        return power_of(e, known, formula->args[1]);
    return never_negative(a) ? from(a->least >= 1, envelope_unbounded) : unknown();
}

static Magnitude root(Estimator *e, const Magnitude *x, const Formula *degree) {
    Magnitude result = factor_of(e, x, FACTOR_N, x->least >= 1);
    Number known;
    if (!is_number(e, degree, &known) || number_compare(known, number_of(1)) < 0)
        return from(result.least, result.high);
    result.high = envelope_power(above(e), result.high, number_reciprocal(known, ABOVE));
    result.low = envelope_power(below(e), result.low, number_reciprocal(known, BELOW));
    return result;
}

static Magnitude polylog(Estimator *e, const Magnitude *x) {
    Number generous = number_of(GENEROUS_POWER);
    if (e->polylog == POLYLOG_EVERY)
        return from(1, envelope_power(above(e), envelope_lifted(above(e), x->high),
                                      number_reciprocal(generous, ABOVE)));
    Magnitude logarithm = factor_of(e, x, FACTOR_LOG, 1);
    logarithm.debt = envelope_zero;
    return constant_power(e, &logarithm, generous);
}

static Magnitude unary(Estimator *e, const Formula *formula, const Magnitude *x) {
    Figure bits = x->least >= 1 ? (Figure)ilogbl(x->least) : 0;
    switch (formula->op) {
    case OP_NEG:
        return negated(formula->args[0], x);
    case OP_NOT:
        return from(0, envelope_one);
    case OP_ABS:
        return (Magnitude){size_of(e, x), envelope_zero, x->low, x->positive, fmaxl(x->least, 0)};
    case OP_LOG:
        return factor_of(e, x, FACTOR_LOG, bits);
    case OP_LOG2:
        return factor_of(e, x, FACTOR_LOG, x->least >= 1 ? bits : -1);
    case OP_LOGSTAR:
        return factor_of(e, x, FACTOR_STAR, bits > 0);
    case OP_POPCOUNT:
        return from(0, never_negative(x) ? envelope_factor(above(e), x->high, FACTOR_LOG)
                                         : envelope_unbounded);
    case OP_POW2CEIL:
        return factor_of(e, x, FACTOR_N, fmaxl(x->least, 1));
    case OP_POLYLOG:
        return polylog(e, x);
    default:
        return unknown();
    }
}

static Magnitude binary(Estimator *e, const Formula *formula, const Magnitude *a,
                        const Magnitude *b) {
    Magnitude other;
    switch (formula->op) {
    case OP_ADD:
        return sum(e, a, b);
    case OP_SUB:
        other = negated(formula->args[1], b);
        return sum(e, a, &other);
    case OP_MUL:
        return product(e, a, b);
    case OP_DIV:
        return division(e, formula, a, b);
    case OP_MOD:
        return rest(e, a, b);
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        return bitwise(e, formula->op, a, b);
    case OP_SHL:
    case OP_SHR:
        other = power_of(e, number_of(2), formula->args[1]);
        return formula->op == OP_SHL ? product(e, a, &other) : quotient(e, a, &other, other.low);
    case OP_MIN:
        return smaller(e, a, b);
    case OP_MAX:
        return larger(e, a, b);
    case OP_POW:
        return power(e, formula, a, b);
    case OP_ROOT:
        return root(e, a, formula->args[1]);
    default:
        return is_comparison(formula->op) ? from(0, envelope_one) : unknown();
    }
}

static Magnitude by_rule(Estimator *e, const Formula *formula) {
    if (formula->kind == FORMULA_CONSTANT)
        return from(formula->value, formula->value > 0 ? envelope_one : envelope_zero);
    if (formula->kind == FORMULA_DATA)
        return unknown();
    if (formula->axis) {
        Envelope itself = envelope_in(e->arena, formula->axis, order_of(FACTOR_N, number_of(1)));
        return (Magnitude){itself, envelope_one, itself, .least = formula->value};
    }
    if (formula->args[2])
        return choice(e, formula);
    const Magnitude *a = magnitude(e, formula->args[0]);
    return formula->args[1] ? binary(e, formula, a, magnitude(e, formula->args[1]))
                            : unary(e, formula, a);
}

/* A range covers all values of an index, so it is used only where the rule's peak is higher. */
static Envelope tighter(Estimator *e, Envelope ruled, Envelope ranged) {
    return envelope_within(peak(e, ruled), ranged) ? ruled : envelope_min(above(e), ruled, ranged);
}

/* The order of a positive series. Only a real can tend to 0. */
static Envelope envelope_from(Estimator *e, const Formula *formula, const Series *x) {
    bool as_it_is = formula->is_real && !x->infinite && series_sign(x) > 0;
    return envelope_in(e->arena, formula->size, as_it_is ? x->terms[0].order : series_order(x));
}

__attribute__((noinline)) static void use_range(Estimator *e, const Formula *formula,
                                                Magnitude *x) {
    const Range *range = estimate(e, formula);
    Series deepest = series_negated(range->low);
    x->high = tighter(e, x->high, envelope_from(e, formula, &range->high));
    x->debt = tighter(e, x->debt, envelope_in(e->arena, formula->size, series_order(&deepest)));
    int sign = range->low.infinite ? -1 : series_sign(&range->low);
    bool holds = e->eventually || !formula->size;
    if (sign > 0) {
        Envelope low = envelope_from(e, formula, &range->low);
        /* A real that is new to being positive cannot keep a bound on max(v, 1). */
        bool fresh = holds && formula->is_real && !x->positive;
        x->low = fresh ? low : envelope_max(below(e), x->low, low);
        x->positive |= holds;
    }
    if (holds && sign >= 0) {
        bool grows = sign > 0 && order_trend(&range->low.terms[0].order) > 0;
        x->least = fmaxl(x->least, grows ? FAR : sign > 0 && !formula->is_real);
    }
    if (holds && series_sign(&range->high) <= 0)
        x->high = envelope_zero;
}

/* Draws the conclusions that one field allows about another. */
static void reconcile(Estimator *e, const Formula *formula, Magnitude *x) {
    if (!formula->size && !formula->is_real && !(formula->uses & USES_DATA)) {
        x->high = tighter(e, x->high, envelope_one);
        x->debt = tighter(e, x->debt, envelope_one);
    }
    x->least = x->least < -FAR ? -INFINITY : fminl(x->least, FAR);
    if (never_negative(x) || x->positive)
        x->least = fmaxl(x->least, x->positive && !formula->is_real);
    if (x->least > -INFINITY)
        x->debt = x->least >= 0 ? envelope_zero : envelope_min(above(e), x->debt, envelope_one);
    x->positive |= x->least > 0;
    if (!x->positive || x->least > 0)
        x->low = envelope_lifted(below(e), x->low);
}

const Magnitude *magnitude(Estimator *estimator, const Formula *formula) {
    if (!formula->magnitude) {
        Magnitude x = by_rule(estimator, formula);
        if (formula->kind != FORMULA_CONSTANT && has_range(formula))
            use_range(estimator, formula, &x);
        reconcile(estimator, formula, &x);
        ((Formula *)formula)->magnitude = arena_copy(estimator->arena, &x, 1, sizeof x);
    }
    return formula->magnitude;
}
