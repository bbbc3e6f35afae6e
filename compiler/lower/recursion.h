/* Lowering a recursive proc. This header is private to the files that do it.
 *
 * For each call from outside, the body is lowered once, with the static arguments left open
 * (recursion.c). Which arguments those are shows only in the body's own calls, so it is drafted
 * until that is settled (inputs.c). Then it is copied for each set of values that they take at
 * these parameters (versions.c). */
#ifndef PRAM_RECURSION_H
#define PRAM_RECURSION_H

#include "compiler/lower/lower.h"

typedef enum {
    MODE_OPEN,     /* static, with a value for each version */
    MODE_FIXED,    /* the same static value in all calls, so it is not passed */
    MODE_VARIABLE, /* passed at run time */
    MODE_ABSENT,   /* an end of what is never a slice, or a length that the ends give */
} Mode;

/* One word that the proc is given: an argument, or an end or a length of an array. */
typedef struct {
    Mode mode;
    bool shrinks;
    Operand first;  /* what the call from outside gives */
    Operand inside; /* what the body sees */
    int parameter;  /* its place in the latest draft's parameters, if it has one */
} Input;

/* An argument, or a name that a function among the arguments sees around itself. */
typedef struct {
    int argument; /* -1 for such a name */
    Term first, inside;
    size_t input; /* its first */
} Import;

typedef struct Draft {
    Input *inputs; /* these last from one draft to the next */
    size_t input_count;
    int result_count;
    bool stale; /* a call in the body has shown that the draft is wrong */

    Recursion *recursion;
    const Meaning *arguments; /* as the body sees them */
    const char *invariant;    /* that the call from outside stands in */
    Parameter *parameters;
    size_t parameter_count, inputs_made;
    Import *imports;
    size_t import_count;
    Scope **scopes; /* of its functions */
    size_t scope_count;
    const Instr **calls; /* of itself */
    size_t call_count;
} Draft;

/* inputs.c: finds the sizes, and takes MODE_OPEN from all that can do without it. Returns a call in
 * which nothing shrinks, or NULL. */
const Instr *settle_inputs(Lowering *l, Draft *draft);

/* versions.c: gives a call from outside all recursions its version, and that one all of its own. */
void make_versions(Lowering *l, Instr *call);

/* renaming.c: a map from keys, which are compared as bytes, to their replacements. */
typedef struct {
    Arena *arena;
    struct Renamed *entries;
} Renaming;

/* The replacement's place, which holds NULL at first. */
void **renamed_bytes(Renaming *renaming, const void *key, size_t bytes);
void **renamed(Renaming *renaming, const void *pointer);
void renaming_free(Renaming *renaming);

/* The value with the leaves that the map has replaced. Only with `closed_too` does it look into
 * what is not open. */
const Static *renamed_static(Lowering *l, Renaming *renaming, const Static *value, bool closed_too);

#endif
