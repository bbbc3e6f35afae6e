/* Seeded one-token changes to a program's text, as slips of the hand or the mind would make them.
 */
#ifndef PRAM_TEST_MUTATE_H
#define PRAM_TEST_MUTATE_H

#include "tests/support/suite.h"

/* The texts last until the test ends. */
typedef struct {
    const char *text;
    int line;
    const char *change; /* the line, with the token as in "a[i «+ → -» 1]" */
} Mutant;

/* Changes an operator, a number or a name in an op, a proc, `init`, or a `const` or `shared` line.
 * The mutant may not compile, and it may do just what the original does. */
Mutant mutate(const char *text, uint64_t seed);

#endif
