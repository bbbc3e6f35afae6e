#include "compiler/analysis/safety/axioms.h"

/* A term is compared with at most so many earlier ones. */
enum { MOST_PAIRS = 12 };

static void state(TermList *axioms, const Term *formula) {
    APPEND(axioms->items, axioms->count, formula);
}

static void state_if(TermList *axioms, const Term *condition, const Term *formula) {
    state(axioms, term_implies(condition, formula));
}

static const Term *closed_range(const Term *least, const Term *x, const Term *most) {
    return term_and(term_le(least, x), term_le(x, most));
}

static void describe_quotient(TermList *axioms, const Term *q, const Term *a, const Term *b) {
    const Term *rest = term_mod(a, b), *positive = term_at_least(b, 1), *zero = q->home->zero;
    state_if(axioms, positive, term_below(rest, b));
    state_if(axioms, term_at_most(b, -1), term_and(term_lt(b, rest), term_at_most(rest, 0)));
    if (term_is_number(b))
        return;
    state_if(axioms, term_and(positive, term_at_least(a, 0)), closed_range(zero, q, a));
    state_if(axioms, term_and(positive, term_at_most(a, -1)),
             term_and(term_le(a, q), term_at_most(q, -1)));
}

static void compare_exponent(TermList *axioms, const Term *power, int mark) {
    Word value = (Word)1 << mark;
    state_if(axioms, term_at_least(power->args[0], mark), term_at_least(power, value));
    state_if(axioms, term_between(power->args[0], 0, mark), term_at_most(power, value));
}

static void describe_two_to(TermList *axioms, const Term *power, const Term *k) {
    state_if(axioms, term_at_least(k, 0), term_lt(k, power));
    compare_exponent(axioms, power, 31);
    compare_exponent(axioms, power, 62);
}

static void describe_root(TermList *axioms, const Term *root, const Term *a, const Term *degree) {
    const Term *defined = term_at_least(degree, 1), *one = root->home->one;
    state_if(axioms, term_and(defined, term_at_most(a, 0)), term_between(root, 0, 0));
    state_if(axioms, term_and(defined, term_at_least(a, 1)),
             term_and(closed_range(one, root, a),
                      term_and(term_le(a, term_power(root, degree)),
                               term_lt(term_power(term_plus(root, -1), degree), a))));
}

/* The bits of a negative number go on for ever. */
static void describe_bits(TermList *axioms, const Term *x, const Term *a, const Term *b) {
    const Term *zero = x->home->zero, *natural = term_and(term_at_least(a, 0), term_at_least(b, 0));
    state_if(axioms, term_and(term_fits(a), term_fits(b)), term_fits(x));
    if (term_applies(x, FN_AND)) {
        state_if(axioms, term_at_least(a, 0), closed_range(zero, x, a));
        state_if(axioms, term_at_least(b, 0), closed_range(zero, x, b));
    } else if (term_applies(x, FN_OR)) {
        state_if(axioms, natural, term_and(term_le(a, x), closed_range(b, x, term_add(a, b))));
    } else {
        state_if(
            axioms, natural,
            term_and(term_le(term_sub(a, b), x), closed_range(term_sub(b, a), x, term_add(a, b))));
        state_if(axioms, term_not(term_nonzero(x)), term_eq(a, b));
    }
}

static void describe_wrap(TermList *axioms, const Term *word, const Term *a) {
    const Term *span = term_times(term_number(a->home, INT64_MIN), -2);
    const Term *cases[] = {a, term_sub(a, span), term_add(a, span)};
    state(axioms, term_fits(word));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        state_if(axioms, term_fits(cases[i]), term_eq(word, cases[i]));
}

/* `power` is the highest bit of xor(a, b), which the larger of them has. */
static void describe_parting_bit(TermList *axioms, const Term *power, const Term *a,
                                 const Term *b) {
    const Term *two = term_number(a->home, 2);
    state_if(axioms, term_and(term_at_least(a, 0), term_lt(a, b)),
             term_and(term_le(power, b), term_lt(term_mod(term_div(a, power), two),
                                                 term_mod(term_div(b, power), two))));
}

