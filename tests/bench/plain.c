#include "tests/bench/plain.h"

#include <string.h>

static void swap(Buffers *buffers) {
    *buffers = (Buffers){buffers->next, buffers->now};
}

void plain_prefix_sums(Buffers *sums, size_t n) {
    for (size_t k = 1; k < n; k *= 2) {
        const int64_t *restrict now = sums->now;
        int64_t *restrict next = sums->next;
        memcpy(next, now, k * sizeof *now);
        for (size_t i = k; i < n; i++)
            next[i] = now[i] + now[i - k];
        swap(sums);
    }
}

void plain_list_ranking(Buffers *successor, Buffers *rank, size_t n) {
    for (size_t k = 1; k < n; k *= 2) {
        for (size_t i = 0; i < n; i++) {
            int64_t target = successor->now[i];
            rank->next[i] = rank->now[i] + (target < 0 ? 0 : rank->now[target]);
            successor->next[i] = target < 0 ? target : successor->now[target];
        }
        swap(successor);
        swap(rank);
    }
}

int64_t plain_maximum(const int64_t *values, int64_t *beaten, size_t n) {
    memset(beaten, 0, n * sizeof *beaten);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            if (values[i] < values[j])
                beaten[i] = 1;
    int64_t best = 0;
    for (size_t i = 0; i < n; i++)
        if (!beaten[i])
            best = values[i];
    return best;
}

void plain_rank_sort(const int64_t *values, int64_t *sorted, size_t n) {
    for (size_t i = 0; i < n; i++) {
        size_t rank = 0;
        for (size_t j = 0; j < n; j++)
            rank += (values[j] < values[i]) | ((values[j] == values[i]) & (j < i));
        sorted[rank] = values[i];
    }
}

void plain_matrix_product(const int64_t *a, const int64_t *b, int64_t *c, size_t n) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            int64_t sum = 0;
            for (size_t k = 0; k < n; k++)
                sum += a[i * n + k] * b[k * n + j];
            c[i * n + j] = sum;
        }
    }
}

void plain_closure(Buffers *path, size_t n) {
    for (size_t span = 1; span < n; span *= 2) {
        const int64_t *restrict now = path->now;
        int64_t *restrict next = memcpy(path->next, now, n * n * sizeof *now);
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                for (size_t k = 0; k < n; k++)
                    if (now[i * n + k] && now[k * n + j])
                        next[i * n + j] = 1;
        swap(path);
    }
}
