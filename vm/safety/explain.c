#include "vm/safety/explain.h"

#include <stdlib.h>

/* Text shows so many open lines of one op; JSON has them all. */
enum { MOST_SHOWN = 20 };

static const struct {
    const char *kind, *claim;
} check_info[] = {
#define X(name, kind, claim) {kind, claim},
    CHECKS(X)
#undef X
};

typedef struct {
    size_t proved, all;
} Tally;

static Tally tally_of(const OpSafety *op, bool only_conflicts) {
    Tally tally = {0};
    for (size_t i = 0; i < op->proof.check_count; i++) {
        const Check *check = &op->proof.checks[i];
        bool counts = only_conflicts ? is_conflict_site(check) : check->kind != CHECK_PROMISE;
        tally.all += counts;
        tally.proved += counts && check->proved;
    }
    return tally;
}

/* What a verdict rests on, in a few words. */
static const char *remarks(Arena *arena, const Program *program, const OpSafety *op) {
    const char *text = "";
    for (size_t i = 0; i < program->param_count; i++) {
        const Static *param = program->params[i];
        if (is_free_size(&op->sizes, param))
            continue;
        text = arena_printf(arena, "%s%s%s = %s", text, *text ? ", " : "with ", param->name,
                            follows_sizes(program, &op->sizes, param)
                                ? "its default"
                                : figure_text(param->exact).text);
    }
    return op->promise_count ? arena_printf(arena, "%s%sif the caller keeps its promises", text,
                                            *text ? "; " : "")
                             : text;
}

Row *safety_rows(Safety *safety, const Program *program, size_t *count) {
    Arena *arena = &safety->arena;
    Row *rows = arena_alloc(arena, safety->count, sizeof *rows);
    *count = 0;
    for (size_t i = 0; i < safety->count; i++) {
        const OpSafety *op = &safety->ops[i];
        Tally tally = tally_of(op, false);
        if (is_worth_showing(op))
            rows[(*count)++] = (Row){
                {op->routine->name, "safety", "-",
                 op->trouble ? "-"
                             : arena_printf(arena, "%zu of %zu checks", tally.proved, tally.all),
                 verdict_names[op->verdict],
                 op->verdict == VERDICT_PROVED ? remarks(arena, program, op) : ""}};
    }
    return rows;
}

static Problem problem_at(Arena *arena, const Check *check) {
    const char *claim = arena_printf(arena, check_info[check->kind].claim, check->name);
    const char *lead = check->kind == CHECK_PROMISE ? "it is assumed that" : "could not show";
    return (Problem){check_info[check->kind].kind, arena_printf(arena, "%s %s", lead, claim),
                     check->place, check->site, NULL};
}

static bool say_the_same(const Check *a, const Check *b) {
    return a->kind == b->kind && a->place.source == b->place.source &&
           a->place.line == b->place.line && a->place.column == b->place.column;
}

/* The open checks, ending with NULL. A line that is inlined many times stands once. */
static const Check **open_checks(Arena *arena, const OpSafety *op) {
    const Check **open = arena_alloc(arena, op->proof.check_count + 1, sizeof(Check *));
    for (size_t i = 0; i < op->proof.check_count; i++) {
        const Check *check = &op->proof.checks[i], **end = open;
        if (check->proved || check->kind == CHECK_PROMISE)
            continue;
        while (*end && !say_the_same(*end, check))
            end++;
        if (!*end)
            *end = check;
    }
    return open;
}

static void print_check(FILE *out, Arena *arena, const char *label, const Check *check) {
    print_message(out, check->place, label, problem_at(arena, check).message, wants_colour(out));
    print_sites(out, check->site);
}

static void print_unproved(FILE *out, Arena *arena, const OpSafety *op) {
    const char *reason = op->trouble               ? op->trouble
                         : op->proof.out_of_budget ? "the budget ran out; raise --budget"
                                                   : "no run that fails was found";
    print_message(out, op->routine->place, "unproved",
                  arena_printf(arena, "%s is not proved safe, %s %s", op->routine->name,
                               op->trouble || op->proof.out_of_budget ? "since" : "although",
                               reason),
                  wants_colour(out));
    size_t count = 0;
    for (const Check **check = open_checks(arena, op); *check; check++)
        if (count++ < MOST_SHOWN)
            print_check(out, arena, "note", *check);
    if (count > MOST_SHOWN)
        fprintf(out, "%zu more are open; --json lists them.\n", count - MOST_SHOWN);
}

static void print_refuted(FILE *out, Arena *arena, const OpSafety *op, const Subject *subject,
                          const char *const *folders) {
    print_message(out, op->routine->place, "refuted",
                  arena_printf(arena, "%s is not safe", op->routine->name), wants_colour(out));
    print_problem(out, &op->replay.problem, wants_colour(out));
    print_counterexample(out, &op->counterexample, subject, folders);
}

