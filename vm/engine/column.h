/* Columns: one word for each active processor, kept as a formula where there is one.
 *
 * Most words of most programs are small, so a column that lists its words keeps them as halves
 * where it can. It then carries a magnitude that none of them is above, from which a step knows
 * beforehand whether its results will be halves too.
 *
 * A column does not know its length. Functions borrow the columns that they take, and the caller
 * owns the column that they return, unless they say otherwise. */
#ifndef PRAM_COLUMN_H
#define PRAM_COLUMN_H

#include <stdalign.h>

#include "vm/engine/kernels.h"
#include "vm/host/threads.h"

enum {
    SIZE_CLASSES = 60,
    WIDE = 1024,           /* from this many lanes on, it pays to avoid a copy */
    FUSED_LANES = 1 << 15, /* narrower columns stay in the second-level cache, and can be halves */
    MOST_HALF = INT32_MAX,
    SHARED_LANES = 1 << 17, /* below this many, waking a thread costs more than it saves */
};

/* Room for 2^size_class + OVERRUN words, shared by the columns that refer to it. */
typedef struct Buffer {
    struct Buffer *next_free;
    unsigned references, size_class;
    /* What checks have found out about the first `count` words, so that an index is checked once
     * however many arrays it is used for. */
    size_t count;
    uint64_t most; /* no word is larger, as an unsigned number */
    bool distinct;
    alignas(64) Word words[];
} Buffer;

/* What columns are made with: free buffers, the kernels and the threads. */
typedef struct {
    Buffer *free[SIZE_CLASSES];
    const Kernels *kernels;
    Workers *workers;     /* NULL within a tile */
    uint64_t fresh_bytes; /* of buffers taken from the host, for whoever counts them */
} Workshop;

typedef enum {
    SHAPE_AFFINE,  /* base + stride * lane; a zeroed Column is the uniform 0 */
    SHAPE_EDGE,    /* `base` before lane `stride` and 1 - base from there: a compared affine */
    SHAPE_PENDING, /* the result of link `base` of a chain; see fusion.h */
    SHAPE_DENSE,   /* words[lane]; without an owner the words are borrowed from the PRAM's memory */
    SHAPE_HALVES,  /* halves[lane] */
} Shape;

typedef struct {
    Shape shape;
    uint32_t magnitude; /* of halves; at most MOST_HALF */
    union {
        struct {
            Word base, stride;
        };
        struct {
            union {
                Word *words;
                Half *halves;
                void *listed;
            };
            Buffer *owner;
        };
    };
} Column;

static inline Column affine(Word base, Word stride) {
    return (Column){.shape = SHAPE_AFFINE, .base = base, .stride = stride};
}

static inline Column uniform(Word value) {
    return affine(value, 0);
}

/* Each lane's own number. */
static inline Column lane_numbers(size_t count) {
    return affine(0, count > 1);
}

static inline bool is_uniform(const Column *column) {
    return column->shape == SHAPE_AFFINE && column->stride == 0;
}

static inline bool is_listed(const Column *column) {
    return column->shape >= SHAPE_DENSE;
}

static inline bool is_halves(const Column *column) {
    return column->shape == SHAPE_HALVES;
}

static inline bool is_borrowed(const Column *column) {
    return column->shape == SHAPE_DENSE && !column->owner;
}

/* Whether its words may be overwritten. */
static inline bool is_exclusive(const Column *column) {
    return is_listed(column) && column->owner && column->owner->references == 1;
}

static inline Word column_at(const Column *column, size_t lane) {
    if (is_listed(column))
        return is_halves(column) ? column->halves[lane] : column->words[lane];
    if (column->shape == SHAPE_EDGE)
        return (Word)lane < column->stride ? column->base : 1 - column->base;
    return WRAPPING(column->base, +, WRAPPING(column->stride, *, lane));
}

static inline uint64_t word_magnitude(Word word) {
    return word < 0 ? -(uint64_t)word : (uint64_t)word;
}

/* No word of the column is above this, nor below its negative. */
static inline uint64_t column_magnitude(const Column *column, size_t count) {
    if (is_halves(column))
        return column->magnitude;
    if (column->shape != SHAPE_AFFINE)
        return column->shape == SHAPE_EDGE ? 1 : UINT64_MAX;
    uint64_t base = word_magnitude(column->base), stride = word_magnitude(column->stride);
    return (base | stride | count) > MOST_HALF ? UINT64_MAX : base + stride * count;
}

static inline const LaneKernels *kernels_for(const Workshop *shop, const Column *listed) {
    return &shop->kernels->lanes[is_halves(listed)];
}

Buffer *buffer_allocate(Workshop *shop, unsigned size_class);

/* Returns all free buffers to the system. */
void workshop_trim(Workshop *shop);

