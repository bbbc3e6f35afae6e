/* How large a formula is, up to a constant factor, in any number of sizes and indices. */
#ifndef PRAM_GROWTH_MAGNITUDE_H
#define PRAM_GROWTH_MAGNITUDE_H

#include "compiler/analysis/growth/formula.h"

/* What is known of a value v. */
typedef struct Magnitude {
    Envelope high; /* v is O(high) */
    Envelope debt; /* -v is O(debt) */
    Envelope low;  /* it is O(max(v, 1)) */
    bool positive; /* v > 0, and `low` is even O(v) */
    Figure least;  /* v is at least this, which may be minus infinity */
} Magnitude;

const Magnitude *magnitude(Estimator *estimator, const Formula *formula);

/* Bounds on 2^v. Its constant factors are v's constant terms, so this is what keeps track of sums
 * and differences of logarithms and indices, as in n >> (log(n) - round). */
Span exponential(Estimator *estimator, const Formula *formula);

#endif
