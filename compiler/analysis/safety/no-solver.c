/* What stands for solver.c in a build without Z3. */
#include "compiler/analysis/safety/solver.h"

#include <stdlib.h>

#include "config.h"

#ifndef HAVE_Z3_H
const char *solver_missing(void) {
    return "install it with 'apt install libz3-dev', then configure and build pram-vm again";
}

Solver *solver_new(void) {
    abort();
}

/* Nothing else can be reached without a Solver. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
// NOLINTBEGIN(misc-unused-parameters)
void solver_free(Solver *solver) {
}
void solver_restart(Solver *solver) {
}
void solver_push(Solver *solver) {
}
void solver_pop(Solver *solver) {
}
void solver_assert(Solver *solver, const Term *formula) {
}

Answer solver_check(Solver *solver, unsigned limit) {
    return ANSWER_UNKNOWN;
}

uint64_t solver_steps(const Solver *solver) {
    return 0;
}

Word solver_value(Solver *solver, const Term *term) {
    return 0;
}
// NOLINTEND(misc-unused-parameters)
#endif
