/* Continues two programs' bounds to n = 2^62, and finds where the first gets ahead.
 */
#ifndef PRAM_SWEEP_CROSSOVER_H
#define PRAM_SWEEP_CROSSOVER_H

#include "vm/sweep/results.h"

enum { LAST_EXPONENT = 62 };

/* Compiles program 0 or 1 at that n. Errors are left in the program. */
typedef Program *CompileAt(void *context, size_t program, Word n);

/* Writes the line of the comparison, for the ops that both programs of the header have. */
void compare_bounds(FILE *out, const Results *results, CompileAt *compile_at, void *context);

#endif
