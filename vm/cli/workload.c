#include "vm/cli/workload.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "compiler/support/text.h"
#include "vm/cli/load.h"
#include "vm/report/output.h"
#include "vm/script/fit.h"

static Script *join_lines(TextList lines) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    for (size_t i = 0; i < lines.count; i++)
        fprintf(out, "%s\n", lines.items[i]);
    close_text(out);
    Script *script = script_from_text("<-e>", text);
    free(text);
    return script;
}

bool workload_open(Workload *workload, const Program *program) {
    const char *name = workload->scenario_name, *kind = "usage";
    char *error = NULL;
    if (name || (!workload->script_path && !workload->lines.count)) {
        workload->scenario = program_routine(program, ROUTINE_SCENARIO, name);
        if (!workload->scenario)
            error = name ? program_explain_missing(program, ROUTINE_SCENARIO, name)
                         : xprintf("%s has no scenario; give a script, or a call with -e 'OP ARGS'",
                                   program->sources[0]->path);
    }
    if (!error && workload->script_path) {
        workload->scripts[0] = script_open(workload->script_path, &error);
        kind = "file";
    }
    if (workload->lines.count)
        workload->scripts[1] = join_lines(workload->lines);
    if (error)
        report_error(kind, (Place){0}, "%s", error);
    bool opened = !error;
    free(error);
    return opened;
}

/* The machine's failure, or a signal that came between two calls; NULL if there was neither. */
static const Failure *workload_failure(const Machine *machine) {
    static const Failure between_calls = {.kind = FAILURE_INTERRUPTED, .message = "interrupted"};
    if (machine_failure(machine)->kind != FAILURE_NONE)
        return machine_failure(machine);
    return was_interrupted() ? &between_calls : NULL;
}

Problem workload_problem(const Workload *workload, const Machine *machine) {
    if (workload_failure(machine))
        return problem_of(workload_failure(machine));
    const ScriptLine *last = &workload->last;
    return (Problem){last->over_limit ? "limit" : "script", last->error, last->error_place, NULL,
                     NULL};
}

/* Reports that problem, and returns its exit code. */
static Status report_stop(const Workload *workload, const Machine *machine) {
    const Failure *failure = workload_failure(machine);
    if (failure) {
        Status status = report_failure(failure);
        print_advice(stderr, workload->program, &workload->last.call, failure);
        return status;
    }
    if (!workload->last.error)
        return STATUS_DONE;
    report_problem(workload_problem(workload, machine));
    return workload->last.over_limit ? STATUS_LIMIT : STATUS_ERROR;
}

static Place line_place(const ScriptLine *line) {
    return line->error ? line->error_place : line->call.place;
}

static void add_line_test(Junit *junit, Place place, bool ran, const Problem *problem) {
    enum { LONGEST_NAME = 100 };
    if (!junit)
        return;
    size_t bytes = 0;
    const char *text = place_line(place, &bytes);
    if (bytes > LONGEST_NAME)
        bytes = whole_characters(text, LONGEST_NAME);
    char *name = xprintf("line %d: %.*s", place.line, (int)bytes, text ? text : "");
    if (ran)
        junit_add(junit, name, problem);
    else
        junit_skip(junit, name);
    free(name);
}

/* For what is running now. `problem` is NULL if it has passed. */
static void add_test(const Workload *workload, const Problem *problem) {
    Place place = line_place(&workload->last);
    if (place.source)
        add_line_test(workload->junit, place, true, problem);
    else
        junit_add(workload->junit, workload->outside ? workload->outside->name : "run", problem);
}

static void count_failure(Workload *workload, const Machine *machine) {
    Problem problem = workload_problem(workload, machine);
    workload->failed++;
    add_test(workload, &problem);
}

/* Reports a failure and undoes its call; false if the run must end instead. */
static bool get_over(Workload *workload, const Machine *machine) {
    if (!workload->keep_going || was_interrupted() ||
        machine_failure(machine)->kind == FAILURE_STOPPED)
        return false;
    count_failure(workload, machine);
    if (workload->before_report)
        workload->before_report(workload->context);
    Status status = report_stop(workload, machine);
    workload->first_undone = workload->first_undone ? workload->first_undone : status;
    undo_failure(workload->undo);
    return flush_output();
}

