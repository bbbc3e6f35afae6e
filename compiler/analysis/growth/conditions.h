/* What conditions say about how the sizes compare, as in `require p <= n`. */
#ifndef PRAM_GROWTH_CONDITIONS_H
#define PRAM_GROWTH_CONDITIONS_H

#include "compiler/analysis/growth/formula.h"

/* A list of conditions that are known to have these truths. */
typedef struct Condition {
    const Formula *formula;
    bool truth;
    const struct Condition *next;
} Condition;

const Condition *with_condition(Estimator *estimator, const Condition *known,
                                const Formula *formula, bool truth);

/* Adds the static checks that every call passes if it completes. */
const Condition *with_requirements(Estimator *estimator, const Condition *known,
                                   const Routine *routine);

/* What is_dominated() can take as given wherever the conditions hold. */
Envelope given_by(Estimator *estimator, const Condition *known);

#endif
