/* What can be made of a trace. Each report reads it to its end, in bounded memory. */
#ifndef PRAM_TRACE_REPORTS_H
#define PRAM_TRACE_REPORTS_H

#include "vm/trace/read/reader.h"

typedef enum { BY_TIME, BY_OPERATIONS, BY_PROCESSORS, BY_COUNT } ProfileOrder;

/* "t[2][5]" taken apart. The name is on the heap. */
typedef struct {
    char *name;
    Word indices[MAX_RANK];
    int rank;
} CellName;

typedef struct {
    Trace *trace;
    FILE *out;
    bool json;
    bool accesses;       /* list: also what each processor does */
    CellName cell;       /* who */
    ProfileOrder order;  /* profile */
    uint64_t top;        /* profile: rows in each table, or 0 for all */
    const char *subject; /* svg: a view or an array, or NULL for the viewer's choice */
    const char *rounds;  /* svg: "all", "last", or NULL for the same */
    FILE *drawing;       /* svg: a temporary file, from draw_svg() to export_svg() */
    /* Heap messages that a report may leave: why it has no answer, or what its answer lacks. */
    char *refusal, *warning;
} Report;

void report_summary(Report *report);
void report_list(Report *report);
void report_writers(Report *report);
void report_profile(Report *report);
void export_perfetto(Report *report);
void export_html(Report *report);
/* The first makes the drawing, or leaves a refusal or the trace's error; the second prints it. */
bool draw_svg(Report *report);
void export_svg(Report *report);

/* False if it is not a name with up to MAX_RANK indices. */
bool parse_cell_name(const char *text, CellName *cell);

/* html.c: prints a page or a script with the packed trace in place of its @TRACE@. */
void print_with_trace(Report *report, FILE *out, const char *text);

/* listing.c */
/* "file.pram:12", without the folder, on the heap. */
char *short_place(Place place);
/* How the run ended, if the trace says so, and what the trace leaves out. */
void print_ending(const Report *report);

#endif