static void describe_logarithm(TermList *axioms, const Term *x, const Term *a) {
    if (term_applies(x, FN_LOGSTAR)) {
        state(axioms, term_at_least(x, 0));
        state_if(axioms, term_at_least(a, 2), term_at_least(x, 1));
        return;
    }
    const Term *power = term_two_to(x);
    if (term_applies(x, FN_LOG)) {
        state(axioms, term_and(term_at_least(x, 0), term_le(a, power)));
        state_if(axioms, term_at_most(a, 1), term_at_most(x, 0));
        state_if(axioms, term_at_least(a, 1), term_lt(power, term_times(a, 2)));
    } else {
        state_if(axioms, term_at_most(a, 0), term_between(x, -1, -1));
        state_if(axioms, term_at_least(a, 1),
                 term_and(term_at_least(x, 0), term_below(term_sub(a, power), power)));
        state_if(axioms, term_fits(a), term_at_most(x, 62));
        if (term_applies(a, FN_XOR))
            describe_parting_bit(axioms, power, a->args[0], a->args[1]);
    }
}

static void describe_application(TermList *axioms, const Term *x) {
    if (term_applies(x, FN_UNKNOWN)) {
        state(axioms, term_fits(x));
        return;
    }
    if (term_applies(x, FN_DEFINED))
        return;
    const Term *a = x->args[0], *b = x->args[x->count - 1];
    switch (x->function->kind) {
    case FN_QUOTIENT:
        describe_quotient(axioms, x, a, b);
        break;
    case FN_TWO_TO:
        describe_two_to(axioms, x, a);
        break;
    case FN_POWER:
        state_if(axioms, term_and(term_at_least(a, 1), term_at_least(b, 0)), term_at_least(x, 1));
        state_if(axioms, term_and(term_at_least(a, 0), term_at_least(b, 1)), term_le(a, x));
        break;
    case FN_ROOT:
        describe_root(axioms, x, a, b);
        break;
    case FN_LOG:
    case FN_LOG2:
    case FN_LOGSTAR:
        describe_logarithm(axioms, x, a);
        break;
    case FN_POPCOUNT:
        state(axioms, term_between(x, 0, 64));
        break;
    case FN_AND:
    case FN_OR:
    case FN_XOR:
        describe_bits(axioms, x, a, b);
        break;
    case FN_WRAP:
        describe_wrap(axioms, x, a);
        break;
    default:
        break;
    }
}

/* Where k is not negative, k * x grows with x by steps of k. */
static void order_multiples(TermList *axioms, const Term *k, const Term *x, const Term *y) {
    const Term *next = term_plus(x, 1), *kx = term_mul(k, next), *ky = term_mul(k, y);
    const Term *natural = term_at_least(k, 0);
    state_if(axioms, term_and(natural, term_le(next, y)), term_le(kx, ky));
    state_if(axioms, term_and(natural, term_le(y, next)), term_le(ky, kx));
    state_if(axioms, term_and(natural, term_le(x, y)), term_le(term_mul(k, x), ky));
}

static void compare_multiples(TermList *axioms, const Term *k, const Term *x, const Term *y) {
    order_multiples(axioms, k, x, y);
    order_multiples(axioms, k, y, x);
}

static bool repeats_factor(const Term *product, int i) {
    return i > 0 && product->args[i] == product->args[i - 1];
}

/* The range of a quotient's remainder, multiplied by x. */
static void scale_remainder(TermList *axioms, const Term *quotient, const Term *x) {
    const Term *b = quotient->args[1], *rest = term_mod(quotient->args[0], b);
    const Term *scaled = term_mul(x, rest), *most = term_mul(x, term_plus(b, -1));
    state_if(axioms, term_and(term_at_least(x, 0), term_at_least(b, 1)),
             closed_range(x->home->zero, scaled, most));
    state_if(axioms, term_between(rest, 0, 0), term_between(scaled, 0, 0));
    state_if(axioms, term_between(rest, 1, 1), term_eq(scaled, x));
}

