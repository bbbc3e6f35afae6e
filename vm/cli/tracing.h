/* The command line's side of traces: the options of `run --trace`, and the filters that `run` and
 * `trace` have in common; and the guards on other files that a run writes. */
#ifndef PRAM_TRACING_H
#define PRAM_TRACING_H

#include "vm/cli/workload.h"
#include "vm/trace/record/recorder.h"

typedef struct {
    TextList ops, arrays;
    const char *calls, *steps;
} FilterArgs;

typedef struct {
    const char *level;
    FilterArgs filter;
    RecorderOptions options;
} TraceArgs;

#define TRACE_DEFAULTS                                                                             \
    { .options.intervals = DEFAULT_TRACE_INTERVALS }

// clang-format off
#define FILTER_OPTIONS(prefix, args)                                                               \
    {prefix "op", 0, "NAME", "only calls of this op; may be repeated", .list = &(args).ops},       \
    {prefix "calls", 0, "A..B", "only these calls, counted from 1", .text = &(args).calls},        \
    {prefix "steps", 0, "A..B", "only these steps of each call", .text = &(args).steps},           \
    {prefix "array", 0, "NAME", "only accesses to this array; may be repeated",                    \
     .list = &(args).arrays}

#define TRACE_OPTIONS(args)                                                                        \
    {"trace", 0, "FILE", "record the run; gzipped if FILE ends in .gz",                            \
     .text = &(args).options.path},                                                                \
    {"trace-level", 0, "L", "ops, steps, accesses, or auto (the default)", .text = &(args).level}, \
    FILTER_OPTIONS("trace-", (args).filter),                                                       \
    {"trace-limit", 0, "SIZE", "stop recording at this size (default 256M)",                       \
     .size = &(args).options.limit},                                                               \
    {"trace-intervals", 0, "N", "intervals in a drawing of a view (default 4000)",                 \
     .number = &(args).options.intervals}
// clang-format on

/* These two do not return after a usage error. `prefix` is that of the options' names. */
TraceFilter parse_filter(const FilterArgs *args, const char *prefix);
void parse_trace_args(TraceArgs *args);

/* Whether both paths lead to one regular file. */
bool is_same_file(const char *path, const char *other);

/* False, after reporting it, if the path looks like that of a program or a script. */
bool may_overwrite(const char *path);

#define JUNIT_OPTION(path)                                                                         \
    { "junit", 0, "FILE", "also write a JUnit XML report", .text = &(path) }

/* Begins a report on the first of the `inputs`; NULL, after reporting it, if it cannot be written
 * or would overwrite one of them. */
Junit *start_junit(const char *path, TextList inputs);

/* NULL, after reporting it, if the trace cannot be started. */
Recorder *start_trace(const RecorderOptions *options, const Program *program,
                      const Workload *workload, Machine *machine,
                      const MachineOptions *machine_options);

/* Ends the trace with what ended the run, and returns the exit code. */
Status finish_trace(Recorder *recorder, const char *path, const Workload *workload,
                    const Machine *machine, Status status);

/* Prints a warning or a note about a file on standard error. */
void remark(const char *path, const char *label, const char *message);

#endif
