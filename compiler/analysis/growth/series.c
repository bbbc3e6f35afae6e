#include "compiler/analysis/growth/series.h"

#include <math.h>
#include <string.h>

/* A power of n that stands for all of them, below something that outgrows every polynomial. */
static const Figure ANY_POWER = 100;

/* The factor that is the logarithm of each, where there is one. */
static const Factor logarithms[FACTOR_COUNT] = {FACTOR_N,           FACTOR_LOG,   FACTOR_LOG_LOG,
                                                FACTOR_LOG_LOG_LOG, FACTOR_COUNT, FACTOR_LOG_STAR,
                                                FACTOR_COUNT};

Series series_term(Number coefficient, Order order) {
    return (Series){.count = number_sign(coefficient) != 0, .terms = {{coefficient, order}}};
}

Series series_constant(Figure value) {
    return series_term(number_of(value), ORDER_ONE);
}

Series series_infinite(int sign) {
    return (Series){.infinite = sign};
}

static Series series_of(Factor factor) {
    return series_term(number_of(1), order_of(factor, number_of(1)));
}

int series_sign(const Series *x) {
    return x->infinite ? x->infinite : x->count ? number_sign(x->terms[0].coefficient) : 0;
}

int series_compare(const Series *a, const Series *b) {
    if (a->infinite || b->infinite)
        return (a->infinite > b->infinite) - (a->infinite < b->infinite);
    for (int i = 0; i < a->count || i < b->count; i++) {
        const Summand *x = &a->terms[i], *y = &b->terms[i];
        int larger = i == a->count ? -1 : i == b->count ? 1 : order_compare(&x->order, &y->order);
        int sign = larger > 0   ? number_sign(x->coefficient)
                   : larger < 0 ? -number_sign(y->coefficient)
                                : number_compare(x->coefficient, y->coefficient);
        if (sign)
            return sign;
    }
    return 0;
}

Order series_order(const Series *x) {
    if (series_sign(x) <= 0)
        return ORDER_ONE;
    return x->infinite ? ORDER_UNBOUNDED : order_max(x->terms[0].order, ORDER_ONE);
}

Series series_negated(Series x) {
    x.infinite = -x.infinite;
    for (int i = 0; i < x.count; i++)
        x.terms[i].coefficient = number_negated(x.terms[i].coefficient);
    return x;
}

Series series_min(Series a, Series b) {
    return series_compare(&a, &b) <= 0 ? a : b;
}

Series series_max(Series a, Series b) {
    return series_compare(&a, &b) >= 0 ? a : b;
}

/* One term for `term` and all after it, of which `next` is the first. They vanish beside it, so any
 * change of its coefficient makes up for them. */
static Summand absorbing(Summand term, const Summand *next, Side side) {
    if (number_sign(next->coefficient) == side) {
        Number factor = {16 + side_times(side, number_sign(term.coefficient)), 15};
        term.coefficient = number_multiply(term.coefficient, factor, side);
    }
    return term;
}

static bool is_tame(const Summand *term) {
    return order_is_tame(&term->order) && isfinite(term->coefficient.top);
}

/* Adds up terms that come in any order. The array is used up. */
static Series collected(Summand *terms, int count, Side side) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        Summand term = terms[i];
        int at = 0;
        while (at < kept && order_compare(&terms[at].order, &term.order) > 0)
            at++;
        if (at < kept && order_compare(&terms[at].order, &term.order) == 0) {
            term.coefficient = number_add(term.coefficient, terms[at].coefficient, side);
            memmove(terms + at, terms + at + 1, (size_t)(--kept - at) * sizeof term);
        }
        if (!is_tame(&term))
            return series_infinite(side);
        if (number_sign(term.coefficient)) {
            memmove(terms + at + 1, terms + at, (size_t)(kept++ - at) * sizeof term);
            terms[at] = term;
        }
    }
    if (kept > MOST_TERMS)
        terms[MOST_TERMS - 1] = absorbing(terms[MOST_TERMS - 1], &terms[MOST_TERMS], side);
    Series sum = {.count = kept < MOST_TERMS ? kept : MOST_TERMS};
    memcpy(sum.terms, terms, (size_t)sum.count * sizeof *terms);
    return sum;
}

Series series_add(Series a, Series b, Side side) {
    if (a.infinite || b.infinite)
        return series_infinite(a.infinite == side || b.infinite == side ? side : -side);
    Summand terms[2 * MOST_TERMS];
    memcpy(terms, a.terms, (size_t)a.count * sizeof *terms);
    memcpy(terms + a.count, b.terms, (size_t)b.count * sizeof *terms);
    return collected(terms, a.count + b.count, side);
}

Series series_multiply(Series a, Series b, Side side) {
    if (a.infinite || b.infinite)
        return series_infinite(series_sign(&a) * series_sign(&b));
    Summand terms[MOST_TERMS * MOST_TERMS];
    int count = 0;
    for (const Summand *x = a.terms; x < a.terms + a.count; x++) {
        for (const Summand *y = b.terms; y < b.terms + b.count; y++) {
            Number product = number_multiply(x->coefficient, y->coefficient, side);
            terms[count++] = (Summand){
                product, order_product(x->order, y->order, side_times(side, number_sign(product)))};
        }
    }
    return collected(terms, count, side);
}

/* A positive x is its first term times 1 + d, where d tends to 0. A smooth function of 1 + d then
 * differs from its value at 1 by less than twice its slope times the first term of d. This is a
 * bound on that difference, on the given side. */
