/* What a run does: a scenario, a script and the lines given with -e, in that order. */
#ifndef PRAM_WORKLOAD_H
#define PRAM_WORKLOAD_H

#include "vm/cli/options.h"
#include "vm/report/describe.h"
#include "vm/script/script.h"

typedef struct {
    const char *script_path, *scenario_name;
    TextList lines;
    /* Set by workload_open(). */
    const Routine *scenario;
    Script *scripts[2];
    /* Set by workload_run(). */
    const Script *running;
    uint64_t checked, wrong; /* expected answers */
    ScriptLine last;         /* the line that failed, if one did */
    /* If not NULL, called before a wrong answer is reported. */
    void (*before_report)(void *context);
    void *context;
} Workload;

// clang-format off
#define WORKLOAD_OPTIONS(workload)                                                                 \
    {"eval", 'e', "'OP ARGS'", "run this line of script; may be repeated",                         \
     .list = &(workload).lines},                                                                   \
    {"scenario", 0, "NAME", "run this scenario (default: the first)",                              \
     .text = &(workload).scenario_name}
// clang-format on

/* False, after reporting it, if there is nothing to run or it cannot be read. */
bool workload_open(Workload *workload, const Program *program);

/* Starts the machine and runs everything. A wrong answer is reported at once and the run goes on;
 * anything else ends it, and the result is then false. */
bool workload_run(Workload *workload, const Program *program, Machine *machine);

/* What ended the run; its message is NULL if nothing did. */
Problem workload_problem(const Workload *workload, const Machine *machine);

/* Reports what ended the run, if anything did, and returns the exit code. */
Status workload_report(const Workload *workload, const Machine *machine);

void workload_close(Workload *workload);

#endif
