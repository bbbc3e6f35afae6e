#include "compiler/analysis/growth/range.h"

Range range_between(Figure low, Figure high) {
    return (Range){series_constant(low), series_constant(high)};
}

Range range_unknown(void) {
    return (Range){series_infinite(BELOW), series_infinite(ABOVE)};
}

bool range_is_constant(const Range *x, Number *value) {
    const Series *low = &x->low;
    if (series_compare(low, &x->high) != 0 || low->infinite || low->count > 1 ||
        (low->count && order_trend(&low->terms[0].order)))
        return false;
    *value = low->count ? low->terms[0].coefficient : number_of(0);
    return true;
}

bool range_is_true(const Range *x) {
    return series_sign(&x->low) > 0 || series_sign(&x->high) < 0;
}

bool range_is_false(const Range *x) {
    return series_sign(&x->low) == 0 && series_sign(&x->high) == 0;
}

Range range_either(Range a, Range b) {
    return (Range){series_min(a.low, b.low), series_max(a.high, b.high)};
}

Range range_integral(Range x) {
    return (Range){series_integral(x.low, BELOW), series_integral(x.high, ABOVE)};
}

Range range_negated(Range x) {
    return (Range){series_negated(x.high), series_negated(x.low)};
}

Range range_abs(Range x) {
    return range_max(range_max(x, range_negated(x)), range_between(0, 0));
}

Range range_min(Range a, Range b) {
    return (Range){series_min(a.low, b.low), series_min(a.high, b.high)};
}

Range range_max(Range a, Range b) {
    return (Range){series_max(a.low, b.low), series_max(a.high, b.high)};
}

Range range_add(Range a, Range b) {
    return (Range){series_add(a.low, b.low, BELOW), series_add(a.high, b.high, ABOVE)};
}

Range range_subtract(Range a, Range b) {
    return range_add(a, range_negated(b));
}

static Range corner(Series a, Series b) {
    return (Range){series_multiply(a, b, BELOW), series_multiply(a, b, ABOVE)};
}

Range range_multiply(Range a, Range b) {
    if (series_sign(&a.low) >= 0 && series_sign(&b.low) >= 0)
        return (Range){series_multiply(a.low, b.low, BELOW),
                       series_multiply(a.high, b.high, ABOVE)};
    return range_either(range_either(corner(a.low, b.low), corner(a.low, b.high)),
                        range_either(corner(a.high, b.low), corner(a.high, b.high)));
}

/* For x >= 0. */
static Range constant_power(Range x, Number exponent) {
    bool rising = number_sign(exponent) >= 0;
    return (Range){series_power(rising ? x.low : x.high, exponent, BELOW),
                   series_power(rising ? x.high : x.low, exponent, ABOVE)};
}

Range range_divide(Range a, Range b) {
    if (!range_is_true(&b))
        return range_unknown();
    Range quotient = range_multiply(a, constant_power(range_abs(b), number_of(-1)));
    return series_sign(&b.low) > 0 ? quotient : range_negated(quotient);
}

/* For base >= 0. */
static Range positive_power(Range base, Range exponent) {
    Number constant;
    if (range_is_constant(&exponent, &constant) &&
        (number_sign(constant) >= 0 || range_is_true(&base)))
        return constant_power(base, constant);
    Series one = series_constant(1);
    Range bits = range_multiply(exponent, range_log2(base));
    Range power = {series_exp2(bits.low, BELOW), series_exp2(bits.high, ABOVE)};
    if (series_compare(&base.low, &one) >= 0)
        return power;
    return (Range){series_constant(0),
                   series_sign(&exponent.low) >= 0 ? power.high : series_infinite(ABOVE)};
}

Range range_power(Range base, Range exponent) {
    Range size = positive_power(range_abs(base), exponent);
    return series_sign(&base.low) >= 0 ? size : range_either(size, range_negated(size));
}

Range range_log2(Range x) {
    x = range_max(x, range_between(1, 1));
    return range_max((Range){series_log2(x.low, BELOW), series_log2(x.high, ABOVE)},
                     range_between(0, 0));
}

Range range_logstar(Range x) {
    return (Range){series_logstar(x.low, BELOW), series_logstar(x.high, ABOVE)};
}
