#include "vm/cli/tracing.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "compiler/support/suggest.h"
#include "vm/report/output.h"

/* Reads one end of a range, which may be left out. */
static bool parse_end(const char **text, uint64_t *end) {
    int64_t number = 0;
    bool sound = !**text || **text == '.' || (parse_number(text, &number) && number > 0);
    *end = (uint64_t)number;
    return sound;
}

static Range parse_range(const char *text, const char *prefix, const char *option) {
    Range range = {0};
    if (!text)
        return range;
    const char *at = text;
    bool sound = parse_end(&at, &range.first);
    range.last = range.first;
    if (sound && (strncmp(at, "..", 2) == 0 || *at == '-')) {
        at += *at == '-' ? 1 : 2;
        sound = parse_end(&at, &range.last);
    }
    if (!sound || *at || !*text || (range.last && range.last < range.first))
        usage_error("--%s%s needs a range from 1 up, such as 7, 3..9, 100.. or ..50, not '%s'",
                    prefix, option, text);
    return range;
}

TraceFilter parse_filter(const FilterArgs *args, const char *prefix) {
    return (TraceFilter){{args->ops.items, args->ops.count},
                         {args->arrays.items, args->arrays.count},
                         parse_range(args->calls, prefix, "calls"),
                         parse_range(args->steps, prefix, "steps")};
}

void parse_trace_args(TraceArgs *args) {
    RecorderOptions *options = &args->options;
    const FilterArgs *filter = &args->filter;
    if (!options->path &&
        (args->level || filter->ops.count || filter->arrays.count || filter->calls ||
         filter->steps || options->limit || options->intervals != DEFAULT_TRACE_INTERVALS))
        usage_error("the --trace-... options need --trace FILE");
    if (options->path && options->path[0] == '-')
        usage_error("--trace needs the name of a file, not '%s'", options->path);
    options->level = args->level ? level_named(args->level) : LEVEL_AUTO;
    if (options->level == LEVEL_COUNT)
        usage_error("--trace-level is ops, steps, accesses or auto, not '%s'", args->level);
    if (filter->arrays.count && options->level < LEVEL_ACCESSES)
        usage_error("--trace-array needs accesses, which --trace-level %s leaves out", args->level);
    if (filter->steps && options->level < LEVEL_STEPS)
        usage_error("--trace-steps needs steps, which --trace-level ops leaves out");
    options->filter = parse_filter(filter, "trace-");
    options->limit = options->limit ? options->limit : DEFAULT_TRACE_LIMIT;
}

bool is_same_file(const char *path, const char *other) {
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool may_overwrite(const char *path) {
    const char *suffix = strrchr(path, '.');
    bool input = suffix && (strcmp(suffix, ".pram") == 0 || strcmp(suffix, ".ops") == 0);
    if (input)
        report_error("usage", (Place){0},
                     "'%s' is the name of a program or a script; give another file to write to",
                     path);
    return !input;
}

Junit *start_junit(const char *path, TextList inputs) {
    if (path[0] == '-')
        usage_error("--junit needs the name of a file, not '%s'", path);
    for (size_t i = 0; i < inputs.count; i++)
        if (is_same_file(path, strcmp(inputs.items[i], "-") == 0 ? "/dev/stdin" : inputs.items[i]))
            usage_error("the JUnit report would overwrite '%s', which the run reads", path);
    return may_overwrite(path) ? junit_open(path, inputs.items[0]) : NULL;
}

static char *explain_unknown_array(const Program *program, const char *name) {
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < program->array_count; i++) {
        if (strcmp(program->arrays[i]->name, name) == 0)
            return NULL;
        suggestion_offer(&suggestion, program->arrays[i]->name);
    }
    return xprintf("the program has no array '%s'%s", name, suggestion.hint);
}

/* What is wrong with the options for this program, on the heap, or NULL. */
static char *check_options(const RecorderOptions *options, const Program *program,
                           const Workload *workload) {
    const TraceFilter *filter = &options->filter;
    for (size_t i = 0; i < filter->ops.count; i++)
        if (strcmp(filter->ops.items[i], "init") != 0 &&
            !program_routine(program, ROUTINE_OP, filter->ops.items[i]))
            return program_explain_missing(program, ROUTINE_OP, filter->ops.items[i]);
    char *problem = NULL;
    for (size_t i = 0; i < filter->arrays.count && !problem; i++)
        problem = explain_unknown_array(program, filter->arrays.items[i]);
    const char *script = workload->script_path;
    if (script && strcmp(script, "-") == 0)
        script = "/dev/stdin";
    if (!problem && (is_same_file(options->path, program->sources[0]->path) ||
                     (script && is_same_file(options->path, script))))
        problem = xprintf("the trace would overwrite '%s', which the run reads", options->path);
    return problem;
}

static void report_unwritable(const char *path, int error) {
    report_error("file", (Place){0}, "cannot write the trace %s: %s", path, strerror(error));
}

Recorder *start_trace(const RecorderOptions *options, const Program *program,
                      const Workload *workload, Machine *machine,
                      const MachineOptions *machine_options) {
    char *problem = check_options(options, program, workload);
    if (problem) {
        report_error("usage", (Place){0}, "%s", problem);
        free(problem);
        return NULL;
    }
    if (!may_overwrite(options->path))
        return NULL;
    Recorder *recorder = recorder_open(options, program, machine, machine_options);
    if (!recorder)
        report_unwritable(options->path, errno);
    return recorder;
}

void remark(const char *path, const char *label, const char *message) {
    flush_output();
    print_message(stderr, (Place){.source = &(Source){.path = path, .first_line = 1}}, label,
                  message, wants_colour(stderr));
}

Status finish_trace(Recorder *recorder, const char *path, const Workload *workload,
                    const Machine *machine, Status status) {
    Problem cause = workload_problem(workload, machine);
    Recorded recorded = recorder_close(recorder, status, cause.message ? &cause : NULL);
    if (recorded.error) {
        report_unwritable(path, recorded.error);
        return status > STATUS_ERROR ? status : STATUS_ERROR;
    }
    if (recorded.full)
        remark(path, "warning",
               "the trace reached its size limit, and lacks the rest of the run; raise "
               "--trace-limit, lower --trace-level or use a filter");
    else if (recorded.thinned)
        remark(path, "note",
               "some detail is left out to keep the trace small; 'pram-vm trace' says which");
    return status;
}
