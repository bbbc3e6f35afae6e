/* An index appears in a monomial as one order, which rises or falls all the way, up to a constant
 * factor. So everything follows from its values at 0, where it is 1, and at the index's count. */
#include "compiler/analysis/growth/summation.h"

#include "compiler/analysis/growth/magnitude.h"

typedef struct {
    Estimator *estimator;
    const Axis *index;
} Over;

static Envelope at_count(Rounding to, const Over *over, const Order *order) {
    const Formula *count = over->index->count;
    Envelope product = envelope_one;
    for (Factor factor = 0; factor < FACTOR_COUNT; factor++) {
        Number power = order->powers[factor];
        if (!number_sign(power))
            continue;
        Rounding way = {to.arena, side_times(to.side, number_sign(power))};
        Envelope value;
        if (factor == FACTOR_EXP) {
            Span span = exponential(over->estimator, count);
            value = envelope_lifted(way, way.side == ABOVE ? span.high : span.low);
        } else {
            const Magnitude *size = magnitude(over->estimator, count);
            value = envelope_factor(way, way.side == ABOVE ? size->high : size->low, factor);
        }
        product = envelope_product(to, product, envelope_power(to, value, power));
    }
    return product;
}

static Envelope times_rest(Rounding to, Envelope part, Monomial x, const Axis *index) {
    return envelope_product(to, part, envelope_of(to.arena, monomial_without(to.arena, x, index)));
}

static Envelope order_sum(Rounding to, const Over *over, Order order) {
    if (!order_trend(&order))
        return magnitude(over->estimator, over->index->count)->high;
    if (order_leader(&order) == FACTOR_EXP)
        return order_trend(&order) > 0 ? at_count(to, over, &order) : envelope_one;
    /* The integral of i^q is i^(q + 1), but that of 1 / i is log i. */
    order = order_product(order, order_of(FACTOR_N, number_of(1)), ABOVE);
    if (order_leader(&order) != FACTOR_N)
        order =
            order_product(order_max(order, ORDER_ONE), order_of(FACTOR_LOG, number_of(1)), ABOVE);
    return order_trend(&order) > 0 ? at_count(to, over, &order) : envelope_one;
}

static Envelope monomial_sum(Rounding to, Monomial x, const void *context) {
    const Over *over = context;
    return times_rest(to, order_sum(to, over, *monomial_order(x, over->index)), x, over->index);
}

Envelope summed(Estimator *estimator, Envelope x, const Axis *index) {
    return envelope_map(above(estimator), x, monomial_sum, &(Over){estimator, index});
}

static Envelope monomial_extreme(Rounding to, Monomial x, const void *context) {
    const Over *over = context;
    const Order *order = monomial_order(x, over->index);
    return times_rest(to, order_trend(order) == to.side ? at_count(to, over, order) : envelope_one,
                      x, over->index);
}

/* No count depends on the index with the highest id, so that one goes first. */
static const Axis *last_index(Envelope x, bool members_only) {
    const Axis *last = NULL;
    for (int i = 0; i < x.count; i++) {
        for (int k = 0; k < x.terms[i].count; k++) {
            Monomial monomial = x.terms[i].items[k];
            for (int at = 0; at < monomial.count; at++) {
                const Axis *axis = monomial.parts[at].axis;
                if ((members_only ? axis->is_member : axis->count != NULL) &&
                    (!last || axis->id > last->id))
                    last = axis;
            }
        }
    }
    return last;
}

static Envelope extreme(Estimator *estimator, Envelope x, Side side, bool members_only,
                        size_t least_id) {
    for (Over over = {.estimator = estimator};
         (over.index = last_index(x, members_only)) && over.index->id >= least_id;)
        x = envelope_map((Rounding){estimator->arena, side}, x, monomial_extreme, &over);
    return x;
}

Envelope peak(Estimator *estimator, Envelope x) {
    return extreme(estimator, x, ABOVE, false, 0);
}

Envelope peak_from(Estimator *estimator, Envelope x, size_t least_id) {
    return extreme(estimator, x, ABOVE, false, least_id);
}

Envelope peak_over_members(Estimator *estimator, Envelope x) {
    return extreme(estimator, x, ABOVE, true, 0);
}

Envelope trough(Estimator *estimator, Envelope x) {
    return extreme(estimator, x, BELOW, false, 0);
}
