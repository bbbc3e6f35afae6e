#include "compiler/growth/size.h"

Order size_above(Estimator *estimator, const Static *const *sizes, int count) {
    Order product = ORDER_ONE;
    for (int i = 0; i < count; i++) {
        const Series *high = &estimate(estimator, sizes[i])->high;
        if (series_sign(high) <= 0)
            return ORDER_ONE;
        product = order_product(product, series_order(high), ABOVE);
    }
    return product;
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

Order size_of_copies(Estimator *estimator, const Array *array) {
    return order_product(size_above(estimator, array->dims, array->rank),
                         size_above(estimator, &array->copies, 1), ABOVE);
}

bool size_is_positive(Estimator *estimator, const Static *size) {
    return series_sign(&estimate(estimator, size)->low) > 0;
}
