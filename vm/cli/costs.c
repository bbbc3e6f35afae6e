#include "vm/cli/costs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"
#include "vm/engine/inspect.h"
#include "vm/report/output.h"

enum { CALL_WIDTH = 24, RESULT_WIDTH = 10, LONGEST_RESULT = 2000 };

#define ROW "%-*s %*s %7s %13s %9s %16s %11s"

static void print_row(const CostReport *report, const Call *call) {
    bool scheduled = report->options->schedule != 0;
    if (report->calls == 1)
        printf(ROW "%s\n", CALL_WIDTH, "call", RESULT_WIDTH, "result", "time", "processors",
               "active", "work", "operations", scheduled ? "   scheduled" : "");
    char *text = call_text(call), *result = value_text(&call->result, LONGEST_RESULT, false);
    if (strlen(text) > CALL_WIDTH)
        memcpy(text + CALL_WIDTH - 3, "...", sizeof "...");
    bool fits = strlen(text) + strlen(result) <= CALL_WIDTH + RESULT_WIDTH;
    const char *shown = call->result.kind == VALUE_NONE || !fits ? "" : result;
    int width = strlen(shown) > RESULT_WIDTH ? (int)strlen(shown) : RESULT_WIDTH;
    const Cost *cost = &call->cost;
    printf(ROW, CALL_WIDTH + RESULT_WIDTH - width, text, width, shown,
           figure_text((Figure)cost->time).text, figure_text(cost->processors).text,
           figure_text((Figure)cost->active).text, figure_text(cost_work(cost)).text,
           figure_text((Figure)cost->operations).text);
    if (scheduled)
        printf(" %11" PRIu64, cost->scheduled);
    printf(fits ? "\n" : "\n  => %s\n", result);
    free(text);
    free(result);
}

static void print_json_row(const CostReport *report, const Call *call) {
    JsonWriter json = json_begin_line(stdout);
    json_put_text(&json, "op", call->routine->name);
    json_open_list(&json, "args");
    for (int i = 0; i < call->routine->parameter_count; i++)
        json_put_value(&json, NULL, &call->arguments[i]);
    json_close(&json);
    json_put_value(&json, "result", &call->result);
    json_put_cost(&json, &call->cost);
    if (report->options->schedule)
        json_put_count(&json, "scheduled", call->cost.scheduled);
    json_end_line(&json);
}

static bool note_call(void *context, Machine *machine, const Call *call) {
    (void)machine;
    CostReport *report = context;
    report->calls++;
    tally_add(&report->tallies[call->routine->id], &call->cost);
    if (!report->rows)
        return true;
    progress_clear(&report->progress);
    (json_output ? print_json_row : print_row)(report, call);
    return flush_output();
}

static void show_progress(void *context, Machine *machine) {
    CostReport *report = context;
    if (!progress_due(&report->progress))
        return;
    const Script *script = report->workload->running;
    double part = script ? script_progress(script) : -1;
    char share[32] = "";
    if (part >= 0)
        snprintf(share, sizeof share, ", %.0f%% of the script", 100 * part);
    const Call *call = inspect_call(machine);
    if (call)
        progress_show(&report->progress, "call %" PRIu64 " (%s), step %" PRIu64 "%s", call->number,
                      call->routine->name, call->cost.time, share);
    else
        progress_show(&report->progress, "%" PRIu64 " calls done%s", report->calls, share);
}

static void clear_progress(void *context) {
    progress_clear(&((CostReport *)context)->progress);
}

void cost_report_begin(CostReport *report, Workload *workload, Machine *machine) {
    report->tallies = xcalloc(report->program->routine_count, sizeof *report->tallies);
    report->progress = progress_begin();
    workload->before_report = clear_progress;
    workload->context = report;
    machine_observe(machine, (Observer){report, .end = note_call, .tick = show_progress});
}

/* The scenario's calls of modules' ops, one for each place; NULL past the last. */
static const Site *next_unchecked(const Workload *workload, size_t *index) {
    const Routine *scenario = workload->scenario;
    if (!scenario || *index == scenario->unchecked_count)
        return NULL;
    const Site *call = scenario->unchecked[*index];
    while (*index < scenario->unchecked_count &&
           scenario->unchecked[*index]->place.source == call->place.source &&
           scenario->unchecked[*index]->place.line == call->place.line &&
           scenario->unchecked[*index]->place.column == call->place.column)
        ++*index;
    return call;
}

