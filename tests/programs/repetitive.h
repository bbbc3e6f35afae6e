/* Strings full of repetitions, and edits that make and break them, for the squares programs. */
#ifndef PRAM_TEST_REPETITIVE_H
#define PRAM_TEST_REPETITIVE_H

#include "tests/support/suite.h"

typedef enum {
    UNARY,
    PERIODIC,       /* a short random word, over and over */
    BROKEN_PERIOD,  /* the same, with a few jumps in its phase */
    NESTED_PERIODS, /* powers of powers, each with a short tail */
    FIBONACCI,
    MIRRORED, /* (ab)^k (ba)^k */
    THUE,     /* square-free */
    COIN_FLIPS,
    STRING_KINDS
} StringKind;

void make_string(StringKind kind, Word *text, Word length);

/* One of the first three letters. */
Word draw_letter(void);

#endif
