/* The benchmark's algorithms in plain C, unchecked and compiled with -O3. Each keeps a second array
 * for the new values of a round, as a synchronous step needs, and may swap the two. */
#ifndef PRAM_BENCH_PLAIN_H
#define PRAM_BENCH_PLAIN_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    int64_t *now, *next;
} Buffers;

void plain_prefix_sums(Buffers *sums, size_t n);
void plain_list_ranking(Buffers *successor, Buffers *rank, size_t n);
int64_t plain_maximum(const int64_t *values, int64_t *beaten, size_t n);
void plain_rank_sort(const int64_t *values, int64_t *sorted, size_t n);
/* These two go through i, j and k in the order of the programs' forks. */
void plain_matrix_product(const int64_t *a, const int64_t *b, int64_t *c, size_t n);
void plain_closure(Buffers *path, size_t n);

#endif
