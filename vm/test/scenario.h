/* A scenario as a source of cases: it runs, and the calls that it makes are written down. */
#ifndef PRAM_SCENARIO_H
#define PRAM_SCENARIO_H

#include "vm/test/rig.h"

typedef enum {
    SCENARIO_COMPLETE,
    SCENARIO_CUT,   /* by a call that failed or was refused, a limit, or the effort */
    SCENARIO_FAILED /* in its own code, mostly in an `assert` */
} ScenarioEnd;

typedef struct {
    Case calls; /* with their answers */
    ScenarioEnd end;
    Status status;
} Recording;

/* Runs the side's scenario of that name at the rig's setting, while Rig.effort is below `until`. */
Recording record_scenario(Rig *rig, const Side *side, const char *name, uint64_t seed,
                          uint64_t until);

/* For a scenario of the tested program that failed. If it makes the same calls under another seed,
 * and passes with another last answer, then that answer takes the place of the recorded one. */
bool borrow_right_answer(Rig *rig, const char *name, Recording *failed);

#endif
