#include "vm/cli/workload.h"

#include <stdlib.h>

#include "vm/cli/load.h"
#include "vm/report/output.h"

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

static void report_mismatch(const ScriptLine *line) {
    enum { WIDTH = 60 };
    const Value *got = &line->call.result, *wanted = &line->expected;
    char *call = call_text(&line->call);
    char *got_text = value_text(got, WIDTH, false), *wanted_text = value_text(wanted, WIDTH, false);
    size_t same = 0;
    while (same < got->length && same < wanted->length && got->words[same] == wanted->words[same])
        same++;
    char *where = wanted->kind == VALUE_ARRAY ? xprintf("; they differ at index %zu", same) : NULL;
    report_error("mismatch", line->expected_place, "%s gave %s, but %s was expected%s", call,
                 got_text, wanted_text, where ? where : "");
    free(call);
    free(got_text);
    free(wanted_text);
    free(where);
}

static bool run_script(Workload *workload, Script *script, const Program *program,
                       Machine *machine) {
    workload->running = script;
    for (ScriptLine line;
         !was_interrupted() && script_next(script, program, machine_budget(machine), &line);
         script_line_free(&line)) {
        if (line.error || !machine_call(machine, &line.call)) {
            workload->last = line;
            return false;
        }
        if (line.expected.kind == VALUE_NONE)
            continue;
        workload->checked++;
        if (!values_equal(&line.call.result, &line.expected)) {
            workload->wrong++;
            if (workload->before_report)
                workload->before_report(workload->context);
            report_mismatch(&line);
        }
    }
    return !was_interrupted();
}

bool workload_run(Workload *workload, const Program *program, Machine *machine) {
    bool going = machine_start(machine) &&
                 (!workload->scenario || machine_run_scenario(machine, workload->scenario));
    for (size_t i = 0; going && i < COUNT_OF(workload->scripts); i++)
        going =
            !workload->scripts[i] || run_script(workload, workload->scripts[i], program, machine);
    return going;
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

Status workload_report(const Workload *workload, const Machine *machine) {
    if (workload_failure(machine))
        return report_failure(workload_failure(machine));
    if (workload->last.error) {
        Problem problem = workload_problem(workload, machine);
        report_error(problem.kind, problem.place, "%s", problem.message);
        return workload->last.over_limit ? STATUS_LIMIT : STATUS_ERROR;
    }
    return workload->wrong ? STATUS_WRONG : STATUS_DONE;
}

void workload_close(Workload *workload) {
    script_line_free(&workload->last);
    for (size_t i = 0; i < COUNT_OF(workload->scripts); i++)
        script_close(workload->scripts[i]);
}
