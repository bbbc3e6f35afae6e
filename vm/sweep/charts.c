#include "vm/sweep/charts.h"

#include <math.h>

#include "vm/sweep/crossover.h"

static Plot *add_plot(Charts *charts, Report *report, const char *op, const char *what) {
    Plot *plot = &charts->plots[charts->count++];
    plot->title = op ? arena_printf(&report->arena, "%s: %s", op, what) : what;
    plot->x_name = report->over;
    for (size_t i = 0; i < report->program_count && report->program_count > 1; i++)
        plot->programs[i] = report->names[i];
    return plot;
}

static Curve *add_curve(Plot *plot, size_t program, Stroke stroke) {
    static const char *const legends[STROKE_COUNT] = {"measured", "bound", "active"};
    plot->strokes[stroke] = legends[stroke];
    plot->curves[plot->curve_count] = (Curve){.program = program, .stroke = stroke};
    return &plot->curves[plot->curve_count++];
}

/* One curve for each program; of the space if `op` is NULL. */
static void add_figure(Plot *plot, const Report *report, const char *op, SweepFigure figure,
                       Stroke stroke) {
    for (size_t program = 0; program < report->program_count; program++) {
        Curve *curve = add_curve(plot, program, stroke);
        size_t i;
        json_t *row;
        json_array_foreach(report->results->rows, i, row) {
            if (word_at(row, "program") == (Word)program)
                curve_add(curve, (Figure)word_at(row, "value"),
                          op ? op_figure(row_op(row, op), figure)
                             : figure_from(json_object_get(row, "space")));
        }
    }
}

/* With trials: the mean of each program's dearest call. `measure` is one of spread_measures. */
static void add_means(Plot *plot, const Report *report, const char *op, int measure) {
    for (size_t program = 0; results_trials(report->results) && program < report->program_count;
         program++) {
        Curve *curve = add_curve(plot, program, STROKE_ACTIVE);
        plot->strokes[STROKE_ACTIVE] = "mean";
        size_t i;
        json_t *row;
        json_array_foreach(report->results->rows, i, row) {
            if (word_at(row, "program") == (Word)program)
                curve_add(curve, (Figure)word_at(row, "value"),
                          spread_figure(row, op, measure, SPREAD_MEAN));
        }
    }
}

static void add_continued(Plot *plot, const json_t *comparison) {
    plot->mark = (Figure)word_at(comparison, "crossover");
    for (size_t program = 0; program < MOST_PROGRAMS; program++) {
        Curve *curve = add_curve(plot, program, STROKE_BOUND);
        json_t *bounds = json_array_get(json_object_get(comparison, "processors"), program);
        for (int exponent = 0; exponent <= LAST_EXPONENT; exponent++)
            curve_add(curve, ldexpl(1, exponent),
                      figure_from(json_array_get(bounds, (size_t)exponent)));
    }
}

Charts charts_of(Report *report, const char *op) {
    Charts charts = {.count = 0};
    if (!op) {
        Plot *space = add_plot(&charts, report, NULL, "space, in shared words");
        add_figure(space, report, NULL, FIGURE_COUNT, STROKE_MEASURED);
        space->strokes[STROKE_MEASURED] = "declared";
        return charts;
    }
    Plot *plot = add_plot(&charts, report, op, "time");
    add_figure(plot, report, op, FIGURE_TIME, STROKE_MEASURED);
    add_figure(plot, report, op, FIGURE_TIME_BOUND, STROKE_BOUND);
    add_means(plot, report, op, 0);
    plot = add_plot(&charts, report, op, "processors");
    add_figure(plot, report, op, FIGURE_PROCESSORS, STROKE_MEASURED);
    add_figure(plot, report, op, FIGURE_PROCESSORS_BOUND, STROKE_BOUND);
    add_figure(plot, report, op, FIGURE_ACTIVE, STROKE_ACTIVE);
    if (report->program_count > 1)
        add_figure(add_plot(&charts, report, op, "work"), report, op, FIGURE_WORK, STROKE_MEASURED);
    plot = add_plot(&charts, report, op, "operations");
    add_figure(plot, report, op, FIGURE_OPERATIONS, STROKE_MEASURED);
    add_means(plot, report, op, 1);
    json_t *comparison = report_comparison(report, op);
    if (comparison)
        add_continued(add_plot(&charts, report, op, "processors, continued"), comparison);
    return charts;
}

void charts_free(Charts *charts) {
    for (size_t i = 0; i < charts->count; i++)
        plot_free(&charts->plots[i]);
}
