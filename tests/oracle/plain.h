/* The oracle for the engine: docs/cost-model.md, carried out one processor at a time. */
#ifndef PRAM_TEST_PLAIN_H
#define PRAM_TEST_PLAIN_H

#include "tests/oracle/transcript.h"

/* Runs `init` and the scenarios, and returns the transcript on the heap. It has no limits, so the
 * program must end. */
char *run_plainly(const Program *program, const Trial *trial);

#endif
