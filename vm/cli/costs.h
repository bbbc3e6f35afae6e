/* The cost report of `run`: a row for each call as it ends, then a summary for each op. */
#ifndef PRAM_COSTS_H
#define PRAM_COSTS_H

#include "vm/cli/workload.h"
#include "vm/report/progress.h"
#include "vm/report/tally.h"

typedef struct {
    const Program *program;
    const MachineOptions *options;
    const Workload *workload;
    bool rows;
    Tally *tallies; /* by routine */
    uint64_t calls;
    Progress progress;
} CostReport;

/* Makes the report observe the machine and the workload. The fields up to `rows` are set. */
void cost_report_begin(CostReport *report, Workload *workload, Machine *machine);

/* Prints the summary. */
void cost_report_end(CostReport *report, const Machine *machine, bool completed);

#endif
