/* Reading a trace one record at a time. The reader checks each record and keeps the declarations,
 * so its memory follows the size of the program, never that of the run. Names and messages in its
 * structs are safe to print; texts taken from a record's JSON are not. */
#ifndef PRAM_TRACE_READER_H
#define PRAM_TRACE_READER_H

#include "vm/report/parsed.h"
#include "vm/trace/format.h"
#include "vm/trace/read/input.h"

typedef struct {
    Source source;
    size_t length;
    size_t *starts, line_count; /* where each line begins in the text */
} TraceSource;

typedef struct {
    const char *name;
    int rank;
    Word shape[MAX_RANK];
} TraceArray;

/* One place where a proc is inlined, or an op. */
typedef struct TraceProc {
    const char *name;
    const struct TraceProc *caller; /* NULL for an op */
    size_t depth;                   /* 0 for an op */
} TraceProc;

typedef struct {
    size_t id;
    const char *text;
    Place place;
    const TraceProc *proc;
    const TraceArray *array; /* or NULL */
} TraceInstr;

typedef struct {
    uint64_t number, start;
    char *op, *text;
    Cost cost; /* once it has returned */
    bool open;
} TraceCall;

typedef struct {
    uint64_t number, active;
    Figure reserved;
    const TraceInstr *instr; /* NULL before the call's first step */
} TraceStep;

/* One processor's part in a RECORD_READ or RECORD_WRITE. */
typedef struct {
    const char *processor;
    Word cell, value, old, new;
    bool done; /* false for a write that the failure of its step prevented */
} TraceAccess;

enum { MOST_CUTS = 24 };

typedef struct {
    const char *name;
    TraceFilter filter;
    json_t *header, *end; /* `end` is NULL until it is read, and stays so in a cut-off trace */
    TraceLevel level;

    TraceSource **sources;
    TraceArray **arrays;
    TraceProc **procs;
    TraceInstr **instrs;
    size_t source_count, array_count, proc_count, instr_count;
    const char *cuts[MOST_CUTS]; /* the messages of the first few */
    size_t cut_count;
    bool lacks_steps, lacks_accesses; /* by its level, its own filter or a cut */

    /* The latest record, and the call and step that it belongs to. */
    RecordKind kind;
    json_t *record;
    Line line;
    uint64_t line_number;
    TraceCall call;
    TraceStep step;
    bool matched; /* some call has passed the filter */

    char *error; /* why reading stopped at line_number, or NULL */

    Input *input;
    Arena arena;
} Trace;

/* Takes over the descriptor and reads the header. If that fails, `error` is set. */
Trace *trace_open(int descriptor, const char *name, const TraceFilter *filter);
void trace_close(Trace *trace);

/* Moves to the next record that the filter keeps; false at the end, a cut or an error. */
bool trace_next(Trace *trace);

/* For the latest record, which is a read or a write. */
size_t trace_access_count(const Trace *trace);
TraceAccess trace_access(const Trace *trace, size_t index);

/* Line 0 stands for the whole source. */
bool source_has_line(const TraceSource *source, Word line);

/* Like place_line(), in constant time, for a place in one of the trace's sources. */
const char *trace_line(const Trace *trace, Place place, size_t *bytes);

/* A heap copy without control characters. */
char *printable(const char *text);

/* validate.c: checks the latest record, takes note of it, and says what is wrong with it, or NULL.
 */
const char *accept_record(Trace *trace);

#endif
