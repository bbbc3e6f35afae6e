/* pram-vm run */
#include "vm/cli/commands.h"
#include "vm/cli/costs.h"
#include "vm/cli/load.h"
#include "vm/cli/tracing.h"
#include "vm/report/output.h"

typedef struct {
    Machine *machine;
    Workload *workload;
    CostReport costs;
    Recorder *recorder;
    const char *trace_path;
} Running;

static Status conclude(Running *running, bool completed) {
    workload_end(running->workload, running->machine);
    cost_report_end(&running->costs, running->machine, completed);
    Status status = workload_report(running->workload, running->machine);
    return running->recorder ? finish_trace(running->recorder, running->trace_path,
                                            running->workload, running->machine, status)
                             : status;
}

static void conclude_without_memory(void *context) {
    Running *running = context;
    machine_abandon(running->machine);
    junit_close(running->workload->junit, conclude(running, false));
}

static Status run_program(const Program *program, const MachineOptions *options, Workload *workload,
                          const RecorderOptions *trace, bool rows) {
    Machine *machine = machine_new(program, options);
    /* The recorder observes first, so it has a call even if printing its row stops the run. */
    Recorder *recorder =
        trace->path ? start_trace(trace, program, workload, machine, options) : NULL;
    if (trace->path && !recorder) {
        machine_free(machine);
        return STATUS_ERROR;
    }
    Running running = {machine,
                       workload,
                       {.program = program, .options = options, .workload = workload, .rows = rows},
                       recorder,
                       trace->path};
    cost_report_begin(&running.costs, workload, machine);
    LastWords usual = set_last_words((LastWords){conclude_without_memory, &running});
    bool completed = workload_run(workload, program, machine);
    set_last_words(usual);
    Status status = conclude(&running, completed);
    machine_free(machine);
    return status;
}

static int run(int argc, char **argv) {
    ProgramArgs source = {0};
    MachineArgs machine = {0};
    Workload workload = {0};
    TraceArgs trace = TRACE_DEFAULTS;
    bool summary = false;
    const char *junit_path = NULL;
    const Option options[] = {
        WORKLOAD_OPTIONS(workload),
        PROGRAM_OPTIONS(source),
        JSON_OPTION,
        {"summary", 0, NULL, "print the summary, but no row for each call", .flag = &summary},
        {"keep-going", 0, NULL, "undo a call that fails, and go on with the next line",
         .flag = &workload.keep_going},
        JUNIT_OPTION(junit_path),
        {"weakest", 0, NULL, "name the weakest model that the run obeyed",
         .flag = &machine.options.classify},
        {"processors", 'p', "P", "also give the time on P processors (Brent)",
         .count = &machine.options.schedule},
        MACHINE_OPTIONS(machine),
        TRACE_OPTIONS(trace),
        {0},
    };
    TextList operands = parse_command_line(&run_command, options, argc, argv);
    parse_trace_args(&trace);
    workload.script_path = operands.count > 1 ? operands.items[1] : NULL;
    if (workload.keep_going && trace.options.path)
        usage_error("a trace ends at the first failure, so --trace cannot go with --keep-going");
    if (junit_path && !(workload.junit = start_junit(junit_path, operands)))
        return STATUS_ERROR;
    Program *program = load_program(operands.items[0], &source, NULL);
    if (!program)
        return (int)junit_close(workload.junit, STATUS_ERROR);
    MachineOptions chosen = machine_options(&machine, program);
    Status status = workload_open(&workload, program)
                        ? run_program(program, &chosen, &workload, &trace.options, !summary)
                        : STATUS_ERROR;
    workload_close(&workload);
    program_free(program);
    return (int)junit_close(workload.junit, status);
}

const Command run_command = {
    "run",
    "PROGRAM [SCRIPT | -]",
    "Run a program and report the cost of each call",
    "A script has one call a line, as in: lcp 1 9 => 3\n"
    "Without a script or -e, the program's first scenario runs.\n",
    1,
    2,
    run,
};
