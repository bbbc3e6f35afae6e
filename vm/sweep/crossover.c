#include "vm/sweep/crossover.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"

/* Where two bounds run side by side, no wide interval can be ruled out. After this many halvings
 * for one op, an interval is judged by its ends. */
enum { MOST_HALVINGS = 600 };

typedef struct {
    Word n;
    Bound *bounds; /* by op; NaN if the program does not compile at this n */
} Sample;

typedef struct {
    CompileAt *compile_at;
    void *context;
    const char **ops;
    size_t op_count;
    Sample *samples[MOST_PROGRAMS];
    size_t sample_counts[MOST_PROGRAMS];
    size_t op; /* what is being compared */
    Measure measure;
    int halvings;
    Arena arena;
} Search;

static Sample take_sample(Search *search, size_t side, Word n) {
    Program *program = search->compile_at(search->context, side, n);
    Sample sample = {n, arena_alloc(&search->arena, search->op_count, sizeof(Bound))};
    for (size_t i = 0; i < search->op_count; i++) {
        RoutineKind kind = strcmp(search->ops[i], "init") == 0 ? ROUTINE_INIT : ROUTINE_OP;
        const Routine *routine =
            program->error_count ? NULL : program_routine(program, kind, search->ops[i]);
        sample.bounds[i] = routine ? routine_bound(routine) : (Bound){NAN, NAN, NAN};
    }
    program_free(program);
    APPEND(search->samples[side], search->sample_counts[side], sample);
    return sample;
}

static Figure cost_in(const Search *search, const Sample *sample) {
    const Bound *bound = &sample->bounds[search->op];
    return search->measure == MEASURE_WORK ? bound->time * bound->processors : bound->processors;
}

/* Bounds are taken not to fall as n grows, so between two equal samples nothing is compiled. */
static Figure cost_at(Search *search, size_t side, Word n) {
    const Sample *below = NULL, *above = NULL;
    for (size_t i = 0; i < search->sample_counts[side]; i++) {
        const Sample *sample = &search->samples[side][i];
        if (sample->n <= n && (!below || sample->n > below->n))
            below = sample;
        if (sample->n >= n && (!above || sample->n < above->n))
            above = sample;
    }
    if (below && above && (below == above || cost_in(search, below) == cost_in(search, above)))
        return cost_in(search, below);
    Sample sample = take_sample(search, side, n);
    return cost_in(search, &sample);
}

static bool is_ahead(Search *search, Word first_n, Word second_n) {
    Figure first = cost_at(search, 0, first_n);
    return first < cost_at(search, 1, second_n);
}

/* The largest n in low .. high - 1 at which the first program is not ahead, or 0. */
static Word last_behind(Search *search, Word low, Word high) {
    if (high - low == 1)
        return is_ahead(search, low, low) ? 0 : low;
    if (is_ahead(search, high, low) ||
        (++search->halvings > MOST_HALVINGS && is_ahead(search, low, low)))
        return 0;
    Word middle = low + (high - low) / 2, later = last_behind(search, middle, high);
    return later ? later : last_behind(search, low, middle);
}

/* The least n from which the first program stays ahead up to 2^last, or 0. */
static Word crossover(Search *search, Measure measure, int last) {
    search->measure = measure;
    search->halvings = 0;
    if (!is_ahead(search, INT64_C(1) << last, INT64_C(1) << last))
        return 0;
    Word behind = 0;
    for (int exponent = last; exponent > 0 && !behind; exponent--)
        behind = last_behind(search, INT64_C(1) << (exponent - 1), INT64_C(1) << exponent);
    return behind + 1;
}

static Figure processors_at(const Search *search, size_t side, int exponent) {
    return search->samples[side][exponent].bounds[search->op].processors;
}

static void put_crossover(JsonWriter *json, const char *key, Word from) {
    if (from)
        json_put_word(json, key, from);
    else
        json_put_null(json, key);
}

static void compare_op(JsonWriter *json, Search *search) {
    int last = LAST_EXPONENT;
    while (last > 0 && isnan(processors_at(search, 0, last) + processors_at(search, 1, last)))
        last--;
    json_open_object(json, search->ops[search->op]);
    put_crossover(json, "crossover", crossover(search, MEASURE_PROCESSORS, last));
    put_crossover(json, "work_crossover", crossover(search, MEASURE_WORK, last));
    json_put_word(json, "up_to", INT64_C(1) << last);
    json_open_list(json, "processors");
    for (size_t side = 0; side < MOST_PROGRAMS; side++) {
        json_open_list(json, NULL);
        for (int exponent = 0; exponent <= LAST_EXPONENT; exponent++)
            json_put_figure(json, NULL, processors_at(search, side, exponent));
        json_close(json);
    }
    json_close(json);
    json_close(json);
}

void compare_bounds(FILE *out, const Results *results, CompileAt *compile_at, void *context) {
    Search search = {.compile_at = compile_at, .context = context};
    json_t *op;
    const char *name;
    json_object_foreach(json_object_get(results_program(results, 0), "ops"), name, op) {
        if (json_object_get(json_object_get(results_program(results, 1), "ops"), name))
            APPEND(search.ops, search.op_count, name);
    }
    for (size_t side = 0; side < MOST_PROGRAMS; side++)
        for (int exponent = 0; exponent <= LAST_EXPONENT; exponent++)
            take_sample(&search, side, INT64_C(1) << exponent);
    JsonWriter json = json_begin_line(out);
    json_put_text(&json, "of", results_identity(results).text);
    json_open_object(&json, "comparison");
    json_open_object(&json, "ops");
    for (search.op = 0; search.op < search.op_count; search.op++)
        compare_op(&json, &search);
    json_end_line(&json);
    for (size_t side = 0; side < MOST_PROGRAMS; side++)
        free(search.samples[side]);
    free(search.ops);
    arena_free(&search.arena);
}
