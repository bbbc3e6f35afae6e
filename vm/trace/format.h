/* What the recorder and the reader of traces agree on. docs/traces.md is the format's reference. */
#ifndef PRAM_TRACE_FORMAT_H
#define PRAM_TRACE_FORMAT_H

#include "vm/engine/describe.h"

enum {
    TRACE_VERSION = 1,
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
json_t *json_filter(const TraceFilter *filter);

/* A record of that kind with the members of `fields`, which it takes over. */
json_t *json_record(RecordKind kind, json_t *fields);

/* Like json_text(), but at most LONGEST_TEXT bytes of it. */
json_t *json_clipped(const char *text);

/* How many of the first `most` bytes can be taken without splitting a character. */
size_t whole_characters(const char *text, size_t most);

#endif
