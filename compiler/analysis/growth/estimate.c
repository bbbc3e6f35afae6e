#include "compiler/analysis/growth/estimate.h"

static Range at_least(Range x, Figure least) {
    return range_max(x, range_between(least, least));
}

static bool never_negative(const Range *x) {
    return series_sign(&x->low) >= 0;
}

static Range plus_or_minus(Range x) {
    return range_either(x, range_negated(x));
}

static Range rounded_down(Range x) {
    Range result = range_add(x, range_between(-1, 0));
    return never_negative(&x) ? at_least(result, 0) : result;
}

static Range rounded_up(Range x) {
    return range_add(x, range_between(0, 1));
}

static Range power_of_two(Range exponent) {
    return range_power(range_between(2, 2), at_least(exponent, 0));
}

/* A zero divisor is a fault, so any other is at least 1 in size. */
static Range quotient(Range a, Range b) {
    Range real = range_divide(a, at_least(range_abs(b), 1));
    if (never_negative(&b))
        return rounded_down(real);
    return rounded_down(series_sign(&b.high) <= 0 ? range_negated(real) : plus_or_minus(real));
}

static Range modulo(Range a, Range b, bool integers) {
    Range rest = range_either(b, range_between(0, 0));
    if (integers)
        rest.high = at_least(range_subtract(b, range_between(1, 1)), 0).high;
    if (never_negative(&a) && never_negative(&b))
        rest.high = series_min(rest.high, a.high);
    return rest;
}

static Range bitwise(Opcode op, Range a, Range b) {
    Range sum = range_add(range_abs(a), range_abs(b));
    if (op == OP_AND && (never_negative(&a) || never_negative(&b)))
        return (Range){series_constant(0), series_min(never_negative(&a) ? a.high : b.high,
                                                      never_negative(&b) ? b.high : a.high)};
    if (never_negative(&a) && never_negative(&b))
        return (Range){op == OP_OR ? series_max(a.low, b.low) : series_constant(0), sum.high};
    return plus_or_minus(sum);
}

/* The truth of `difference op 0`. */
static Range comparison(Opcode op, Range difference) {
    if (!is_comparison(op))
        return range_unknown();
    bool possible[2] = {false, false};
    for (int sign = series_sign(&difference.low); sign <= series_sign(&difference.high); sign++)
        possible[arithmetic(op, sign, 0)] = true;
    return range_between(!possible[0], possible[1]);
}

static Range floor_log2(Range x) {
    Series one = series_constant(1);
    Range result = rounded_down(range_log2(x));
    return series_compare(&x.low, &one) >= 0 ? result : range_either(result, range_between(-1, -1));
}

static Range popcount(Range x) {
    return (Range){series_constant(0),
                   never_negative(&x) ? rounded_up(range_log2(x)).high : series_infinite(ABOVE)};
}

static Range root(Range x, Range degree) {
    Range exponent = range_divide(range_between(1, 1), at_least(degree, 1));
    return rounded_up(range_power(at_least(x, 0), exponent));
}

static Range polylog(Range x, Polylog reading) {
    if (reading == POLYLOG_SOME)
        return range_power(at_least(range_log2(x), 1),
                           range_between(GENEROUS_POWER, GENEROUS_POWER));
    /* Every power of log x is O(x^ε). */
    Range tiny = range_divide(range_between(1, 1), range_between(GENEROUS_POWER, GENEROUS_POWER));
    return (Range){series_constant(1), range_power(at_least(x, 2), tiny).high};
}

static Range choice(Range condition, Range yes, Range no) {
    if (range_is_true(&condition))
        return yes;
    return range_is_false(&condition) ? no : range_either(yes, no);
}

static Range unary(const Estimator *estimator, Opcode op, Range a) {
    switch (op) {
    case OP_NEG:
        return range_negated(a);
    case OP_NOT:
        return comparison(OP_EQ, a);
    case OP_ABS:
        return range_abs(a);
    case OP_LOG2:
        return floor_log2(a);
    case OP_POPCOUNT:
        return popcount(a);
    case OP_LOG:
        return rounded_up(range_log2(a));
    case OP_LOGSTAR:
        return range_logstar(a);
    case OP_POW2CEIL:
        return range_multiply(at_least(a, 1), range_between(1, 2));
    case OP_POLYLOG:
        return polylog(a, estimator->polylog);
    default:
        return range_unknown();
    }
}

static Range binary(const Formula *node, Range a, Range b) {
    switch (node->op) {
    case OP_ADD:
        return range_add(a, b);
    case OP_SUB:
        return node->args[0] == node->args[1] ? range_between(0, 0) : range_subtract(a, b);
    case OP_MUL:
        return range_multiply(a, b);
    case OP_DIV:
        return node->is_real ? range_divide(a, b) : quotient(a, b);
    case OP_MOD:
        return modulo(a, b, !node->is_real);
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        return bitwise(node->op, a, b);
    case OP_SHL:
        return range_multiply(a, power_of_two(b));
    case OP_SHR:
        return rounded_down(range_divide(a, power_of_two(b)));
    case OP_MIN:
        return range_min(a, b);
    case OP_MAX:
        return range_max(a, b);
    case OP_POW:
        return range_power(a, node->is_real ? b : at_least(b, 0));
    case OP_ROOT:
        return root(a, b);
    default:
        return comparison(node->op, range_subtract(a, b));
    }
}

/* The largest figure stands for all from there on. */
static Range constant(Figure value) {
    Range range = range_between(value, value);
    if (value >= LARGEST_FIGURE)
        range.high = series_infinite(ABOVE);
    if (value <= -LARGEST_FIGURE)
        range.low = series_infinite(BELOW);
    return range;
}

static Range evaluate(Estimator *estimator, const Formula *node) {
    if (node->kind == FORMULA_CONSTANT)
        return constant(node->value);
    if (!node->args[0]) { /* the size */
        Series n = series_term(number_of(1), order_of(FACTOR_N, number_of(1)));
        return (Range){n, n};
    }
    const Range *a = estimate(estimator, node->args[0]);
    if (node->kind == FORMULA_INDEX)
        return range_either(range_subtract(at_least(*a, 1), range_between(1, 1)),
                            range_between(0, 0));
    if (!node->args[1])
        return unary(estimator, node->op, *a);
    const Range *b = estimate(estimator, node->args[1]);
    return node->args[2] ? choice(*a, *b, *estimate(estimator, node->args[2]))
                         : binary(node, *a, *b);
}

__attribute__((noinline)) static const Range *remember(Estimator *estimator, const Formula *node) {
    Range range = evaluate(estimator, node);
    if (!node->is_real)
        range = range_integral(range);
    return ((Formula *)node)->range = arena_copy(estimator->arena, &range, 1, sizeof range);
}

const Range *estimate(Estimator *estimator, const Formula *formula) {
    if (formula->range)
        return formula->range;
    /* The arguments go first, so that the large frames of the arithmetic are not stacked up. */
    for (int i = 0; i < 3 && formula->args[i]; i++)
        estimate(estimator, formula->args[i]);
    return remember(estimator, formula);
}

bool is_number(Estimator *estimator, const Formula *formula, Number *value) {
    return has_range(formula) && (estimator->eventually || !formula->size) &&
           range_is_constant(estimate(estimator, formula), value);
}

bool is_surely(Estimator *estimator, const Formula *condition, bool truth) {
    if (!has_range(condition) || (condition->size && !estimator->eventually))
        return false;
    const Range *range = estimate(estimator, condition);
    return truth ? range_is_true(range) : range_is_false(range);
}
