/* A session with the debugger, cut into its reply to each command. */
#ifndef PRAM_TEST_REPLIES_H
#define PRAM_TEST_REPLIES_H

#include "tests/support/shell.h"

/* The texts last until the test ends. */
typedef struct {
    const char **text; /* standard output and error, by command */
    size_t count;
    int status;
} Replies;

/* Runs `pram-vm debug ARGUMENTS`; each line of `commands` must get a reply, if an empty one. */
Replies debug_session(const char *arguments, const char *commands);

/* The lines, so many times over. */
const char *repeated(const char *lines, size_t times);

#endif
