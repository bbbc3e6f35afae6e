/* Integers that are too long for a word, for static values. This is no library's job here, because
 * the compiler must also build for WebAssembly. */
#ifndef PRAM_INTEGER_H
#define PRAM_INTEGER_H

#include <stdbool.h>
#include <stdint.h>

/* No argument may be longer than INTEGER_BITS; there is room for the product of two such. */
enum { INTEGER_BITS = 2048, INTEGER_DIGITS = 2 * INTEGER_BITS / 32 + 1 };

/* A zeroed Integer is 0. */
typedef struct Integer {
    bool negative;
    int count;                       /* the highest of these digits is not 0 */
    uint32_t digits[INTEGER_DIGITS]; /* of its size, the lowest first; the rest are 0 */
} Integer;

Integer integer_of(int64_t value);
Integer integer_power_of_two(int exponent);

/* Its lowest 64 bits, in two's complement. */
int64_t integer_wrapped(const Integer *x);
long double integer_rounded(const Integer *x);

/* How many bits its size has, and how many of them are ones. */
int integer_length(const Integer *x);
int integer_ones(const Integer *x);

int integer_compare(const Integer *a, const Integer *b);

Integer integer_negated(Integer x);
Integer integer_sum(const Integer *a, const Integer *b);
Integer integer_product(const Integer *a, const Integer *b);

/* Rounds down, so the rest has the sign of `b`, which is not 0. */
Integer integer_quotient(const Integer *a, const Integer *b, Integer *rest);

/* `operation` is '&', '|' or '^', on two's complements. */
Integer integer_bitwise(int operation, const Integer *a, const Integer *b);

#endif
