/* The recursive programs at a large odd size; with PRAM_LONG=1 at 2^20 and next to it. */
#include <stdlib.h>

#include "tests/classic/inputs.h"

static void prefix_sums(Vm *vm, Word *x, Word n) {
    const Value *sums = call_on(vm, "prefix_sums", x, n);
    for (Word i = 1; i < n; i++)
        x[i] += x[i - 1];
    expect_list(sums, x, (size_t)n);
}

static void sort(Vm *vm, Word *x, Word n) {
    const Value *sorted = call_on(vm, "sort", x, n);
    sort_words(x, n);
    expect_list(sorted, x, (size_t)n);
}

static void maximum(Vm *vm, Word *x, Word n) {
    Word best = call_on(vm, "maximum", x, n)->word;
    sort_words(x, n);
    ck_assert_int_eq(best, x[n - 1]);
}

static const struct {
    const char *path;
    void (*check)(Vm *, Word *, Word);
} programs[] = {
    {"classic/prefix-recursive.pram", prefix_sums},
    {"classic/merge-sort-recursive.pram", sort},
    {"classic/maximum-recursive.pram", maximum},
};

static void try_size(int program, Word n) {
    Vm *vm = vm_open(programs[program].path, "n=%d", (int)n);
    Word *x = xcalloc((size_t)n, sizeof *x);
    for (Word i = 0; i < n; i++)
        x[i] = draw(2 * n) - n;
    programs[program].check(vm, x, n);
    free(x);
    vm_close(vm);
}

START_TEST(a_deep_recursion_gives_the_right_answer) {
    try_size(_i, getenv("PRAM_LONG") ? (1 << 20) + 1 : 20001);
    if (getenv("PRAM_LONG"))
        try_size(_i, 1 << 20);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_deep_recursion_gives_the_right_answer, 0, COUNT_OF(programs));
}
