#include "vm/engine/kernels.h"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

#ifndef KERNEL_SET
#define KERNEL_SET portable
#endif

typedef Word Words __attribute__((vector_size(8 * sizeof(Word)), aligned(8), may_alias));

#define KERNEL(name) static size_t name(const Job *job, size_t from, size_t to)

/* A loop over whole vectors needs no second loop for the rest, whose length is hard to predict.
 * The lanes past the end hold any words at all. */
static inline size_t padded(size_t count) {
    return (count + 7) & ~(size_t)7;
}

/* Fields are copied first, since the compiler cannot know that `out` does not point into the job.
 */
#define MAP_KERNEL(name, exact, first, second, result)                                             \
    KERNEL(name) {                                                                                 \
        const Job j = *job;                                                                        \
        const size_t count = (exact) ? to - from : padded(to - from);                              \
        _Pragma("omp simd") for (size_t k = 0; k < count; k++) {                                   \
            const size_t i = from + k;                                                             \
            const Word a = (first), b = (second);                                                  \
            (void)a, (void)b;                                                                      \
            j.out[i] = result;                                                                     \
        }                                                                                          \
        return 0;                                                                                  \
    }

#define COUNT_KERNEL(name, condition)                                                              \
    KERNEL(name) {                                                                                 \
        const Job j = *job;                                                                        \
        size_t count = 0, whole = (to - from) & ~(size_t)7;                                        \
        for (size_t k = 0, i = from; k < whole; k++, i++)                                          \
            count += (condition);                                                                  \
        _Pragma("omp simd reduction(+ : count)") for (size_t k = 0; k < 8; k++) {                  \
            const size_t i = from + whole + k;                                                     \
            count += (size_t)((condition) & (i < to));                                             \
        }                                                                                          \
        return count;                                                                              \
    }

