/* Holds a program's claims against the bounds that are derived from its text. */
#ifndef PRAM_GROWTH_VERDICT_H
#define PRAM_GROWTH_VERDICT_H

#include "compiler/program/program.h"

typedef enum {
    VERDICT_PROVED,   /* the upper bound is within the claim */
    VERDICT_UNPROVED, /* neither bound settles it */
    VERDICT_REFUTED,  /* the lower bound outgrows the claim */
    VERDICT_UNCLAIMED,
    VERDICT_COUNT
} Verdict;

extern const char *const verdict_names[VERDICT_COUNT];

/* What a param does while the sizes grow. */
typedef enum {
    ROLE_SIZE,
    ROLE_FIXED,
    ROLE_FOLLOWS, /* its default mentions a size */
    ROLE_TIED,    /* the same, although a claim makes it a size of its own */
} Role;

/* A loop, fork, switch or array that makes a cost grow. */
typedef struct {
    const Instr *instr; /* or else: */
    const Array *array;
    const char *factor; /* NULL if it has no bound */
    bool outgrows_cap;  /* its static count does */
} Blame;

/* Bounds are in the syntax of claims. */
typedef struct {
    const Routine *routine; /* NULL for space */
    Measure measure;
    const Claim *claim; /* or NULL */
    Verdict verdict;
    const char *derived; /* NULL if there is no bound */
    const char *lower;
    const char *scratch; /* beside space; NULL if there is no bound */
    const Role *roles;   /* one for each of Program.params */
    /* The rest is for claims that are not proved. */
    const Blame *blames; /* the largest first */
    size_t blame_count;
    const char *curve, *lower_on_curve; /* where it is refuted, if several sizes grow */
    bool holds_for_operations;          /* of a claim on work */
} Finding;

/* By routine, then by measure; space comes last. */
typedef struct {
    Finding *items;
    size_t count;
    const Role *roles; /* where a finding holds no size fixed of its own accord */
    Arena arena;
} Findings;

static inline bool has_failed(const Finding *finding) {
    return finding->verdict == VERDICT_UNPROVED || finding->verdict == VERDICT_REFUTED;
}

/* One finding for each claim. With `everything`, also one for each measure but work that has none.
 */
Findings verify_program(const Program *program, bool everything);
void findings_free(Findings *findings);

#endif
