/* The loops over columns. kernels.c is compiled once for each instruction set. */
#ifndef PRAM_KERNELS_H
#define PRAM_KERNELS_H

#include <stddef.h>

#include "compiler/program/opcodes.h"

/* A word that is known to be small takes half the room, and twice as many go into a vector. */
typedef int32_t Half;

enum {
    ARITHMETIC_COUNT = OP_POPCOUNT + 1,
    MOST_TERMS = 3,
    OVERRUN = 16, /* words past the end of a column that kernels may read, or write in a buffer */
};

/* The output may be one of the inputs, but may not overlap it otherwise. */
typedef struct Job {
    void *out;
    const void *a, *b;
    Word x, y;
    union {
        const struct AddressTerm *terms;
        const struct Chain *chain;
    };
} Job;

typedef struct AddressTerm {
    const void *index;
    Word scale;
    uint64_t limit;
} AddressTerm;

/* Of counts, where a negative one is 0. The total may have wrapped. */
typedef struct {
    Word least, most;
    uint64_t total;
} Extremes;

typedef enum { RISING, NEVER_FALLING, UNORDERED } Order;

/* Does lanes from .. to - 1, so threads can share a job. The results of the parts are added.
 * Most kernels round the number of lanes up to whole vectors; `ramp` never does for words. */
typedef size_t (*Kernel)(const Job *job, size_t from, size_t to);

/* For columns that are all of words or all of halves. With halves, the caller sees to it that
 * Job.x, the limits and the results fit. */
typedef struct {
    Kernel columns[ARITHMETIC_COUNT];     /* out = a op b, or op a */
    Kernel column_word[ARITHMETIC_COUNT]; /* out = a op x */
    Kernel word_column[ARITHMETIC_COUNT]; /* out = x op b */
    Kernel ramp;                          /* out = x + y * lane */
    Kernel rescale;                       /* out = x + y * a */
    Kernel follow;                        /* out = a[b], where b never falls */
    Kernel scatter;                       /* out[b] = a, in the order of the lanes */
    Kernel scatter_word;                  /* out[b] = x */
    Kernel address[MOST_TERMS];           /* out = x + y * lane + terms; counts bad indices */
    Kernel count_equal;                   /* lanes with a == x */
    Kernel count_outside;                 /* lanes with a outside 0 .. x */
    Kernel count_clashes;                 /* lanes with the b of the next, but another a */
    Order (*order)(const void *a, size_t count);
    Extremes (*extremes)(const void *a, size_t count);
    /* Lists the lanes where a is zero, or where it is not. */
    void (*select)(void *out, const void *a, size_t count, bool nonzero);
    /* For a fork: each child's parent and index. Without `counts`, all have `each` children. */
    void (*spread)(void *parents, void *indices, const void *counts, Word each, size_t count);
} LaneKernels;

typedef struct {
    const char *name;
    LaneKernels lanes[2]; /* for words, and for halves */
    /* For words: */
    Kernel gather;     /* out = a[b] */
    Kernel gather_far; /* the same, where most words are not in cache */
    Kernel stride;     /* out = a[y * lane] */
    Word (*total)(const Word *a, size_t count);
    /* Between the two. Those that make halves return a magnitude that no word is above. */
    void (*widen)(Word *out, const Half *a, size_t count);
    uint64_t (*halve)(Half *out, const Word *a, size_t count);
    uint64_t (*gather_halves)(Half *out, const Word *a, const Half *at, size_t count);
    void (*scatter_halves)(Word *out, const Half *a, const Half *at, size_t count);
} Kernels;

extern const Kernels kernels_portable, kernels_avx2, kernels_avx512;

/* The best that the host has, or the lesser set that the variable PRAM_ISA names. */
const Kernels *choose_kernels(void);

#endif
