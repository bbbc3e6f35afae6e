#include "compiler/analysis/growth/envelope.h"

#include <stdlib.h>

#include "compiler/analysis/growth/series.h"

enum { MOST_MONOMIALS = 8, MOST_LEASTS = 24 };

static const Monomial unit;
const Envelope envelope_zero = {0};
const Envelope envelope_one = {1, &(const Least){1, &unit}};
const Envelope envelope_unbounded = {1, &(const Least){0}};

/* An envelope in the making. */
typedef struct {
    int count;
    Least terms[MOST_LEASTS];
} Terms;

/* A term in the making. */
typedef struct {
    int count;
    Monomial items[MOST_MONOMIALS];
} Items;

static void add_item(Rounding to, Items *least, Monomial item) {
    int kept = 0;
    for (int i = 0; i < least->count; i++)
        if (monomial_within(least->items[i], item))
            return;
    for (int i = 0; i < least->count; i++)
        if (!monomial_within(item, least->items[i]))
            least->items[kept++] = least->items[i];
    least->count = kept;
    if (kept < MOST_MONOMIALS)
        least->items[least->count++] = item;
    else if (to.side == BELOW)
        least->items[kept - 1] = monomial_beyond(to.arena, least->items[kept - 1], item, BELOW);
}

static Least finished_term(Rounding to, const Items *least) {
    return (Least){least->count,
                   arena_copy(to.arena, least->items, (size_t)least->count, sizeof(Monomial))};
}

static bool term_within(Least a, Least b) {
    for (int k = 0; k < b.count; k++) {
        int i = 0;
        while (i < a.count && !monomial_within(a.items[i], b.items[k]))
            i++;
        if (i == a.count)
            return false;
    }
    return true;
}

static bool is_covered(Least term, Envelope x) {
    for (int i = 0; i < x.count; i++)
        if (term_within(term, x.terms[i]))
            return true;
    return false;
}

static void add_term(Rounding to, Terms *sum, Least term) {
    if (is_covered(term, (Envelope){sum->count, sum->terms}))
        return;
    int kept = 0;
    for (int i = 0; i < sum->count; i++)
        if (!term_within(sum->terms[i], term))
            sum->terms[kept++] = sum->terms[i];
    sum->count = kept;
    if (kept < MOST_LEASTS) {
        sum->terms[sum->count++] = term;
    } else if (to.side == ABOVE) {
        Monomial both = monomial_beyond(to.arena, *sum->terms[kept - 1].items, *term.items, ABOVE);
        sum->terms[kept - 1] = *envelope_of(to.arena, both).terms;
    }
}

static Envelope finished(Rounding to, const Terms *sum) {
    return (Envelope){sum->count,
                      arena_copy(to.arena, sum->terms, (size_t)sum->count, sizeof(Least))};
}

Envelope envelope_of(Arena *arena, Monomial monomial) {
    if (!monomial.count)
        return envelope_one;
    Least term = {1, arena_copy(arena, &monomial, 1, sizeof monomial)};
    return (Envelope){1, arena_copy(arena, &term, 1, sizeof term)};
}

Envelope envelope_in(Arena *arena, const Axis *axis, Order order) {
    return order.unbounded ? envelope_unbounded
                           : envelope_of(arena, monomial_of(arena, axis, order));
}

bool envelope_is_unbounded(Envelope x) {
    return x.count && !x.terms[0].count;
}

bool envelope_within(Envelope a, Envelope b) {
    for (int i = 0; i < a.count && a.terms != b.terms; i++)
        if (!is_covered(a.terms[i], b))
            return false;
    return true;
}

Envelope envelope_max(Rounding to, Envelope a, Envelope b) {
    if (envelope_within(b, a))
        return a;
    if (envelope_within(a, b))
        return b;
    Terms sum = {0};
    for (int i = 0; i < a.count + b.count; i++)
        add_term(to, &sum, i < a.count ? a.terms[i] : b.terms[i - a.count]);
    return finished(to, &sum);
}

Envelope envelope_lifted(Rounding to, Envelope x) {
    return envelope_max(to, x, envelope_one);
}

/* Both `min` and a product can be taken term by term. */
static Envelope pairwise(Rounding to, Envelope a, Envelope b,
                         void combine(Rounding, Items *, Least, Least)) {
    Terms sum = {0};
    for (int i = 0; i < a.count; i++) {
        for (int k = 0; k < b.count; k++) {
            Items least = {0};
            combine(to, &least, a.terms[i], b.terms[k]);
            add_term(to, &sum, finished_term(to, &least));
        }
    }
    return finished(to, &sum);
}