static void check_answer(Workload *workload) {
    const ScriptLine *line = &workload->last;
    workload->checked += line->expected.kind != VALUE_NONE;
    if (line->expected.kind == VALUE_NONE || values_equal(&line->call.result, &line->expected)) {
        add_test(workload, NULL);
        return;
    }
    workload->wrong++;
    if (workload->before_report)
        workload->before_report(workload->context);
    char *message = explain_mismatch(&line->call, &line->expected);
    Problem problem = {"mismatch", message, line->expected_place, NULL, NULL};
    report_problem(problem);
    add_test(workload, &problem);
    free(message);
}

static bool take_line(Workload *workload, Script *script, const Program *program, Budget *budget) {
    ScriptLine *line = &workload->last;
    if (was_interrupted() || !script_next(script, program, budget, line))
        return false;
    const Source *source = line_place(line).source;
    workload->source = *source;
    Place *places[] = {&line->call.place, &line->expected_place, &line->error_place};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (places[i]->source == source)
            places[i]->source = &workload->source;
    return true;
}

static bool run_script(Workload *workload, Script *script, const Program *program,
                       Machine *machine) {
    workload->running = script;
    ScriptLine *line = &workload->last;
    while (take_line(workload, script, program, machine_budget(machine))) {
        if (!line->error && machine_call(machine, &line->call))
            check_answer(workload);
        else if (!get_over(workload, machine))
            return false;
        script_line_free(line);
        *line = (ScriptLine){0};
    }
    return !was_interrupted();
}

static bool run_scenario(Workload *workload, Machine *machine) {
    workload->outside = workload->scenario;
    if (!machine_run_scenario(machine, workload->scenario))
        return get_over(workload, machine);
    add_test(workload, NULL);
    return true;
}

bool workload_run(Workload *workload, const Program *program, Machine *machine) {
    workload->program = program;
    workload->undo = workload->keep_going ? undo_new_latest(machine) : NULL;
    workload->outside = program->routines[0];
    if (!machine_start(machine) || (workload->scenario && !run_scenario(workload, machine)))
        return false;
    workload->outside = NULL;
    for (; workload->scripts_done < COUNT_OF(workload->scripts); workload->scripts_done++) {
        Script *script = workload->scripts[workload->scripts_done];
        if (script && !run_script(workload, script, program, machine))
            return false;
    }
    return true;
}

/* Whether reading the rest of the script could wait for ever. */
static bool may_never_end(const Workload *workload, const Script *script) {
    struct stat input;
    return script == workload->scripts[0] && strcmp(workload->script_path, "-") == 0 &&
           (fstat(fileno(stdin), &input) != 0 || !S_ISREG(input.st_mode));
}

static void count_unread(Workload *workload, Script *script) {
    /* Every line then ends at the name of its op, so no data file is read. */
    static const Program without_ops;
    if (may_never_end(workload, script)) {
        workload->more_not_run = true;
        return;
    }
    for (ScriptLine line; script_next(script, &without_ops, NULL, &line); script_line_free(&line)) {
        workload->not_run++;
        add_line_test(workload->junit, line_place(&line), false, NULL);
    }
}

void workload_end(Workload *workload, const Machine *machine) {
    if (workload_problem(workload, machine).message)
        count_failure(workload, machine);
    Place place = line_place(&workload->last);
    size_t bytes;
    const char *text = place.source ? place_line(place, &bytes) : NULL;
    workload->kept_text = text ? xprintf("%.*s", (int)bytes, text) : xstrdup("");
    workload->source.text = workload->kept_text;
    workload->source.first_line = place.line;
    for (size_t i = workload->scripts_done; i < COUNT_OF(workload->scripts); i++)
        if (workload->scripts[i])
            count_unread(workload, workload->scripts[i]);
}

Status workload_report(const Workload *workload, const Machine *machine) {
    Status status = report_stop(workload, machine);
    if (workload->first_undone && status != STATUS_INTERRUPTED)
        return workload->first_undone;
    return !status && workload->wrong ? STATUS_WRONG : status;
}

void workload_close(Workload *workload) {
    script_line_free(&workload->last);
    undo_free(workload->undo);
    free(workload->kept_text);
    for (size_t i = 0; i < COUNT_OF(workload->scripts); i++)
        script_close(workload->scripts[i]);
}
