/* Runs another program from one file to another. */
#ifndef PRAM_HOST_FILTER_H
#define PRAM_HOST_FILTER_H

#include <stdio.h>

/* Runs a program from PATH on these three standard files, and waits for it. It reads from the start
 * of its input. The result is its exit code, or -1 with errno set if it cannot be started. */
int host_filter(const char *const *arguments, FILE *in, FILE *out, FILE *errors);

#endif
