/* A status line for long runs, on standard error if that is a terminal. */
#ifndef PRAM_PROGRESS_H
#define PRAM_PROGRESS_H

#include "compiler/support/alloc.h"

#include <stdbool.h>

typedef struct {
    bool enabled, shown;
    double start, next; /* seconds */
} Progress;

Progress progress_begin(void);

/* True a second after the start, and then a few times a second. */
bool progress_due(Progress *progress);

/* Shows the text and the time so far. */
void progress_show(Progress *progress, const char *format, ...) PRINTF_LIKE(2, 3);

/* Must come before any other output. */
void progress_clear(Progress *progress);

#endif
