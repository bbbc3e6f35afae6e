/* O-bounds on the costs of a compiled program, for every input: bound.c with the sizes left open.
 */
#ifndef PRAM_GROWTH_DERIVE_H
#define PRAM_GROWTH_DERIVE_H

#include "compiler/analysis/growth/formula.h"

/* A loop, fork, switch or array that makes a cost grow. */
typedef struct Cause {
    const Instr *instr; /* or else: */
    const Array *array;
    Envelope factor;   /* what it contributes; it may depend on indices */
    bool outgrows_cap; /* its static count does, so that it faults at large sizes */
    const struct Cause *next;
} Cause;

/* A bound, and the causes of its terms, the outermost first. */
typedef struct {
    Envelope bound;
    const Cause *causes;
} Growth;

typedef struct {
    Growth time, processors, operations, scratch;
} Costs;

/* With ABOVE these give upper bounds. With BELOW they take each cap at its lower estimate instead.
 * That bounds no call, but no upper bound that rests on the caps can be smaller.
 *
 * All bounds are at least 1, apart from scratch, and their only variables are sizes. */
Costs derive_routine(Estimator *estimator, const Routine *routine, Side side);
Growth derive_space(Estimator *estimator, Side side);

Growth growth_product(Estimator *estimator, Growth a, Growth b);

#endif
