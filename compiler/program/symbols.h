/* What the names of the source mean in the compiled program, for the debugger. A Variable alone
 * cannot say: a proc's parameter is usually its caller's variable or a constant, and a row or a
 * const is no variable at all. */
#ifndef PRAM_SYMBOLS_H
#define PRAM_SYMBOLS_H

#include "compiler/program/program.h"

/* An array, a row, a slice or one cell. */
typedef struct {
    const Array *array;
    Operand index[MAX_RANK];
    int indexed; /* how many indices are fixed */
    bool sliced; /* the next one runs over from .. to - 1 */
    Operand from, to;
    const Static
        *length; /* of a slice in a recursive proc, if it is static although its ends are not */
} View;

/* A list of these holds all the names that some code sees, the latest first. Lists share their
 * tails, so each declaration costs one link. */
typedef struct Symbol {
    const struct Symbol *earlier;
    const char *name;
    bool global;                   /* declared outside any routine or proc */
    Operand word;                  /* or else: */
    const View *view;              /* or else, for a module: */
    const struct Symbol **members; /* the names of each instance */
    size_t member_count;
} Symbol;

#endif
