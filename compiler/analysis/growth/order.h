/* Orders of growth: products of powers of a variable n, of its logarithms and of 2^n, without a
 * constant factor. */
#ifndef PRAM_GROWTH_ORDER_H
#define PRAM_GROWTH_ORDER_H

#include "compiler/analysis/growth/number.h"

/* Any positive power of one factor outgrows every power of those after it. Logarithms have base 2
 * and are not rounded. The two rare factors are there so that 2^log(x) comes back to x. */
typedef enum {
    FACTOR_EXP,
    FACTOR_N,
    FACTOR_LOG,
    FACTOR_LOG_LOG,
    FACTOR_LOG_LOG_LOG,
    FACTOR_STAR,
    FACTOR_LOG_STAR,
    FACTOR_COUNT
} Factor;

/* A zeroed Order is that of a constant. */
typedef struct {
    Number powers[FACTOR_COUNT];
    bool unbounded; /* above all others */
} Order;

#define ORDER_ONE ((Order){0})
#define ORDER_UNBOUNDED ((Order){.unbounded = true})

Order order_of(Factor factor, Number power);

/* The first factor whose power is not 0, or FACTOR_COUNT. */
Factor order_leader(const Order *order);

/* 1 if it grows, 0 if it is constant, -1 if it tends to 0. */
int order_trend(const Order *order);

int order_compare(const Order *a, const Order *b);
Order order_max(Order a, Order b);
Order order_product(Order a, Order b, Side side);
Order order_power(Order order, Number exponent, Side side);

/* No program gets near a power that is not. Giving up there keeps powers from overflowing. */
bool order_is_tame(const Order *order);

#endif
