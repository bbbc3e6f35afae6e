#include "vm/engine/compute.h"

/* An ordering of two affine columns changes at most once, so a search finds where. */
static Column compare_affine(Opcode op, const Column *a, const Column *b, size_t count) {
    Word first = arithmetic(op, a->base, b->base);
    size_t low = 1, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (arithmetic(op, column_at(a, middle), column_at(b, middle)) == first)
            low = middle + 1;
        else
            high = middle;
    }
    return low == count ? uniform(first)
                        : (Column){.shape = SHAPE_EDGE, .base = first, .stride = (Word)low};
}

static bool compute_affine(Opcode op, const Column *a, const Column *b, size_t count,
                           Column *result) {
    if (op == OP_ADD || op == OP_SUB || op == OP_NEG)
        *result = affine(arithmetic(op, a->base, b->base), arithmetic(op, a->stride, b->stride));
    else if ((op == OP_MUL || op == OP_SHL) && !b->stride)
        *result = affine(arithmetic(op, a->base, b->base), arithmetic(op, a->stride, b->base));
    else if (op == OP_MUL && !a->stride)
        *result = affine(WRAPPING(a->base, *, b->base), WRAPPING(a->base, *, b->stride));
    else if (op >= OP_LT && op <= OP_GE && count >= WIDE && !affine_wraps(a, count) &&
             !affine_wraps(b, count))
        *result = compare_affine(op, a, b, count);
    else
        return false;
    return true;
}

bool compute_without_kernel(Opcode op, const Column *a, const Column *b, size_t count,
                            Column *result) {
    if (is_uniform(a) && is_uniform(b))
        *result = uniform(arithmetic(op, a->base, b->base));
    else if (is_uniform(b) && is_identity(op, b->base))
        *result = column_share(a);
    else
        return a->shape == SHAPE_AFFINE && b->shape == SHAPE_AFFINE &&
               compute_affine(op, a, b, count, result);
    return true;
}

/* Lists the operands that are not listed as the result is: where the result will go, if it can. */
static void compute_listing(Workshop *shop, Kernel kernel, Job *job, const Column *result,
                            const Column *a, const Column *b, size_t count) {
    Column second = uniform(0);
    bool taken = (is_listed(a) && a->listed == result->listed) ||
                 (is_listed(b) && b->listed == result->listed);
    for (const Column *operand = a; operand; operand = operand == b ? NULL : b) {
        if (operand->shape == result->shape || is_uniform(operand))
            continue;
        if (taken)
            second = column_for(shop, column_magnitude(result, count), count);
        const Column *listed = taken ? &second : result;
        column_fill(shop, listed, operand, count);
        job->a = operand == a ? listed->listed : job->a;
        job->b = operand == b ? listed->listed : job->b;
        taken = true;
    }
    run_kernel(shop, kernel, job, count);
    column_drop(shop, &second);
}

Column column_compute(Workshop *shop, Opcode op, const Column *a, const Column *b, size_t count,
                      const Column *spare) {
    Column result;
    if (compute_without_kernel(op, a, b, count, &result))
        return result;
    uint64_t first = column_magnitude(a, count), second = column_magnitude(b, count);
    bool small = (first | second) <= MOST_HALF;
    uint64_t magnitude = small ? result_magnitude(op, first, second) : UINT64_MAX;
    result = room_for_result(shop, magnitude, count, spare);
    Job job = {.out = result.listed, .a = a->listed, .b = b->listed};
    Kernel kernel = choose_kernel(kernels_for(shop, &result), op, a, b, &job.x);
    if ((a->shape == result.shape || is_uniform(a)) && (b->shape == result.shape || is_uniform(b)))
        run_kernel(shop, kernel, &job, count);
    else
        compute_listing(shop, kernel, &job, &result, a, b, count);
    /* A magnitude only grows, until it is measured again. */
    if (small)
        column_halve(shop, &result, count);
    return result;
}
