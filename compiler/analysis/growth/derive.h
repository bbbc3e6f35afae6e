/* O-bounds on the costs of a compiled program, for every input: bound.c with n left open. */
#ifndef PRAM_GROWTH_DERIVE_H
#define PRAM_GROWTH_DERIVE_H

#include "compiler/analysis/growth/estimate.h"

/* A loop, fork, switch or array that makes a cost grow. */
typedef struct Cause {
    const Instr *instr; /* or else: */
    const Array *array;
    Order order; /* the factor that it contributes */
    const struct Cause *next;
} Cause;

/* An upper bound: the product of its causes. */
typedef struct {
    Order order;
    const Cause *causes;
} Growth;

/* Both bounds on one cost. The lower one holds for every call that completes. */
typedef struct {
    Growth upper;
    Order lower;
} Derived;

typedef struct {
    Derived time, processors, work;
} RoutineGrowth;

/* The causes live in the estimator's arena. */
RoutineGrowth derive_routine(Estimator *estimator, const Routine *routine);
Derived derive_space(Estimator *estimator, const Program *program);

#endif
