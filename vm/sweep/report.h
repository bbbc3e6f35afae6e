/* A sweep's results for people and for other programs: tables, CSV, plots and a page. */
#ifndef PRAM_SWEEP_REPORT_H
#define PRAM_SWEEP_REPORT_H

#include "vm/sweep/results.h"

typedef struct {
    const Results *results;
    const char *over;
    const char *names[MOST_PROGRAMS]; /* as short as tells the two apart */
    size_t program_count;
    const char **ops; /* those that were called, in the order of the programs' texts */
    size_t op_count;
    Arena arena;
} Report;

/* If any ops are `chosen`, the report is about those alone. */
Report report_new(const Results *results, const char *const *chosen, size_t chosen_count);
void report_free(Report *report);

/* The figures of an op in a row; NULL if it was not called. */
json_t *row_op(const json_t *row, const char *op);
Figure op_figure(const json_t *op, SweepFigure figure);

/* What `verify` derives, such as "O(log(n))"; `op` is NULL for space. */
const char *report_derived(Report *report, size_t program, const char *op, Measure measure);

/* "d = 3, k = 8, model common" */
const char *report_settings(Report *report, size_t program);

/* The op's entry in the comparison, and a sentence on processors or work; or NULL. */
json_t *report_comparison(const Report *report, const char *op);
const char *report_crossover(Report *report, const char *op, Measure measure);

/* Which of two programs has the lesser figure at which values, as in "a.pram at n = 2 to 8; a tie
 * at n = 16"; NULL if they have called the op at no common value. */
const char *report_winners(Report *report, const char *op, SweepFigure figure);

void print_sweep_table(FILE *out, Report *report);
void print_sweep_csv(FILE *out, Report *report);
void print_sweep_page(FILE *out, Report *report);

#endif