/* For a product that holds x * b * (a / b). */
static void find_remainders(TermList *axioms, const Term *quotient, const Term *others) {
    const Term *b = quotient->args[1];
    if (term_is_number(b))
        scale_remainder(axioms, quotient, others);
    for (int i = 0; others->kind == TERM_PRODUCT && i < others->count; i++)
        if (others->args[i] == b && !repeats_factor(others, i))
            scale_remainder(axioms, quotient, term_cofactor(others, i));
}

static void describe_product(TermList *axioms, const Term *product) {
    const Word half = (Word)1 << 31;
    for (int i = 0; i < product->count; i++) {
        if (repeats_factor(product, i))
            continue;
        const Term *k = product->args[i], *x = term_cofactor(product, i);
        compare_multiples(axioms, k, x, k->home->one);
        state_if(axioms, term_and(term_at_least(k, 0), term_at_most(x, -1)),
                 term_le(product, term_times(k, -1)));
        state_if(axioms, term_and(term_between(k, 0, half), term_between(x, 0, half)),
                 term_at_most(product, half * half));
    }
}

static bool compare_products(TermList *axioms, const Term *a, const Term *b) {
    bool related = false;
    for (int i = 0; i < a->count; i++) {
        for (int j = 0; j < b->count; j++) {
            if (a->args[i] != b->args[j] || repeats_factor(a, i) || repeats_factor(b, j))
                continue;
            compare_multiples(axioms, a->args[i], term_cofactor(a, i), term_cofactor(b, j));
            related = true;
        }
    }
    return related;
}

static void order_powers(TermList *axioms, const Term *a, const Term *b) {
    const Term *next = term_plus(a->args[0], 1), *natural = term_at_least(a->args[0], 0);
    state_if(axioms, term_and(natural, term_le(next, b->args[0])), term_le(term_times(a, 2), b));
    state_if(axioms, term_and(natural, term_eq(next, b->args[0])), term_eq(term_times(a, 2), b));
    /* 2^(2^k) squares with each k. */
    if (term_applies(a->args[0], FN_TWO_TO) && term_applies(b->args[0], FN_TWO_TO))
        state_if(axioms, term_and(natural, term_eq(term_times(a->args[0], 2), b->args[0])),
                 term_eq(term_mul(a, a), b));
}

/* False if there is nothing to say of the two. */
static bool compare(TermList *axioms, const Term *a, const Term *b) {
    if (a->function != b->function)
        return false;
    if (a->kind == TERM_PRODUCT)
        return compare_products(axioms, a, b);
    if (term_applies(a, FN_TWO_TO)) {
        order_powers(axioms, a, b);
        order_powers(axioms, b, a);
        return true;
    }
    for (int i = 0; i < 2; i++)
        state_if(axioms, term_and(term_eq(a, b), term_eq(a->args[i], b->args[i])),
                 term_eq(a->args[!i], b->args[!i]));
    return true;
}

void add_axioms(const Term *term, TermList *axioms) {
    if (term->lemma)
        state(axioms, term->lemma);
    if (term->kind == TERM_APPLY)
        describe_application(axioms, term);
    if (term->kind == TERM_PRODUCT)
        describe_product(axioms, term);
}

void add_finer_axioms(const Term *term, TermList *earlier, TermList *axioms) {
    static const int marks[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 15, 16, 30, 32, 42};
    for (size_t i = 0; term_applies(term, FN_TWO_TO) && i < COUNT_OF(marks); i++)
        compare_exponent(axioms, term, marks[i]);
    for (int i = 0; term->kind == TERM_PRODUCT && i < term->count; i++)
        if (term_applies(term->args[i], FN_QUOTIENT) && !repeats_factor(term, i))
            find_remainders(axioms, term->args[i], term_cofactor(term, i));
    if (term->meaning)
        state(axioms, term_eq(term, term->meaning));
    if (term->kind != TERM_PRODUCT && !term_applies(term, FN_TWO_TO) && !term_applies(term, FN_XOR))
        return;
    int pairs = 0;
    for (size_t i = 0; i < earlier->count && pairs < MOST_PAIRS; i++)
        pairs += compare(axioms, term, earlier->items[i]);
    APPEND(earlier->items, earlier->count, term);
}
