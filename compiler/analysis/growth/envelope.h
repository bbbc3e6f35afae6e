/* Bounds up to a constant factor, in several variables: the largest of some terms, each of which is
 * the least of some monomials. A sum has the order of its largest part, so n / p + min(n, m) is an
 * envelope. Products, quotients and powers of envelopes are envelopes again.
 *
 * Where a result would have too many terms, a function gives a simpler one on the given side. */
#ifndef PRAM_GROWTH_ENVELOPE_H
#define PRAM_GROWTH_ENVELOPE_H

#include "compiler/analysis/growth/monomial.h"

/* The least of no monomials is unbounded. */
typedef struct {
    int count;
    const Monomial *items;
} Least;

/* A zeroed Envelope is 0. Its parts are never changed, so envelopes share them. */
typedef struct {
    int count;
    const Least *terms;
} Envelope;

/* A value lies between two envelopes. */
typedef struct {
    Envelope low, high;
} Span;

/* Where results are allocated, and which way they may err. */
typedef struct {
    Arena *arena;
    Side side;
} Rounding;

extern const Envelope envelope_zero, envelope_one, envelope_unbounded;

Envelope envelope_of(Arena *arena, Monomial monomial);

/* An order in one variable, which may be unbounded. */
Envelope envelope_in(Arena *arena, const Axis *axis, Order order);

bool envelope_is_unbounded(Envelope x);

/* Whether each term of a is within one term of b. In one variable this decides whether a is O(b);
 * in several it is a quick test, and dominance.h has the thorough one. */
bool envelope_within(Envelope a, Envelope b);

static inline bool envelope_is_constant(Envelope x) {
    return envelope_within(x, envelope_one);
}

Envelope envelope_max(Rounding to, Envelope a, Envelope b);
Envelope envelope_min(Rounding to, Envelope a, Envelope b);
/* Zero times anything is zero. */
Envelope envelope_product(Rounding to, Envelope a, Envelope b);
Envelope envelope_quotient(Rounding to, Envelope a, Envelope b);
Envelope envelope_power(Rounding to, Envelope x, Number exponent);

/* max(x, 1) */
Envelope envelope_lifted(Rounding to, Envelope x);

/* A factor of max(x, 1), such as its logarithm; not FACTOR_EXP. It counts as at least 1. */
Envelope envelope_factor(Rounding to, Envelope x, Factor factor);

/* Puts an envelope in the place of each monomial. */
typedef Envelope Replacement(Rounding to, Monomial monomial, const void *context);
Envelope envelope_map(Rounding to, Envelope x, Replacement *replace, const void *context);

/* As a claim would write it, or "unbounded". Its variables must be sizes. */
const char *envelope_text(Rounding to, Envelope x);

#endif
