/* The results of a sweep, held as the JSON Lines that docs/sweep.md describes: a header, a row for
 * each run of a program at one value, and perhaps a comparison of two programs' bounds. */
#ifndef PRAM_SWEEP_RESULTS_H
#define PRAM_SWEEP_RESULTS_H

#include "vm/report/describe.h"
#include "vm/sweep/spread.h"

/* Only results with trials need the second version. */
enum { SWEEP_VERSION = 1, TRIALS_VERSION = 2, MOST_PROGRAMS = 2 };

/* What a row says of each op. Columns: name, JSON key, heading, whether the short table has it. */
#define SWEEP_FIGURES(X)                                                                           \
    X(CALLS, "calls", "calls", true)                                                               \
    X(TIME, "time", "time", true)                                                                  \
    X(TIME_BOUND, "time_bound", "bound", true)                                                     \
    X(PROCESSORS, "processors", "processors", true)                                                \
    X(PROCESSORS_BOUND, "processors_bound", "bound", true)                                         \
    X(ACTIVE, "active", "active", true)                                                            \
    X(OPERATIONS, "operations", "operations", true)                                                \
    X(WORK, "work", "work", false)                                                                 \
    X(MEAN_TIME, "mean_time", "mean time", false)                                                  \
    X(MEAN_OPERATIONS, "mean_operations", "mean operations", false)

typedef enum {
#define X(name, ...) FIGURE_##name,
    SWEEP_FIGURES(X)
#undef X
        FIGURE_COUNT
} SweepFigure;

typedef struct {
    const char *key, *heading;
    bool in_table;
} FigureInfo;

extern const FigureInfo sweep_figures[FIGURE_COUNT];

typedef struct {
    char text[17];
} Digest;

/* A zeroed Results is empty. */
typedef struct {
    json_t *header;     /* what stands under "sweep" */
    json_t *rows;       /* by program, then by value */
    json_t *comparison; /* the whole line, or NULL */
} Results;

/* Takes in one line of any kind. Returns a heap message if it is malformed, or belongs to another
 * sweep than the lines before it; otherwise NULL. */
char *results_add(Results *results, json_t *line);

/* Takes in a file. A last line that was cut off is left out. After an error, `*line` is its line.
 */
char *results_read(Results *results, const char *path, int *line);

/* Prints one line, or all of them in their order. In ASCII, a line that is cut off cannot end
 * inside a character. False if a write fails. */
bool print_result_line(FILE *out, const json_t *line, bool ascii);
bool print_results(FILE *out, const Results *results, bool ascii);

void results_free(Results *results);

/* What rows and comparisons carry as "of": a digest of all that the measurements depend on. */
Digest results_identity(const Results *results);

/* NULL if there is none. */
json_t *results_row(const Results *results, size_t program, Word value);

/* How many runs the header announces that have no row. */
size_t results_missing(const Results *results);

/* The runs that each row stands for, if that is more than one; otherwise 0. */
Word results_trials(const Results *results);

size_t results_program_count(const Results *results);
json_t *results_program(const Results *results, size_t program);

Digest program_digest(const Program *program);

/* The inverse of json_put_figure(); NaN for what is neither a number nor null. */
Figure figure_from(const json_t *json);

#endif
