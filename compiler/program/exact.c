#include "compiler/program/exact.h"

#include <math.h>

static bool is_too_long(const Integer *x) {
    return integer_length(x) >= INTEGER_BITS;
}

/* What is too long becomes the least that is. */
static Integer shortened(Integer x) {
    if (!is_too_long(&x))
        return x;
    Integer least = integer_power_of_two(INTEGER_BITS - 1);
    return x.negative ? integer_negated(least) : least;
}

static Integer power(Integer base, const Integer *exponent) {
    Integer result = integer_of(1);
    for (int bit = integer_length(exponent); bit-- > 0;) {
        result = shortened(integer_product(&result, &result));
        if (exponent->digits[bit / 32] >> bit % 32 & 1)
            result = shortened(integer_product(&result, &base));
    }
    return result;
}

static int ceil_log(const Integer *x) {
    return x->negative || !x->count ? 0 : integer_length(x) - (integer_ones(x) == 1);
}

static int log_star(Integer x) {
    const Integer one = integer_of(1);
    int count = 0;
    for (; integer_compare(&x, &one) > 0; count++)
        x = integer_of(ceil_log(&x));
    return count;
}

/* One more than the largest number whose power falls short, which is found bit by bit. */
static Integer ceil_root(const Integer *x, const Integer *degree) {
    const Integer one = integer_of(1);
    Integer short_of = {0};
    if (x->negative || !x->count)
        return short_of;
    int bit = integer_length(degree) > 16 ? 0 : (integer_length(x) - 1) / (int)degree->digits[0];
    for (; bit >= 0; bit--) {
        Integer step = integer_power_of_two(bit), tried = integer_sum(&short_of, &step);
        Integer reached = power(tried, degree);
        if (integer_compare(&reached, x) < 0)
            short_of = tried;
    }
    return integer_sum(&short_of, &one);
}

static Integer unary(Opcode op, const Integer *x) {
    switch (op) {
    case OP_NEG:
        return integer_negated(*x);
    case OP_NOT:
        return integer_of(!x->count);
    case OP_ABS:
        return x->negative ? integer_negated(*x) : *x;
    case OP_LOG2:
        return integer_of(x->negative ? -1 : integer_length(x) - 1);
    case OP_POPCOUNT: /* a negative number has ones without end, so those of its word count */
        return integer_of(x->negative ? arithmetic(op, integer_wrapped(x), 0) : integer_ones(x));
    case OP_LOGSTAR:
        return integer_of(log_star(*x));
    case OP_POW2CEIL:
        return integer_power_of_two(ceil_log(x));
    default:
        return integer_of(ceil_log(x));
    }
}

static Integer binary(Opcode op, const Integer *a, Integer b) {
    Integer rest, quotient;
    if (op == OP_SHL || op == OP_SHR || op == OP_SUB)
        b = op == OP_SUB ? integer_negated(b) : integer_power_of_two((int)b.digits[0]);
    switch (op) {
    case OP_ADD:
    case OP_SUB:
        return integer_sum(a, &b);
    case OP_MUL:
    case OP_SHL:
        return integer_product(a, &b);
    case OP_DIV:
    case OP_SHR:
    case OP_MOD:
        quotient = integer_quotient(a, &b, &rest);
        return op == OP_MOD ? rest : quotient;
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        return integer_bitwise(op == OP_XOR ? '^' : *opcodes[op].symbol, a, &b);
    case OP_MIN:
    case OP_MAX:
        return (integer_compare(a, &b) < 0) == (op == OP_MIN) ? *a : b;
    case OP_POW:
        return power(*a, &b);
    case OP_ROOT:
        return ceil_root(a, &b);
    default:
        return integer_of(arithmetic(op, integer_compare(a, &b), 0));
    }
}

static bool is_small(const Integer *x) {
    return integer_length(x) <= ilogbl(LARGEST_FIGURE);
}

/* Whether a small result stays as it is when the huge operands grow. */
static bool stays_the_same(Opcode op, const Exact *a, const Exact *b) {
    if (op == OP_DIV || op == OP_MOD || op == OP_ROOT)
        return is_small(&a->value);
    if (op == OP_MIN || op == OP_MAX || is_comparison(op))
        return is_small(&a->value) || is_small(&b->value);
    return op == OP_NOT || op == OP_MUL || op == OP_POW || op == OP_POW2CEIL;
}

/* Whether a large result can only grow with them. */
static bool stays_large(Opcode op, const Exact *a, const Exact *b) {
    if (op == OP_ADD || op == OP_SUB)
        return is_small(&a->value) || is_small(&b->value) ||
               (a->value.negative == b->value.negative) == (op == OP_ADD);
    if (op == OP_DIV || op == OP_ROOT)
        return !b->huge;
    return op != OP_MOD && op != OP_AND && op != OP_OR && op != OP_XOR;
}

Exact exact_result(Opcode op, const Exact *a, const Exact *b) {
    bool is_unary = opcodes[op].arity == 1;
    b = is_unary ? a : b;
    if (a->lost || b->lost || (op == OP_POW && a->value.negative && b->huge))
        return (Exact){.lost = true};
    Integer value = shortened(is_unary ? unary(op, &a->value) : binary(op, &a->value, b->value));
    if (!a->huge && !b->huge)
        return (Exact){value, .huge = is_too_long(&value)};
    if (is_small(&value) ? stays_the_same(op, a, b) : stays_large(op, a, b))
        return (Exact){value, .huge = !is_small(&value)};
    return (Exact){.lost = true};
}
