#include "compiler/support/integer.h"

static Integer trimmed(Integer x, int count) {
    for (x.count = count; x.count && !x.digits[x.count - 1];)
        x.count--;
    x.negative &= x.count != 0;
    return x;
}

static int longer(const Integer *a, const Integer *b) {
    return a->count > b->count ? a->count : b->count;
}

Integer integer_of(int64_t value) {
    uint64_t size = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    return trimmed((Integer){value < 0, .digits = {(uint32_t)size, (uint32_t)(size >> 32)}}, 2);
}

Integer integer_power_of_two(int exponent) {
    Integer x = {.count = exponent / 32 + 1};
    x.digits[exponent / 32] = UINT32_C(1) << exponent % 32;
    return x;
}

int64_t integer_wrapped(const Integer *x) {
    uint64_t size = (uint64_t)x->digits[1] << 32 | x->digits[0];
    return (int64_t)(x->negative ? 0 - size : size);
}

long double integer_rounded(const Integer *x) {
    long double size = 0;
    for (int i = x->count; i-- > 0;)
        size = size * 0x1p32L + x->digits[i];
    return x->negative ? -size : size;
}

int integer_length(const Integer *x) {
    return x->count ? 32 * x->count - __builtin_clz(x->digits[x->count - 1]) : 0;
}

int integer_ones(const Integer *x) {
    int ones = 0;
    for (int i = 0; i < x->count; i++)
        ones += __builtin_popcount(x->digits[i]);
    return ones;
}

static int compare_sizes(const Integer *a, const Integer *b) {
    for (int i = longer(a, b); i-- > 0;)
        if (a->digits[i] != b->digits[i])
            return a->digits[i] > b->digits[i] ? 1 : -1;
    return 0;
}

int integer_compare(const Integer *a, const Integer *b) {
    if (a->negative != b->negative)
        return a->negative ? -1 : 1;
    return a->negative ? compare_sizes(b, a) : compare_sizes(a, b);
}

Integer integer_negated(Integer x) {
    x.negative = x.count && !x.negative;
    return x;
}

/* Adds `sign` times the size of `other` to that of `x`, which must not fall below 0. */
static void change_size(Integer *x, const Integer *other, int sign) {
    int64_t carry = 0;
    int count = longer(x, other) + 1;
    for (int i = 0; i < count; i++) {
        carry += x->digits[i] + sign * (int64_t)other->digits[i];
        x->digits[i] = (uint32_t)carry;
        carry >>= 32;
    }
    *x = trimmed(*x, count);
}

Integer integer_sum(const Integer *a, const Integer *b) {
    bool first = compare_sizes(a, b) >= 0;
    Integer sum = first ? *a : *b;
    change_size(&sum, first ? b : a, a->negative == b->negative ? 1 : -1);
    return sum;
}

Integer integer_product(const Integer *a, const Integer *b) {
    Integer product = {.negative = a->negative != b->negative};
    for (int i = 0; i < a->count; i++) {
        uint64_t carry = 0;
        for (int k = 0; k <= b->count; k++) {
            carry += (uint64_t)a->digits[i] * b->digits[k] + product.digits[i + k];
            product.digits[i + k] = (uint32_t)carry;
            carry >>= 32;
        }
    }
    return trimmed(product, a->count + b->count);
}

Integer integer_quotient(const Integer *a, const Integer *b, Integer *rest) {
    const Integer one = integer_of(1);
    Integer quotient = {0};
    *rest = quotient;
    for (int bit = integer_length(a); bit-- > 0;) {
        change_size(rest, rest, 1);
        if (a->digits[bit / 32] >> bit % 32 & 1)
            change_size(rest, &one, 1);
        if (compare_sizes(rest, b) >= 0) {
            change_size(rest, b, -1);
            quotient.digits[bit / 32] |= UINT32_C(1) << bit % 32;
        }
    }
    quotient = trimmed(quotient, a->count);
    *rest = a->negative ? integer_negated(*rest) : *rest;
    if (a->negative == b->negative)
        return quotient;
    if (rest->count) {
        change_size(&quotient, &one, 1);
        *rest = integer_sum(rest, b);
    }
    return integer_negated(quotient);
}

/* Turns `count` digits of a negative number's size into its two's complement, or back. */
static Integer complemented(Integer x, int count) {
    uint64_t carry = 1;
    for (int i = 0; i < count && x.negative; i++) {
        carry += (uint32_t)~x.digits[i];
        x.digits[i] = (uint32_t)carry;
        carry >>= 32;
    }
    return x;
}

Integer integer_bitwise(int operation, const Integer *a, const Integer *b) {
    int count = longer(a, b) + 1;
    Integer x = complemented(*a, count), y = complemented(*b, count);
    for (int i = 0; i < count; i++) {
        uint32_t p = x.digits[i], q = y.digits[i];
        x.digits[i] = operation == '&' ? p & q : operation == '|' ? p | q : p ^ q;
    }
    x.negative = x.digits[count - 1] >> 31;
    return trimmed(complemented(x, count), count);
}
