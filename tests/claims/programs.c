#include "tests/claims/programs.h"

#include <math.h>
#include <stdlib.h>

Program *compile_text(const char *text) {
    const char *library = source_path("pram-programs");
    return compile(&(CompileOptions){
        .path = "test.pram", .text = text, .folders = &library, .folder_count = 1});
}

Program *expect_compiled(Program *program, const char *text) {
    EXPECT(!program->error_count, "line %d: %s, in:\n%.2000s", program->errors[0].place.line,
           program->errors[0].message, text);
    return program;
}

const char *order_shown(const Order *order) {
    char *text = order_text(order, ABOVE);
    const char *kept = format_text("%s", text);
    free(text);
    return kept;
}

Figure order_at(const Order *order, Figure n) {
    Figure star = 0, product = 1;
    for (Figure x = n; x > 1; star++)
        x = ceill(log2l(x));
    const Figure factors[FACTOR_COUNT] = {n,    log2l(n),   log2l(log2l(n)), log2l(log2l(log2l(n))),
                                          star, log2l(star)};
    for (int i = 0; i < FACTOR_COUNT; i++)
        product *= powl(factors[i], number_value(order->powers[i]));
    return order->unbounded ? INFINITY : product;
}
