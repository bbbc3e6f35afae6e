#include "vm/sweep/batch.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/host/processes.h"
#include "vm/host/threads.h"
#include "vm/report/output.h"
#include "vm/report/progress.h"
#include "vm/sweep/measure.h"
#include "vm/sweep/store.h"

typedef struct {
    bool compares; /* or else it is a run: */
    size_t program;
    Word value;
    /* Set when it is done. */
    json_t *line;
    Status status;
} Task;

typedef struct {
    Sweep *sweep;
    FILE *store;
    Task *tasks;
    size_t count, done, printed;
    Progress progress;
} Batch;

/* A run in its worker. */
typedef struct {
    const Task *task;
    FILE *answer;
    MachineOptions options; /* of the current trial */
    bool has_trials;
    Machine *machine;
} Attempt;

/* What a worker answers if its run failed: the exit code, the report as text, and the line. */
static void answer_problem(const Attempt *attempt, Problem problem, Status status) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    print_problem(out, &problem, wants_colour(stderr));
    if (problem.failure && attempt->has_trials)
        fprintf(out, "  in the trial with --seed %" PRIu64 "\n", attempt->options.seed);
    close_text(out);
    JsonWriter json = json_begin_line(attempt->answer);
    json_put_word(&json, "status", status);
    json_put_text(&json, "text", text);
    json_open_object(&json, "failed");
    json_open_object(&json, "error");
    json_put_problem(&json, &problem);
    json_put_count(&json, "program", attempt->task->program);
    json_put_word(&json, "value", attempt->task->value);
    if (attempt->has_trials)
        json_put_count(&json, "seed", attempt->options.seed);
    json_end_line(&json);
    free(text);
}

static void answer_out_of_memory(void *context) {
    const Attempt *attempt = context;
    Problem in_compiler = {.kind = "limit", .message = "out of memory"};
    answer_problem(attempt,
                   attempt->machine ? problem_of(machine_abandon(attempt->machine)) : in_compiler,
                   STATUS_LIMIT);
    pool_end_worker(attempt->answer);
}

/* Adds one run to the tallies and spreads. False after answering its failure. */
static bool run_trial(Attempt *attempt, const Program *program, const Routine *scenario,
                      Tally *tallies, Spread *spreads) {
    attempt->machine = machine_new(program, &attempt->options);
    Tally *trial = measure_run(attempt->machine, program, scenario);
    const Failure *failure = machine_failure(attempt->machine);
    bool done = trial;
    if (!done)
        answer_problem(attempt, problem_of(failure), failure_info[failure->kind].status);
    for (size_t i = 0; done && i < program->routine_count; i++)
        spread_add(&spreads[i], &tallies[i], &trial[i]);
    free(trial);
    machine_free(attempt->machine);
    attempt->machine = NULL;
    return done;
}

static void measure(const Sweep *sweep, Attempt *attempt, const Program *program,
                    const Routine *scenario) {
    Tally *tallies = xcalloc(program->routine_count, sizeof *tallies);
    Spread *spreads = xcalloc(program->routine_count, sizeof *spreads);
    bool done = true;
    for (uint64_t i = 0; done && (i == 0 || i < sweep->trials); i++, attempt->options.seed++)
        done = run_trial(attempt, program, scenario, tallies, spreads);
    if (done) {
        JsonWriter json = json_begin_line(attempt->answer);
        json_put_text(&json, "of", results_identity(&sweep->results).text);
        json_put_count(&json, "program", attempt->task->program);
        json_put_word(&json, "value", attempt->task->value);
        json_put_measures(&json, program, tallies);
        if (sweep->trials > 1)
            json_put_spreads(&json, program, spreads);
        json_end_line(&json);
    }
    free(tallies);
    free(spreads);
}

static void run_once(const Sweep *sweep, Attempt *attempt) {
    Program *program =
        sweep->compile_at(sweep->context, attempt->task->program, attempt->task->value);
    const CompileError *error = program->errors;
    const Routine *scenario =
        program->error_count ? NULL : program_routine(program, ROUTINE_SCENARIO, sweep->scenario);
    if (program->error_count)
        answer_problem(attempt,
                       (Problem){"compile", error->message, error->place, error->site, NULL},
                       STATUS_ERROR);
    else if (scenario)
        measure(sweep, attempt, program, scenario);
    program_free(program);
}

static void work(void *context, size_t job, FILE *answer) {
    const Batch *batch = context;
    const Sweep *sweep = batch->sweep;
    const Task *task = &batch->tasks[job];
    Attempt attempt = {task, answer, sweep->options[task->program], sweep->trials > 1, NULL};
    LastWords usual = set_last_words((LastWords){answer_out_of_memory, &attempt});
    if (task->compares)
        compare_bounds(answer, &sweep->results, sweep->compile_at, sweep->context);
    else
        run_once(sweep, &attempt);
    set_last_words(usual);
}

static const char *task_text(Sweep *sweep, const Task *task) {
    if (task->compares)
        return "the comparison of the bounds";
    return arena_printf(&sweep->arena, "the run of %s at %s = %" PRId64,
                        sweep->paths[task->program], sweep->over.name, task->value);
}

