#include "vm/engine/kernels.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

#ifndef KERNEL_SET
#define KERNEL_SET portable
#endif

#if defined(__AVX512F__)
enum { VECTOR_BYTES = 64 };
#elif defined(__AVX2__)
enum { VECTOR_BYTES = 32 };
#else
enum { VECTOR_BYTES = 16 };
#endif

#define PASTED(a, b) a##b
#define JOINED(a, b) PASTED(a, b)

#define LANE Word
#define ULANE uint64_t
#define LANE_BITS 64
#define LANE_MASK uint8_t
#define OF_LANE(name) words_##name
#include "vm/engine/lane-kernels.h"

#define LANE Half
#define ULANE uint32_t
#define LANE_BITS 32
#define LANE_MASK uint16_t
#define OF_LANE(name) halves_##name
#include "vm/engine/lane-kernels.h"

typedef Word Words __attribute__((vector_size(8 * sizeof(Word)), aligned(8), may_alias));
typedef Half Halves __attribute__((vector_size(8 * sizeof(Half)), aligned(4), may_alias));

#define EIGHT(a, b)                                                                                \
    ((Words){(a)[(b)[0]], (a)[(b)[1]], (a)[(b)[2]], (a)[(b)[3]], (a)[(b)[4]], (a)[(b)[5]],         \
             (a)[(b)[6]], (a)[(b)[7]]})

/* Plain loads beat the host's own instruction for this. With one store for eight of them, and some
 * words asked for early, more of them can wait for memory at once. */
static size_t gather(const Job *job, size_t from, size_t to) {
    enum { AHEAD = 128 };
    Word *out = job->out;
    const Word *a = job->a, *at = job->b;
    for (; from + 8 <= to; from += 8) {
        const Word *b = at + from;
        if (from + AHEAD + 8 <= to) {
            __builtin_prefetch(&a[b[AHEAD]]);
            __builtin_prefetch(&a[b[AHEAD + 4]]);
        }
        *(Words *)(out + from) = EIGHT(a, b);
    }
    for (; from < to; from++)
        out[from] = a[at[from]];
    return 0;
}

/* Every word is asked for early. So are the columns, whose lines would queue behind the words. */
static size_t gather_far(const Job *job, size_t from, size_t to) {
    enum { AHEAD = 64, COLUMNS_AHEAD = 320 };
    Word *out = job->out;
    const Word *a = job->a, *at = job->b;
    for (; from + COLUMNS_AHEAD < to; from += 8) {
        const Word *b = at + from;
        __builtin_prefetch(b + COLUMNS_AHEAD);
        __builtin_prefetch(out + from + COLUMNS_AHEAD, 1);
#pragma GCC unroll 8
        for (size_t k = 0; k < 8; k++)
            __builtin_prefetch(&a[b[AHEAD + k]]);
        *(Words *)(out + from) = EIGHT(a, b);
    }
    return gather(job, from, to);
}

static size_t stride(const Job *job, size_t from, size_t to) {
    Word *out = job->out;
    const Word *a = job->a, step = job->y;
#pragma omp simd
    for (size_t i = from; i < to; i++)
        out[i] = a[step * (Word)i];
    return 0;
}

static Word total(const Word *a, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (uint64_t)a[i];
    return (Word)sum;
}

static void widen(Word *out, const Half *a, size_t count) {
    for (size_t i = 0; i < count; i++)
        out[i] = a[i];
}

/* One less than the magnitude of a negative word, or a word that is not negative. */
#define FOLDED(word) ((word) ^ ((word) >> 63))

static uint64_t halve(Half *out, const Word *a, size_t count) {
    const size_t lanes = (count + 15) & ~(size_t)15;
    Word bits = 0;
#pragma omp simd reduction(| : bits)
    for (size_t i = 0; i < lanes; i++) {
        const Word word = a[i];
        bits |= i < count ? FOLDED(word) : 0;
        out[i] = (Half)word;
    }
    return (uint64_t)bits + 1;
}

