/* Arithmetic on columns: by formula where the result has one, otherwise by a kernel. */
#ifndef PRAM_COMPUTE_H
#define PRAM_COMPUTE_H

#include "vm/engine/column.h"

/* a op b, where no lane faults; for a unary op, `b` is `a`. The result may overwrite `spare`,
 * which is NULL or an operand that nobody needs any more. */
Column column_compute(Workshop *shop, Opcode op, const Column *a, const Column *b, size_t count,
                      const Column *spare);

/* Gives the result if that is a formula or an operand. */
bool compute_without_kernel(Opcode op, const Column *a, const Column *b, size_t count,
                            Column *result);

static inline bool is_identity(Opcode op, Word b) {
    if (op == OP_MUL || op == OP_DIV)
        return b == 1;
    return b == 0 && (op == OP_ADD || op == OP_SUB || op == OP_SHL || op == OP_SHR);
}

/* Division rounds down, so a power of two makes it a shift or a mask for negative words too. */
static inline Kernel kernel_with_word(const LaneKernels *kernels, Opcode op, Word *b) {
    if ((op == OP_DIV || op == OP_MOD) && *b > 0 && (*b & (*b - 1)) == 0) {
        *b = op == OP_DIV ? __builtin_ctzll((uint64_t)*b) : *b - 1;
        op = op == OP_DIV ? OP_SHR : OP_AND;
    }
    return kernels->column_word[op];
}

/* For operands that are listed or uniform. It sets `*x` for Job.x. */
static inline Kernel choose_kernel(const LaneKernels *kernels, Opcode op, const Column *a,
                                   const Column *b, Word *x) {
    if (!is_uniform(a) && !is_uniform(b))
        return kernels->columns[op];
    *x = is_uniform(b) ? b->base : a->base;
    return is_uniform(b) ? kernel_with_word(kernels, op, x) : kernels->word_column[op];
}

/* A magnitude for `a op b`, from those of the operands, which fit halves. */
static inline uint64_t result_magnitude(Opcode op, uint64_t a, uint64_t b) {
    /* It is at most one * 1 + a * a + b * b + both * a * b. A table spares a jump. */
    static const struct {
        uint8_t known, one, a, b, both;
    } growth[ARITHMETIC_COUNT] = {[OP_ADD] = {1, .a = 1, .b = 1}, [OP_SUB] = {1, .a = 1, .b = 1},
                                  [OP_MUL] = {1, .both = 1},      [OP_DIV] = {1, .a = 1},
                                  [OP_MOD] = {1, .b = 1},         [OP_AND] = {1, .a = 2, .b = 2},
                                  [OP_OR] = {1, .a = 2, .b = 2},  [OP_XOR] = {1, .a = 2, .b = 2},
                                  [OP_SHR] = {1, .a = 1},         [OP_MIN] = {1, .a = 1, .b = 1},
                                  [OP_MAX] = {1, .a = 1, .b = 1}, [OP_EQ] = {1, .one = 1},
                                  [OP_NE] = {1, .one = 1},        [OP_LT] = {1, .one = 1},
                                  [OP_LE] = {1, .one = 1},        [OP_GT] = {1, .one = 1},
                                  [OP_GE] = {1, .one = 1},        [OP_NEG] = {1, .a = 1},
                                  [OP_NOT] = {1, .one = 1},       [OP_ABS] = {1, .a = 1},
                                  [OP_LOG2] = {1, .one = 31},     [OP_POPCOUNT] = {1, .one = 64}};
    if (!growth[op].known)
        return op == OP_SHL && b < 32 ? a << b : UINT64_MAX;
    return growth[op].one + growth[op].a * a + growth[op].b * b + growth[op].both * a * b;
}

static inline Column room_for_result(Workshop *shop, uint64_t magnitude, size_t count,
                                     const Column *spare) {
    if (!spare || !is_exclusive(spare) || is_halves(spare) != fits_halves(magnitude, count))
        return column_for(shop, magnitude, count);
    Column result = column_share(spare);
    result.magnitude = (uint32_t)magnitude;
    forget_facts(&result, count);
    return result;
}

/* The usual case of column_compute(): halves with halves or with a small word, giving halves.
 * Returns false in any other. */
static inline __attribute__((always_inline)) bool compute_halves(Workshop *shop, Opcode op,
                                                                 const Column *a, const Column *b,
                                                                 size_t count, const Column *spare,
                                                                 Column *result) {
    if (is_halves(a) ? !is_halves(b) && (!is_uniform(b) || is_identity(op, b->base))
                     : !is_uniform(a) || !is_halves(b))
        return false;
    uint64_t first = is_halves(a) ? a->magnitude : word_magnitude(a->base);
    uint64_t second = is_halves(b) ? b->magnitude : word_magnitude(b->base);
    uint64_t magnitude = result_magnitude(op, first, second);
    if (!fits_halves(first | second | magnitude, count))
        return false;
    *result = room_for_result(shop, magnitude, count, spare);
    Job job = {.out = result->halves, .a = a->halves, .b = b->halves};
    choose_kernel(&shop->kernels->lanes[1], op, a, b, &job.x)(&job, 0, count);
    return true;
}

#endif
