/* Which plots a sweep's results make. */
#ifndef PRAM_SWEEP_CHARTS_H
#define PRAM_SWEEP_CHARTS_H

#include "vm/sweep/plot.h"
#include "vm/sweep/report.h"

enum { MOST_CHARTS = 5 };

typedef struct {
    Plot plots[MOST_CHARTS];
    size_t count;
} Charts;

/* An op's time, processors and operations, and in a comparison its work and the continued bounds.
 * If `op` is NULL, the space. */
Charts charts_of(Report *report, const char *op);
void charts_free(Charts *charts);

#endif