/* Must be called when `count` words of an exclusive column are about to change. */
static inline void forget_facts(const Column *column, size_t count) {
    Buffer *buffer = column->owner;
    buffer->count = column->words == buffer->words ? count : 0;
    buffer->most = UINT64_MAX;
    buffer->distinct = false;
}

/* The buffer of a listed column that is the whole of it, and so can teach it facts; or NULL. */
static inline Buffer *whole_buffer(const Column *column, size_t count) {
    Buffer *buffer = column->owner;
    return buffer && buffer->words == column->words && buffer->count == count ? buffer : NULL;
}

static inline bool known_distinct(const Column *column) {
    return is_listed(column) && column->owner && column->owner->distinct;
}

static inline bool fits_halves(uint64_t magnitude, size_t count) {
    return magnitude <= MOST_HALF && count < FUSED_LANES;
}

/* A listed column for words of that magnitude, which are not yet set. */
static inline Column column_for(Workshop *shop, uint64_t magnitude, size_t count) {
    bool halves = fits_halves(magnitude, count);
    size_t last_word = (count - (count > 0)) >> halves;
    unsigned size_class = 64 - (unsigned)__builtin_clzll(last_word | 7);
    Buffer *buffer = shop->free[size_class];
    if (buffer)
        shop->free[size_class] = buffer->next_free;
    else
        buffer = buffer_allocate(shop, size_class);
    buffer->references = 1;
    Column column = {halves ? SHAPE_HALVES : SHAPE_DENSE, (uint32_t)magnitude,
                     .words = buffer->words, .owner = buffer};
    forget_facts(&column, count);
    return column;
}

/* The same for any words, so it is dense. */
static inline Column column_new(Workshop *shop, size_t count) {
    return column_for(shop, UINT64_MAX, count);
}

static inline Column column_share(const Column *column) {
    if (is_listed(column) && column->owner)
        column->owner->references++;
    return *column;
}

static inline void column_drop(Workshop *shop, const Column *column) {
    Buffer *buffer = is_listed(column) ? column->owner : NULL;
    if (buffer && --buffer->references == 0) {
        buffer->next_free = shop->free[buffer->size_class];
        shop->free[buffer->size_class] = buffer;
    }
}

/* Drops what `*column` holds and puts `value` there. */
static inline void column_set(Workshop *shop, Column *column, Column value) {
    column_drop(shop, column);
    *column = value;
}

static inline size_t run_kernel(Workshop *shop, Kernel kernel, const Job *job, size_t count) {
    return count < SHARED_LANES || !shop->workers ? kernel(job, 0, count)
                                                  : workers_run(shop->workers, kernel, job, count);
}

/* Writes the column's words to `out`. */
void column_store(Workshop *shop, Word *out, const Column *column, size_t count);

/* Sets the words of a listed column, which must be able to hold them. */
void column_fill(Workshop *shop, const Column *listed, const Column *column, size_t count);

/* An exclusive dense copy. */
Column column_copy(Workshop *shop, const Column *column, size_t count);

static inline Column column_dense(Workshop *shop, const Column *column, size_t count) {
    return column->shape == SHAPE_DENSE ? column_share(column) : column_copy(shop, column, count);
}

/* An exclusive copy, as column_for() would make it. */
Column column_copy_for(Workshop *shop, const Column *column, uint64_t magnitude, size_t count);

static inline Column column_listed(Workshop *shop, const Column *column, size_t count) {
    return is_listed(column)
               ? column_share(column)
               : column_copy_for(shop, column, column_magnitude(column, count), count);
}

/* Gives new halves the magnitude that a kernel has found, or drops them if that is too large. */
static inline bool keep_halves(Workshop *shop, Column *halves, uint64_t magnitude) {
    halves->magnitude = (uint32_t)magnitude;
    if (magnitude > MOST_HALF)
        column_drop(shop, halves);
    return magnitude <= MOST_HALF;
}

/* Makes a dense column one of halves, if it can be. */
void column_halve(Workshop *shop, Column *column, size_t count);

size_t column_count_equal(Workshop *shop, const Column *column, size_t count, Word value);

/* It wraps. */
Word column_total(Workshop *shop, const Column *column, size_t count);

/* The numbers of the `chosen` lanes where the column is zero, or where it is not. There is at least
 * one lane of each kind. */
Column column_select(Workshop *shop, const Column *column, size_t count, bool nonzero,
                     size_t chosen);

/* Of the counts of a fork or loop. The total is UINT64_MAX if it may be more. */
Extremes survey_counts(Workshop *shop, const Column *counts, size_t lanes);

/* Whether an affine column wraps around within `count` lanes. */
bool affine_wraps(const Column *column, size_t count);

/* Whether all words are within 0 .. most. */
bool column_within(Workshop *shop, const Column *column, size_t count, Word most);

#endif
