/* Lower bounds: what every call that completes must spend, whatever its input. */
#ifndef PRAM_GROWTH_UNAVOIDABLE_H
#define PRAM_GROWTH_UNAVOIDABLE_H

#include "compiler/analysis/growth/estimate.h"

typedef struct {
    Order time, processors;
} Unavoidable;

Unavoidable unavoidable_cost(Estimator *estimator, const Routine *routine);

/* The block that an `if` or `switch` takes at every n and for every input, or -1. */
static inline Word fixed_branch(const Instr *instr) {
    const Static *known = instr->operands[0].constant;
    if (!known || known->varies || (instr->op == OP_SWITCH && instr->cap->varies))
        return -1;
    return instr->op == OP_IF ? known->word == 0 : known->word;
}

#endif
