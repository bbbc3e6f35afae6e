/* Orders of growth in several variables, such as n · log m / p. */
#ifndef PRAM_GROWTH_MONOMIAL_H
#define PRAM_GROWTH_MONOMIAL_H

#include "compiler/analysis/growth/order.h"

/* A variable: a size, or an index that runs from 0 to below `count`. Each of its factors counts as
 * at least 1, so a monomial is positive wherever the variables stand. */
typedef struct {
    size_t id;                   /* an index has a higher one than all that its count depends on */
    const char *name;            /* of a size */
    const struct Formula *count; /* NULL for a size */
    bool is_member;              /* it numbers the members of a family */
} Axis;

typedef struct {
    const Axis *axis;
    const Order *order; /* neither constant nor unbounded */
} Part;

/* A zeroed Monomial is 1. */
typedef struct {
    int count;
    const Part *parts; /* by rising id */
} Monomial;

Monomial monomial_of(Arena *arena, const Axis *axis, Order order);

/* Its order in one variable, and the rest of it. */
const Order *monomial_order(Monomial x, const Axis *axis);
Monomial monomial_without(Arena *arena, Monomial x, const Axis *axis);

/* Whether a is O(b), wherever the variables stand. */
bool monomial_within(Monomial a, Monomial b);

/* A total order, for printing: the first variable decides first. */
int monomial_compare(Monomial a, Monomial b);

Monomial monomial_product(Arena *arena, Monomial a, Monomial b, Side side);
Monomial monomial_power(Arena *arena, Monomial x, Number exponent, Side side);

/* The nearest monomial on that side of both. */
Monomial monomial_beyond(Arena *arena, Monomial a, Monomial b, Side side);

/* As a claim would write it. An inexact power is rounded towards `side`. */
void print_monomial(FILE *out, Monomial x, Side side);

#endif
