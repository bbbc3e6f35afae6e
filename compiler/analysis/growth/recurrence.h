/* Solves the recurrence of a recursive proc in its size m:
 *
 *     T(m) = f(m) + the sum of a(m) · T(g(m)) over its calls of itself.
 *
 * f is what one call costs apart from those, g is the size that a call passes, and a is the product
 * of the caps around that call. */
#ifndef PRAM_GROWTH_RECURRENCE_H
#define PRAM_GROWTH_RECURRENCE_H

#include "compiler/analysis/growth/formula.h"

typedef enum { COST_TIME, COST_PROCESSORS, COST_OPERATIONS, COST_SCRATCH } CostKind;

/* What the calls make of any f. */
typedef struct {
    Order leaves;  /* the solution for an f that counts only at the bottom; it may be unbounded */
    Factor levels; /* the depth of the recursion, or FACTOR_COUNT if the levels do not add up */
} Recurrence;

/* The index that stands for the size in the proc's body; NULL if it has several sizes.
 * It gives the static parameters their formulas, so it comes first. */
const Formula *open_recursion(Estimator *estimator, const Recursion *recursion);

/* Whether it calls itself inside a fork. */
bool recurs_in_fork(const Recursion *recursion);

/* The recursion must have such an index. With `several`, more than one processor may call it. */
Recurrence recurrence_of(Estimator *estimator, const Recursion *recursion, CostKind kind,
                         bool several);

/* T at the size of the call from outside. */
Envelope solved(Estimator *estimator, Recurrence recurrence, Envelope f, const Axis *size);

#endif
