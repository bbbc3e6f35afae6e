/* All that can be seen of a run, as text, so that two engines are compared by comparing strings. */
#ifndef PRAM_TEST_TRANSCRIPT_H
#define PRAM_TEST_TRANSCRIPT_H

#include "vm/engine/value.h"

typedef struct {
    Model model;
    uint64_t seed;
    uint64_t schedule; /* processors for Brent's scheduling, or 0 */
    bool classify;     /* end with the weakest model */
    bool first_only;   /* otherwise every scenario runs, even after one has failed */
    bool anonymous;    /* leave out names and places, which disassembly changes */
    /* Only for the fast engine, where they must make no difference: */
    int threads;
    bool watched;
    size_t tile;                        /* as in MachineOptions */
    uint64_t *tiled_forks;              /* if it is given, the run adds to it */
    uint64_t max_steps, max_operations; /* the plain engine has no limits */
} Trial;

typedef struct {
    uint64_t time, active, operations, scratch, scheduled;
    Figure processors;
} Bill;

/* A fault or a conflict. */
typedef struct {
    const char *reason; /* as in JSON */
    uint64_t step;
    Place place;
    const char *cell; /* NULL for a fault */
    int party_count;
    size_t lanes[2];
    const char *indices[2];
    Word values[2];
} Stop;

void transcribe_call(FILE *out, const Routine *op, const Value *result, Bill bill);
void transcribe_stop(FILE *out, const Trial *trial, const Stop *stop);
void transcribe_array(FILE *out, const Trial *trial, const Array *array, const Word *cells);

#endif
