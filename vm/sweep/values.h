/* The values that a sweep gives its param: --over n=2^8..2^20. */
#ifndef PRAM_SWEEP_VALUES_H
#define PRAM_SWEEP_VALUES_H

#include "compiler/program/program.h"

enum { MOST_SWEPT_VALUES = 1000 };

typedef struct {
    char *name;
    Word items[MOST_SWEPT_VALUES]; /* rising, without repeats */
    size_t count;
} SweepValues;

/* Reads NAME=ITEM,ITEM,... where an item is A, A..B, A..B*FACTOR or A..B+STEP. Returns what is
 * wrong, or NULL. The caller frees the name in any case. */
const char *parse_sweep_values(const char *text, SweepValues *values);

#endif
