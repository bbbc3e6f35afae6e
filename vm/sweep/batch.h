/* Carries out a sweep: finds the runs that are still to do, and hands them to workers. */
#ifndef PRAM_SWEEP_BATCH_H
#define PRAM_SWEEP_BATCH_H

#include "vm/sweep/plan.h"

/* Does the runs of this shard that have no row yet. Each row goes to the store, if there is one,
 * and with --json to standard output. Returns the exit code. */
Status run_batch(Sweep *sweep, FILE *store);

#endif