static void note_failure(Sweep *sweep, Task *task, json_t *answer) {
    task->line = json_incref(json_object_get(answer, "failed"));
    task->status = (Status)word_at(answer, "status");
    fputs(text_at(answer, "text"), stderr);
    print_message(stderr, (Place){0}, "note",
                  arena_printf(&sweep->arena, "%s has no row", task_text(sweep, task)),
                  wants_colour(stderr));
}

/* False if the line could not be stored. */
static bool note_line(Batch *batch, Task *task, json_t *line) {
    task->line = json_incref(line);
    char *error = results_add(&batch->sweep->results, line);
    if (!error && batch->store && !store_append(batch->store, line))
        error = xprintf("cannot write %s: %s", batch->sweep->out, strerror(errno));
    if (error) {
        report_error("file", (Place){0}, "%s", error);
        task->status = STATUS_ERROR;
    }
    free(error);
    return task->status == STATUS_DONE;
}

/* Lines are printed in the order of the tasks, so that the output does not depend on timing. */
static bool print_lines(Batch *batch, bool skip_unfinished) {
    for (; batch->printed < batch->count; batch->printed++) {
        const Task *task = &batch->tasks[batch->printed];
        if (!task->line && !task->status && !skip_unfinished)
            break;
        if (task->line && json_output)
            print_result_line(stdout, task->line, false);
    }
    return flush_output();
}

static bool finished(void *context, size_t job, const char *text, const char *trouble) {
    json_t *answer = text ? json_loads(text, 0, NULL) : NULL;
    Batch *batch = context;
    Task *task = &batch->tasks[job];
    bool stored = true;
    progress_clear(&batch->progress);
    batch->done++;
    if (!answer) {
        report_error("limit", (Place){0}, "%s did not finish: %s", task_text(batch->sweep, task),
                     trouble ? trouble : "it ran out of memory");
        task->status = STATUS_LIMIT;
    } else if (json_object_get(answer, "failed")) {
        note_failure(batch->sweep, task, answer);
    } else {
        stored = note_line(batch, task, answer);
    }
    json_decref(answer);
    return print_lines(batch, false) && stored;
}

static void waiting(void *context) {
    Batch *batch = context;
    if (progress_due(&batch->progress))
        progress_show(&batch->progress, "%zu of %zu runs done", batch->done, batch->count);
}

/* Each program's runs are dealt out to the shards in turn, and the first shard also compares. The
 * small runs go first, so that an interrupted sweep has something to show. */
static void plan(Batch *batch) {
    const Sweep *sweep = batch->sweep;
    const Results *results = &sweep->results;
    if (sweep->paths[1] && strcmp(sweep->over.name, "n") == 0 && sweep->shard == 1 &&
        !results->comparison)
        APPEND(batch->tasks, batch->count, (Task){.compares = true});
    for (size_t i = 0; i < sweep->over.count; i++) {
        for (size_t program = 0; program < results_program_count(results); program++) {
            Task task = {.program = program, .value = sweep->over.items[i]};
            Word turn = (Word)(program * sweep->over.count + i);
            if (turn % sweep->shard_count + 1 == sweep->shard &&
                json_is_true(json_object_get(results_program(results, program), "measured")) &&
                !results_row(results, program, task.value))
                APPEND(batch->tasks, batch->count, task);
        }
    }
}

/* Divides the cores and the default memory limit among the workers, and returns their number. */
static size_t share_host(Sweep *sweep, size_t tasks) {
    size_t cores = host_cores();
    uint64_t wanted = sweep->workers ? sweep->workers : cores;
    size_t workers = wanted <= tasks ? (size_t)wanted : tasks ? tasks : 1;
    for (size_t i = 0; i < MOST_PROGRAMS && workers > 1; i++) {
        MachineOptions *options = &sweep->options[i];
        if (!options->threads)
            options->threads = cores > workers ? (int)(cores / workers) : 1;
        if (!options->max_memory)
            options->max_memory = host_default_limit() / workers;
    }
    return workers;
}

Status run_batch(Sweep *sweep, FILE *store) {
    Batch batch = {.sweep = sweep, .store = store, .progress = progress_begin()};
    plan(&batch);
    const volatile sig_atomic_t *interrupt = sweep->options[0].interrupt;
    pool_run(&(Pool){batch.count, share_host(sweep, batch.count), &batch, work, finished, waiting,
                     interrupt});
    progress_clear(&batch.progress);
    print_lines(&batch, true);
    Status status = STATUS_DONE;
    for (size_t i = 0; i < batch.count; i++) {
        status = status ? status : batch.tasks[i].status;
        json_decref(batch.tasks[i].line);
    }
    free(batch.tasks);
    if (!*interrupt)
        return status;
    report_error("interrupted", (Place){0}, "interrupted after %zu of %zu runs; %s", batch.done,
                 batch.count,
                 store ? "add --resume to go on" : "with --out FILE a sweep can be resumed");
    return STATUS_INTERRUPTED;
}
