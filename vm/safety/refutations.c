/* Looks for a run that breaks an op that is not proved: among the calls from the solver's models,
 * and with the search of vm/test/. What a worker finds counts only once it has been replayed here.
 */
#include <stdlib.h>
#include <string.h>

#include "vm/safety/jobs.h"
#include "vm/test/tester.h"

/* The search is preferred, since it shrinks what it finds. */
enum { BY_SEARCH, BY_SOLVER, WAYS };

/* The search tries sizes below this by itself. */
enum { SMALL_SIZE = 32, CASES_AT_ONE_SIZE = 300 };

static const MachineOptions LIMITS = {.max_steps = 20000000, .max_operations = 500000000};

typedef struct {
    Safety *safety;
    const SafetyOptions *options;
    OpSafety **open;
    Counterexample *found; /* by job; the script is NULL if there is none */
    Define *pins;          /* the fixed params, with room for the free sizes */
    size_t pin_count;
} Hunt;

/* Programs are compiled anew at other params, so ops are told by their names. */
bool is_unsafety_of(const Routine *op, const Failure *failure) {
    Status status = failure_info[failure->kind].status;
    if ((status != STATUS_CONFLICT && status != STATUS_FAULT) || is_refusal(failure) ||
        !failure->routine)
        return false;
    if (failure->routine->kind != ROUTINE_INVARIANT)
        return failure->routine->kind == op->kind && !strcmp(failure->routine->name, op->name);
    const char *call = failure->call ? failure->call : "init";
    return strcspn(call, " ") == strlen(op->name) && !strncmp(call, op->name, strlen(op->name));
}

static bool breaks(void *op, const Failure *failure) {
    return is_unsafety_of(op, failure);
}

static bool shows_failure(const Replay *replay, const OpSafety *op) {
    return replay->problem.failure && is_unsafety_of(op->routine, replay->problem.failure);
}

static void send_example(FILE *answer, const Counterexample *example) {
    send_bytes(answer, example, sizeof *example);
    send_text(answer, example->script);
    for (size_t i = 0; i < example->param_count; i++) {
        send_text(answer, example->params[i].name);
        send_bytes(answer, &example->params[i].value, sizeof(Word));
    }
}

static void take_example(void *context, size_t job, const char *answer, const char *trouble) {
    Hunt *hunt = context;
    Arena *arena = &hunt->safety->arena;
    Counterexample *example = &hunt->found[job];
    if (trouble)
        return;
    receive_bytes(&answer, example, sizeof *example);
    example->script = arena_adopt(arena, receive_text(&answer));
    Define *params = arena_alloc(arena, example->param_count, sizeof *params);
    for (size_t i = 0; i < example->param_count; i++) {
        params[i].name = arena_adopt(arena, receive_text(&answer));
        receive_bytes(&answer, &params[i].value, sizeof(Word));
    }
    example->params = params;
}

/* Returns how many pins there are with the suspect's sizes; without one, they are left free. */
static size_t pin_sizes(const Hunt *hunt, const OpSafety *op, const Suspect *suspect) {
    size_t count = hunt->pin_count;
    for (int i = 0; suspect && i < op->sizes.count; i++)
        hunt->pins[count++] = (Define){op->sizes.params[i]->name, suspect->sizes[i]};
    return count;
}

/* A smaller budget also makes the search shorter. */
static uint64_t search_budget(const SafetyOptions *options) {
    return options->budget < DEFAULT_SAFETY_BUDGET
               ? options->budget * DEFAULT_TEST_CASES / DEFAULT_SAFETY_BUDGET
               : DEFAULT_TEST_CASES;
}

/* Without shared memory, no other op can set the stage for this one. */
static bool stands_alone(const Program *program, const Routine *op) {
    bool alone = op->kind == ROUTINE_OP;
    for (size_t i = 0; i < program->array_count; i++)
        alone &= program->arrays[i]->kind != ARRAY_SHARED;
    return alone;
}

static bool search(const Hunt *hunt, const OpSafety *op, const Suspect *suspect, FILE *answer) {
    TestOptions options = {.program = hunt->options->subject,
                           .ops = &op->routine->name,
                           .op_count = stands_alone(hunt->options->program, op->routine),
                           .pins = hunt->pins,
                           .pin_count = pin_sizes(hunt, op, suspect),
                           .cases = suspect ? CASES_AT_ONE_SIZE : search_budget(hunt->options),
                           .machine = {.model = hunt->options->model},
                           .wanted = breaks,
                           .context = (void *)op->routine};
    TestResult *result = test_program(&options);
    bool found = result->verdict == TEST_FAILED && !result->counterexample.scenario;
    if (found)
        send_example(answer, &result->counterexample);
    test_result_free(result);
    return found;
}