static void add_both(Rounding to, Items *least, Least a, Least b) {
    for (int i = 0; i < a.count + b.count; i++)
        add_item(to, least, i < a.count ? a.items[i] : b.items[i - a.count]);
}

static void add_products(Rounding to, Items *least, Least a, Least b) {
    for (int i = 0; i < a.count; i++)
        for (int k = 0; k < b.count; k++)
            add_item(to, least, monomial_product(to.arena, a.items[i], b.items[k], to.side));
}

Envelope envelope_min(Rounding to, Envelope a, Envelope b) {
    return envelope_within(a, b) ? a : envelope_within(b, a) ? b : pairwise(to, a, b, add_both);
}

Envelope envelope_product(Rounding to, Envelope a, Envelope b) {
    if (a.terms == envelope_one.terms)
        return b;
    return b.terms == envelope_one.terms ? a : pairwise(to, a, b, add_products);
}

typedef Envelope Combination(Rounding to, Envelope a, Envelope b);

/* A function that falls turns the largest into the least, and the other way round. */
static Envelope mapped(Rounding to, Envelope x, Replacement *replace, const void *context,
                       bool falls) {
    Combination *outer = falls ? envelope_min : envelope_max;
    Combination *inner = falls ? envelope_max : envelope_min;
    Envelope all = falls ? envelope_unbounded : envelope_zero;
    for (int i = 0; i < x.count; i++) {
        Envelope term = falls ? envelope_zero : envelope_unbounded;
        for (int k = 0; k < x.terms[i].count; k++)
            term = inner(to, term, replace(to, x.terms[i].items[k], context));
        all = outer(to, all, term);
    }
    return all;
}

Envelope envelope_map(Rounding to, Envelope x, Replacement *replace, const void *context) {
    return mapped(to, x, replace, context, false);
}

static Envelope raised(Rounding to, Monomial monomial, const void *exponent) {
    Monomial power = monomial_power(to.arena, monomial, *(const Number *)exponent, to.side);
    for (int i = 0; i < power.count; i++)
        if (!order_is_tame(power.parts[i].order))
            return to.side == ABOVE ? envelope_unbounded : envelope_zero;
    return envelope_of(to.arena, power);
}

Envelope envelope_power(Rounding to, Envelope x, Number exponent) {
    if (!number_sign(exponent))
        return envelope_one;
    if (number_compare(exponent, number_of(1)) == 0)
        return x;
    return mapped(to, x, raised, &exponent, number_sign(exponent) < 0);
}

Envelope envelope_quotient(Rounding to, Envelope a, Envelope b) {
    return envelope_product(to, a, envelope_power(to, b, number_of(-1)));
}

/* The logarithm of a product is the sum of the logarithms, and its log* is as small. A factor that
 * shrinks can cancel all the others. */
static Envelope logarithm(Rounding to, Monomial monomial, const void *star) {
    Envelope sum = envelope_one;
    for (int i = 0; i < monomial.count; i++) {
        const Part *part = &monomial.parts[i];
        if (order_trend(part->order) < 0 && to.side == BELOW)
            return envelope_one;
        if (order_trend(part->order) < 0)
            continue;
        Series x = series_term(number_of(1), *part->order);
        x = *(const bool *)star ? series_logstar(x, to.side) : series_log2(x, to.side);
        sum = envelope_max(to, sum, envelope_in(to.arena, part->axis, series_order(&x)));
    }
    return sum;
}

Envelope envelope_factor(Rounding to, Envelope x, Factor factor) {
    if (factor == FACTOR_N)
        return envelope_lifted(to, x);
    bool star = factor == FACTOR_STAR;
    Envelope inner = envelope_factor(to, x, star ? FACTOR_N : factor - 1);
    return envelope_map(to, inner, logarithm, &star);
}

static int compare_terms(const void *a, const void *b) {
    const Least *first = a, *second = b;
    int sign = monomial_compare(*second->items, *first->items);
    return sign ? sign : first->count - second->count;
}

const char *envelope_text(Rounding to, Envelope x) {
    if (!x.count || envelope_is_unbounded(x))
        return x.count ? "unbounded" : "0";
    Least *terms = arena_copy(to.arena, x.terms, (size_t)x.count, sizeof *terms);
    qsort(terms, (size_t)x.count, sizeof *terms, compare_terms);
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    for (const Least *term = terms; term < terms + x.count; term++) {
        fprintf(out, "%s%s", term > terms ? " + " : "", term->count > 1 ? "min(" : "");
        for (int i = 0; i < term->count; i++) {
            fputs(i ? ", " : "", out);
            print_monomial(out, term->items[i], to.side);
        }
        fputs(term->count > 1 ? ")" : "", out);
    }
    close_text(out);
    return arena_adopt(to.arena, text);
}