static bool is_listed_before(const Safety *safety, size_t number, const Check *promise) {
    for (size_t i = 0; i < number; i++)
        for (size_t k = 0; k < safety->ops[i].promise_count; k++)
            if (say_the_same(&safety->ops[i].promises[k], promise))
                return true;
    return false;
}

void print_safety(FILE *out, const Safety *safety, const SafetyOptions *options,
                  const char *const *folders) {
    Arena arena = {0};
    for (size_t i = 0; i < safety->count; i++) {
        const OpSafety *op = &safety->ops[i];
        if (op->verdict != VERDICT_PROVED)
            fputc('\n', out);
        if (op->verdict == VERDICT_REFUTED)
            print_refuted(out, &arena, op, &options->subject, folders);
        else if (op->verdict == VERDICT_UNPROVED)
            print_unproved(out, &arena, op);
    }
    for (size_t i = 0; i < safety->count; i++) {
        for (size_t k = 0; k < safety->ops[i].promise_count; k++) {
            if (is_listed_before(safety, i, &safety->ops[i].promises[k]))
                continue;
            fputc('\n', out);
            print_check(out, &arena, "note", &safety->ops[i].promises[k]);
        }
    }
    arena_free(&arena);
}

void print_safety_summary(FILE *out, const Safety *safety, const SafetyOptions *options) {
    size_t counts[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < safety->count; i++)
        counts[safety->ops[i].verdict] += is_worth_showing(&safety->ops[i]);
    fprintf(out, "\nSafety under %s: %zu proved, %zu unproved, %zu refuted.\n",
            model_names[model_in_force(options)], counts[VERDICT_PROVED], counts[VERDICT_UNPROVED],
            counts[VERDICT_REFUTED]);
    fputs(
        "An op that is proved has no conflict and no fault, on any input that passes its requires\n"
        "and at all sizes from 1 to 2^30, with 64-bit words.\n",
        out);
}

static void put_check(JsonWriter *json, Arena *arena, const Check *check) {
    Problem problem = problem_at(arena, check);
    json_open_object(json, NULL);
    json_put_problem(json, &problem);
    json_close(json);
}

static void put_tally(JsonWriter *json, const char *key, Tally tally) {
    json_open_object(json, key);
    json_put_count(json, "proved", tally.proved);
    json_put_count(json, "all", tally.all);
    json_close(json);
}

static void put_scope(JsonWriter *json, const OpSafety *op, const SafetyOptions *options) {
    const Program *program = options->program;
    json_put_text(json, "model", model_names[model_in_force(options)]);
    json_put_word(json, "limit", LARGEST_SIZE);
    json_open_list(json, "sizes");
    for (int i = 0; i < op->sizes.count; i++)
        json_put_text(json, NULL, op->sizes.params[i]->name);
    json_close(json);
    json_open_object(json, "fixed");
    for (size_t i = 0; i < program->param_count; i++)
        if (!follows_sizes(program, &op->sizes, program->params[i]))
            json_put_figure(json, program->params[i]->name, program->params[i]->exact);
    json_close(json);
    json_open_list(json, "invariants");
    for (size_t i = 0; i < program->routine_count; i++)
        if (op->invariants[i])
            json_put_text(json, NULL, program->routines[i]->name);
    json_close(json);
}

static void put_op(JsonWriter *json, Arena *arena, const OpSafety *op) {
    put_tally(json, "checks", tally_of(op, false));
    put_tally(json, "conflict_sites", tally_of(op, true));
    json_open_list(json, "assumed");
    for (size_t i = 0; i < op->promise_count; i++)
        put_check(json, arena, &op->promises[i]);
    json_close(json);
    json_open_list(json, "open");
    for (const Check **check = open_checks(arena, op); *check; check++)
        put_check(json, arena, *check);
    json_close(json);
    json_put_bool(json, "out_of_budget", op->proof.out_of_budget);
    if (op->trouble)
        json_put_text(json, "trouble", op->trouble);
    if (op->verdict != VERDICT_REFUTED)
        return;
    json_put_counterexample(json, &op->counterexample);
    json_open_object(json, "failure");
    json_put_problem(json, &op->replay.problem);
    json_close(json);
}

void print_json_safety(FILE *out, const Safety *safety, const SafetyOptions *options) {
    Arena arena = {0};
    for (size_t i = 0; i < safety->count; i++) {
        const OpSafety *op = &safety->ops[i];
        if (!is_worth_showing(op))
            continue;
        JsonWriter json = json_begin_line(out);
        json_put_text(&json, "op", op->routine->name);
        json_put_text(&json, "measure", "safety");
        json_put_null(&json, "claimed");
        json_put_null(&json, "derived");
        json_put_text(&json, "verdict", verdict_names[op->verdict]);
        put_scope(&json, op, options);
        put_op(&json, &arena, op);
        json_end_line(&json);
    }
    arena_free(&arena);
}
