#include "vm/sweep/plot.h"

#include <math.h>
#include <stdlib.h>

#include "compiler/support/text.h"
#include "vm/report/describe.h"

enum { LEFT = 50, RIGHT = PLOT_WIDTH - 16, TOP = 32, BOTTOM = PLOT_HEIGHT - 74, MOST_TICKS = 7 };

#define INK "#1f2933"
#define FAINT "#5f6b7a"
#define GRID "#e3e7ec"

/* Blue and vermilion stay apart for colour-blind readers. */
static const char *const colours[] = {"#0072b2", "#d55e00"};
static const char *const dashes[STROKE_COUNT] = {"none", "6 4", "1.5 3"};

/* The exponents at the two ends of an axis. */
typedef struct {
    double low, high;
} Axis;

typedef struct {
    FILE *out;
    Axis x, y; /* of 2 and of 10 */
} Canvas;

void print_escaped(FILE *out, const char *text) {
    while (*text) {
        int32_t code = utf8_next(&text);
        bool allowed = code >= ' ' && code != 0xFFFE && code != 0xFFFF;
        if (code < 0x7F && allowed && code != '<' && code != '>' && code != '&' && code != '"')
            fputc(code, out);
        else
            fprintf(out, "&#%d;", allowed ? code : 0xFFFD);
    }
}

void curve_add(Curve *curve, Figure x, Figure y) {
    if (x > 0 && y > 0 && isfinite(y))
        APPEND(curve->points, curve->count, ((Point){x, y}));
}

void plot_free(Plot *plot) {
    for (size_t i = 0; i < plot->curve_count; i++)
        free(plot->curves[i].points);
}

static void include(Axis *axis, Figure exponent) {
    *axis = (Axis){fmin(axis->low, (double)exponent), fmax(axis->high, (double)exponent)};
}

/* The y axis spans whole decades, so that a flat curve looks flat. */
static Canvas fit(FILE *out, const Plot *plot) {
    Axis x = {INFINITY, -INFINITY}, y = x;
    for (const Curve *curve = plot->curves; curve < plot->curves + plot->curve_count; curve++) {
        for (size_t i = 0; i < curve->count; i++) {
            include(&x, log2l(curve->points[i].x));
            include(&y, log10l(curve->points[i].y));
        }
    }
    if (x.low > x.high)
        x = y = (Axis){0, 0};
    return (Canvas){out,
                    {floor(x.low), fmax(ceil(x.high), floor(x.low) + 1)},
                    {floor(y.low), floor(y.high + 0.02) + 1}};
}

static double across(const Canvas *canvas, Figure exponent) {
    return LEFT +
           (RIGHT - LEFT) * ((double)exponent - canvas->x.low) / (canvas->x.high - canvas->x.low);
}

static double down(const Canvas *canvas, Figure exponent) {
    return BOTTOM -
           (BOTTOM - TOP) * ((double)exponent - canvas->y.low) / (canvas->y.high - canvas->y.low);
}

static void print_rule(FILE *out, double x1, double y1, double x2, double y2, const char *colour) {
    fprintf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, colour);
}

static void print_label(FILE *out, double x, double y, const char *anchor, const char *text) {
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    print_escaped(out, text);
    fputs("</text>\n", out);
}

static void print_power(FILE *out, double x, double y, const char *anchor, int base, int exponent,
                        bool plain) {
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    if (plain)
        fprintf(out, "%g</text>\n", pow(base, exponent));
    else
        fprintf(out, "%d<tspan dy=\"-5\" font-size=\"9\">%d</tspan></text>\n", base, exponent);
}

static int tick_step(Axis axis) {
    int step = (int)ceil((axis.high - axis.low) / MOST_TICKS);
    return step > 5 ? (step + 9) / 10 * 10 : step;
}

static void print_axes(const Canvas *canvas, const char *x_name) {
    FILE *out = canvas->out;
    for (int tick = (int)canvas->x.low; tick <= canvas->x.high; tick += tick_step(canvas->x)) {
        double x = across(canvas, tick);
        print_rule(out, x, TOP, x, BOTTOM, GRID);
        print_power(out, x, BOTTOM + 18, "middle", 2, tick, canvas->x.high <= 7);
    }
    for (int tick = (int)canvas->y.low; tick <= canvas->y.high; tick += tick_step(canvas->y)) {
        double y = down(canvas, tick);
        print_rule(out, LEFT, y, RIGHT, y, GRID);
        print_power(out, LEFT - 6, y + 4, "end", 10, tick, canvas->y.high <= 4);
    }
    print_rule(out, LEFT, BOTTOM, RIGHT, BOTTOM, FAINT);
    print_label(out, (LEFT + RIGHT) / 2.0, BOTTOM + 32, "middle", x_name);
}

