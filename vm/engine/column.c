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
    memcpy((Word *)job->out + from, (const Word *)job->a + from, (to - from) * sizeof(Word));
    return 0;
}

void column_fill(Workshop *shop, const Column *listed, const Column *column, size_t count) {
    Kernel ramp = kernels_for(shop, listed)->ramp;
    Job job = {.out = listed->listed, .x = column->base};
    if (column->shape == SHAPE_AFFINE) {
        job.y = column->stride;
        run_kernel(shop, ramp, &job, count);
    } else if (column->shape == SHAPE_EDGE) {
        size_t edge = (size_t)column->stride;
        run_kernel(shop, ramp, &job, edge);
        job.out = is_halves(listed) ? (void *)(listed->halves + edge) : listed->words + edge;
        job.x = 1 - column->base;
        run_kernel(shop, ramp, &job, count - edge);
    } else if (is_halves(listed)) {
        memcpy(listed->halves, column->halves, count * sizeof(Half));
    } else if (is_halves(column)) {
        shop->kernels->widen(listed->words, column->halves, count);
    } else {
        job.a = column->words;
        run_kernel(shop, copy_kernel, &job, count);
    }
}

void column_store(Workshop *shop, Word *out, const Column *column, size_t count) {
    column_fill(shop, &(Column){SHAPE_DENSE, .words = out}, column, count);
}

Column column_copy_for(Workshop *shop, const Column *column, uint64_t magnitude, size_t count) {
    Column copy = column_for(shop, magnitude, count);
    column_fill(shop, &copy, column, count);
    return copy;
}

Column column_copy(Workshop *shop, const Column *column, size_t count) {
    return column_copy_for(shop, column, UINT64_MAX, count);
}

void column_halve(Workshop *shop, Column *column, size_t count) {
    if (column->shape != SHAPE_DENSE || !fits_halves(word_magnitude(column->words[0]), count))
        return;
    Column halves = column_for(shop, 0, count);
    if (keep_halves(shop, &halves, shop->kernels->halve(halves.halves, column->words, count)))
        column_set(shop, column, halves);
}

size_t column_count_equal(Workshop *shop, const Column *column, size_t count, Word value) {
    if (is_uniform(column))
        return column->base == value ? count : 0;
    if (column->shape == SHAPE_EDGE) {
        size_t before = (size_t)column->stride;
        return value == column->base ? before : value == 1 - column->base ? count - before : 0;
    }
    if (word_magnitude(value) > column_magnitude(column, count))
        return 0;
    Column listed = column_listed(shop, column, count);
    size_t equal = run_kernel(shop, kernels_for(shop, &listed)->count_equal,
                              &(Job){.a = listed.listed, .x = value}, count);
    column_drop(shop, &listed);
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
    Column listed = column_listed(shop, column, count);
    Column lanes = column_for(shop, is_halves(&listed) ? count - 1 : UINT64_MAX, chosen);
    kernels_for(shop, &listed)->select(lanes.listed, listed.listed, count, nonzero);
    column_drop(shop, &listed);
    Word first = column_at(&lanes, 0);
    if ((size_t)(column_at(&lanes, chosen - 1) - first) == chosen - 1) {
        column_drop(shop, &lanes);
        return affine(first, chosen > 1);
    }
    column_halve(shop, &lanes, chosen);
    lanes.owner->most = count - 1;
    lanes.owner->distinct = true;
    return lanes;
}

Extremes survey_counts(Workshop *shop, const Column *counts, size_t lanes) {
    Word each = is_uniform(counts) && counts->base > 0 ? counts->base : 0;
    Extremes found = {each, each, (uint64_t)each * lanes};
    if (!is_uniform(counts)) {
        Column listed = column_listed(shop, counts, lanes);
        found = kernels_for(shop, &listed)->extremes(listed.listed, lanes);
        column_drop(shop, &listed);
    }
    uint64_t most_total;
    if (__builtin_mul_overflow((uint64_t)found.most, lanes, &most_total))
        found.total = UINT64_MAX;
    return found;
}

bool affine_wraps(const Column *column, size_t count) {
    Word last;
    return __builtin_mul_overflow(column->stride, count - 1, &last) ||
           __builtin_add_overflow(column->base, last, &last);
}

static bool listed_within(Workshop *shop, const Column *column, size_t count, Word most) {
    if (column->owner && column->owner->most <= (uint64_t)most)
        return true;
    if (is_halves(column) && most > MOST_HALF)
        most = MOST_HALF;
    if (run_kernel(shop, kernels_for(shop, column)->count_outside,
                   &(Job){.a = column->listed, .x = most}, count))
        return false;
    if (whole_buffer(column, count))
        column->owner->most = (uint64_t)most;
    return true;
}

bool column_within(Workshop *shop, const Column *column, size_t count, Word most) {
    if (most < 0)
        return false;
    if (is_listed(column))
        return listed_within(shop, column, count, most);
    return (column->shape == SHAPE_EDGE || !affine_wraps(column, count)) &&
           (uint64_t)column_at(column, 0) <= (uint64_t)most &&
           (uint64_t)column_at(column, count - 1) <= (uint64_t)most;
}
