/* How the costs of an op vary over the trials of a sweep, which differ in their seeds. */
#ifndef PRAM_SWEEP_SPREAD_H
#define PRAM_SWEEP_SPREAD_H

#include "vm/report/parsed.h"
#include "vm/report/tally.h"

enum { SPREAD_MIN, SPREAD_MEAN, SPREAD_DEVIATION, SPREAD_MAX, SPREAD_COUNT };
enum { SPREAD_MEASURES = 2 };

/* The JSON keys. */
extern const char *const spread_names[SPREAD_COUNT], *const spread_measures[SPREAD_MEASURES];

/* One op over the trials so far that called it. A zeroed Spread is empty. */
typedef struct {
    uint64_t trials;
    struct {
        Figure least, mean, squares, most; /* `squares` sums the squared distances from the mean */
    } of[SPREAD_MEASURES];
} Spread;

/* Adds a trial, which counts with its dearest call, and adds its calls to `all`. */
void spread_add(Spread *spread, Tally *all, const Tally *trial);

/* Puts "spread" into a row; `spreads` goes by routine. */
void json_put_spreads(JsonWriter *json, const Program *program, const Spread *spreads);

/* NaN if the row has no such figure. */
Figure spread_figure(const json_t *row, const char *op, int measure, int statistic);

#endif