/* With invariants, a call that breaks a promise is refused. They are named in the counterexample
 * only if it needs them, and so are the limits. */
static bool try_suspect(const Hunt *hunt, const OpSafety *op, const Suspect *suspect,
                        FILE *answer) {
    char *script = xprintf("%s%s", suspect->call, *suspect->call ? "\n" : "");
    Counterexample example = {hunt->pins, pin_sizes(hunt, op, suspect), script, NULL, LIMITS};
    example.options.model = hunt->options->model;
    example.options.invariants = true;
    Replay checked = replay_counterexample(&example, &hunt->options->subject);
    example.options.invariants = false;
    Replay plain = replay_counterexample(&example, &hunt->options->subject);
    bool kept_promises = !op->promise_count || shows_failure(&checked, op);
    bool found = shows_failure(&checked, op) || (kept_promises && shows_failure(&plain, op));
    example.options =
        (MachineOptions){.model = hunt->options->model, .invariants = !shows_failure(&plain, op)};
    if (found)
        send_example(answer, &example);
    replay_free(&checked);
    replay_free(&plain);
    free(script);
    return found;
}

/* One call may not do, as when something must be loaded first; the search then gets the sizes. */
static void try_suspects(const Hunt *hunt, const OpSafety *op, FILE *answer) {
    const Suspect *large = NULL;
    for (size_t i = 0; i < op->proof.suspect_count; i++) {
        const Suspect *suspect = &op->proof.suspects[i];
        if (try_suspect(hunt, op, suspect, answer))
            return;
        for (int k = 0; !large && k < op->sizes.count; k++)
            large = suspect->sizes[k] > SMALL_SIZE ? suspect : NULL;
    }
    if (large)
        search(hunt, op, large, answer);
}

static void hunt_for(void *context, size_t job, FILE *answer) {
    const Hunt *hunt = context;
    if (job % WAYS == BY_SEARCH)
        search(hunt, hunt->open[job / WAYS], NULL, answer);
    else
        try_suspects(hunt, hunt->open[job / WAYS], answer);
}

Define *fixed_params(const Program *program, const FreeSizes *sizes, size_t *count) {
    Define *fixed = xcalloc(program->param_count, sizeof *fixed);
    *count = 0;
    for (size_t i = 0; i < program->param_count; i++) {
        const Static *param = program->params[i];
        /* A family that grows with n is searched at every n, although no proof covers it. */
        if (!param->varies && !param->unwrapped && !follows_sizes(program, sizes, param))
            fixed[(*count)++] = (Define){param->name, param->word};
    }
    return fixed;
}

static void confirm(OpSafety *op, const Counterexample *example, const Subject *subject) {
    if (op->verdict == VERDICT_REFUTED || !example->script)
        return;
    op->replay = replay_counterexample(example, subject);
    if (shows_failure(&op->replay, op)) {
        op->verdict = VERDICT_REFUTED;
        op->counterexample = *example;
    } else {
        replay_free(&op->replay);
    }
}

bool refute_the_rest(Safety *safety, const SafetyOptions *options) {
    Hunt hunt = {safety, options, .open = xcalloc(safety->count, sizeof(OpSafety *)),
                 .found = xcalloc(WAYS * safety->count, sizeof(Counterexample))};
    size_t count = 0;
    for (size_t i = 0; i < safety->count; i++)
        if (safety->ops[i].verdict != VERDICT_PROVED)
            hunt.open[count++] = &safety->ops[i];
    hunt.pins = fixed_params(options->program, &safety->ops[0].sizes, &hunt.pin_count);
    bool done = run_stage(
        &(Stage){"looking for counterexamples", WAYS * count, &hunt, hunt_for, take_example},
        options);
    for (size_t job = 0; done && job < WAYS * count; job++)
        confirm(hunt.open[job / WAYS], &hunt.found[job], &options->subject);
    free(hunt.pins);
    free(hunt.found);
    free(hunt.open);
    return done;
}
