/* Log-log plots as SVG, with no script and no style sheet, so that they show anywhere. */
#ifndef PRAM_SWEEP_PLOT_H
#define PRAM_SWEEP_PLOT_H

#include "compiler/program/program.h"

enum { PLOT_WIDTH = 360, PLOT_HEIGHT = 300, MOST_CURVES = 6 };

typedef enum { STROKE_MEASURED, STROKE_BOUND, STROKE_ACTIVE, STROKE_COUNT } Stroke;

typedef struct {
    Figure x, y;
} Point;

typedef struct {
    size_t program; /* gives the colour */
    Stroke stroke;
    Point *points;
    size_t count;
} Curve;

typedef struct {
    const char *title, *x_name;
    const char *strokes[STROKE_COUNT]; /* for the legend; NULL leaves one out */
    const char *programs[2];           /* the same */
    Curve curves[MOST_CURVES];
    size_t curve_count;
    Figure mark; /* an x to point out, or 0 */
} Plot;

/* Leaves out a point that a logarithmic axis has no place for. */
void curve_add(Curve *curve, Figure x, Figure y);

/* One picture with the plots side by side. */
void print_plots(FILE *out, const Plot *plots, size_t count);

void plot_free(Plot *plot);

/* Prints text so that HTML and XML take it for text. */
void print_escaped(FILE *out, const char *text);

#endif
