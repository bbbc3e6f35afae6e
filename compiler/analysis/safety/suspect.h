/* Turns the solver's model of an open obligation into calls that may fail. */
#ifndef PRAM_SAFETY_SUSPECT_H
#define PRAM_SAFETY_SUSPECT_H

#include "compiler/analysis/safety/walk.h"

/* An argument of the op, as it was at the start. */
typedef struct {
    const Term *word; /* or the length of a list, and then: */
    const Function *contents;
} Input;

/* `inputs` has one for each parameter. The calls have the least sizes that the solver finds. */
void add_suspects(Walk *walk, const Routine *routine, const Input *inputs, const Question *question,
                  Proof *proof);

#endif
