/* What a run does: a scenario, a script and the lines given with -e, in that order. */
#ifndef PRAM_WORKLOAD_H
#define PRAM_WORKLOAD_H

#include "vm/cli/options.h"
#include "vm/engine/undo.h"
#include "vm/report/junit.h"
#include "vm/script/script.h"

typedef struct {
    const char *script_path, *scenario_name;
    TextList lines;
    bool keep_going;
    Junit *junit; /* or NULL; it gets a test for each line */
    /* Set by workload_open(). */
    const Routine *scenario;
    Script *scripts[2];
    /* Set by workload_run(). */
    const Program *program;
    const Script *running;
    uint64_t checked, wrong; /* expected answers */
    uint64_t failed;         /* lines, and `init` or the scenario */
    UndoLog *undo;
    size_t scripts_done;
    ScriptLine last;        /* the latest line, until it has been dealt with */
    Source source;          /* what its places point into, since the script's own source moves on */
    char *kept_text;        /* of that source, once the script has been read further */
    const Routine *outside; /* `init` or the scenario, while that is running */
    Status first_undone;    /* the exit code of the first failure that the run got over */
    /* Set by workload_end(). */
    bool more_not_run; /* a pipe or a terminal may have had more lines than these: */
    uint64_t not_run;
    /* If not NULL, called before a report in the middle of the run. */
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

/* Starts the machine and runs everything. A wrong answer is reported at once and the run goes on,
 * and with `keep_going` so is a line that fails. Anything else ends it, and the result is false. */
bool workload_run(Workload *workload, const Program *program, Machine *machine);

/* Counts what ended the run, if anything did, and the lines that it did not reach. */
void workload_end(Workload *workload, const Machine *machine);

/* What ended the run; its message is NULL if nothing did. */
Problem workload_problem(const Workload *workload, const Machine *machine);

/* Reports what ended the run, if anything did, and returns the exit code. */
Status workload_report(const Workload *workload, const Machine *machine);

void workload_close(Workload *workload);

#endif
