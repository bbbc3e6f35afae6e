#include "compiler/analysis/growth/monomial.h"

#include <inttypes.h>

static const Order constant_order;

/* Goes through the variables of two monomials together. */
typedef struct {
    Monomial rest[2];
    const Axis *axis;
    const Order *orders[2];
} Pairing;

static bool next_pair(Pairing *pair) {
    pair->axis = NULL;
    for (int i = 0; i < 2; i++)
        if (pair->rest[i].count && (!pair->axis || pair->rest[i].parts->axis->id < pair->axis->id))
            pair->axis = pair->rest[i].parts->axis;
    for (int i = 0; i < 2; i++) {
        Monomial *rest = &pair->rest[i];
        bool has = rest->count && rest->parts->axis == pair->axis;
        pair->orders[i] = has ? rest->parts->order : &constant_order;
        if (has)
            *rest = (Monomial){rest->count - 1, rest->parts + 1};
    }
    return pair->axis;
}

static Part *new_parts(Arena *arena, int count) {
    return arena_alloc(arena, (size_t)count, sizeof(Part));
}

static const Order *kept(Arena *arena, Order order) {
    return arena_copy(arena, &order, 1, sizeof order);
}

Monomial monomial_of(Arena *arena, const Axis *axis, Order order) {
    if (!order_trend(&order))
        return (Monomial){0};
    return (Monomial){1, arena_copy(arena, &(Part){axis, kept(arena, order)}, 1, sizeof(Part))};
}

const Order *monomial_order(Monomial x, const Axis *axis) {
    for (int i = 0; i < x.count; i++)
        if (x.parts[i].axis == axis)
            return x.parts[i].order;
    return &constant_order;
}

Monomial monomial_without(Arena *arena, Monomial x, const Axis *axis) {
    Part *parts = new_parts(arena, x.count);
    int count = 0;
    for (int i = 0; i < x.count; i++)
        if (x.parts[i].axis != axis)
            parts[count++] = x.parts[i];
    return (Monomial){count, parts};
}

bool monomial_within(Monomial a, Monomial b) {
    for (Pairing pair = {.rest = {a, b}}; next_pair(&pair);)
        if (pair.orders[0] != pair.orders[1] && order_compare(pair.orders[0], pair.orders[1]) > 0)
            return false;
    return true;
}

int monomial_compare(Monomial a, Monomial b) {
    int sign = 0;
    for (Pairing pair = {.rest = {a, b}}; !sign && next_pair(&pair);)
        sign = order_compare(pair.orders[0], pair.orders[1]);
    return sign;
}

Monomial monomial_product(Arena *arena, Monomial a, Monomial b, Side side) {
    if (!a.count || !b.count)
        return a.count ? a : b;
    Part *parts = new_parts(arena, a.count + b.count);
    int count = 0;
    for (Pairing pair = {.rest = {a, b}}; next_pair(&pair);) {
        const Order *x = pair.orders[0], *y = pair.orders[1];
        const Order *product = x == &constant_order   ? y
                               : y == &constant_order ? x
                                                      : kept(arena, order_product(*x, *y, side));
        if (order_trend(product))
            parts[count++] = (Part){pair.axis, product};
    }
    return (Monomial){count, parts};
}

Monomial monomial_power(Arena *arena, Monomial x, Number exponent, Side side) {
    Part *parts = new_parts(arena, x.count);
    int count = 0;
    for (int i = 0; i < x.count; i++) {
        Order power = order_power(*x.parts[i].order, exponent, side);
        if (order_trend(&power))
            parts[count++] = (Part){x.parts[i].axis, kept(arena, power)};
    }
    return (Monomial){count, parts};
}

Monomial monomial_beyond(Arena *arena, Monomial a, Monomial b, Side side) {
    Part *parts = new_parts(arena, a.count + b.count);
    int count = 0;
    for (Pairing pair = {.rest = {a, b}}; next_pair(&pair);) {
        const Order *order = pair.orders[order_compare(pair.orders[0], pair.orders[1]) != side];
        if (order != &constant_order)
            parts[count++] = (Part){pair.axis, order};
    }
    return (Monomial){count, parts};
}

static void print_factor(FILE *out, const Axis *axis, Factor factor, Number power, Side side) {
    static const char *const spellings[FACTOR_COUNT][2] = {{"2^", ""},
                                                           {"", ""},
                                                           {"log(", ")"},
                                                           {"log(log(", "))"},
                                                           {"log(log(log(", ")))"},
                                                           {"logstar(", ")"},
                                                           {"log(logstar(", "))"}};
    if (!number_is_fraction(power)) {
        Number thousandths = number_multiply(power, number_of(1000), side);
        power = number_multiply(number_rounded(thousandths, side),
                                number_reciprocal(number_of(1000), side), side);
    }
    bool brackets = factor == FACTOR_EXP && number_compare(power, number_of(1)) != 0;
    fprintf(out, "%s%s%s%s%s", brackets ? "(" : "", spellings[factor][0], axis->name,
            spellings[factor][1], brackets ? ")" : "");
    if (power.bottom_less_one)
        fprintf(out, "^(%.0Lf/%" PRId64 ")", power.top, power.bottom_less_one + 1);
    else if (power.top != 1)
        fprintf(out, "^%.0Lf", number_rounded(power, side).top);
}

/* Prints the factors whose powers have that sign, and returns how many they are. */
static int print_factors(FILE *out, Monomial x, int sign, Side side) {
    int count = 0;
    for (Factor factor = 0; factor < FACTOR_COUNT; factor++) {
        for (const Part *part = x.parts; x.count && part < x.parts + x.count; part++) {
            Number power = part->order->powers[factor];
            if (number_sign(power) != sign)
                continue;
            fputs(sign < 0 ? " / " : count ? " * " : "", out);
            print_factor(out, part->axis, factor, sign < 0 ? number_negated(power) : power,
                         side_times(side, sign));
            count++;
        }
    }
    return count;
}

void print_monomial(FILE *out, Monomial x, Side side) {
    if (!print_factors(out, x, 1, side))
        fputc('1', out);
    print_factors(out, x, -1, side);
}
