/* Holds a program's claims against the bounds that are derived from its text. */
#ifndef PRAM_GROWTH_VERDICT_H
#define PRAM_GROWTH_VERDICT_H

#include "compiler/analysis/growth/derive.h"

typedef enum {
    VERDICT_PROVED,   /* the upper bound is within the claim */
    VERDICT_UNPROVED, /* neither bound settles it */
    VERDICT_REFUTED,  /* the lower bound outgrows the claim */
    VERDICT_UNCLAIMED,
    VERDICT_COUNT
} Verdict;

extern const char *const verdict_names[VERDICT_COUNT];

typedef struct {
    const Routine *routine; /* NULL for space */
    Measure measure;
    const Claim *claim; /* or NULL */
    Derived derived;
    Verdict verdict;
} Finding;

/* By routine, then by measure; space comes last. */
typedef struct {
    Finding *items;
    size_t count;
    Arena arena;
} Findings;

/* One finding for each claim. With `everything`, also one for each time, processor count and space
 * that has no claim. */
Findings verify_program(const Program *program, bool everything);
void findings_free(Findings *findings);

#endif
