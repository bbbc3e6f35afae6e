/* What the recorder and the reader of traces agree on. docs/traces.md is the format's reference. */
#ifndef PRAM_TRACE_FORMAT_H
#define PRAM_TRACE_FORMAT_H

#include "vm/report/describe.h"

enum {
    TRACE_VERSION = 2,
    /* Whatever can be long is split over records or clipped, so a reader needs little memory. */
    LONGEST_RECORD = 2 << 20,
    LONGEST_TEXT = 1000,
};

#define RECORDS(X)                                                                                 \
    X(HEADER, "trace")                                                                             \
    X(SOURCE, "source")                                                                            \
    X(ARRAY, "array")                                                                              \
    X(PROC, "proc")                                                                                \
    X(INSTR, "instr")                                                                              \
    X(CALL, "call")                                                                                \
    X(STEP, "step")                                                                                \
    X(READ, "read")                                                                                \
    X(WRITE, "write")                                                                              \
    X(COMPUTE, "compute")                                                                          \
    X(VIEW, "view")                                                                                \
    X(ROW, "row")                                                                                  \
    X(RETURN, "return")                                                                            \
    X(CUT, "cut")                                                                                  \
    X(END, "end")

typedef enum {
#define X(name, spelling) RECORD_##name,
    RECORDS(X)
#undef X
        RECORD_COUNT
} RecordKind;

extern const char *const record_names[RECORD_COUNT];

/* Each level adds to the one before; LEVEL_AUTO is LEVEL_ACCESSES within a budget for each op. */
typedef enum { LEVEL_OPS, LEVEL_STEPS, LEVEL_ACCESSES, LEVEL_AUTO, LEVEL_COUNT } TraceLevel;

extern const char *const level_names[LEVEL_COUNT];

/* LEVEL_COUNT if there is none. */
TraceLevel level_named(const char *name);

/* Both ends count; a zero leaves that end open. */
typedef struct {
    uint64_t first, last;
} Range;

/* An empty list stands for every name. */
typedef struct {
    const char **items;
    size_t count;
} Names;

/* A zeroed filter keeps everything. */
typedef struct {
    Names ops, arrays;
    Range calls, steps;
} TraceFilter;

bool range_holds(Range range, uint64_t number);
bool names_hold(Names names, const char *name);

/* {"ops", "calls", "steps", "arrays"}, each only if it is set. */
void json_put_filter(JsonWriter *json, const char *key, const TraceFilter *filter);

/* Begins the line of a record, in which texts are cut to LONGEST_TEXT. */
JsonWriter json_begin_record(FILE *out, RecordKind kind);

/* The record that says that `what` is missing from here on, and why. */
void print_cut_record(FILE *out, const char *what, const char *message);

#endif