static void put_unchecked(JsonWriter *json, const Workload *workload) {
    if (!workload->scenario || !workload->scenario->unchecked_count)
        return;
    json_open_list(json, "unchecked");
    size_t index = 0;
    for (const Site *call; (call = next_unchecked(workload, &index));)
        json_put_text(json, NULL, call->name);
    json_close(json);
}

static void print_unchecked(const Workload *workload) {
    size_t index = 0;
    for (const Site *call; (call = next_unchecked(workload, &index));) {
        char *note = xprintf("%s is an op of a module, so this call was neither measured nor "
                             "checked for concurrent reads; call it from an op of this file",
                             call->name);
        print_message(stdout, call->place, "note", note, wants_colour(stdout));
        free(note);
    }
}

static void print_json_summary(const CostReport *report, const char *weakest) {
    const Program *program = report->program;
    JsonWriter json = json_begin_line(stdout);
    json_open_object(&json, "summary");
    for (size_t i = 0; i < program->routine_count; i++)
        if (report->tallies[i].calls)
            json_put_tally(&json, program->routines[i]->name, &report->tallies[i]);
    json_close(&json);
    json_put_text(&json, "model", model_names[report->options->model]);
    if (weakest)
        json_put_text(&json, "weakest", weakest);
    json_put_figure(&json, "space", program_space(program));
    json_put_count(&json, "checked", report->workload->checked);
    json_put_count(&json, "wrong", report->workload->wrong);
    json_put_count(&json, "failed", report->workload->failed);
    if (report->workload->more_not_run)
        json_put_null(&json, "not_run");
    else
        json_put_count(&json, "not_run", report->workload->not_run);
    put_unchecked(&json, report->workload);
    json_end_line(&json);
}

static void print_table(const CostReport *report) {
    const Program *program = report->program;
    size_t width = strlen("op");
    for (size_t i = 0; i < program->routine_count; i++)
        if (report->tallies[i].calls && strlen(program->routines[i]->name) > width)
            width = strlen(program->routines[i]->name);
    fputs(report->rows ? "\n" : "", stdout);
    print_tally_heading(stdout, (int)width);
    Figure scratch = 0, scheduled = 0;
    for (size_t i = 0; i < program->routine_count; i++) {
        const Tally *tally = &report->tallies[i];
        if (tally->calls)
            print_tally(stdout, program->routines[i]->name, (int)width, tally);
        scratch = tally->most[TALLY_SCRATCH] > scratch ? tally->most[TALLY_SCRATCH] : scratch;
        scheduled += tally->total[TALLY_SCHEDULED];
    }
    printf("\nspace: %s shared words, and %s of scratch\n",
           figure_text(program_space(program)).text, figure_text(scratch).text);
    if (report->options->schedule)
        printf("on %" PRIu64 " processors: %s steps in all, by Brent's scheduling\n",
               report->options->schedule, figure_text(scheduled).text);
}

static void print_verdict(const CostReport *report, const char *weakest) {
    const Workload *workload = report->workload;
    printf("no conflict under %s", model_names[report->options->model]);
    if (weakest)
        printf("; the weakest model that this run obeyed is %s", weakest);
    if (workload->checked)
        printf("; %" PRIu64 " of %" PRIu64 " expected answers right",
               workload->checked - workload->wrong, workload->checked);
    putchar('\n');
    print_unchecked(workload);
}

/* In place of the verdict, where the answers that were checked are not the whole story. */
static void print_losses(const Workload *workload) {
    if (workload->checked)
        printf("%" PRIu64 " of %" PRIu64 " expected answers right; ",
               workload->checked - workload->wrong, workload->checked);
    printf("%" PRIu64 " failed, ", workload->failed);
    if (workload->more_not_run)
        puts("the rest not run");
    else
        printf("%" PRIu64 " not run\n", workload->not_run);
}

void cost_report_end(CostReport *report, const Machine *machine, bool completed) {
    progress_clear(&report->progress);
    const Workload *workload = report->workload;
    completed = completed && !workload->failed;
    const char *weakest =
        report->options->classify && completed ? model_names[machine_weakest_model(machine)] : NULL;
    if (json_output && (completed || report->calls || workload->keep_going))
        print_json_summary(report, weakest);
    if (!json_output && report->calls)
        print_table(report);
    if (!json_output && completed)
        print_verdict(report, weakest);
    else if (!json_output && (workload->checked || workload->not_run || workload->keep_going))
        print_losses(workload);
    free(report->tallies);
}
