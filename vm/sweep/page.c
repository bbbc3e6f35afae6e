/* The results as one HTML page that needs no network and no script. */
#include <inttypes.h>

#include "vm/sweep/charts.h"

static const char STYLE[] =
    ":root{color-scheme:light}\n"
    "body{font:15px/1.5 system-ui,sans-serif;color:#1f2933;background:#f5f7fa;margin:0}\n"
    "main{max-width:1500px;margin:auto;padding:24px 16px}\n"
    "h1{font-size:26px;margin:0 0 4px;overflow-wrap:anywhere}\n"
    "h2{font-size:19px;margin:0 0 4px}\n"
    "p{margin:2px 0;overflow-wrap:anywhere}\n"
    "a{color:#0072b2}\n"
    "nav{margin-top:10px}\n"
    "nav a{margin-right:14px}\n"
    "code{font:13.5px ui-monospace,monospace}\n"
    ".note{color:#5f6b7a;max-width:62em}\n"
    ".finding{font-weight:600;margin-top:6px}\n"
    "section{background:#fff;border:1px solid #e3e7ec;border-radius:8px;padding:16px 18px;"
    "margin-top:18px}\n"
    ".plots{display:grid;grid-template-columns:repeat(auto-fit,minmax(240px,1fr));margin-top:10px}"
    "\n"
    "svg{width:100%;max-width:460px;height:auto}\n"
    "details{overflow-x:auto}\n"
    "summary{cursor:pointer;color:#0072b2}\n"
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums;margin-top:8px}\n"
    "th,td{padding:3px 12px;text-align:right;border-bottom:1px solid #e3e7ec;white-space:nowrap}\n"
    ".winners *{text-align:left;white-space:normal}\n"
    "th:first-child,td:first-child{text-align:left;padding-left:0}\n";

/* Each %s of the markup stands for one of the texts, which are escaped. */
static void print_markup(FILE *out, const char *markup, const char *const *texts) {
    for (; *markup; markup++) {
        if (markup[0] == '%' && markup[1] == 's') {
            print_escaped(out, *texts++);
            markup++;
        } else {
            fputc(*markup, out);
        }
    }
}

#define MARKUP(out, markup, ...) print_markup(out, markup, (const char *[]){__VA_ARGS__})

static void print_charts(FILE *out, Report *report, const char *op) {
    Charts charts = charts_of(report, op);
    fputs("<div class=\"plots\">\n", out);
    for (size_t i = 0; i < charts.count; i++)
        print_plots(out, &charts.plots[i], 1);
    fputs("</div>\n", out);
    charts_free(&charts);
}

/* Of the space if `op` is NULL. */
static void print_figures(FILE *out, const Report *report, const char *op) {
    MARKUP(out, "<details><summary>Figures</summary><table>\n<tr><th>program<th>%s", report->over);
    for (int i = 0; op && i < FIGURE_COUNT; i++)
        MARKUP(out, "<th>%s", sweep_figures[i].heading);
    fputs(op ? "\n" : "<th>words\n", out);
    size_t i;
    json_t *row;
    json_array_foreach(report->results->rows, i, row) {
        if (op && !row_op(row, op))
            continue;
        MARKUP(out, "<tr><td>%s", report->names[word_at(row, "program")]);
        fprintf(out, "<td>%" PRId64, word_at(row, "value"));
        for (SweepFigure k = 0; op && k < FIGURE_COUNT; k++)
            fprintf(out, "<td>%s", figure_text(op_figure(row_op(row, op), k)).text);
        if (!op)
            fprintf(out, "<td>%s", figure_text(figure_from(json_object_get(row, "space"))).text);
        fputc('\n', out);
    }
    fputs("</table></details>\n", out);
}

static void print_winners(FILE *out, Report *report, const char *op) {
    static const SweepFigure figures[] = {FIGURE_TIME, FIGURE_PROCESSORS, FIGURE_WORK,
                                          FIGURE_OPERATIONS};
    if (!report_winners(report, op, FIGURE_TIME))
        return;
    fputs("<table class=\"winners\">\n<tr><th>measured<th>which needs less\n", out);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        MARKUP(out, "<tr><td>%s<td>%s\n", sweep_figures[figures[i]].heading,
               report_winners(report, op, figures[i]));
    fputs("</table>\n", out);
}

static void print_op(FILE *out, Report *report, const char *op) {
    MARKUP(out, "<section id=\"op-%s\">\n<h2>%s</h2>\n", op, op);
    for (size_t i = 0; i < report->program_count; i++)
        if (row_op(results_program(report->results, i), op))
            MARKUP(out, "<p>%s: time <code>%s</code>, processors <code>%s</code></p>\n",
                   report->names[i], report_derived(report, i, op, MEASURE_TIME),
                   report_derived(report, i, op, MEASURE_PROCESSORS));
    if (report_comparison(report, op))
        MARKUP(out, "<p class=\"finding\">%s.<br>%s.</p>\n",
               report_crossover(report, op, MEASURE_PROCESSORS),
               report_crossover(report, op, MEASURE_WORK));
    print_winners(out, report, op);
    print_charts(out, report, op);
    print_figures(out, report, op);
    fputs("</section>\n", out);
}

static void print_space(FILE *out, Report *report) {
    fputs("<section id=\"space\">\n<h2>Space</h2>\n", out);
    for (size_t i = 0; i < report->program_count; i++)
        MARKUP(out, "<p>%s: <code>%s</code></p>\n", report->names[i],
               report_derived(report, i, NULL, MEASURE_SPACE));
    print_charts(out, report, NULL);
    print_figures(out, report, NULL);
    fputs("</section>\n", out);
}

static void print_introduction(FILE *out, Report *report) {
    const json_t *header = report->results->header;
    for (size_t i = 0; i < report->program_count; i++)
        MARKUP(out, "<p><code>%s</code> with %s</p>\n", report->names[i],
               report_settings(report, i));
    MARKUP(out, "<p>Scenario <code>%s</code>, ", text_at(header, "scenario"));
    if (results_trials(report->results))
        fprintf(out, "%" PRId64 " trials from ", results_trials(report->results));
    fprintf(out, "seed %" PRId64 "</p>\n", word_at(header, "seed"));
    size_t missing = results_missing(report->results);
    if (missing)
        fprintf(out, "<p class=\"finding\">Runs that are missing from this page: %zu.</p>\n",
                missing);
    fputs(
        "<p class=\"note\">A measured figure is the largest over an op's calls in one run. A bound "
        "holds for every input, and like the O-bounds it is derived from the program's text. "
        "Processors are those reserved; active ones did something in one step. Both axes are "
        "logarithmic.</p>\n<nav>",
        out);
    for (size_t i = 0; i < report->op_count; i++)
        MARKUP(out, "<a href=\"#op-%s\">%s</a> ", report->ops[i], report->ops[i]);
    fputs("<a href=\"#space\">Space</a></nav>\n", out);
}

void print_sweep_page(FILE *out, Report *report) {
    const char *title =
        arena_printf(&report->arena, "%s%s%s, over %s", report->names[0],
                     report->program_count > 1 ? " against " : "", report->names[1], report->over);
    MARKUP(out,
           "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
           "<title>%s</title>\n",
           title);
    fprintf(out, "<style>\n%s</style>\n", STYLE);
    MARKUP(out, "<main>\n<h1>%s</h1>\n", title);
    print_introduction(out, report);
    for (size_t i = 0; i < report->op_count; i++)
        print_op(out, report, report->ops[i]);
    print_space(out, report);
    fputs("</main>\n</html>\n", out);
}
