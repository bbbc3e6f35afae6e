/* Inputs for the textbook programs, and the loop that tries a program on them at many sizes. */
#ifndef PRAM_TEST_INPUTS_H
#define PRAM_TEST_INPUTS_H

#include "tests/support/vm.h"

enum { MOST_WORDS = 2048, SHAPES = 8 };

/* One input for a program that was compiled for size n. */
typedef struct {
    Vm *vm;
    Word n;
    int shape;     /* 0 .. SHAPES - 1; each kind of input gives these its own meaning */
    Word count;    /* n for most shapes, less for some, but at least 1 */
    const Word *x; /* n words: random, tied, equal, ascending, descending, sparse or extreme */
} Trial;

typedef struct {
    const char *program, *settings; /* the name under classic/, and as for vm_open() */
    Word largest;
    void (*check)(Trial);
} Oracle;

/* Runs `check` on each shape, at every n up to 20 and around powers of two up to `largest`. */
void try_sizes(const Oracle *oracle);

void fill_words(Word *words, Word count, int shape);
void sort_words(Word *words, Word count);

/* 0 .. count - 1: ascending, descending, from both ends in turn, or shuffled. */
void fill_order(Word *order, Word count, int shape);

/* Calls an op on one list. */
const Value *call_on(Vm *vm, const char *op, const Word *words, Word count);

/* Checks the result of such a call. */
#define EXPECT_WORD(call, wanted) EXPECT((call)->word == (wanted), "%s is not %s", #call, #wanted)

#endif
