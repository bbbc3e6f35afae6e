#include "vm/sweep/report.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *row_op(const json_t *row, const char *op) {
    return json_object_get(json_object_get(row, "ops"), op);
}

Figure op_figure(const json_t *op, SweepFigure figure) {
    return figure_from(json_object_get(op, sweep_figures[figure].key));
}

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0)
            return true;
    return false;
}

static bool was_called(const Results *results, const char *op) {
    for (size_t i = 0; i < json_array_size(results->rows); i++)
        if (row_op(json_array_get(results->rows, i), op))
            return true;
    return false;
}

/* The last `count` parts of a path. */
static const char *path_end(const char *path, int count) {
    const char *at = path + strlen(path);
    while (at > path && (at[-1] != '/' || --count > 0))
        at--;
    return at;
}

static void name_programs(Report *report) {
    const char *first = text_at(results_program(report->results, 0), "path");
    const char *second = text_at(results_program(report->results, 1), "path");
    int parts = 1;
    while (strcmp(first, second) != 0 &&
           strcmp(path_end(first, parts), path_end(second, parts)) == 0)
        parts++;
    report->names[0] = path_end(first, parts);
    report->names[1] = path_end(second, parts);
}

Report report_new(const Results *results, const char *const *chosen, size_t chosen_count) {
    Report report = {.results = results,
                     .over = text_at(results->header, "over"),
                     .program_count = results_program_count(results)};
    name_programs(&report);
    for (size_t i = 0; i < report.program_count; i++) {
        const char *name;
        json_t *op;
        json_object_foreach(json_object_get(results_program(results, i), "ops"), name, op) {
            bool wanted =
                chosen_count ? is_among(name, chosen, chosen_count) : was_called(results, name);
            if (wanted && !is_among(name, report.ops, report.op_count))
                APPEND(report.ops, report.op_count, name);
        }
    }
    return report;
}

void report_free(Report *report) {
    free(report->ops);
    arena_free(&report->arena);
}

const char *report_derived(Report *report, size_t program, const char *op, Measure measure) {
    json_t *entry = results_program(report->results, program);
    const char *text = text_at(op ? row_op(entry, op) : entry, measure_names[measure]);
    return *text ? arena_printf(&report->arena, "O(%s)", text) : "unbounded";
}

const char *report_settings(Report *report, size_t program) {
    json_t *entry = results_program(report->results, program), *value;
    const char *text = "", *name;
    json_object_foreach(json_object_get(entry, "params"), name, value) {
        text = arena_printf(&report->arena, "%s%s = %" PRId64 ", ", text, name,
                            (Word)json_integer_value(value));
    }
    return arena_printf(&report->arena, "%smodel %s", text, text_at(entry, "model"));
}

json_t *report_comparison(const Report *report, const char *op) {
    return row_op(json_object_get(report->results->comparison, "comparison"), op);
}

const char *report_crossover(Report *report, const char *op, Measure measure) {
    json_t *entry = report_comparison(report, op);
    if (!entry)
        return NULL;
    bool work = measure == MEASURE_WORK;
    Word from = word_at(entry, work ? "work_crossover" : "crossover");
    double last = log2((double)word_at(entry, "up_to"));
    const char *sizes =
        from < 1 ? arena_printf(&report->arena, "at n = 2^%.0f", last)
                 : arena_printf(&report->arena, "from n = %" PRId64 " (2^%.1f) to 2^%.0f", from,
                                log2((double)from), last);
    return arena_printf(&report->arena, "%s needs %s%s than %s %s", report->names[0],
                        from < 1 ? "no " : "", work ? "less work" : "fewer processors",
                        report->names[1], sizes);
}

/* The name of the program that wins at the row's value; NULL if only one has called the op there.
 */
static const char *winner_at(const Report *report, const json_t *row, const char *op,
                             SweepFigure figure) {
    json_t *own = row_op(row, op);
    json_t *other = row_op(results_row(report->results, 1, word_at(row, "value")), op);
    if (word_at(row, "program") != 0 || !own || !other)
        return NULL;
    Figure first = op_figure(own, figure), second = op_figure(other, figure);
    return first < second ? report->names[0] : second < first ? report->names[1] : "a tie";
}

const char *report_winners(Report *report, const char *op, SweepFigure figure) {
    const char *text = NULL, *stretch = NULL, *leader = NULL;
    size_t i;
    json_t *row;
    json_array_foreach(report->results->rows, i, row) {
        const char *winner = winner_at(report, row, op, figure);
        Word value = word_at(row, "value");
        if (winner && leader && strcmp(winner, leader) == 0) {
            text = arena_printf(&report->arena, "%s to %" PRId64, stretch, value);
        } else if (winner) {
            text = stretch =
                arena_printf(&report->arena, "%s%s%s at %s = %" PRId64, text ? text : "",
                             text ? "; " : "", winner, report->over, value);
            leader = winner;
        }
    }
    return text;
}
