/* Functions of n as short sums of terms, such as 2·log n − log log* n + 3. Constant factors and
 * lesser terms are kept, since they decide what a difference or a power of two comes to.
 *
 * A function that takes a Side returns a sum that lies on that side of the true result for all
 * large enough n. Signs and comparisons speak of all large enough n too. */
#ifndef PRAM_GROWTH_SERIES_H
#define PRAM_GROWTH_SERIES_H

#include "compiler/analysis/growth/order.h"

enum { MOST_TERMS = 6 };

typedef struct {
    Number coefficient; /* not 0 */
    Order order;
} Summand;

/* A zeroed Series is 0. */
typedef struct {
    int infinite; /* 1 or -1 if it stands for the lack of a bound */
    int count;
    Summand terms[MOST_TERMS]; /* in falling order */
} Series;

Series series_term(Number coefficient, Order order);
Series series_constant(Figure value);
Series series_infinite(int sign);

int series_sign(const Series *x);
int series_compare(const Series *a, const Series *b);

/* The order of its size, and at least that of a constant; a negative sum counts as 0. */
Order series_order(const Series *x);

Series series_negated(Series x);
Series series_min(Series a, Series b);
Series series_max(Series a, Series b);
Series series_add(Series a, Series b, Side side);
Series series_multiply(Series a, Series b, Side side);

/* For x >= 0. */
Series series_power(Series x, Number exponent, Side side);
/* For x > 0. */
Series series_log2(Series x, Side side);
Series series_exp2(Series x, Side side);
Series series_logstar(Series x, Side side);

/* A bound, at least as tight, on an integer that x bounds. */
Series series_integral(Series x, Side side);

#endif
