/* How a size in a family grows with the member's number j, in terms of m = 2^j.
 *
 * A range that covers all members cannot see that m / root(m, 2) is √m, nor that capacities that
 * double add up to twice the last. Here max(size, 1) is bounded, up to a constant factor, by
 * products m^slope · g(n): straight lines on a log-log plot, which are compared at their ends. */
#ifndef PRAM_GROWTH_SCALE_H
#define PRAM_GROWTH_SCALE_H

#include "compiler/analysis/growth/estimate.h"

enum { MOST_LINES = 8 };

typedef struct {
    Number slope;
    Order start; /* at m = 1 */
} Line;

typedef struct Scale {
    const Static *member; /* j; NULL if the size depends on no member */
    Order span;           /* an upper bound on m */
    Line below;
    Line above[MOST_LINES]; /* their sum */
    int count;
} Scale;

/* The scale of a product of sizes. Of several members, it follows the first. */
Scale scale_of_product(Estimator *estimator, const Static *const *sizes, int count);

/* The largest value of an upper line over all members. */
Order line_peak(const Scale *scale, const Line *line);

#endif
