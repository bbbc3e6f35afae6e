/* The LaneKernels. kernels.c includes this twice: LANE is the type of a lane, ULANE its unsigned
 * twin, LANE_BITS their width, and OF_LANE(name) a name for this copy. */

#define KERNEL(name) static size_t OF_LANE(name)(const Job *job, size_t from, size_t to)
#define VECTOR (VECTOR_BYTES / sizeof(LANE))

/* A loop over whole vectors needs no second loop for the rest, whose length is hard to predict.
 * The lanes past the end hold any words at all. */
#define PADDED(count) (((count) + VECTOR - 1) & ~(VECTOR - 1))

/* Fields are copied first, since the compiler cannot know that `out` does not point into the job.
 */
#define OPEN_JOB                                                                                   \
    LANE *out = job->out;                                                                          \
    const LANE *as = job->a, *bs = job->b, x = (LANE)job->x, y = (LANE)job->y;                     \
    (void)out, (void)as, (void)bs, (void)x, (void)y

static const ULANE OF_LANE(steps)[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
typedef ULANE OF_LANE(Vector)
    __attribute__((vector_size(VECTOR_BYTES), aligned(sizeof(LANE)), may_alias));
#define VECTOR_AT(lanes) (*(OF_LANE(Vector) *)(lanes))

#define MAP_KERNEL(name, exact, first, second, result)                                             \
    KERNEL(name) {                                                                                 \
        OPEN_JOB;                                                                                  \
        const size_t count = (exact) ? to - from : PADDED(to - from);                              \
        _Pragma("omp simd") for (size_t k = 0; k < count; k++) {                                   \
            const size_t i = from + k;                                                             \
            const LANE a = (first), b = (second);                                                  \
            (void)a, (void)b;                                                                      \
            out[i] = (LANE)(result);                                                               \
        }                                                                                          \
        return 0;                                                                                  \
    }

#define COUNT_KERNEL(name, condition)                                                              \
    KERNEL(name) {                                                                                 \
        OPEN_JOB;                                                                                  \
        const size_t whole = (to - from) & ~(VECTOR - 1);                                          \
        const ULANE rest = (ULANE)(to - from - whole);                                             \
        ULANE count = 0;                                                                           \
        _Pragma("omp simd reduction(+ : count)") for (size_t i = from; i < from + whole; i++)      \
            count += (ULANE)(condition);                                                           \
        _Pragma("omp simd reduction(+ : count)") for (ULANE k = 0; k < VECTOR; k++) {              \
            const size_t i = from + whole + (size_t)k;                                             \
            count += (ULANE)((condition) & (k < rest));                                            \
        }                                                                                          \
        return (size_t)count;                                                                      \
    }

/* A lane past the end must not divide. A shift must be a defined one there too, and one of a half
 * by more than 31 gives what one by 31 does. */
#define DIVIDES(op) ((op) == OP_DIV || (op) == OP_MOD)
#define SECOND(op, b)                                                                              \
    ((op) != OP_SHL && (op) != OP_SHR ? (b) : (ULANE)(b) < LANE_BITS ? (b) : LANE_BITS - 1)
#define BINARY(name, mnemonic, symbol, result)                                                     \
    MAP_KERNEL(columns_##name, DIVIDES(OP_##name), as[i], SECOND(OP_##name, bs[i]), result)        \
    MAP_KERNEL(column_word_##name, DIVIDES(OP_##name), as[i], SECOND(OP_##name, x), result)        \
    MAP_KERNEL(word_column_##name, DIVIDES(OP_##name), x, SECOND(OP_##name, bs[i]), result)
#define UNARY(name, mnemonic, symbol, result) MAP_KERNEL(columns_##name, false, as[i], 0, result)

BINARY_INSTRUCTIONS(BINARY)
UNARY_INSTRUCTIONS(UNARY)

MAP_KERNEL(rescale, false, as[i], 0, (ULANE)x + (ULANE)y * (ULANE)a)

COUNT_KERNEL(count_equal, as[i] == x)
COUNT_KERNEL(count_outside, (ULANE)as[i] > (ULANE)x)
COUNT_KERNEL(count_clashes, (bs[i] == bs[i + 1]) & (as[i] != as[i + 1]))

KERNEL(ramp) {
    OPEN_JOB;
    OF_LANE(Vector) values = (ULANE)x + (ULANE)y * (VECTOR_AT(OF_LANE(steps)) + (ULANE)from);
    for (; from + (LANE_BITS == 64 ? VECTOR : 1) <= to;
         from += VECTOR, values += (ULANE)y * (ULANE)VECTOR)
        VECTOR_AT(out + from) = values;
    for (; from < to; from++)
        out[from] = (LANE)((ULANE)x + (ULANE)y * (ULANE)from);
    return 0;
}

static inline bool OF_LANE(any)(const OF_LANE(Vector) * vector) {
#if defined(__AVX512F__)
    return _mm512_test_epi32_mask((__m512i)*vector, (__m512i)*vector) != 0;
#elif defined(__AVX2__)
    return !_mm256_testz_si256((__m256i)*vector, (__m256i)*vector);
#else
    ULANE bits = 0;
    for (size_t k = 0; k < VECTOR; k++)
        bits |= (*vector)[k];
    return bits != 0;
#endif
}

/* A vector of consecutive cells takes one store. */
KERNEL(scatter) {
    OPEN_JOB;
    for (; from + VECTOR <= to; from += VECTOR) {
        OF_LANE(Vector) gaps = VECTOR_AT(bs + from) - (ULANE)bs[from] - VECTOR_AT(OF_LANE(steps));
        if (!OF_LANE(any)(&gaps)) {
            VECTOR_AT(out + bs[from]) = VECTOR_AT(as + from);
            continue;
        }
#pragma GCC unroll 16
        for (size_t k = 0; k < VECTOR; k++)
            out[bs[from + k]] = as[from + k];
    }
    for (; from < to; from++)
        out[bs[from]] = as[from];
    return 0;
}

KERNEL(scatter_word) {
    OPEN_JOB;
#pragma GCC unroll 4
    for (size_t i = from; i < to; i++)
        out[bs[i]] = x;
    return 0;
}

#ifdef __AVX512F__
#define SIMD(name) JOINED(_mm512_##name##_epi, LANE_BITS)
#endif

/* The lanes of a vector mostly point into two adjacent ones, which a permutation can pick from. */
KERNEL(follow) {
    OPEN_JOB;
    while (from < to) {
        size_t end = to;
#ifdef __AVX512F__
        const LANE first = bs[from];
        end = from + 4 * VECTOR < to ? from + 4 * VECTOR : to;
        if (bs[end - 1] - first >= (LANE)(2 * VECTOR))
            end = from + VECTOR < to ? from + VECTOR : to;
        if (bs[end - 1] - first < (LANE)(2 * VECTOR)) {
            __m512i low = _mm512_loadu_si512(as + first);
            __m512i high = _mm512_loadu_si512(as + first + VECTOR);
            for (; from < end; from += VECTOR) {
                __m512i offsets = SIMD(sub)(_mm512_loadu_si512(bs + from), SIMD(set1)(first));
                _mm512_storeu_si512(out + from, SIMD(permutex2var)(low, offsets, high));
            }
        }
#endif
#pragma GCC unroll 4
        for (; from < end; from++)
            out[from] = as[bs[from]];
    }
    return 0;
}

static Order OF_LANE(order)(const void *a, size_t count) {
    enum { BLOCK = 256 }; /* of lanes, after each of which it may stop */
    LANE level = 0, falls = 0;
    for (size_t from = 0; from + 1 < count && !falls; from += BLOCK) {
        const LANE pairs = (LANE)(count - 1 - from < BLOCK ? count - 1 - from : BLOCK);
        const LANE lanes = (LANE)PADDED((size_t)pairs), *words = (const LANE *)a + from;
#pragma omp simd reduction(| : level, falls)
        for (LANE i = 0; i < lanes; i++) {
            level |= (words[i] == words[i + 1]) & (i < pairs);
            falls |= (words[i] > words[i + 1]) & (i < pairs);
        }
    }
    return falls ? UNORDERED : level ? NEVER_FALLING : RISING;
}

static Extremes OF_LANE(extremes)(const void *a, size_t count) {
    const LANE *words = a, end = (LANE)count, lanes = (LANE)PADDED(count), first = words[0];
    LANE least = first, most = first;
    uint64_t total = 0;
#pragma omp simd reduction(min : least) reduction(max : most) reduction(+ : total)
    for (LANE i = 0; i < lanes; i++) {
        const LANE any = words[i], word = i < end ? any : first;
        least = word < least ? word : least;
        most = word > most ? word : most;
        total += (ULANE)(((i < end) & (any > 0)) ? any : 0);
    }
    return (Extremes){least > 0 ? least : 0, most > 0 ? most : 0, total};
}

static inline __attribute__((always_inline)) size_t OF_LANE(address)(const Job *job, size_t from,
                                                                     size_t to, int count) {
    typedef OF_LANE(Vector) Vector;
    OPEN_JOB;
    AddressTerm terms[MOST_TERMS];
    for (int k = 0; k < count; k++)
        terms[k] = job->terms[k];
    Vector lanes = VECTOR_AT(OF_LANE(steps)) + (ULANE)from, ramp = (ULANE)x + (ULANE)y * lanes,
           bad = {0};
    for (size_t i = from; i < to; i += VECTOR, lanes += VECTOR, ramp += (ULANE)y * (ULANE)VECTOR) {
        Vector sum = ramp, outside = {0};
#pragma GCC unroll 3
        for (int k = 0; k < count; k++) {
            Vector index = VECTOR_AT((const LANE *)terms[k].index + i);
            sum += index * (ULANE)terms[k].scale;
            outside |= (Vector)(index >= (ULANE)terms[k].limit);
        }
        bad |= outside & (Vector)(lanes < (ULANE)to);
        VECTOR_AT(out + i) = sum;
    }
    return OF_LANE(any)(&bad);
}

KERNEL(address_1) {
    return OF_LANE(address)(job, from, to, 1);
}

KERNEL(address_2) {
    return OF_LANE(address)(job, from, to, 2);
}

KERNEL(address_3) {
    return OF_LANE(address)(job, from, to, 3);
}

static void OF_LANE(select)(void *chosen, const void *a, size_t count, bool nonzero) {
    LANE *out = chosen;
    const LANE *words = a;
#ifdef __AVX512F__
    __m512i lanes = _mm512_loadu_si512(OF_LANE(steps));
    /* What it lists past the last lane falls into the overrun. */
    for (size_t i = 0; i < count; i += VECTOR) {
        __m512i vector = _mm512_loadu_si512(words + i);
        LANE_MASK mask = JOINED(SIMD(test), _mask)(vector, vector);
        mask = nonzero ? mask : (LANE_MASK)~mask;
        _mm512_storeu_si512(out, SIMD(maskz_compress)(mask, lanes));
        out += __builtin_popcount(mask);
        lanes = SIMD(add)(lanes, SIMD(set1)(VECTOR));
    }
#else
    for (size_t i = 0; i < count; i++) {
        *out = (LANE)i;
        out += (words[i] != 0) == nonzero;
    }
#endif
}

/* Families of fewer than VECTOR children, all of one size, share vectors. */
static void OF_LANE(spread_evenly)(LANE *parents, LANE *indices, ULANE each, size_t total) {
    const ULANE families = (ULANE)VECTOR / each, rest = (ULANE)VECTOR % each;
    /* This divides numbers below 16 exactly. */
    OF_LANE(Vector) parent = VECTOR_AT(OF_LANE(steps)) * (256 / each + 1) >> 8;
    OF_LANE(Vector) index = VECTOR_AT(OF_LANE(steps)) - parent * each;
    for (size_t i = 0; i < total; i += VECTOR) {
        VECTOR_AT(parents + i) = parent;
        VECTOR_AT(indices + i) = index;
        OF_LANE(Vector) over = (OF_LANE(Vector))(index + rest >= each); /* -1 or 0 */
        parent += families - over;
        index += rest - (over & each);
    }
}

static void OF_LANE(spread)(void *ups, void *numbers, const void *counts, Word each, size_t count) {
    LANE *parents = ups, *indices = numbers;
    if (!counts && each < (Word)VECTOR) {
        OF_LANE(spread_evenly)(parents, indices, (ULANE)each, count * (size_t)each);
        return;
    }
    for (size_t parent = 0; parent < count; parent++) {
        LANE children = counts ? ((const LANE *)counts)[parent] : (LANE)each, done = 0;
        do {
            VECTOR_AT(parents + done) = (OF_LANE(Vector)){0} + (ULANE)parent;
            VECTOR_AT(indices + done) = VECTOR_AT(OF_LANE(steps)) + (ULANE)done;
            done += (LANE)VECTOR;
        } while (done < children);
        parents += children > 0 ? children : 0;
        indices += children > 0 ? children : 0;
    }
}

#undef LANE
#undef ULANE
#undef LANE_BITS
#undef LANE_MASK
#undef OF_LANE
