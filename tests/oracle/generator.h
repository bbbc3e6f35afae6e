/* Random programs that use the whole language, compile, and end. */
#ifndef PRAM_TEST_GENERATOR_H
#define PRAM_TEST_GENERATOR_H

#include "compiler/program/program.h"

/* The text, on the heap. Its forks are about `lanes` wide, which is its `n`, and never more than
 * four times that. It has a scenario for each op; any of them may end in a fault or a conflict. */
char *generate_program(uint64_t seed, Word lanes);

/* The same, but most forks never read what their children write, so they can run in tiles. */
char *generate_program_for_tiles(uint64_t seed, Word lanes);

#endif
