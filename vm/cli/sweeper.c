#include "vm/cli/sweeper.h"

#include <errno.h>
#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "vm/cli/output.h"
#include "vm/cli/progress.h"
#include "vm/sweep/crossover.h"
#include "vm/sweep/journal.h"
#include "vm/sweep/measure.h"
#include "vm/sweep/pool.h"

typedef struct {
    bool compares; /* or else it is a run: */
    size_t program;
    Word value;
    /* Set when it is done. */
    json_t *line;
    Status status;
} Task;

typedef struct {
    Sweeper *sweeper;
    FILE *journal;
    Task *tasks;
    size_t count, done, printed;
    Progress progress;
} Batch;

static Program *compile_at(void *context, size_t program, Word value) {
    const Sweeper *sweeper = context;
    return compile_program(sweeper->paths[program], &sweeper->sources[program],
                           &(Define){sweeper->swept.name, value});
}

/* The other program gets those -D that it has params for. */
static void share_defines(Sweeper *sweeper) {
    const TextList *all = &sweeper->sources[0].defines;
    ProgramArgs *other = &sweeper->sources[1];
    *other = (ProgramArgs){.folders = sweeper->sources[0].folders};
    Program *program = compile_program(sweeper->paths[1], other, NULL);
    other->defines.items = arena_alloc(&sweeper->arena, all->count, sizeof(char *));
    for (size_t i = 0; i < all->count; i++) {
        for (size_t k = 0; k < program->param_count; k++) {
            size_t length = strlen(program->params[k]->name);
            if (strncmp(all->items[i], program->params[k]->name, length) == 0 &&
                all->items[i][length] == '=') {
                other->defines.items[other->defines.count++] = all->items[i];
                break;
            }
        }
    }
    program_free(program);
}

static bool choose_scenario(Sweeper *sweeper, const Program *program) {
    const char *name = sweeper->scenario;
    const Routine *scenario = program_routine(program, ROUTINE_SCENARIO, name ? name : "sweep");
    if (!scenario && !name)
        scenario = program_routine(program, ROUTINE_SCENARIO, NULL);
    if (scenario) {
        sweeper->scenario = arena_printf(&sweeper->arena, "%s", scenario->name);
        return true;
    }
    char *message = program_explain_missing(program, ROUTINE_SCENARIO, name ? name : "sweep");
    report_error("usage", (Place){0}, "%s", message);
    free(message);
    return false;
}

/* NULL after reporting an error. */
static json_t *describe_program(Sweeper *sweeper, size_t index) {
    Program *program = load_program(sweeper->paths[index], &sweeper->sources[index],
                                    &(Define){sweeper->swept.name, sweeper->swept.values[0]});
    json_t *entry = NULL;
    if (program && (index > 0 || choose_scenario(sweeper, program))) {
        sweeper->options[index] = machine_options(&sweeper->machine, program);
        entry =
            describe_swept_program(program, sweeper->swept.name, sweeper->options[index].model,
                                   program_routine(program, ROUTINE_SCENARIO, sweeper->scenario));
    }
    program_free(program);
    return entry;
}

bool sweeper_prepare(Sweeper *sweeper) {
    json_t *first = describe_program(sweeper, 0), *second = NULL;
    if (first && sweeper->paths[1]) {
        share_defines(sweeper);
        second = describe_program(sweeper, 1);
    }
    if (!first || (sweeper->paths[1] && !second)) {
        json_decref(first);
        return false;
    }
    json_t *values = json_array();
    for (size_t i = 0; i < sweeper->swept.count; i++)
        json_array_append_new(values, json_integer(sweeper->swept.values[i]));
    sweeper->results.rows = json_array();
    sweeper->results.header =
        json_pack("{si ss ss sI so s[oo*]}", "version", SWEEP_VERSION, "over", sweeper->swept.name,
                  "scenario", sweeper->scenario, "seed", (json_int_t)sweeper->machine.options.seed,
                  "values", values, "programs", first, second);
    return true;
}

/* What a worker answers if its run failed: the exit code, the error as JSON, and as text. */
static json_t *failed(const Program *program, const Failure *failure) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    const CompileError *error = program->errors;
    if (failure) {
        print_failure(out, failure, wants_colour(stderr));
    } else {
        print_message(out, error->place, "error", error->message, wants_colour(stderr));
        print_sites(out, error->site);
    }
    fclose(out);
    json_t *answer =
        json_pack("{si so so}", "status",
                  failure ? failure_info[failure->kind].status : STATUS_ERROR, "error",
                  failure ? json_failure(failure)
                          : json_error("compile", error->message, error->place, error->site),
                  "text", json_text(text));
    free(text);
    return answer;
}

