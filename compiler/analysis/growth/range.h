/* Interval arithmetic on functions of n: a value lies between two sums for all large enough n. */
#ifndef PRAM_GROWTH_RANGE_H
#define PRAM_GROWTH_RANGE_H

#include "compiler/analysis/growth/series.h"

typedef struct Range {
    Series low, high;
} Range;

Range range_between(Figure low, Figure high);
Range range_unknown(void);

/* Whether it is one constant, which is then stored. */
bool range_is_constant(const Range *x, Number *value);

/* Whether the value is surely not zero, or surely zero. */
bool range_is_true(const Range *x);
bool range_is_false(const Range *x);

/* A range that holds both. */
Range range_either(Range a, Range b);

/* What follows if the value is an integer. */
Range range_integral(Range x);

/* These work on reals. */
Range range_negated(Range x);
Range range_abs(Range x);
Range range_min(Range a, Range b);
Range range_max(Range a, Range b);
Range range_add(Range a, Range b);
Range range_subtract(Range a, Range b);
Range range_multiply(Range a, Range b);
/* Unknown unless the divisor is kept away from zero. */
Range range_divide(Range a, Range b);
Range range_power(Range base, Range exponent);
/* Of max(x, 1). */
Range range_log2(Range x);
Range range_logstar(Range x);

#endif
