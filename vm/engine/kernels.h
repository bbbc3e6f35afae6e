/* The loops over columns. kernels.c is compiled once for each instruction set. */
#ifndef PRAM_KERNELS_H
#define PRAM_KERNELS_H

#include <stddef.h>

#include "compiler/program/opcodes.h"

enum {
    ARITHMETIC_COUNT = OP_POPCOUNT + 1,
    MOST_TERMS = 3,
    OVERRUN = 16, /* words past the end of a column that kernels may read, or write in a buffer */
};

/* The output may be one of the inputs, but may not overlap it otherwise. */
typedef struct Job {
    Word *out;
    const Word *a, *b;
    Word x, y;
    union {
        const struct AddressTerm *terms;
        const struct Chain *chain;
    };
} Job;

typedef struct AddressTerm {
    const Word *index;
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
 * Most kernels round the number of lanes up to whole vectors; `ramp` never does. */
typedef size_t (*Kernel)(const Job *job, size_t from, size_t to);

typedef struct {
    const char *name;
    Kernel columns[ARITHMETIC_COUNT];     /* out = a op b, or op a */
    Kernel column_word[ARITHMETIC_COUNT]; /* out = a op x */
    Kernel word_column[ARITHMETIC_COUNT]; /* out = x op b */
    Kernel ramp;                          /* out = x + y * lane */
    Kernel rescale;                       /* out = x + y * a */
    Kernel gather;                        /* out = a[b] */
    Kernel gather_far;                    /* the same, where most words are not in cache */
    Kernel follow;                        /* the same, where b never falls */
    Kernel stride;                        /* out = a[y * lane] */
    Kernel address[MOST_TERMS];           /* out = x + y * lane + terms; counts bad indices */
    Kernel count_equal;                   /* lanes with a == x */
    Kernel count_outside;                 /* lanes with a outside 0 .. x */
    Order (*order)(const Word *a, size_t count);
    Word (*total)(const Word *a, size_t count);
    Extremes (*extremes)(const Word *a, size_t count);
    /* Lists the lanes where a is zero, or where it is not. */
    void (*select)(Word *out, const Word *a, size_t count, bool nonzero);
    /* For a fork: each child's parent and index. `counts` has a stride of 0 or 1. */
    void (*spread)(Word *parents, Word *indices, const Word *counts, size_t stride, size_t count);
} Kernels;

extern const Kernels kernels_portable, kernels_avx2, kernels_avx512;

/* The best that the host has, or the lesser set that the variable PRAM_ISA names. */
const Kernels *choose_kernels(void);

#endif
