/* Which cases are tried, in what order, and how the budget is shared among them. */
#ifndef PRAM_SEARCH_H
#define PRAM_SEARCH_H

#include "vm/test/rig.h"

typedef struct {
    Status status; /* of the failure; STATUS_DONE if none was found */
    /* It has been shrunk. After a wrong answer, its last call has the right one. */
    Case failing;
    const char *scenario; /* not NULL if the failure is in that scenario's own code */
    /* Of the runs of TestOptions.scenario. */
    uint64_t complete_runs, cut_runs;
} Finding;

Finding search_for_failure(Rig *rig);

#endif