static Series deviation(const Series *x, Number slope, Side side) {
    if (x->count < 2 || number_sign(x->terms[1].coefficient) * number_sign(slope) != side)
        return series_constant(0);
    Number size = number_multiply(x->terms[1].coefficient, slope, side);
    size = number_multiply(size, number_reciprocal(x->terms[0].coefficient, ABOVE), side);
    Order inverse = order_power(x->terms[0].order, number_of(-1), ABOVE);
    Summand term = {number_multiply(size, number_of(2), side),
                    order_product(x->terms[1].order, inverse, ABOVE)};
    return collected(&term, 1, side);
}

/* max(term * (1 + change), 0) */
static Series changed(Summand term, Series change, Side side) {
    Series product = series_multiply(collected(&term, 1, side),
                                     series_add(series_constant(1), change, side), side);
    return series_max(product, series_constant(0));
}

Series series_power(Series x, Number exponent, Side side) {
    int sign = number_sign(exponent);
    if (!sign)
        return series_constant(1);
    if (x.infinite || !x.count)
        return series_infinite((x.infinite != 0) == (sign > 0));
    if (sign > 0 && number_is_fraction(exponent) && !exponent.bottom_less_one &&
        exponent.top <= 4) {
        Series product = x; /* multiplied out, so that the lesser terms survive */
        for (int i = 1; i < (int)exponent.top; i++)
            product = series_max(series_multiply(product, x, side), series_constant(0));
        return product;
    }
    Summand term = {number_power(x.terms[0].coefficient, exponent, side),
                    order_power(x.terms[0].order, exponent, side)};
    return changed(term, deviation(&x, exponent, side), side);
}

/* The logarithm of a factor. */
static Series factor_log2(Factor factor, Side side) {
    if (logarithms[factor] != FACTOR_COUNT)
        return series_of(logarithms[factor]);
    if (side == ABOVE)
        return series_of(factor);
    return factor == FACTOR_LOG_LOG_LOG ? series_of(FACTOR_STAR) : series_constant(1);
}

Series series_log2(Series x, Side side) {
    if (x.infinite)
        return x;
    Summand term = x.terms[0];
    Series sum = series_add(series_term(number_log2(term.coefficient, side), ORDER_ONE),
                            deviation(&x, number_of(1), side), side);
    for (Factor i = 0; i < FACTOR_COUNT; i++) {
        Number power = term.order.powers[i];
        Series part = factor_log2(i, side_times(side, number_sign(power)));
        sum = series_add(sum, series_multiply(series_term(power, ORDER_ONE), part, side), side);
    }
    return sum;
}

/* The order of 2^term, for a term that grows, but no faster than log n. If it is no multiple of the
 * logarithm of a factor, the next factor on the safe side stands in. */
static Order exp2_order(const Summand *term, Side side) {
    int sign = number_sign(term->coefficient);
    Order order = ORDER_ONE;
    for (Factor i = FACTOR_N; i < FACTOR_COUNT; i++) {
        if (logarithms[i] == FACTOR_COUNT)
            continue;
        Order logarithm = order_of(logarithms[i], number_of(1));
        int larger = order_compare(&term->order, &logarithm);
        if (larger == 0)
            return order_of(i, term->coefficient);
        if (larger > 0)
            return sign == side ? order : order_of(i, number_of(sign));
        order = order_of(i, (Number){sign, i == FACTOR_N ? 99 : 0});
    }
    return sign == side ? order : ORDER_ONE;
}

Series series_exp2(Series x, Side side) {
    Order log_n = order_of(FACTOR_LOG, number_of(1));
    if (x.infinite)
        return series_infinite(x.infinite > 0);
    if (x.count && order_compare(&x.terms[0].order, &log_n) > 0) {
        int sign = series_sign(&x);
        if (sign == side)
            return series_infinite(sign > 0);
        return series_term(number_of(1), order_of(FACTOR_N, number_of(sign * ANY_POWER)));
    }
    Summand result = {.coefficient = number_of(1)};
    const Summand *term = x.terms;
    for (; term < x.terms + x.count && order_trend(&term->order) >= 0; term++) {
        if (order_trend(&term->order))
            result.order = order_product(result.order, exp2_order(term, side), side);
        else
            result.coefficient = number_power(number_of(2), term->coefficient, side);
    }
    /* If d tends to 0, then 2^d lies between 1 and 1 + d. */
    bool deviates = term < x.terms + x.count && number_sign(term->coefficient) == side;
    return changed(
        result, deviates ? series_term(term->coefficient, term->order) : series_constant(0), side);
}

Series series_logstar(Series x, Side side) {
    Order order = series_order(&x);
    Factor leader = order_leader(&order);
    if (order.unbounded)
        return x;
    if (leader == FACTOR_COUNT) /* no Figure reaches 2^65536 */
        return series_constant(side == ABOVE ? 5 : 0);
    if (leader >= FACTOR_STAR)
        return side == ABOVE ? series_of(FACTOR_LOG_STAR) : series_constant(1);
    /* It lies below 2^n, or 2^2^n, and above the logarithm of its leading factor. */
    int offset = side == ABOVE ? 1 + (leader == FACTOR_EXP) : -(int)leader;
    return series_add(series_of(FACTOR_STAR), series_constant(offset), side);
}

Series series_integral(Series x, Side side) {
    int trend = x.count ? order_trend(&x.terms[0].order) : 1;
    if (trend > 0)
        return x;
    Number limit = trend ? number_of(0) : x.terms[0].coefficient;
    return series_term(number_rounded(limit, side_times(side, -1)), ORDER_ONE);
}
