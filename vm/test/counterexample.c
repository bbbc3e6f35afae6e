#include "vm/test/counterexample.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"

enum { MOST_OPTIONS = 12, LONGEST_INLINE_SCRIPT = 400 };

#define SCRIPT_FILE "counterexample.ops"

bool is_refusal(const Failure *failure) {
    return failure->kind == FAILURE_REQUIRE || (failure->kind == FAILURE_CAP && !failure->routine);
}

static bool is_inline(const Counterexample *example) {
    return strlen(example->script) <= LONGEST_INLINE_SCRIPT;
}

/* Stops at the first line that fails or has a wrong answer. */
static void replay_script(Replay *replay) {
    ScriptLine *line = &replay->line;
    while (script_next(replay->script, replay->program, NULL, line)) {
        if (line->error) {
            replay->status = STATUS_ERROR;
            replay->problem = (Problem){"script", line->error, line->error_place, NULL, NULL};
            return;
        }
        if (!machine_call(replay->machine, &line->call))
            return;
        if (line->expected.kind != VALUE_NONE &&
            !values_equal(&line->call.result, &line->expected)) {
            replay->status = STATUS_WRONG;
            replay->message = explain_mismatch(&line->call, &line->expected);
            replay->problem =
                (Problem){"mismatch", replay->message, line->expected_place, NULL, NULL};
            return;
        }
        script_line_free(line);
        *line = (ScriptLine){0};
    }
}

Replay replay_counterexample(const Counterexample *example, const Subject *subject) {
    Program *program = subject->compile(subject->context, example->params, example->param_count);
    if (program->error_count)
        return (Replay){STATUS_ERROR, problem_of_compiling(program, 0), .program = program};
    MachineOptions options = example->options;
    if (options.model == MODEL_COUNT)
        options.model = program->model;
    Replay replay = {
        .program = program,
        .machine = machine_new(program, &options),
        .script = script_from_text(is_inline(example) ? "<-e>" : SCRIPT_FILE, example->script)};
    const Routine *scenario =
        example->scenario ? program_routine(program, ROUTINE_SCENARIO, example->scenario) : NULL;
    if (machine_start(replay.machine) &&
        (!scenario || machine_run_scenario(replay.machine, scenario)))
        replay_script(&replay);
    const Failure *failure = machine_failure(replay.machine);
    if (failure->kind != FAILURE_NONE) {
        replay.status = failure_info[failure->kind].status;
        replay.problem = problem_of(failure);
        replay.refused = is_refusal(failure);
    }
    return replay;
}

void replay_free(Replay *replay) {
    script_line_free(&replay->line);
    script_close(replay->script);
    machine_free(replay->machine);
    program_free(replay->program);
    free(replay->message);
    *replay = (Replay){0};
}

/* The arguments that `run` needs besides the params, the seed and the script, ending with NULL. */
static const char **other_options(const Counterexample *example, Arena *arena) {
    const MachineOptions *options = &example->options;
    const char **all = arena_alloc(arena, MOST_OPTIONS + 1, sizeof *all), **next = all;
    const struct {
        const char *name;
        uint64_t value;
    } limits[] = {{"--max-steps", options->max_steps},
                  {"--max-operations", options->max_operations},
                  {"--max-memory", options->max_memory}};
    if (example->scenario) {
        *next++ = "--scenario";
        *next++ = example->scenario;
    }
    if (options->model != MODEL_COUNT) {
        *next++ = "--model";
        *next++ = model_names[options->model];
    }
    if (options->invariants)
        *next++ = "--invariants";
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        if (limits[i].value) {
            *next++ = limits[i].name;
            *next++ = arena_printf(arena, "%" PRIu64, limits[i].value);
        }
    }
    return all;
}

/* A blank, and then the text as one word for sh. */
static void print_argument(FILE *out, const char *text, size_t bytes) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@";
    const char *quote = bytes && strspn(text, plain) >= bytes ? "" : "'";
    fprintf(out, " %s", quote);
    for (const char *mark; (mark = memchr(text, '\'', bytes)); text = mark + 1) {
        text_print(out, text, (size_t)(mark - text));
        fputs("'\\''", out);
        bytes -= (size_t)(mark + 1 - text);
    }
    text_print(out, text, bytes);
    fputs(quote, out);
}

static void print_lines(FILE *out, const char *script, bool as_options) {
    for (size_t bytes; *script; script += bytes + (script[bytes] == '\n')) {
        bytes = strcspn(script, "\n");
        if (as_options) {
            fputs(" -e", out);
            print_argument(out, script, bytes);
        } else {
            fprintf(out, "  %.*s\n", (int)bytes, script);
        }
    }
}

void print_counterexample(FILE *out, const Counterexample *example, const Subject *subject,
                          const char *const *folders) {
    if (*example->script)
        fputs("The script:\n", out);
    print_lines(out, example->script, false);
    fprintf(out, "To replay it%s:\n  pram-vm run",
            is_inline(example) ? "" : ", save that as " SCRIPT_FILE);
    print_argument(out, subject->path, strlen(subject->path));
    for (; folders && *folders; folders++) {
        fputs(" -I", out);
        print_argument(out, *folders, strlen(*folders));
    }
    for (size_t i = 0; i < example->param_count; i++)
        fprintf(out, " -D %s=%" PRId64, example->params[i].name, example->params[i].value);
    if (example->options.seed)
        fprintf(out, " --seed %" PRIu64, example->options.seed);
    Arena arena = {0};
    for (const char **option = other_options(example, &arena); *option; option++)
        fprintf(out, " %s", *option);
    arena_free(&arena);
    if (!is_inline(example))
        fputs(" " SCRIPT_FILE, out);
    else if (*example->script)
        print_lines(out, example->script, true);
    else if (!example->scenario)
        fputs(" -e ''", out);
    fputc('\n', out);
}

void json_put_counterexample(JsonWriter *json, const Counterexample *example) {
    json_open_object(json, "counterexample");
    json_open_object(json, "params");
    for (size_t i = 0; i < example->param_count; i++)
        json_put_word(json, example->params[i].name, example->params[i].value);
    json_close(json);
    json_put_count(json, "seed", example->options.seed);
    json_put_text(json, "script", example->script);
    Arena arena = {0};
    const char **options = other_options(example, &arena);
    if (*options) {
        json_open_list(json, "options");
        for (; *options; options++)
            json_put_text(json, NULL, *options);
        json_close(json);
    }
    arena_free(&arena);
    json_close(json);
}
