/* Random lists of the shapes that algorithms take, and that break them. */
#ifndef PRAM_LISTS_H
#define PRAM_LISTS_H

#include "vm/engine/value.h"

/* What random words are drawn from. */
typedef struct {
    uint64_t state;
    Word n; /* the size, at least 1 */
    const Word *constants;
    size_t constant_count;
    Word period; /* of the latest periodic list */
} Dice;

/* 0 .. limit - 1. */
Word roll_dice(Dice *dice, Word limit);

/* A word at which arithmetic, or a stand-in for infinity, goes wrong. */
Word roll_extreme(Dice *dice);

/* One of the constants, or a neighbour of one. */
Word roll_constant(Dice *dice);

/* The kind of a list. Lists of one style tend to be accepted or refused together. */
typedef struct {
    unsigned char shape, alphabet, length, tree, root;
    bool shuffled, from_one;
} Style;

Style roll_style(Dice *dice);

/* A list of at most `cap` words. */
Value roll_list(Dice *dice, Style style, size_t cap);

#endif
