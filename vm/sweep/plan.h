/* What a sweep is to measure, and its results so far. */
#ifndef PRAM_SWEEP_PLAN_H
#define PRAM_SWEEP_PLAN_H

#include "vm/sweep/crossover.h"
#include "vm/sweep/values.h"

typedef struct {
    const char *paths[MOST_PROGRAMS]; /* the second is NULL without --against */
    const char *scenario;             /* NULL for the default */
    SweepValues over;
    CompileAt *compile_at; /* at a value of the param */
    void *context;
    MachineOptions options[MOST_PROGRAMS];
    Word shard, shard_count; /* from 1 */
    uint64_t trials;         /* at each value, with seeds that count up; 0 means one */
    uint64_t workers;        /* 0 for one on each core */
    const char *out;         /* the path of the store, or NULL */
    Results results;
    Arena arena;
} Sweep;

/* Chooses the scenario and gives the results their header. The programs are compiled at the first
 * value, and the second may be NULL. False after reporting an error. */
bool sweep_begin(Sweep *sweep, const Program *const programs[MOST_PROGRAMS]);

void sweep_free(Sweep *sweep);

#endif
