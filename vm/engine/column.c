#include "vm/engine/column.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/support/alloc.h"
#include "vm/host/memory.h"

enum { LARGE_CLASS = 22 };

static void free_class(Workshop *shop, unsigned size_class) {
    while (shop->free[size_class]) {
        Buffer *buffer = shop->free[size_class];
        shop->free[size_class] = buffer->next_free;
        free(buffer);
    }
}

void workshop_trim(Workshop *shop) {
    for (unsigned size_class = 0; size_class < SIZE_CLASSES; size_class++)
        free_class(shop, size_class);
}

Buffer *buffer_allocate(Workshop *shop, unsigned size_class) {
    /* Large buffers of other sizes would only add to the peak. */
    for (unsigned other = LARGE_CLASS; size_class >= LARGE_CLASS && other < SIZE_CLASSES; other++)
        free_class(shop, other);
    uint64_t bytes = sizeof(Buffer) + ((UINT64_C(1) << size_class) + OVERRUN) * sizeof(Word);
    if (bytes > PTRDIFF_MAX)
        out_of_memory();
    Buffer *buffer = host_allocate((size_t)bytes, alignof(Buffer));
    if (!buffer) {
        workshop_trim(shop);
        buffer = host_allocate((size_t)bytes, alignof(Buffer));
    }
    if (!buffer)
        out_of_memory();
    buffer->size_class = size_class;
    shop->fresh_bytes += bytes;
    return buffer;
}

static size_t copy_kernel(const Job *job, size_t from, size_t to) {
    memcpy(job->out + from, job->a + from, (to - from) * sizeof(Word));
    return 0;
}

void column_store(Workshop *shop, Word *out, const Column *column, size_t count) {
    if (column->shape == SHAPE_DENSE) {
        run_kernel(shop, copy_kernel, &(Job){.out = out, .a = column->words}, count);
    } else if (column->shape == SHAPE_AFFINE) {
        Job job = {.out = out, .x = column->base, .y = column->stride};
        run_kernel(shop, shop->kernels->ramp, &job, count);
    } else {
        size_t edge = (size_t)column->stride;
        run_kernel(shop, shop->kernels->ramp, &(Job){.out = out, .x = column->base}, edge);
        run_kernel(shop, shop->kernels->ramp, &(Job){.out = out + edge, .x = 1 - column->base},
                   count - edge);
    }
}

Column column_copy(Workshop *shop, const Column *column, size_t count) {
    Column copy = column_new(shop, count);
    column_store(shop, copy.words, column, count);
    return copy;
}

/* A guess from a few pairs of neighbours. */
static bool are_far_apart(const Word *at, size_t count) {
    enum { SAMPLES = 8, FAR = 256, MANY = 1 << 13 };
    size_t far = 0;
    for (size_t lane = 0; count >= MANY && lane + 1 < count; lane += count / SAMPLES + 1)
        far += at[lane] - at[lane + 1] >= FAR || at[lane + 1] - at[lane] >= FAR;
    return far > SAMPLES / 2;
}

Column load_words(Workshop *shop, const Word *words, const Column *at, size_t count) {
    if (is_uniform(at))
        return uniform(words[at->base]);
    Column result = column_new(shop, count);
    if (at->shape == SHAPE_DENSE) {
        Job job = {.out = result.words, .a = words, .b = at->words};
        bool far = are_far_apart(at->words, count);
        run_kernel(shop, far ? shop->kernels->gather_far : shop->kernels->gather, &job, count);
    } else {
        Job job = {.out = result.words, .a = words + at->base, .y = at->stride};
        run_kernel(shop, at->stride == 1 ? copy_kernel : shop->kernels->stride, &job, count);
    }
    return result;
}

void store_words(Workshop *shop, Word *words, const Column *at, const Column *values,
                 size_t count) {
    if (is_uniform(at)) {
        words[at->base] = column_at(values, count - 1);
        return;
    }
    if (at->shape == SHAPE_AFFINE && at->stride == 1) {
        column_store(shop, words + at->base, values, count);
        return;
    }
    Column cells = column_dense(shop, at, count);
    const Word *cell = cells.words;
    if (is_uniform(values)) {
        const Word value = values->base;
#pragma GCC unroll 4
        for (size_t lane = 0; lane < count; lane++)
            words[cell[lane]] = value;
    } else {
        Column dense = column_dense(shop, values, count);
        const Word *value = dense.words;
#pragma GCC unroll 4
        for (size_t lane = 0; lane < count; lane++)
            words[cell[lane]] = value[lane];
        column_drop(shop, &dense);
    }
    column_drop(shop, &cells);
}

