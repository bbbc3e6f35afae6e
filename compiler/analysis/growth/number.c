#include "compiler/analysis/growth/number.h"

#include <float.h>
#include <math.h>

/* Fractions stay below this in both parts, so that they are exact even where a Figure is a double.
 */
static const Figure LARGEST_PART = 0x1p52L;

/* Far more than the relative error of any function of the C library that is used here. */
static const Figure SLACK = 0x1p-36L;

static Word top(Number x) {
    return (int64_t)x.top;
}

static Word bottom(Number x) {
    return x.bottom_less_one + 1;
}

Figure number_value(Number x) {
    return x.top / (Figure)(x.bottom_less_one + 1);
}

bool number_is_fraction(Number x) {
    return fabsl(x.top) < LARGEST_PART && x.top == (Figure)(int64_t)x.top;
}

/* Moves a value that was computed from numbers of size `scale` past the true one. */
static Number nudged(Figure value, Figure scale, Side side) {
    return number_of(value + (Figure)side * (fabsl(scale) * SLACK + LDBL_MIN));
}

/* `b` is positive. */
static Word gcd(Word a, Word b) {
    return a % b ? gcd(b, floor_mod(a, b)) : b;
}

/* `below` is positive. */
static Number fraction(Word above, Word below, Side side) {
    Word divisor = gcd(above, below);
    above /= divisor;
    below /= divisor;
    if (fabsl((Figure)above) < LARGEST_PART && (Figure)below < LARGEST_PART)
        return (Number){(Figure)above, below - 1};
    Figure value = (Figure)above / (Figure)below;
    return nudged(value, value, side);
}

/* a / b against c / d, by their continued fractions, so that no product overflows. */
static int compare_fractions(Word a, Word b, Word c, Word d) {
    Word first = floor_div(a, b), second = floor_div(c, d);
    if (first != second)
        return first > second ? 1 : -1;
    a = floor_mod(a, b);
    c = floor_mod(c, d);
    return a && c ? compare_fractions(d, c, b, a) : (a > 0) - (c > 0);
}

int number_compare(Number a, Number b) {
    if (!number_is_fraction(a) || !number_is_fraction(b))
        return (number_value(a) > number_value(b)) - (number_value(a) < number_value(b));
    return compare_fractions(top(a), bottom(a), top(b), bottom(b));
}

Number number_add(Number a, Number b, Side side) {
    if (a.top == 0 || b.top == 0)
        return a.top == 0 ? b : a;
    if (number_is_fraction(a) && number_is_fraction(b)) {
        Word common = gcd(bottom(a), bottom(b)), left, right, above, below;
        if (!__builtin_mul_overflow(top(a), bottom(b) / common, &left) &&
            !__builtin_mul_overflow(top(b), bottom(a) / common, &right) &&
            !__builtin_add_overflow(left, right, &above) &&
            !__builtin_mul_overflow(bottom(a), bottom(b) / common, &below))
            return fraction(above, below, side);
    }
    Figure x = number_value(a), y = number_value(b);
    return nudged(x + y, fabsl(x) + fabsl(y), side);
}

Number number_multiply(Number a, Number b, Side side) {
    if (a.top == 0 || b.top == 0)
        return number_of(0);
    if (number_is_fraction(a) && number_is_fraction(b)) {
        Word first = gcd(top(a), bottom(b)), second = gcd(top(b), bottom(a)), above, below;
        if (!__builtin_mul_overflow(top(a) / first, top(b) / second, &above) &&
            !__builtin_mul_overflow(bottom(a) / second, bottom(b) / first, &below))
            return fraction(above, below, side);
    }
    Figure product = number_value(a) * number_value(b);
    return nudged(product, product, side);
}

Number number_reciprocal(Number x, Side side) {
    if (number_is_fraction(x))
        return fraction(bottom(x), top(x), side);
    return nudged(1 / x.top, 1 / x.top, side);
}

static bool is_power_of_two(Figure x) {
    int exponent;
    return frexpl(x, &exponent) == 0.5L;
}

Number number_log2(Number x, Side side) {
    if (is_power_of_two(x.top) && is_power_of_two((Figure)bottom(x)))
        return number_of(ilogbl(x.top) - ilogbl((Figure)bottom(x)));
    Figure value = log2l(number_value(x));
    return nudged(value, fabsl(value) + 1, side);
}

Number number_power(Number x, Number exponent, Side side) {
    if (number_compare(exponent, number_of(-1)) == 0)
        return number_reciprocal(x, side);
    if (is_power_of_two(x.top) && is_power_of_two((Figure)bottom(x))) {
        Number bits = number_multiply(number_log2(x, side), exponent, side);
        if (number_is_fraction(bits) && !bits.bottom_less_one && fabsl(bits.top) < 48) {
            Number power = number_of(ldexpl(1, (int)fabsl(bits.top)));
            return bits.top < 0 ? number_reciprocal(power, side) : power;
        }
    }
    if (!exponent.bottom_less_one && exponent.top >= 1 && exponent.top <= 4 &&
        exponent.top == floorl(exponent.top))
        return exponent.top == 1
                   ? x
                   : number_multiply(x, number_power(x, number_of(exponent.top - 1), side), side);
    Figure logarithm = log2l(number_value(x)) * number_value(exponent);
    Figure value = exp2l(logarithm);
    return nudged(value, value * (1 + fabsl(logarithm) + fabsl(number_value(exponent))), side);
}

Number number_rounded(Number x, Side side) {
    if (!number_is_fraction(x))
        return number_of(side == ABOVE ? ceill(x.top) : floorl(x.top));
    Word sign = -side, floored = floor_div(sign * (Word)x.top, x.bottom_less_one + 1);
    return number_of((Figure)(sign * floored));
}
