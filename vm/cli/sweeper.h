/* Carries out a sweep: finds the runs that are still to do, and hands them to workers. */
#ifndef PRAM_SWEEPER_H
#define PRAM_SWEEPER_H

#include "vm/cli/load.h"
#include "vm/cli/swept.h"
#include "vm/sweep/results.h"

typedef struct {
    const char *paths[MOST_PROGRAMS]; /* the second is NULL without --against */
    const char *scenario;             /* NULL for the default */
    ProgramArgs sources[MOST_PROGRAMS];
    MachineArgs machine;
    Swept swept;
    Word shard, shard_count; /* from 1 */
    uint64_t workers;        /* 0 for one on each core */
    const char *out;         /* the path of the journal, or NULL */
    /* Set by sweeper_prepare(). */
    MachineOptions options[MOST_PROGRAMS];
    Results results;
    Arena arena;
} Sweeper;

/* Compiles the programs and gives the results their header. False after reporting an error. */
bool sweeper_prepare(Sweeper *sweeper);

/* Does the runs of this shard that have no row yet. Each row goes to the journal, if there is one,
 * and with --json to standard output. Returns the exit code. */
Status sweeper_run(Sweeper *sweeper, FILE *journal);

void sweeper_free(Sweeper *sweeper);

#endif
