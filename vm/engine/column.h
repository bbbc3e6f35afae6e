/* Columns: one word for each active processor, kept as a formula where there is one.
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
    WIDE = 1024,            /* from this many lanes on, it pays to avoid a copy */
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
    SHAPE_DENSE,   /* words[lane]; without an owner the words are borrowed from the PRAM's memory */
    SHAPE_EDGE,    /* `base` before lane `stride` and 1 - base from there: a compared affine */
    SHAPE_PENDING, /* the result of link `base` of a chain; see fusion.h */
} Shape;

typedef struct {
    Shape shape;
    union {
        struct {
            Word base, stride;
        };
        struct {
            Word *words;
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

static inline bool is_borrowed(const Column *column) {
    return column->shape == SHAPE_DENSE && !column->owner;
}

/* Whether its words may be overwritten. */
static inline bool is_exclusive(const Column *column) {
    return column->shape == SHAPE_DENSE && column->owner && column->owner->references == 1;
}

static inline Word column_at(const Column *column, size_t lane) {
    if (column->shape == SHAPE_DENSE)
        return column->words[lane];
    if (column->shape == SHAPE_EDGE)
        return (Word)lane < column->stride ? column->base : 1 - column->base;
    return WRAPPING(column->base, +, WRAPPING(column->stride, *, lane));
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

/* The buffer of a dense column that is the whole of it, and so can teach it facts; or NULL. */
static inline Buffer *whole_buffer(const Column *column, size_t count) {
    Buffer *buffer = column->owner;
    return buffer && buffer->words == column->words && buffer->count == count ? buffer : NULL;
}

static inline bool known_distinct(const Column *column) {
    return column->shape == SHAPE_DENSE && column->owner && column->owner->distinct;
}

/* A dense column whose words are not yet set. */
static inline Column column_new(Workshop *shop, size_t count) {
    unsigned size_class = count <= 8 ? 3 : 64 - (unsigned)__builtin_clzll(count - 1);
    Buffer *buffer = shop->free[size_class];
    if (buffer)
        shop->free[size_class] = buffer->next_free;
    else
        buffer = buffer_allocate(shop, size_class);
    buffer->references = 1;
    Column column = {.shape = SHAPE_DENSE, .words = buffer->words, .owner = buffer};
    forget_facts(&column, count);
    return column;
}

static inline Column column_share(const Column *column) {
    if (column->shape == SHAPE_DENSE && column->owner)
        column->owner->references++;
    return *column;
}

static inline void column_drop(Workshop *shop, const Column *column) {
    Buffer *buffer = column->shape == SHAPE_DENSE ? column->owner : NULL;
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

/* An exclusive dense copy. */
Column column_copy(Workshop *shop, const Column *column, size_t count);

static inline Column column_dense(Workshop *shop, const Column *column, size_t count) {
    return column->shape == SHAPE_DENSE ? column_share(column) : column_copy(shop, column, count);
}

/* words[at], for each of the `count` lanes of `at`. */
Column load_words(Workshop *shop, const Word *words, const Column *at, size_t count);

/* words[at] = values, in the order of the lanes. */
void store_words(Workshop *shop, Word *words, const Column *at, const Column *values, size_t count);

/* column[at], where `at` never falls, like every map between frames. */
Column column_gather(Workshop *shop, const Column *column, const Column *at, size_t count);

size_t column_count_equal(Workshop *shop, const Column *column, size_t count, Word value);

/* It wraps. */
Word column_total(Workshop *shop, const Column *column, size_t count);

/* The numbers of the `chosen` lanes where the column is zero, or where it is not. There is at least
 * one lane of each kind. */
Column column_select(Workshop *shop, const Column *column, size_t count, bool nonzero,
                     size_t chosen);

/* Whether an affine column wraps around within `count` lanes. */
bool affine_wraps(const Column *column, size_t count);

/* Whether all words are within 0 .. most. */
bool column_within(Workshop *shop, const Column *column, size_t count, Word most);

/* a op b, where no lane faults; for a unary op, `b` is `a`. The result may overwrite `spare`,
 * which is NULL or an operand that nobody needs any more. Defined in compute.c. */
Column column_compute(Workshop *shop, Opcode op, const Column *a, const Column *b, size_t count,
                      const Column *spare);

/* Its two halves. The first gives the result if that is a formula or an operand. The second gives
 * the kernel for operands that are dense or uniform, and sets Job.x for it. */
bool compute_without_kernel(Opcode op, const Column *a, const Column *b, size_t count,
                            Column *result);
Kernel choose_kernel(const Kernels *kernels, Opcode op, const Column *a, const Column *b, Word *x);

#endif
