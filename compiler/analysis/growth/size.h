/* The orders of caps and of arrays. None is below that of a constant. */
#ifndef PRAM_GROWTH_SIZE_H
#define PRAM_GROWTH_SIZE_H

#include "compiler/analysis/growth/estimate.h"

/* An upper bound on the product of `count` sizes. */
Order size_above(Estimator *estimator, const Static *const *sizes, int count);

/* A lower bound on it; a constant unless all are surely positive. */
Order size_below(Estimator *estimator, const Static *const *sizes, int count);

/* An upper bound on the words of a shared array and of its copies in a family. */
Order size_of_copies(Estimator *estimator, const Array *array);

/* Whether it is positive for all large enough n. */
bool size_is_positive(Estimator *estimator, const Static *size);

#endif
