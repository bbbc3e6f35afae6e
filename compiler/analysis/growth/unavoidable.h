/* Lower bounds: what every call that completes must spend, whatever its input. */
#ifndef PRAM_GROWTH_UNAVOIDABLE_H
#define PRAM_GROWTH_UNAVOIDABLE_H

#include "compiler/analysis/growth/formula.h"

/* Each is at least 1, and its only variables are sizes. */
typedef struct {
    Envelope time, processors, operations;
} Unavoidable;

Unavoidable unavoidable_cost(Estimator *estimator, const Routine *routine);
Envelope unavoidable_space(Estimator *estimator);

/* Whether the text shows that the program may not start at large sizes: a shared array has a
 * negative size, or a static check in `init` can fail. */
bool may_not_start(Estimator *estimator);

#endif
