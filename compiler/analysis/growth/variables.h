/* Follows what variables hold, as formulas, during a walk through a routine. That is how a count
 * such as n / k is known to depend on the round. What is read from memory, or depends on a branch
 * or on another processor, is data. */
#ifndef PRAM_GROWTH_VARIABLES_H
#define PRAM_GROWTH_VARIABLES_H

#include "compiler/analysis/growth/formula.h"

typedef struct {
    Estimator *estimator;
    const Formula *zero;
    const Formula **values; /* by Variable.id */
    const Variable **trail; /* those that were assigned, in order */
    size_t trail_count;
    int fork_depth; /* of the body of the innermost fork; the walk keeps it up */
} Variables;

Variables variables_new(Estimator *estimator, const Routine *routine);
void variables_free(Variables *variables);

const Formula *value_of(Variables *variables, Operand operand);

/* Zeroes the variables of an inner block. */
void enter_block(Variables *variables, const Block *block);

/* Carries out an instruction without blocks. */
void follow_instr(Variables *variables, const Instr *instr);

/* Forgets all that was assigned since the trail had this length, as after a branch. */
void forget_since(Variables *variables, size_t mark);

/* The variables that the rounds of a loop, or the children of a fork, can change. */
typedef struct {
    struct Carried *items;
    size_t count, mark;
} Carry;

/* Enters the body of a loop or fork with the values of the round that has this index. A variable
 * that each round changes by a constant step or factor has a formula in it. A `while` has no index.
 */
Carry enter_rounds(Variables *variables, const Instr *instr, const Formula *index);
void leave_rounds(Variables *variables, const Instr *instr, const Formula *index, Carry carry);

#endif
