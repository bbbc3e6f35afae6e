/* The inside of the generator. Code is made by expanding patterns, in which $x stands for a random
 * piece; see expand().
 *
 * A run ends at its first conflict, so random accesses would test little under the strict models.
 * Each processor therefore has a number of its own, and each program has a temper: the weakest
 * model that it tries to obey. Now and then it slips. */
#ifndef PRAM_TEST_PATTERNS_H
#define PRAM_TEST_PATTERNS_H

#include "compiler/program/program.h"

enum {
    MOST_NAMES = 256,
    PROCS = 3,
    OPS = 3,
    FAN = 4,  /* arrays have a word for each of FAN * n processors */
    LONG = 0, /* as an extent: that many words, and a few more */
    DEEPEST_BLOCK = 5,
    DEEPEST_EXPRESSION = 3,
};

typedef struct {
    char text[16];
    int generation; /* of the processors that own it; -1 for shared memory */
    bool fixed;     /* cannot be assigned, and does not depend on memory */
    bool sink;      /* see Generator.cut */
    int rank, extent[MAX_RANK];
} Name;

/* Where code is being written; a block restores it when it ends. */
typedef struct {
    size_t names; /* how many are in scope */
    int me;       /* the variable v<me> numbers the processors, below `width` */
    Word width;
    int generation, depth;
    int loops;   /* around it; negative if a fork is nearer than any */
    int results; /* words to return, or -1 for a list */
    int procs;   /* that it may call */
    bool can_return, in_proc;
} Position;

typedef struct {
    FILE *out;
    uint64_t state;
    Word lanes;
    Model temper;
    /* If it is not 0, forks from this generation on are mostly fit for tiles: of what is older,
     * they write only sinks and read only the rest. */
    int cut;
    int slips;   /* one risk in this many is taken */
    int fuel;    /* statements left for this routine */
    int nesting; /* of the current expression */
    int next_name;
    Name names[MOST_NAMES];
    Position at;
} Generator;

#define ANY(g, choices) ((choices)[roll(g, COUNT_OF(choices))])

int roll(Generator *g, Word sides);
bool slips(Generator *g);
/* Whether to write an access that needs `model`. */
bool dares(Generator *g, Model model);

Name *declare(Generator *g, Name name, int number);
void declare_word(Generator *g, int number, bool fixed);
/* A variable or an array, likelier a recent one, or NULL. Sharing it needs `model`. */
const Name *pick(Generator *g, bool array, bool to_write, Model model);

/* Formats a pattern, and then expands it. */
void say(Generator *g, const char *format, ...) PRINTF_LIKE(2, 3);
bool can_call(const Generator *g);
/* The last proc returns two words, and the others one. */
void say_call(Generator *g, int proc);
/* In generator.c, with the statements. */
void say_block(Generator *g);

#endif
