/* The file that a sweep's results go to as they come in, so that an interruption loses none. */
#ifndef PRAM_SWEEP_STORE_H
#define PRAM_SWEEP_STORE_H

#include "vm/sweep/results.h"

/* Whether there is a file at `path` with something in it. */
bool store_has_content(const char *path);

/* Makes the file hold just `results`, and locks it. What it held before is replaced in one step.
 * NULL, with errno set, if that fails; EBUSY means that another sweep is writing to it. */
FILE *store_open(const char *path, const Results *results);

/* False, with errno set, if the line could not be written. */
bool store_append(FILE *store, const json_t *line);

#endif