Column column_gather(Workshop *shop, const Column *column, const Column *at, size_t count) {
    if (is_uniform(column))
        return *column;
    if (is_uniform(at))
        return uniform(column_at(column, (size_t)at->base));
    if (column->shape == SHAPE_DENSE && at->shape == SHAPE_DENSE) {
        Column result = column_new(shop, count);
        Job job = {.out = result.words, .a = column->words, .b = at->words};
        bool close = (size_t)(at->words[count - 1] - at->words[0]) < 2 * count + 8;
        run_kernel(shop, close ? shop->kernels->follow : shop->kernels->gather, &job, count);
        return result;
    }
    if (column->shape == SHAPE_DENSE) {
        if (count < WIDE || at->shape != SHAPE_AFFINE || at->stride != 1)
            return load_words(shop, column->words, at, count);
        Column part = column_share(column);
        part.words += at->base;
        return part;
    }
    if (column->shape == SHAPE_EDGE) {
        Column edge = uniform(column->stride);
        return column_compute(shop, column->base ? OP_LT : OP_GE, at, &edge, count, NULL);
    }
    if (at->shape == SHAPE_AFFINE)
        return affine(column_at(column, (size_t)at->base), WRAPPING(column->stride, *, at->stride));
    if (column->base == 0 && column->stride == 1)
        return column_share(at);
    Column result = column_new(shop, count);
    Job job = {.out = result.words, .a = at->words, .x = column->base, .y = column->stride};
    run_kernel(shop, shop->kernels->rescale, &job, count);
    return result;
}

size_t column_count_equal(Workshop *shop, const Column *column, size_t count, Word value) {
    if (is_uniform(column))
        return column->base == value ? count : 0;
    if (column->shape == SHAPE_EDGE) {
        size_t before = (size_t)column->stride;
        return value == column->base ? before : value == 1 - column->base ? count - before : 0;
    }
    Column dense = column_dense(shop, column, count);
    size_t equal =
        run_kernel(shop, shop->kernels->count_equal, &(Job){.a = dense.words, .x = value}, count);
    column_drop(shop, &dense);
    return equal;
}

Word column_total(Workshop *shop, const Column *column, size_t count) {
    if (is_uniform(column))
        return WRAPPING(column->base, *, count);
    Column dense = column_dense(shop, column, count);
    Word total = shop->kernels->total(dense.words, count);
    column_drop(shop, &dense);
    return total;
}

Column column_select(Workshop *shop, const Column *column, size_t count, bool nonzero,
                     size_t chosen) {
    if (column->shape == SHAPE_EDGE)
        return affine((column->base != 0) == nonzero ? 0 : column->stride, chosen > 1);
    Column dense = column_dense(shop, column, count), lanes = column_new(shop, chosen);
    shop->kernels->select(lanes.words, dense.words, count, nonzero);
    column_drop(shop, &dense);
    lanes.owner->most = count - 1;
    lanes.owner->distinct = true;
    if ((size_t)(lanes.words[chosen - 1] - lanes.words[0]) == chosen - 1)
        column_set(shop, &lanes, affine(lanes.words[0], chosen > 1));
    return lanes;
}

bool affine_wraps(const Column *column, size_t count) {
    Word last;
    return __builtin_mul_overflow(column->stride, count - 1, &last) ||
           __builtin_add_overflow(column->base, last, &last);
}

static bool dense_within(Workshop *shop, const Column *column, size_t count, Word most) {
    if (column->owner && column->owner->most <= (uint64_t)most)
        return true;
    if (run_kernel(shop, shop->kernels->count_outside, &(Job){.a = column->words, .x = most},
                   count))
        return false;
    if (whole_buffer(column, count))
        column->owner->most = (uint64_t)most;
    return true;
}

bool column_within(Workshop *shop, const Column *column, size_t count, Word most) {
    if (most < 0)
        return false;
    if (column->shape == SHAPE_DENSE)
        return dense_within(shop, column, count, most);
    return (column->shape == SHAPE_EDGE || !affine_wraps(column, count)) &&
           (uint64_t)column_at(column, 0) <= (uint64_t)most &&
           (uint64_t)column_at(column, count - 1) <= (uint64_t)most;
}
