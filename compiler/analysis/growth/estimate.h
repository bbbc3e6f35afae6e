/* How a static value grows with n, the other params being fixed. Words count as unbounded integers.
 * What is said of a value that depends on the number of a family's member holds for all members. */
#ifndef PRAM_GROWTH_ESTIMATE_H
#define PRAM_GROWTH_ESTIMATE_H

#include "compiler/analysis/growth/range.h"

/* A claim with polylog(x) holds if it holds for some power of log x. */
typedef enum {
    POLYLOG_SOME,  /* one generous power, to prove the claim */
    POLYLOG_EVERY, /* a range that covers all powers, to refute it */
} Polylog;

typedef struct {
    Polylog polylog;
    const Range **known;         /* by Static.id */
    const struct Scale **scales; /* the same, for scale.c */
    Arena *arena;
} Estimator;

Estimator estimator_new(const Program *program, Polylog polylog, Arena *arena);

const Range *estimate(Estimator *estimator, const Static *value);

#endif