static uint64_t gather_halves(Half *out, const Word *a, const Half *at, size_t count) {
    enum { AHEAD = 128 };
    Words all = {0};
    Word bits = 0;
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const uint32_t *b = (const uint32_t *)at + i;
        if (i + AHEAD + 8 <= count) {
            __builtin_prefetch(&a[b[AHEAD]]);
            __builtin_prefetch(&a[b[AHEAD + 4]]);
        }
        Words words = EIGHT(a, b);
        all |= FOLDED(words);
        *(Halves *)(out + i) = __builtin_convertvector(words, Halves);
    }
    for (; i < count; i++) {
        bits |= FOLDED(a[at[i]]);
        out[i] = (Half)a[at[i]];
    }
    for (int k = 0; k < 8; k++)
        bits |= all[k];
    return (uint64_t)bits + 1;
}

static inline bool is_zero(const Halves *vector) {
#ifdef __AVX2__
    return _mm256_testz_si256((__m256i)*vector, (__m256i)*vector);
#else
    Half bits = 0;
    for (int k = 0; k < 8; k++)
        bits |= (*vector)[k];
    return bits == 0;
#endif
}

/* Consecutive cells take one store for eight, so that more of them can wait for memory at once. */
static void scatter_halves(Word *out, const Half *a, const Half *at, size_t count) {
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const Half *b = at + i;
        Halves gaps = *(const Halves *)b - b[0] - *(const Halves *)halves_steps;
        if (is_zero(&gaps)) {
            *(Words *)(out + b[0]) = __builtin_convertvector(*(const Halves *)(a + i), Words);
            continue;
        }
#pragma GCC unroll 8
        for (size_t k = 0; k < 8; k++)
            out[b[k]] = a[i + k];
    }
    for (; i < count; i++)
        out[at[i]] = a[i];
}

#define COLUMNS(name, ...) [OP_##name] = OF_LANE(columns_##name),
#define COLUMN_WORD(name, ...) [OP_##name] = OF_LANE(column_word_##name),
#define WORD_COLUMN(name, ...) [OP_##name] = OF_LANE(word_column_##name),
#define LANE_KERNELS                                                                               \
    {                                                                                              \
        .columns = {BINARY_INSTRUCTIONS(COLUMNS) UNARY_INSTRUCTIONS(COLUMNS)},                     \
        .column_word = {BINARY_INSTRUCTIONS(COLUMN_WORD)},                                         \
        .word_column = {BINARY_INSTRUCTIONS(WORD_COLUMN)}, .ramp = OF_LANE(ramp),                  \
        .rescale = OF_LANE(rescale), .follow = OF_LANE(follow), .scatter = OF_LANE(scatter),       \
        .scatter_word = OF_LANE(scatter_word),                                                     \
        .address = {OF_LANE(address_1), OF_LANE(address_2), OF_LANE(address_3)},                   \
        .count_equal = OF_LANE(count_equal), .count_outside = OF_LANE(count_outside),              \
        .count_clashes = OF_LANE(count_clashes), .order = OF_LANE(order),                          \
        .extremes = OF_LANE(extremes), .select = OF_LANE(select), .spread = OF_LANE(spread),       \
    }
#define QUOTED(set) #set
#define NAME(set) QUOTED(set)

const Kernels JOINED(kernels_, KERNEL_SET) = {
    .name = NAME(KERNEL_SET),
#define OF_LANE(name) words_##name
    .lanes[0] = LANE_KERNELS,
#undef OF_LANE
#define OF_LANE(name) halves_##name
    .lanes[1] = LANE_KERNELS,
    .gather = gather,
    .gather_far = gather_far,
    .stride = stride,
    .total = total,
    .widen = widen,
    .halve = halve,
    .gather_halves = gather_halves,
    .scatter_halves = scatter_halves,
};
