/* Z3, which decides formulas of linear integer arithmetic with unknown functions. To it a product,
 * and every function but FN_PLUS and a multiple, is unknown too.
 *
 * The library is loaded when it is first needed, so no other command waits for it or needs it. */
#ifndef PRAM_SAFETY_SOLVER_H
#define PRAM_SAFETY_SOLVER_H

#include "compiler/analysis/safety/term.h"

typedef struct Solver Solver;

typedef enum { ANSWER_IMPOSSIBLE, ANSWER_POSSIBLE, ANSWER_UNKNOWN } Answer;

/* NULL if Z3 can be used; otherwise what to install. Nothing below may be called before this. */
const char *solver_missing(void);

/* It serves the terms of one Terms. */
Solver *solver_new(void);
void solver_free(Solver *solver);

/* Forgets all that is asserted; each question begins with this. After ANSWER_UNKNOWN nothing else
 * is answered until then: once its limit has stopped it, a solver of Z3 4.8.12 can call a possible
 * case impossible, even after a pop. */
void solver_restart(Solver *solver);

/* What is asserted after a push is forgotten at its pop. */
void solver_push(Solver *solver);
void solver_pop(Solver *solver);
/* The formula has no variables. */
void solver_assert(Solver *solver, const Term *formula);

/* Whether all that is asserted can hold. `limit` is in Z3's own count of its steps, which does not
 * depend on the clock. */
Answer solver_check(Solver *solver, unsigned limit);
uint64_t solver_steps(const Solver *solver);

/* Straight after ANSWER_POSSIBLE: a number in the case that was found, or 0 if it is no word. */
Word solver_value(Solver *solver, const Term *term);

#endif
