#include "compiler/analysis/growth/order.h"

#include <math.h>

Order order_of(Factor factor, Number power) {
    Order order = ORDER_ONE;
    order.powers[factor] = power;
    return order;
}

Factor order_leader(const Order *order) {
    int factor = 0;
    while (factor < FACTOR_COUNT && !number_sign(order->powers[factor]))
        factor++;
    return (Factor)factor;
}

int order_trend(const Order *order) {
    Factor leader = order_leader(order);
    return order->unbounded ? 1 : leader == FACTOR_COUNT ? 0 : number_sign(order->powers[leader]);
}

int order_compare(const Order *a, const Order *b) {
    if (a->unbounded || b->unbounded)
        return a->unbounded - b->unbounded;
    int sign = 0;
    for (int i = 0; i < FACTOR_COUNT && !sign; i++)
        sign = number_compare(a->powers[i], b->powers[i]);
    return sign;
}

Order order_max(Order a, Order b) {
    return order_compare(&a, &b) >= 0 ? a : b;
}

Order order_product(Order a, Order b, Side side) {
    if (a.unbounded || b.unbounded)
        return ORDER_UNBOUNDED;
    for (int i = 0; i < FACTOR_COUNT; i++)
        a.powers[i] = number_add(a.powers[i], b.powers[i], side);
    return a;
}

Order order_power(Order order, Number exponent, Side side) {
    for (int i = 0; i < FACTOR_COUNT; i++)
        order.powers[i] = number_multiply(order.powers[i], exponent, side);
    return order;
}

bool order_is_tame(const Order *order) {
    for (int i = 0; i < FACTOR_COUNT; i++)
        if (!(fabsl(number_value(order->powers[i])) < 1e12L))
            return false;
    return true;
}
