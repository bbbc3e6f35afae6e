/* Arithmetic on terms. It is exact: a result that is too large for the normal form, in its length
 * or in a coefficient, is kept as it was written. */
#include "compiler/analysis/safety/term.h"

enum { MOST_SUMMANDS = 32, MOST_DEGREE = 8 };

typedef struct {
    Word constant;
    const Term *parts[MOST_SUMMANDS]; /* by rising id */
    Word factors[MOST_SUMMANDS];
    int count;
    bool too_large;
} Sum;

/* Adds a * b * part, where `part` is no sum and NULL stands for 1. */
static void add_part(Sum *sum, const Term *part, Word a, Word b) {
    Word factor, *total = &sum->constant;
    sum->too_large |= __builtin_mul_overflow(a, b, &factor);
    if (!factor)
        return;
    if (part) {
        int at = 0;
        while (at < sum->count && sum->parts[at]->id < part->id)
            at++;
        if (at == sum->count || sum->parts[at] != part) {
            sum->too_large |= sum->count == MOST_SUMMANDS;
            if (sum->too_large)
                return;
            for (int i = sum->count++; i > at; i--) {
                sum->parts[i] = sum->parts[i - 1];
                sum->factors[i] = sum->factors[i - 1];
            }
            sum->parts[at] = part;
            sum->factors[at] = 0;
        }
        total = &sum->factors[at];
    }
    sum->too_large |= __builtin_add_overflow(*total, factor, total);
}

static void add_multiple(Sum *sum, const Term *term, Word factor) {
    if (term->kind != TERM_SUM) {
        add_part(sum, term, 1, factor);
        return;
    }
    add_part(sum, NULL, term->number, factor);
    for (int i = 0; i < term->count; i++)
        add_part(sum, term->args[i], term->factors[i], factor);
}

static const Term *finish_sum(Terms *terms, Sum *sum) {
    int count = 0;
    for (int i = 0; i < sum->count; i++) {
        sum->parts[count] = sum->parts[i];
        sum->factors[count] = sum->factors[i];
        count += sum->factors[i] != 0;
    }
    if (count == 1 && sum->factors[0] == 1 && !sum->constant)
        return sum->parts[0];
    return term_intern(terms, (Term){.kind = TERM_SUM,
                                     .number = sum->constant,
                                     .args = sum->parts,
                                     .factors = sum->factors,
                                     .count = count});
}

/* a + sign * b */
static const Term *combine(const Term *a, const Term *b, Word sign) {
    Sum sum = {0};
    add_multiple(&sum, a, 1);
    add_multiple(&sum, b, sign);
    return sum.too_large ? term_builtin(FN_PLUS, a, term_times(b, sign))
                         : finish_sum(a->home, &sum);
}

const Term *term_add(const Term *a, const Term *b) {
    return combine(a, b, 1);
}

const Term *term_sub(const Term *a, const Term *b) {
    return combine(a, b, -1);
}

const Term *term_plus(const Term *a, Word number) {
    return term_add(a, term_number(a->home, number));
}

static int degree_of(const Term *part) {
    return part->kind == TERM_PRODUCT ? part->count : 1;
}

static const Term *product_of(const Term *const *factors, int count) {
    return count == 1 ? factors[0]
                      : term_intern(factors[0]->home,
                                    (Term){.kind = TERM_PRODUCT, .args = factors, .count = count});
}

/* The product of two parts of sums, where NULL stands for 1. */
static const Term *multiply_parts(Sum *sum, const Term *a, const Term *b) {
    if (!a || !b)
        return a ? a : b;
    int count = degree_of(a) + degree_of(b);
    sum->too_large |= count > MOST_DEGREE;
    if (sum->too_large)
        return NULL;
    const Term *factors[MOST_DEGREE] = {a};
    const Term *const *left = a->kind == TERM_PRODUCT ? a->args : &a;
    const Term *const *right = b->kind == TERM_PRODUCT ? b->args : &b;
    for (int i = 0, j = 0; i + j < count;) {
        bool from_left = j == degree_of(b) || (i < degree_of(a) && left[i]->id < right[j]->id);
        factors[i + j] = from_left ? left[i] : right[j];
        *(from_left ? &i : &j) += 1;
    }
    return product_of(factors, count);
}

const Term *term_mul(const Term *a, const Term *b) {
    Sum left = {0}, right = {0}, sum = {0};
    add_multiple(&left, a, 1);
    add_multiple(&right, b, 1);
    for (int i = -1; i < left.count; i++) {
        for (int j = -1; j < right.count; j++) {
            const Term *part =
                multiply_parts(&sum, i < 0 ? NULL : left.parts[i], j < 0 ? NULL : right.parts[j]);
            add_part(&sum, part, i < 0 ? left.constant : left.factors[i],
                     j < 0 ? right.constant : right.factors[j]);
        }
    }
    return sum.too_large ? term_builtin(FN_TIMES, a, b) : finish_sum(a->home, &sum);
}

const Term *term_times(const Term *a, Word number) {
    return term_mul(a, term_number(a->home, number));
}

const Term *term_cofactor(const Term *product, int left_out) {
    const Term *factors[MOST_DEGREE] = {product->args[0]};
    int count = 0;
    for (int i = 0; i < product->count; i++)
        if (i != left_out)
            factors[count++] = product->args[i];
    return product_of(factors, count);
}

const Term *term_div(const Term *a, const Term *b) {
    if (term_is_number(a) && term_is_number(b) && b->number > 0)
        return term_number(a->home, floor_div(a->number, b->number));
    return b == a->home->one ? a : term_builtin(FN_QUOTIENT, a, b);
}

const Term *term_mod(const Term *a, const Term *b) {
    return term_sub(a, term_mul(b, term_div(a, b)));
}

const Term *term_two_to(const Term *exponent) {
    if (term_is_number(exponent) && exponent->number >= 0 && exponent->number < 63)
        return term_number(exponent->home, (Word)1 << exponent->number);
    return term_builtin(FN_TWO_TO, exponent, NULL);
}

const Term *term_power(const Term *base, const Term *exponent) {
    if (term_is_number(base) && base->number == 2)
        return term_two_to(exponent);
    if (!term_is_number(exponent) || exponent->number < 0 || exponent->number > MOST_DEGREE)
        return term_builtin(FN_POWER, base, exponent);
    const Term *power = base->home->one;
    for (Word i = 0; i < exponent->number; i++)
        power = term_mul(power, base);
    return power;
}

const Term *term_min(const Term *a, const Term *b) {
    return term_if(term_le(a, b), a, b);
}

const Term *term_max(const Term *a, const Term *b) {
    return term_if(term_le(a, b), b, a);
}
