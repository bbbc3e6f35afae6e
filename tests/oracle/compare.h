/* Holding the engine against the plain one, and a program against its disassembly. */
#ifndef PRAM_TEST_COMPARE_H
#define PRAM_TEST_COMPARE_H

#include "tests/oracle/plain.h"

/* Like run_plainly(). A call that exceeds its static bound adds a line, so it matches nothing. */
char *run_fast(const Program *program, const Trial *trial);

/* The program compiled from its disassembly, perhaps with errors. */
Program *reassemble(const Program *program);

/* A heap message with the first line in which two transcripts differ, or NULL. */
char *first_difference(const char *got, const char *expected);

/* The same for the fast engine, with each set of kernels, against the plain one; and for `twin`,
 * which is the reassembled program or NULL. The plain transcript is printed to `seen`, if given. */
char *find_disagreement(const Program *program, const Program *twin, Trial trial, FILE *seen);

#endif
