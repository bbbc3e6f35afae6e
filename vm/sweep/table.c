/* The results as text: a table for each op, and CSV. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "compiler/support/text.h"
#include "vm/sweep/report.h"

enum { VALUE_WIDTH = 12 };

static void print_line(FILE *out, const char *text) {
    text_print(out, text, strlen(text));
    fputc('\n', out);
}

static int column_width(const Report *report, SweepFigure figure) {
    size_t width = strlen(sweep_figures[figure].heading), i;
    json_t *row;
    json_array_foreach(report->results->rows, i, row) {
        for (size_t k = 0; k < report->op_count; k++) {
            json_t *op = row_op(row, report->ops[k]);
            size_t length = op ? strlen(figure_text(op_figure(op, figure)).text) : 0;
            width = length > width ? length : width;
        }
    }
    return (int)width + 2;
}

/* With its program, if there are two. */
static const char *owned_name(Report *report, size_t program, const char *op) {
    return report->program_count > 1
               ? arena_printf(&report->arena, "%s in %s", op, report->names[program])
               : op;
}

static void print_heading(FILE *out, Report *report, size_t program, const char *op,
                          const int *widths) {
    fputc('\n', out);
    print_line(out, arena_printf(&report->arena, "%s: time %s, processors %s",
                                 owned_name(report, program, op),
                                 report_derived(report, program, op, MEASURE_TIME),
                                 report_derived(report, program, op, MEASURE_PROCESSORS)));
    fprintf(out, "%*s", VALUE_WIDTH, report->over);
    for (int i = 0; i < FIGURE_COUNT; i++)
        if (sweep_figures[i].in_table)
            fprintf(out, "%*s", widths[i], sweep_figures[i].heading);
    fputc('\n', out);
}

static void print_op(FILE *out, Report *report, const char *name, const int *widths) {
    Word shown = -1;
    size_t i;
    json_t *row;
    json_array_foreach(report->results->rows, i, row) {
        json_t *op = row_op(row, name);
        if (!op)
            continue;
        if (word_at(row, "program") != shown) {
            shown = word_at(row, "program");
            print_heading(out, report, (size_t)shown, name, widths);
        }
        fprintf(out, "%*" PRId64, VALUE_WIDTH, word_at(row, "value"));
        for (SweepFigure k = 0; k < FIGURE_COUNT; k++)
            if (sweep_figures[k].in_table)
                fprintf(out, "%*s", widths[k], figure_text(op_figure(op, k)).text);
        fputc('\n', out);
    }
}

static void print_spread(FILE *out, Report *report, const char *name, int measure) {
    enum { WIDTH = 15 };
    Word shown = -1;
    size_t i;
    json_t *row;
    json_array_foreach(report->results->rows, i, row) {
        if (!row_op(row, name))
            continue;
        if (word_at(row, "program") != shown) {
            shown = word_at(row, "program");
            fprintf(out, "\n%s of ", spread_measures[measure]);
            print_line(out, owned_name(report, (size_t)shown, name));
            fprintf(out, "%*s", VALUE_WIDTH, report->over);
            for (int k = 0; k < SPREAD_COUNT; k++)
                fprintf(out, "%*s", WIDTH, spread_names[k]);
            fputc('\n', out);
        }
        fprintf(out, "%*" PRId64, VALUE_WIDTH, word_at(row, "value"));
        for (int k = 0; k < SPREAD_COUNT; k++)
            fprintf(out, " %*.*Lf", WIDTH - 1, k == SPREAD_MEAN || k == SPREAD_DEVIATION,
                    spread_figure(row, name, measure, k));
        fputc('\n', out);
    }
}

static void print_crossovers(FILE *out, Report *report, Measure measure) {
    const char *gap = "\n";
    for (size_t i = 0; i < report->op_count; i++) {
        const char *sentence = report_crossover(report, report->ops[i], measure);
        if (sentence) {
            fprintf(out, "%s%s: ", gap, report->ops[i]);
            print_line(out, sentence);
            gap = "";
        }
    }
}

void print_sweep_table(FILE *out, Report *report) {
    const json_t *header = report->results->header;
    for (size_t i = 0; i < report->program_count; i++)
        print_line(out, arena_printf(&report->arena, "%s%s: %s", i ? "against " : "",
                                     report->names[i], report_settings(report, i)));
    Word trials = results_trials(report->results);
    fprintf(out, "scenario %s, ", text_at(header, "scenario"));
    if (trials)
        fprintf(out, "%" PRId64 " trials from ", trials);
    fprintf(out, "seed %" PRId64 "; each figure is the largest over the op's calls\n",
            word_at(header, "seed"));
    int widths[FIGURE_COUNT];
    for (SweepFigure i = 0; i < FIGURE_COUNT; i++)
        widths[i] = column_width(report, i);
    for (size_t i = 0; i < report->op_count; i++) {
        print_op(out, report, report->ops[i], widths);
        for (int measure = 0; trials && measure < SPREAD_MEASURES; measure++)
            print_spread(out, report, report->ops[i], measure);
    }
    print_crossovers(out, report, MEASURE_PROCESSORS);
    print_crossovers(out, report, MEASURE_WORK);
}

/* Quoted, and with an apostrophe where a spreadsheet would see a formula. */
static void print_csv_text(FILE *out, const char *text) {
    fputs(*text && strchr("=+-@\t\r", *text) ? "\"'" : "\"", out);
    for (; *text; text++)
        fprintf(out, *text == '"' ? "%c\"" : "%c", *text);
    fputc('"', out);
}

static void print_csv_figure(FILE *out, Figure figure) {
    fprintf(out, isfinite(figure) ? ",%.19Lg" : ",", figure);
}

void print_sweep_csv(FILE *out, Report *report) {
    fprintf(out, "program,%s,op", report->over);
    for (int i = 0; i < FIGURE_COUNT; i++)
        fprintf(out, ",%s", sweep_figures[i].key);
    fputs(",space", out);
    int spread_columns = results_trials(report->results) ? SPREAD_MEASURES * SPREAD_COUNT : 0;
    for (int i = 0; i < spread_columns; i++)
        fprintf(out, ",%s_%s", spread_measures[i / SPREAD_COUNT], spread_names[i % SPREAD_COUNT]);
    fputc('\n', out);
    size_t i;
    json_t *row;
    json_array_foreach(report->results->rows, i, row) {
        for (size_t k = 0; k < report->op_count; k++) {
            json_t *op = row_op(row, report->ops[k]);
            if (!op)
                continue;
            print_csv_text(out, report->names[word_at(row, "program")]);
            fprintf(out, ",%" PRId64 ",%s", word_at(row, "value"), report->ops[k]);
            for (SweepFigure figure = 0; figure < FIGURE_COUNT; figure++)
                print_csv_figure(out, op_figure(op, figure));
            print_csv_figure(out, figure_from(json_object_get(row, "space")));
            for (int at = 0; at < spread_columns; at++)
                fprintf(out, ",%.15Lg",
                        spread_figure(row, report->ops[k], at / SPREAD_COUNT, at % SPREAD_COUNT));
            fputc('\n', out);
        }
    }
}