/* A lane past the end must not divide, and its shift must be a defined one. */
#define DIVIDES(op) ((op) == OP_DIV || (op) == OP_MOD)
#define SECOND(op, b) ((op) == OP_SHL || (op) == OP_SHR ? (b)&63 : (b))
#define BINARY(name, mnemonic, symbol, result)                                                     \
    MAP_KERNEL(columns_##name, DIVIDES(OP_##name), j.a[i], SECOND(OP_##name, j.b[i]), result)      \
    MAP_KERNEL(column_word_##name, DIVIDES(OP_##name), j.a[i], j.x, result)                        \
    MAP_KERNEL(word_column_##name, DIVIDES(OP_##name), j.x, SECOND(OP_##name, j.b[i]), result)
#define UNARY(name, mnemonic, symbol, result) MAP_KERNEL(columns_##name, false, j.a[i], 0, result)

BINARY_INSTRUCTIONS(BINARY)
UNARY_INSTRUCTIONS(UNARY)

MAP_KERNEL(rescale, false, j.a[i], 0, WRAPPING(j.x, +, WRAPPING(j.y, *, a)))
MAP_KERNEL(stride, true, j.y *(Word)i, 0, j.a[a])

COUNT_KERNEL(count_equal, j.a[i] == j.x)
COUNT_KERNEL(count_outside, (uint64_t)j.a[i] > (uint64_t)j.x)

KERNEL(ramp) {
    const Job j = *job;
    Word value = WRAPPING(j.x, +, WRAPPING(j.y, *, from));
    for (size_t i = from; i < to; i++, value = WRAPPING(value, +, j.y))
        j.out[i] = value;
    return 0;
}

/* Plain loads beat the host's own instruction for this. With one store for eight of them, and some
 * words asked for early, more of them can wait for memory at once. */
KERNEL(gather) {
    enum { AHEAD = 128 };
    const Job j = *job;
    size_t i = from;
    for (; i + 8 <= to; i += 8) {
        const Word *a = j.a, *b = j.b + i;
        if (i + AHEAD + 8 <= to) {
            __builtin_prefetch(&a[b[AHEAD]]);
            __builtin_prefetch(&a[b[AHEAD + 4]]);
        }
        *(Words *)(j.out + i) =
            (Words){a[b[0]], a[b[1]], a[b[2]], a[b[3]], a[b[4]], a[b[5]], a[b[6]], a[b[7]]};
    }
    for (; i < to; i++)
        j.out[i] = j.a[j.b[i]];
    return 0;
}

/* The second-level cache can wait for many more lines at once than the first. */
KERNEL(gather_far) {
    enum { AHEAD = 256 };
    const Job j = *job;
#pragma GCC unroll 4
    for (; from + AHEAD < to; from++) {
        __builtin_prefetch(&j.a[j.b[from + AHEAD]], 0, 2);
        j.out[from] = j.a[j.b[from]];
    }
    return gather(job, from, to);
}

/* Many lanes of a map mostly point into sixteen adjacent words, which one permutation can pick
 * from. */
KERNEL(follow) {
#ifdef __AVX512F__
    const Job j = *job;
    for (size_t end; from < to; from = end) {
        Word first = j.b[from];
        end = from + 32 < to ? from + 32 : to;
        if (j.b[end - 1] - first >= 16)
            end = from + 8 < to ? from + 8 : to;
        if (j.b[end - 1] - first >= 16) {
            for (size_t i = from; i < end; i++)
                j.out[i] = j.a[j.b[i]];
            continue;
        }
        __m512i low = _mm512_loadu_si512(j.a + first), high = _mm512_loadu_si512(j.a + first + 8);
        for (size_t i = from; i < end; i += 8) {
            __m512i offsets =
                _mm512_sub_epi64(_mm512_loadu_si512(j.b + i), _mm512_set1_epi64(first));
            _mm512_storeu_si512(j.out + i, _mm512_permutex2var_epi64(low, offsets, high));
        }
    }
    return 0;
#else
    return gather(job, from, to);
#endif
}

static Order order(const Word *a, size_t count) {
    enum { BLOCK = 256 }; /* of lanes, after each of which it may stop */
    Word level = 0, falls = 0;
    for (size_t from = 0; from + 1 < count && !falls; from += BLOCK) {
        const size_t pairs = count - 1 - from < BLOCK ? count - 1 - from : BLOCK;
        const size_t lanes = padded(pairs);
        const Word *words = a + from;
#pragma omp simd reduction(| : level, falls)
        for (size_t i = 0; i < lanes; i++) {
            level |= (words[i] == words[i + 1]) & (i < pairs);
            falls |= (words[i] > words[i + 1]) & (i < pairs);
        }
    }
    return falls ? UNORDERED : level ? NEVER_FALLING : RISING;
}

static Word total(const Word *a, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (uint64_t)a[i];
    return (Word)sum;
}

static Extremes extremes(const Word *a, size_t count) {
    Word least = INT64_MAX, most = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        Word word = a[i] > 0 ? a[i] : 0;
        least = word < least ? word : least;
        most = word > most ? word : most;
        total += (uint64_t)word;
    }
    return (Extremes){least, most, total};
}

static inline __attribute__((always_inline)) size_t address(const Job *job, size_t from, size_t to,
                                                            int count) {
    const Job j = *job;
    const AddressTerm first = j.terms[0], second = j.terms[count > 1], third = j.terms[count - 1];
    const size_t lanes = padded(to - from);
    size_t bad = 0;
#pragma omp simd reduction(+ : bad)
    for (size_t k = 0; k < lanes; k++) {
        const size_t i = from + k;
        uint64_t a = (uint64_t)first.index[i], b = (uint64_t)second.index[i];
        uint64_t c = (uint64_t)third.index[i];
        uint64_t sum = (uint64_t)j.x + (uint64_t)j.y * i + a * (uint64_t)first.scale;
        sum += count > 1 ? b * (uint64_t)second.scale : 0;
        sum += count > 2 ? c * (uint64_t)third.scale : 0;
        bad += (size_t)(((a >= first.limit) | (b >= second.limit) | (c >= third.limit)) & (i < to));
        j.out[i] = (Word)sum;
    }
    return bad;
}

KERNEL(address_1) {
    return address(job, from, to, 1);
}

KERNEL(address_2) {
    return address(job, from, to, 2);
}

KERNEL(address_3) {
    return address(job, from, to, 3);
}

static void select_lanes(Word *out, const Word *a, size_t count, bool nonzero) {
#ifdef __AVX512F__
    __m512i lanes = _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0);
    /* What it lists past the last lane falls into the overrun. */
    for (size_t i = 0; i < count; i += 8) {
        __m512i words = _mm512_loadu_si512(a + i);
        __mmask8 chosen = _mm512_test_epi64_mask(words, words) ^ (nonzero ? 0 : 0xFF);
        _mm512_storeu_si512(out, _mm512_maskz_compress_epi64(chosen, lanes));
        out += __builtin_popcount(chosen);
        lanes = _mm512_add_epi64(lanes, _mm512_set1_epi64(8));
    }
#else
    for (size_t i = 0; i < count; i++) {
        *out = (Word)i;
        out += (a[i] != 0) == nonzero;
    }
#endif
}

static void spread(Word *parents, Word *indices, const Word *counts, size_t step, size_t count) {
    const Words steps = {0, 1, 2, 3, 4, 5, 6, 7};
    for (size_t parent = 0; parent < count; parent++) {
        Word children = counts[parent * step], done = 0;
        do {
            *(Words *)(parents + done) = (Words){0} + (Word)parent;
            *(Words *)(indices + done) = steps + done;
            done += 8;
        } while (done < children);
        parents += children > 0 ? children : 0;
        indices += children > 0 ? children : 0;
    }
}

#define COLUMNS(name, ...) [OP_##name] = columns_##name,
#define COLUMN_WORD(name, ...) [OP_##name] = column_word_##name,
#define WORD_COLUMN(name, ...) [OP_##name] = word_column_##name,
#define TABLE_NAMED(set) const Kernels kernels_##set
#define TABLE(set) TABLE_NAMED(set)
#define QUOTED(set) #set
#define NAME(set) QUOTED(set)

TABLE(KERNEL_SET) = {
    .name = NAME(KERNEL_SET),
    .columns = {BINARY_INSTRUCTIONS(COLUMNS) UNARY_INSTRUCTIONS(COLUMNS)},
    .column_word = {BINARY_INSTRUCTIONS(COLUMN_WORD)},
    .word_column = {BINARY_INSTRUCTIONS(WORD_COLUMN)},
    .ramp = ramp,
    .rescale = rescale,
    .gather = gather,
    .gather_far = gather_far,
    .follow = follow,
    .total = total,
    .extremes = extremes,
    .stride = stride,
    .address = {address_1, address_2, address_3},
    .count_equal = count_equal,
    .count_outside = count_outside,
    .order = order,
    .select = select_lanes,
    .spread = spread,
};
