/* Arithmetic on columns: by formula where the result has one, otherwise by a kernel. */
#include "vm/engine/column.h"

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

static bool is_identity(Opcode op, Word b) {
    if (op == OP_MUL || op == OP_DIV)
        return b == 1;
    return b == 0 && (op == OP_ADD || op == OP_SUB || op == OP_SHL || op == OP_SHR);
}

/* Division rounds down, so a power of two makes it a shift or a mask for negative words too. */
static Kernel kernel_with_word(const Kernels *kernels, Opcode op, Word *b) {
    if ((op == OP_DIV || op == OP_MOD) && *b > 0 && (*b & (*b - 1)) == 0) {
        *b = op == OP_DIV ? __builtin_ctzll((uint64_t)*b) : *b - 1;
        op = op == OP_DIV ? OP_SHR : OP_AND;
    }
    return kernels->column_word[op];
}

inline Kernel choose_kernel(const Kernels *kernels, Opcode op, const Column *a, const Column *b,
                            Word *x) {
    if (!is_uniform(a) && !is_uniform(b))
        return kernels->columns[op];
    *x = is_uniform(b) ? b->base : a->base;
    return is_uniform(b) ? kernel_with_word(kernels, op, x) : kernels->word_column[op];
}

inline bool compute_without_kernel(Opcode op, const Column *a, const Column *b, size_t count,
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

Column column_compute(Workshop *shop, Opcode op, const Column *a, const Column *b, size_t count,
                      const Column *spare) {
    Column result;
    bool ready = a->shape == SHAPE_DENSE && b->shape == SHAPE_DENSE;
    if (!ready && compute_without_kernel(op, a, b, count, &result))
        return result;
    result = spare && is_exclusive(spare) ? column_share(spare) : column_new(shop, count);
    forget_facts(&result, count);
    Job job = {.out = result.words, .a = a->words, .b = b->words};
    if (ready) {
        run_kernel(shop, shop->kernels->columns[op], &job, count);
        return result;
    }

    /* An operand that is only a formula is written out where the result will go, if it can be. */
    Column second = uniform(0);
    bool in_place = spare && spare->shape == SHAPE_DENSE && spare->words == result.words;
    for (const Column *operand = a; operand; operand = operand == b ? NULL : b) {
        if (operand->shape == SHAPE_DENSE || is_uniform(operand))
            continue;
        if (in_place)
            second = column_new(shop, count);
        Word *words = in_place ? second.words : result.words;
        column_store(shop, words, operand, count);
        job.a = operand == a ? words : job.a;
        job.b = operand == b ? words : job.b;
        in_place = true;
    }

    Kernel kernel = choose_kernel(shop->kernels, op, a, b, &job.x);
    run_kernel(shop, kernel, &job, count);
    column_drop(shop, &second);
    return result;
}