static void print_dot(FILE *out, double x, double y, Stroke stroke, const char *colour) {
    fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" stroke=\"%s\" fill=\"%s\">", x, y,
            colour, stroke == STROKE_MEASURED ? colour : "#fff");
}

static void begin_stroke(FILE *out, Stroke stroke, const char *colour) {
    fprintf(out,
            "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\" stroke-dasharray=\"%s\" d=\"",
            colour, dashes[stroke]);
}

static void print_curve(const Canvas *canvas, const Curve *curve) {
    FILE *out = canvas->out;
    const char *colour = colours[curve->program];
    const Point *end = curve->points + curve->count;
    begin_stroke(out, curve->stroke, colour);
    for (const Point *point = curve->points; point < end; point++)
        fprintf(out, "%c%.1f %.1f", point == curve->points ? 'M' : 'L',
                across(canvas, log2l(point->x)), down(canvas, log10l(point->y)));
    fputs("\"/>\n", out);
    if (curve->stroke == STROKE_BOUND && curve->count > 1)
        return;
    for (const Point *point = curve->points; point < end; point++) {
        print_dot(out, across(canvas, log2l(point->x)), down(canvas, log10l(point->y)),
                  curve->stroke, colour);
        fprintf(out, "<title>%s at %s</title></circle>\n", figure_text(point->y).text,
                figure_text(point->x).text);
    }
}

static void print_key(FILE *out, int x, int y, Stroke stroke, const char *colour,
                      const char *name) {
    begin_stroke(out, stroke, colour);
    fprintf(out, "M%d %dh22\"/>\n", x, y - 4);
    if (stroke != STROKE_BOUND) {
        print_dot(out, x + 11, y - 4, stroke, colour);
        fputs("</circle>\n", out);
    }
    print_label(out, x + 28, y, "start", name);
}

static void print_legend(FILE *out, const Plot *plot) {
    int x = LEFT;
    for (Stroke i = 0; i < STROKE_COUNT; i++) {
        if (plot->strokes[i]) {
            print_key(out, x, BOTTOM + 49, i, plot->programs[0] ? FAINT : colours[0],
                      plot->strokes[i]);
            x += (RIGHT - LEFT) / 3 + 4;
        }
    }
    for (int i = 0; i < 2 && plot->programs[i]; i++) {
        x = LEFT + i * (RIGHT - LEFT) / 2;
        fprintf(out, "<rect x=\"%d\" y=\"%d\" width=\"22\" height=\"6\" fill=\"%s\"/>\n", x,
                BOTTOM + 59, colours[i]);
        print_label(out, x + 28, BOTTOM + 66, "start", plot->programs[i]);
    }
}

static void print_mark(const Canvas *canvas, Figure mark) {
    double x = across(canvas, log2l(mark));
    bool on_the_right = x < (LEFT + RIGHT) / 2.0;
    char text[48];
    snprintf(text, sizeof text, "crossover at 2^%.1Lf", log2l(mark));
    print_rule(canvas->out, x, TOP, x, BOTTOM, INK);
    print_label(canvas->out, x + (on_the_right ? 5 : -5), TOP + 12, on_the_right ? "start" : "end",
                text);
}

static void print_plot(FILE *out, const Plot *plot) {
    Canvas canvas = fit(out, plot);
    fprintf(out, "<text x=\"%d\" y=\"20\" font-size=\"13\" font-weight=\"600\" fill=\"" INK "\">",
            LEFT);
    print_escaped(out, plot->title);
    fputs("</text>\n", out);
    print_axes(&canvas, plot->x_name);
    if (plot->mark > 0)
        print_mark(&canvas, plot->mark);
    for (size_t i = plot->curve_count; i-- > 0;)
        if (plot->curves[i].count)
            print_curve(&canvas, &plot->curves[i]);
    print_legend(out, plot);
}

void print_plots(FILE *out, const Plot *plots, size_t count) {
    size_t width = count * PLOT_WIDTH;
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%zu\" height=\"%d\" "
            "viewBox=\"0 0 %zu %d\" font-family=\"system-ui, sans-serif\" font-size=\"11.5\" "
            "fill=\"" FAINT "\" aria-label=\"",
            width, PLOT_HEIGHT, width, PLOT_HEIGHT);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? "; " : "", out);
        print_escaped(out, plots[i].title);
    }
    fputs("\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", out);
    for (size_t i = 0; i < count; i++) {
        fprintf(out, "<g transform=\"translate(%zu)\">\n", i * PLOT_WIDTH);
        print_plot(out, &plots[i]);
        fputs("</g>\n", out);
    }
    fputs("</svg>\n", out);
}
