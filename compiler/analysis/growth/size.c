#include "compiler/analysis/growth/size.h"

#include "compiler/analysis/growth/scale.h"

static bool vanishes(Estimator *estimator, const Static *const *sizes, int count) {
    for (int i = 0; i < count; i++)
        if (series_sign(&estimate(estimator, sizes[i])->high) <= 0)
            return true;
    return false;
}

Order size_above(Estimator *estimator, const Static *const *sizes, int count) {
    Order most = ORDER_ONE;
    if (vanishes(estimator, sizes, count))
        return most;
    Scale scale = scale_of_product(estimator, sizes, count);
    for (int i = 0; i < scale.count; i++)
        most = order_max(most, line_peak(&scale, &scale.above[i]));
    return most;
}

Order size_below(Estimator *estimator, const Static *const *sizes, int count) {
    Order product = ORDER_ONE;
    for (int i = 0; i < count; i++) {
        if (!size_is_positive(estimator, sizes[i]))
            return ORDER_ONE;
        product = order_product(product, series_order(&estimate(estimator, sizes[i])->low), BELOW);
    }
    return product;
}

/* Array.copies is a product with a factor for each family. One factor `left_out` is not counted. */
static Order count_copies(Estimator *estimator, const Static *copies, const Static *left_out) {
    if (copies == left_out)
        return ORDER_ONE;
    if (!left_out || copies->kind != STATIC_APPLY || copies->op != OP_MUL)
        return size_above(estimator, &copies, 1);
    if (copies->args[1] == left_out)
        return size_above(estimator, &copies->args[0], 1);
    return order_product(count_copies(estimator, copies->args[0], left_out),
                         size_above(estimator, &copies->args[1], 1), ABOVE);
}

Order size_of_copies(Estimator *estimator, const Array *array) {
    Order most = ORDER_ONE;
    if (vanishes(estimator, array->dims, array->rank))
        return most;
    Scale scale = scale_of_product(estimator, array->dims, array->rank);
    for (const Line *line = scale.above; line < scale.above + scale.count; line++) {
        /* A geometric series has the order of its last term. */
        const Static *summed = number_sign(line->slope) > 0 ? scale.member->args[0] : NULL;
        Order copies = count_copies(estimator, array->copies, summed);
        most = order_max(most, order_product(line_peak(&scale, line), copies, ABOVE));
    }
    return most;
}

bool size_is_positive(Estimator *estimator, const Static *size) {
    return series_sign(&estimate(estimator, size)->low) > 0;
}
