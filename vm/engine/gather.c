#include "vm/engine/gather.h"

#include "vm/engine/compute.h"

/* A guess from a few pairs of neighbours. */
static bool are_far_apart(const Word *at, size_t count) {
    enum { SAMPLES = 8, FAR = 256, MANY = 1 << 13 };
    size_t far = 0;
    for (size_t lane = 0; count >= MANY && lane + 1 < count; lane += count / SAMPLES + 1)
        far += at[lane] - at[lane + 1] >= FAR || at[lane + 1] - at[lane] >= FAR;
    return far > SAMPLES / 2;
}

static Column load_dense(Workshop *shop, const Word *words, const Column *at, size_t count) {
    Column result = column_new(shop, count);
    if (at->shape == SHAPE_AFFINE) {
        Job job = {.out = result.words, .a = words + at->base, .y = at->stride};
        run_kernel(shop, shop->kernels->stride, &job, count);
        return result;
    }
    Column cells = column_dense(shop, at, count);
    Job job = {.out = result.words, .a = words, .b = cells.words};
    bool far = are_far_apart(cells.words, count);
    run_kernel(shop, far ? shop->kernels->gather_far : shop->kernels->gather, &job, count);
    column_drop(shop, &cells);
    return result;
}

Column load_words(Workshop *shop, const Word *words, const Column *at, size_t count) {
    if (is_uniform(at))
        return uniform(words[at->base]);
    /* Where the first of many words is large, the attempt is spared. */
    if (is_halves(at) && (count < WIDE || word_magnitude(words[at->halves[0]]) <= MOST_HALF)) {
        Column result = column_for(shop, 0, count);
        if (keep_halves(shop, &result,
                        shop->kernels->gather_halves(result.halves, words, at->halves, count)))
            return result;
    }
    bool is_run = at->shape == SHAPE_AFFINE && at->stride == 1;
    Column result = is_run ? (Column){SHAPE_DENSE, .words = (Word *)words + at->base}
                           : load_dense(shop, words, at, count);
    /* A tile uses most of what it reads only once, which does not repay the halving. */
    if (at->shape == SHAPE_AFFINE && count < WIDE && shop->workers)
        column_halve(shop, &result, count);
    return is_borrowed(&result) ? column_copy(shop, &result, count) : result;
}

/* out[at] = values, where `at` is listed like `out`, and the values fit. */
static void scatter(Workshop *shop, void *out, const Column *at, const Column *values,
                    size_t count) {
    const LaneKernels *kernels = kernels_for(shop, at);
    if (is_uniform(values)) {
        kernels->scatter_word(&(Job){.out = out, .b = at->listed, .x = values->base}, 0, count);
        return;
    }
    Column listed = values->shape == at->shape
                        ? column_share(values)
                        : column_copy_for(shop, values, column_magnitude(at, count), count);
    kernels->scatter(&(Job){.out = out, .a = listed.listed, .b = at->listed}, 0, count);
    column_drop(shop, &listed);
}

void store_words(Workshop *shop, Word *words, const Column *at, const Column *values,
                 size_t count) {
    if (is_uniform(at)) {
        words[at->base] = column_at(values, count - 1);
    } else if (at->shape == SHAPE_AFFINE && at->stride == 1) {
        column_store(shop, words + at->base, values, count);
    } else if (is_halves(at) && is_halves(values)) {
        shop->kernels->scatter_halves(words, values->halves, at->halves, count);
    } else if (is_halves(at) && is_uniform(values)) {
        const Half *cell = at->halves;
        const Word value = values->base;
#pragma GCC unroll 4
        for (size_t lane = 0; lane < count; lane++)
            words[cell[lane]] = value;
    } else {
        Column cells = column_dense(shop, at, count);
        scatter(shop, words, &cells, values, count);
        column_drop(shop, &cells);
    }
}

void column_scatter(Workshop *shop, Column *column, size_t length, const Column *at,
                    const Column *values, size_t count) {
    uint64_t old = column_magnitude(column, length), new = column_magnitude(values, count);
    uint64_t magnitude = at->shape == SHAPE_DENSE ? UINT64_MAX : old > new ? old : new;
    bool halves = fits_halves(magnitude, length);
    if (!is_exclusive(column) || is_halves(column) != halves)
        column_set(shop, column, column_copy_for(shop, column, magnitude, length));
    forget_facts(column, length);
    if (!halves) {
        store_words(shop, column->words, at, values, count);
        return;
    }
    column->magnitude = (uint32_t)magnitude;
    Column lanes = column_listed(shop, at, count);
    scatter(shop, column->halves, &lanes, values, count);
    column_drop(shop, &lanes);
}

static Column gather_listed(Workshop *shop, const Column *column, const Column *at, size_t count) {
    if (at->shape == SHAPE_AFFINE && at->stride == 1 && (is_halves(column) || count >= WIDE)) {
        Column part = column_share(column);
        part.listed = is_halves(column) ? (void *)(part.halves + at->base) : part.words + at->base;
        return part;
    }
    if (!is_halves(column) && at->shape != SHAPE_DENSE)
        return load_words(shop, column->words, at, count);
    Column result;
    if (!is_halves(column)) {
        result = column_new(shop, count);
        Job job = {.out = result.words, .a = column->words, .b = at->words};
        bool close = (size_t)(at->words[count - 1] - at->words[0]) < 2 * count + 8;
        run_kernel(shop, close ? shop->kernels->lanes[0].follow : shop->kernels->gather, &job,
                   count);
        return result;
    }
    Column lanes = column_listed(shop, at, count);
    Column from = is_halves(&lanes) ? column_share(column)
                                    : column_copy(shop, column, (size_t)lanes.words[count - 1] + 1);
    result = column_gather(shop, &from, &lanes, count);
    column_drop(shop, &from);
    column_drop(shop, &lanes);
    return result;
}

Column column_gather(Workshop *shop, const Column *column, const Column *at, size_t count) {
    if (is_halves(column) && is_halves(at)) {
        Column result = column_for(shop, column->magnitude, count);
        Job job = {.out = result.halves, .a = column->halves, .b = at->halves};
        shop->kernels->lanes[1].follow(&job, 0, count);
        return result;
    }
    if (is_uniform(column))
        return *column;
    if (is_uniform(at))
        return uniform(column_at(column, (size_t)at->base));
    if (is_listed(column))
        return gather_listed(shop, column, at, count);
    if (column->shape == SHAPE_EDGE) {
        Column edge = uniform(column->stride);
        return column_compute(shop, column->base ? OP_LT : OP_GE, at, &edge, count, NULL);
    }
    if (at->shape == SHAPE_AFFINE)
        return affine(column_at(column, (size_t)at->base), WRAPPING(column->stride, *, at->stride));
    if (column->base == 0 && column->stride == 1)
        return column_share(at);
    Column result = column_for(
        shop, is_halves(at) ? column_magnitude(column, at->magnitude) : UINT64_MAX, count);
    Column lanes = is_halves(&result) ? column_share(at) : column_dense(shop, at, count);
    Job job = {.out = result.listed, .a = lanes.listed, .x = column->base, .y = column->stride};
    run_kernel(shop, kernels_for(shop, &result)->rescale, &job, count);
    column_drop(shop, &lanes);
    return result;
}
