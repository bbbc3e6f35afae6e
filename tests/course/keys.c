/* Radix sort, range minima and the simulated priority write, against plain loops. */
#include <string.h>

#include "tests/classic/inputs.h"

static Word wanted[MOST_WORDS];

static void expect_radix_sorted(Trial t, int bits) {
    Word keys[MOST_WORDS];
    for (Word i = 0; i < t.count; i++)
        keys[i] = wanted[i] = t.x[i] & (INT64_MAX >> (63 - bits));
    sort_words(wanted, t.count);
    expect_list(call_on(t.vm, "sort", keys, t.count), wanted, (size_t)t.count);
    expect_list(call_on(t.vm, "sort", keys, 0), wanted, 0);
}

static void radix_sort_of_bytes(Trial t) {
    expect_radix_sorted(t, 8);
}

static void radix_sort_of_words(Trial t) {
    expect_radix_sorted(t, 63);
}

/* The whole list, the ranges that lack an end of it, and random ones. */
static void range_minima(Trial t) {
    Word ranges[MOST_WORDS] = {0};
    for (Word q = 0; q < t.n; q++) {
        Word from = q < 3 ? (q == 1 && t.count > 1) : draw(t.count);
        Word to = q < 3 ? t.count - (q == 2 && t.count > 1) : from + 1 + draw(t.count - from);
        ranges[2 * q] = from;
        ranges[2 * q + 1] = to;
        wanted[q] = INT64_MAX;
        for (Word i = from; i < to; i++)
            wanted[q] = t.x[i] < wanted[q] ? t.x[i] : wanted[q];
    }
    call_on(t.vm, "load", t.x, t.count);
    expect_list(call_on(t.vm, "minima", ranges, 2 * t.n), wanted, (size_t)t.n);
    ck_assert_int_eq(CALL(t.vm, "minimum", ranges[0], ranges[1]), wanted[0]);
}

/* The cells keep their words from one shape to the next. */
static void priority_write(Trial t) {
    Word addresses[MOST_WORDS], popular = t.shape % 4 == 0 ? t.n : 1 + draw(t.n);
    if (t.shape == 0)
        memset(wanted, 0, sizeof wanted);
    for (Word i = t.count - 1; i >= 0; i--) {
        addresses[i] = t.shape == 3 ? t.n - 1 : draw(popular + 1) - 1;
        if (addresses[i] >= 0)
            wanted[addresses[i]] = t.x[i];
    }
    vm_call(t.vm, "write_all", ARGS(LIST(addresses, t.count), LIST(t.x, t.count)));
    expect_list(vm_call(t.vm, "result", NO_ARGS), wanted, (size_t)t.n);
}

static const Oracle oracles[] = {
    {"radix-sort", "", 129, radix_sort_of_bytes},
    {"radix-sort", "bits=63", 9, radix_sort_of_words},
    {"range-minima", "", 257, range_minima},
    {"priority-write", "", 257, priority_write},
};

START_TEST(agrees_with_its_oracle) {
    try_sizes(&oracles[_i]);
}

/* A merge sees only in which order the words of its lists alternate, so this is every input. */
START_TEST(every_way_to_interleave_ten_words_is_merged) {
    enum { WORDS = 10 };
    Vm *vm =
        vm_open(_i ? "classic/merge-optimal.pram" : "classic/merge-loglog.pram", "n=%d", WORDS);
    fill_order(wanted, WORDS, 2);
    for (int sides = 0; sides < 1 << WORDS; sides++) {
        Word lists[2][WORDS], count[2] = {0};
        for (int word = 0; word < WORDS; word++) {
            int side = sides >> word & 1;
            lists[side][count[side]++] = word;
        }
        Value xs = LIST(lists[0], count[0]), ys = LIST(lists[1], count[1]);
        expect_list(vm_call(vm, "merge", ARGS(xs, ys)), wanted, WORDS);
    }
    vm_close(vm);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, agrees_with_its_oracle, 0, COUNT_OF(oracles));
    tcase_add_loop_test(tests, every_way_to_interleave_ten_words_is_merged, 0, 2);
}
