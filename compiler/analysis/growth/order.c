#include "compiler/analysis/growth/order.h"

#include <inttypes.h>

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

Order order_min(Order a, Order b) {
    return order_compare(&a, &b) <= 0 ? a : b;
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

static void print_power(FILE *out, Number power, Side side) {
    if (!number_is_fraction(power)) {
        Number thousandths = number_multiply(power, number_of(1000), side);
        power = number_multiply(number_rounded(thousandths, side),
                                number_reciprocal(number_of(1000), side), side);
    }
    if (power.bottom_less_one)
        fprintf(out, "^(%.0Lf/%" PRId64 ")", power.top, power.bottom_less_one + 1);
    else if (power.top != 1)
        fprintf(out, "^%.0Lf", number_rounded(power, side).top);
}

char *order_text(const Order *order, Side side) {
    static const char *const names[FACTOR_COUNT] = {
        "n", "log(n)", "log(log(n))", "log(log(log(n)))", "logstar(n)", "log(logstar(n))"};
    if (order->unbounded)
        return xstrdup("unbounded");
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    const char *joint = "";
    for (Factor i = 0; i < FACTOR_COUNT; i++) {
        if (number_sign(order->powers[i]) > 0) {
            fprintf(out, "%s%s", joint, names[i]);
            print_power(out, order->powers[i], side);
            joint = " * ";
        }
    }
    fputs(*joint ? "" : "1", out);
    for (Factor i = 0; i < FACTOR_COUNT; i++) {
        if (number_sign(order->powers[i]) < 0) {
            fprintf(out, " / %s", names[i]);
            print_power(out, number_negated(order->powers[i]), side_times(side, -1));
        }
    }
    close_text(out);
    return text;
}
