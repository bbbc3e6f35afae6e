/* Coefficients and exponents: exact fractions while they are small, and otherwise reals that are
 * rounded towards a given side, so that a bound stays a bound. */
#ifndef PRAM_GROWTH_NUMBER_H
#define PRAM_GROWTH_NUMBER_H

#include "compiler/program/program.h"

/* Which way a result may err. */
typedef enum { BELOW = -1, ABOVE = 1 } Side;

/* `side` if `sign` is not negative, and otherwise the other one. */
static inline Side side_times(Side side, int sign) {
    return sign < 0 ? (Side)-side : side;
}

/* A fraction in lowest terms, or any real over 1. A zeroed Number is 0. */
typedef struct {
    Figure top;
    int64_t bottom_less_one;
} Number;

static inline Number number_of(Figure value) {
    return (Number){value, 0};
}

static inline Number number_negated(Number x) {
    return (Number){-x.top, x.bottom_less_one};
}

static inline int number_sign(Number x) {
    return (x.top > 0) - (x.top < 0);
}

Figure number_value(Number x);
bool number_is_fraction(Number x);
int number_compare(Number a, Number b);

Number number_add(Number a, Number b, Side side);
Number number_multiply(Number a, Number b, Side side);
/* These three need x > 0. */
Number number_reciprocal(Number x, Side side);
Number number_power(Number x, Number exponent, Side side);
Number number_log2(Number x, Side side);

/* The nearest integer on that side. */
Number number_rounded(Number x, Side side);

#endif