static json_t *run_once(Sweeper *sweeper, const Task *task) {
    Program *program = compile_at(sweeper, task->program, task->value);
    const Routine *scenario =
        program->error_count ? NULL : program_routine(program, ROUTINE_SCENARIO, sweeper->scenario);
    json_t *row = NULL;
    if (program->error_count) {
        row = failed(program, NULL);
    } else if (scenario) {
        Machine *machine = machine_new(program, &sweeper->options[task->program]);
        row = json_pack("{so sI sI}", "of", results_identity(&sweeper->results), "program",
                        (json_int_t)task->program, "value", (json_int_t)task->value);
        if (!measure_run(machine, program, scenario, row)) {
            json_decref(row);
            row = failed(program, machine_failure(machine));
        }
        machine_free(machine);
    }
    program_free(program);
    return row;
}

static json_t *work(void *context, size_t job) {
    Batch *batch = context;
    Sweeper *sweeper = batch->sweeper;
    if (!batch->tasks[job].compares)
        return run_once(sweeper, &batch->tasks[job]);
    return json_pack("{so so}", "of", results_identity(&sweeper->results), "comparison",
                     compare_bounds(&sweeper->results, compile_at, sweeper));
}

static const char *task_text(Sweeper *sweeper, const Task *task) {
    if (task->compares)
        return "the comparison of the bounds";
    return arena_printf(&sweeper->arena, "the run of %s at %s = %" PRId64,
                        sweeper->paths[task->program], sweeper->swept.name, task->value);
}

static void note_failure(Sweeper *sweeper, Task *task, json_t *answer) {
    json_t *error = json_object_get(answer, "error");
    json_object_set_new(error, "program", json_integer((json_int_t)task->program));
    json_object_set_new(error, "value", json_integer(task->value));
    task->line = json_pack("{sO}", "error", error);
    task->status = (Status)word_at(answer, "status");
    fputs(text_at(answer, "text"), stderr);
    print_message(stderr, (Place){0}, "note",
                  arena_printf(&sweeper->arena, "%s has no row", task_text(sweeper, task)),
                  wants_colour(stderr));
}

/* False if the line could not be stored. */
static bool note_line(Batch *batch, Task *task, json_t *line) {
    task->line = json_incref(line);
    char *error = results_add(&batch->sweeper->results, line);
    if (!error && batch->journal && !journal_append(batch->journal, line))
        error = xprintf("cannot write %s: %s", batch->sweeper->out, strerror(errno));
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
            print_json_line(stdout, json_incref(task->line));
    }
    return flush_output();
}

static bool finished(void *context, size_t job, json_t *answer, const char *trouble) {
    Batch *batch = context;
    Task *task = &batch->tasks[job];
    bool stored = true;
    progress_clear(&batch->progress);
    batch->done++;
    if (!answer) {
        report_error("limit", (Place){0}, "%s did not finish: %s", task_text(batch->sweeper, task),
                     trouble);
        task->status = STATUS_LIMIT;
    } else if (json_object_get(answer, "error")) {
        note_failure(batch->sweeper, task, answer);
    } else {
        stored = note_line(batch, task, answer);
    }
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
    const Sweeper *sweeper = batch->sweeper;
    const Results *results = &sweeper->results;
    if (sweeper->paths[1] && strcmp(sweeper->swept.name, "n") == 0 && sweeper->shard == 1 &&
        !results->comparison)
        APPEND(batch->tasks, batch->count, (Task){.compares = true});
    for (size_t i = 0; i < sweeper->swept.count; i++) {
        for (size_t program = 0; program < results_program_count(results); program++) {
            Task task = {.program = program, .value = sweeper->swept.values[i]};
            Word turn = (Word)(program * sweeper->swept.count + i);
            if (turn % sweeper->shard_count + 1 == sweeper->shard &&
                json_is_true(json_object_get(results_program(results, program), "measured")) &&
                !results_row(results, program, task.value))
                APPEND(batch->tasks, batch->count, task);
        }
    }
}

/* Divides the cores and the default memory limit among the workers, and returns their number. */
static size_t share_host(Sweeper *sweeper, size_t tasks) {
    cpu_set_t allowed;
    size_t cores = sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : (size_t)CPU_COUNT(&allowed);
    size_t workers = sweeper->workers ? sweeper->workers : cores;
    workers = workers <= tasks ? workers : tasks ? tasks : 1;
    uint64_t memory = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < MOST_PROGRAMS && workers > 1; i++) {
        MachineOptions *options = &sweeper->options[i];
        if (!options->threads)
            options->threads = cores > workers ? (int)(cores / workers) : 1;
        if (!options->max_memory)
            options->max_memory = memory / 4 * 3 / workers;
    }
    return workers;
}

Status sweeper_run(Sweeper *sweeper, FILE *journal) {
    Batch batch = {.sweeper = sweeper, .journal = journal, .progress = progress_begin()};
    plan(&batch);
    const volatile sig_atomic_t *interrupt = sweeper->options[0].interrupt;
    pool_run(&(Pool){batch.count, share_host(sweeper, batch.count), &batch, work, finished, waiting,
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
                 journal ? "add --resume to go on" : "with --out FILE a sweep can be resumed");
    return STATUS_INTERRUPTED;
}

void sweeper_free(Sweeper *sweeper) {
    free(sweeper->swept.name);
    results_free(&sweeper->results);
    arena_free(&sweeper->arena);
}
