/* Least, mean and largest costs over many calls of one op. */
#ifndef PRAM_TALLY_H
#define PRAM_TALLY_H

#include "vm/report/describe.h"

enum {
    TALLY_TIME,
    TALLY_PROCESSORS,
    TALLY_ACTIVE,
    TALLY_WORK,
    TALLY_OPERATIONS,
    TALLY_SCRATCH,
    TALLY_SCHEDULED,
    TALLY_COUNT
};

extern const char *const tally_names[TALLY_COUNT];

/* A zeroed Tally is empty. */
typedef struct {
    uint64_t calls;
    Figure least[TALLY_COUNT], total[TALLY_COUNT], most[TALLY_COUNT];
} Tally;

void tally_add(Tally *tally, const Cost *cost);
Figure tally_mean(const Tally *tally, int figure);

/* {"calls": 3, "time": {"min", "mean", "max"}, ...}; "scheduled" only if it was measured. */
void json_put_tally(JsonWriter *json, const char *key, const Tally *tally);

/* A table with one line for each op, begun by its heading. */
void print_tally_heading(FILE *out, int name_width);
void print_tally(FILE *out, const char *name, int name_width, const Tally *tally);

#endif
