/* How a formula in one size grows, with constant factors and lesser terms. What is said of a
 * formula with an index holds for all values of the index. */
#ifndef PRAM_GROWTH_ESTIMATE_H
#define PRAM_GROWTH_ESTIMATE_H

#include "compiler/analysis/growth/formula.h"
#include "compiler/analysis/growth/range.h"

/* polylog(x) is read as log(x) to this power, and is O(x^(1 / this)). */
enum { GENEROUS_POWER = 1000 };

static inline bool has_range(const Formula *formula) {
    return !(formula->uses & (USES_SIZES | USES_DATA));
}

/* The formula must have a range, whose n is then the formula's size. */
const Range *estimate(Estimator *estimator, const Formula *formula);

/* Whether the formula is one number, which is then stored. */
bool is_number(Estimator *estimator, const Formula *formula, Number *value);

/* Whether a condition is known to have this truth, as the estimator reads the sizes. */
bool is_surely(Estimator *estimator, const Formula *condition, bool truth);

#endif
