/* Guesses at what holds at the head of a loop in every round: ranges for the variables and arrays
 * that it changes, and the invariants that its body begins with. loops.c keeps those that it can
 * prove by induction, as the Houdini algorithm does. */
#ifndef PRAM_SAFETY_GUESSES_H
#define PRAM_SAFETY_GUESSES_H

#include "compiler/analysis/safety/walk.h"

typedef enum {
    GUESS_AT_LEAST, /* bound */
    GUESS_AT_MOST,  /* bound */
    GUESS_DISTINCT, /* no two cells of a list hold the same index */
    /* Only for a processor's own variables: */
    GUESS_UNIFORM, /* the same for all that are in the loop */
    GUESS_COUNTS,  /* at most bound + the round */
    GUESS_DOUBLES, /* bound * 2^round */
    GUESS_TESTS,   /* it is the condition of `loop`, as the end of the body computes it */
    /* Of `stated`: */
    GUESS_ALWAYS, /* it also holds at the test that ends the loop */
    GUESS_IN_ROUNDS,
} GuessKind;

typedef struct {
    GuessKind kind;
    const Store *store; /* what it is about, if that is in memory; otherwise: */
    int slot;
    const Term *bound;
    const Term *prefix; /* of an array: it speaks of the first so many cells, or of all if NULL */
    const Instr *stated, *loop;
} Guess;

typedef struct {
    Guess *items; /* on the heap */
    size_t count;
} Guesses;

/* The walk is at the entry of the loop. The scout's terms are used if their functions are all
 * older than number `first_new`. */
Guesses guesses_for(Walk *walk, const Instr *loop, const Effects *effects, const Scout *scout,
                    size_t first_new);

/* Whether the guess plainly says all that the other does. */
bool is_stronger(const Guess *guess, const Guess *other);

/* What a guess at a range claims of the walk's present state. */
const Term *guess_claim(Walk *walk, const Guess *guess, const Term *round);

#endif
