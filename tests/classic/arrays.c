/* The textbook programs on lists of numbers, and the repairs among them, against plain loops. */
#include <string.h>

#include "tests/classic/inputs.h"

static Word wanted[MOST_WORDS];

static void expect_wanted(const Value *result, Word count) {
    expect_list(result, wanted, (size_t)count);
}

static Word sum_of(const Word *x, Word count) {
    uint64_t sum = 0;
    for (Word i = 0; i < count; i++)
        sum += (uint64_t)x[i];
    return (Word)sum;
}

/* The position of the first of the largest words. */
static Word place_of_maximum(const Word *x, Word count) {
    Word best = 0;
    for (Word i = 1; i < count; i++)
        if (x[i] > x[best])
            best = i;
    return best;
}

static void want_sorted(const Word *x, Word count) {
    memcpy(wanted, x, (size_t)count * sizeof *x);
    sort_words(wanted, count);
}

static void want_prefix_sums(const Word *x, Word count) {
    for (Word i = 0; i < count; i++)
        wanted[i] = sum_of(x, i + 1);
}

static void broadcast(Trial t) {
    for (Word i = 0; i < t.n; i++)
        wanted[i] = t.x[0];
    CALL(t.vm, "broadcast", t.x[0]);
    expect_wanted(vm_call(t.vm, "result", NO_ARGS), t.n);
}

static void reduction(Trial t) {
    want_sorted(t.x, t.count);
    EXPECT_WORD(call_on(t.vm, "sum", t.x, t.count), sum_of(t.x, t.count));
    EXPECT_WORD(call_on(t.vm, "minimum", t.x, t.count), wanted[0]);
    EXPECT_WORD(call_on(t.vm, "sum", t.x, 0), 0);
}

static void any_and_all(Trial t) {
    Word ones = 0;
    for (Word i = 0; i < t.count; i++)
        ones += t.x[i] != 0;
    EXPECT_WORD(call_on(t.vm, "any", t.x, t.count), ones > 0);
    EXPECT_WORD(call_on(t.vm, "all", t.x, t.count), ones == t.count);
    EXPECT_WORD(call_on(t.vm, "all", t.x, 0), 1);
}

static void first_one(Trial t) {
    Word first = 0;
    while (first < t.count && !t.x[first])
        first++;
    EXPECT_WORD(call_on(t.vm, "first_one", t.x, t.count), first < t.count ? first : -1);
}

static void maximum_of_pairs(Trial t) {
    Word best = t.x[place_of_maximum(t.x, t.n)];
    call_on(t.vm, "load", t.x, t.n);
    EXPECT_WORD(vm_call(t.vm, "maximum", NO_ARGS), best);
    EXPECT_WORD(vm_call(t.vm, "result", NO_ARGS), best);
}

static void maximum_of_groups(Trial t) {
    EXPECT_WORD(call_on(t.vm, "maximum", t.x, t.count), t.x[place_of_maximum(t.x, t.count)]);
}

static void prefix_sums(Trial t) {
    want_prefix_sums(t.x, t.n);
    call_on(t.vm, "load", t.x, t.n);
    CALL0(t.vm, "prefix_sums");
    expect_wanted(vm_call(t.vm, "result", NO_ARGS), t.n);
}

static void scan(Trial t) {
    want_prefix_sums(t.x, t.count);
    expect_wanted(call_on(t.vm, "prefix_sums", t.x, t.count), t.count);
    expect_wanted(call_on(t.vm, "prefix_sums", t.x, 0), 0);
}

static void compaction(Trial t) {
    Word kept = 0;
    for (Word i = 0; i < t.count; i++)
        if (t.x[i])
            wanted[kept++] = t.x[i];
    expect_wanted(call_on(t.vm, "compact", t.x, t.count), kept);
    expect_wanted(call_on(t.vm, "compact", t.x, 0), 0);
}

static void merge(Trial t) {
    Word both[MOST_WORDS], others = t.shape % 2 ? t.n : draw(t.n + 1), *second = both + t.count;
    memcpy(both, t.x, (size_t)t.count * sizeof *both);
    fill_words(second, others, t.shape == 3 ? 4 : t.shape);
    sort_words(both, t.count);
    sort_words(second, others);
    want_sorted(both, t.count + others);
    Value xs = LIST(both, t.count), ys = LIST(second, others);
    expect_wanted(vm_call(t.vm, "merge", ARGS(xs, ys)), t.count + others);
    expect_wanted(vm_call(t.vm, "merge", ARGS(ys, xs)), t.count + others);
}

static void sort(Trial t) {
    want_sorted(t.x, t.count);
    expect_wanted(call_on(t.vm, "sort", t.x, t.count), t.count);
    if (t.shape == 0)
        expect_wanted(call_on(t.vm, "sort", t.x, 0), 0);
}

/* Asks for the words at both ends and some between, and for their neighbours. */
static void search(Trial t) {
    Word size = t.shape == 5 ? t.count - 1 : t.count;
    want_sorted(t.x, t.count);
    call_on(t.vm, "load", wanted, size);
    for (int query = 0; query < 12; query++) {
        Word near = query < 3 ? 0 : query < 6 ? t.count - 1 : draw(t.count), less = 0;
        Word x = (Word)((uint64_t)wanted[near] + (uint64_t)(query % 3 - 1));
        while (less < size && wanted[less] < x)
            less++;
        EXPECT_WORD(vm_call(t.vm, "rank", ARGS(WORD(x))), less);
    }
}

static void nearest_smaller(Trial t) {
    for (Word i = 0; i < t.count; i++) {
        wanted[i] = i - 1;
        while (wanted[i] >= 0 && t.x[wanted[i]] >= t.x[i])
            wanted[i]--;
    }
    expect_wanted(call_on(t.vm, "nearest_smaller", t.x, t.count), t.count);
}

/* The pattern is a piece of the text's array, and can be longer than the text. */
static void string_matching(Trial t) {
    Word lengths[] = {1, (t.n + 2) / 3, 1 + draw(t.n), t.n};
    for (size_t k = 0; k < COUNT_OF(lengths); k++) {
        Word m = lengths[k];
        const Word *pattern = t.x + draw(t.n - m + 1);
        for (Word i = 0; i < t.count; i++)
            wanted[i] = i + m <= t.count && memcmp(t.x + i, pattern, (size_t)m * sizeof m) == 0;
        expect_wanted(vm_call(t.vm, "match", ARGS(LIST(t.x, t.count), LIST(pattern, m))), t.count);
    }
}

static void matrix_product(Trial t) {
    Word a[MOST_WORDS], b[MOST_WORDS], n = t.n;
    fill_words(a, n * n, t.shape);
    fill_words(b, n * n, 0);
    for (Word entry = 0; entry < n * n; entry++) {
        uint64_t sum = 0;
        for (Word k = 0; k < n; k++)
            sum += (uint64_t)a[entry / n * n + k] * (uint64_t)b[k * n + entry % n];
        wanted[entry] = (Word)sum;
    }
    expect_wanted(vm_call(t.vm, "multiply", ARGS(LIST(a, n * n), LIST(b, n * n))), n * n);
}

static void repaired_sum(Trial t) {
    EXPECT_WORD(call_on(t.vm, "repaired_sum", t.x, t.count), sum_of(t.x, t.count));
}

static void repaired_offsets(Trial t) {
    for (Word i = 0; i < t.count; i++)
        wanted[i] = (Word)((uint64_t)t.x[i] - (uint64_t)t.x[0]);
    expect_wanted(call_on(t.vm, "repaired_offsets", t.x, t.count), t.count);
}

static void repaired_tie(Trial t) {
    EXPECT_WORD(call_on(t.vm, "repaired_where_maximum", t.x, t.count),
                place_of_maximum(t.x, t.count));
}

static const Oracle oracles[] = {
    {"broadcast", "", 257, broadcast},
    {"reduction", "", 257, reduction},
    {"or", "", 65, any_and_all},
    {"first-one", "", 65, first_one},
    {"maximum", "", 65, maximum_of_pairs},
    {"maximum-loglog", "", 1025, maximum_of_groups},
    {"maximum-recursive", "", 1025, maximum_of_groups},
    {"maximum-cascading", "", 1025, maximum_of_groups},
    {"maximum-random", "", 257, maximum_of_groups},
    {"prefix-recursive", "", 257, scan},
    {"prefix-sums", "", 257, prefix_sums},
    {"scan", "", 1025, scan},
    {"compaction", "", 257, compaction},
    {"merge", "", 257, merge},
    {"merge-loglog", "", 513, merge},
    {"merge-optimal", "", 513, merge},
    {"merge-sort-recursive", "", 129, sort},
    {"quicksort", "", 65, sort},
    {"merge-sort", "", 129, sort},
    {"bitonic-sort", "", 257, sort},
    {"rank-sort", "", 65, sort},
    {"search", "p=1", 129, search},
    {"search", "p=2", 129, search},
    {"search", "", 257, search},
    {"search", "p=30", 1025, search},
    {"nearest-smaller", "", 257, nearest_smaller},
    {"string-matching", "", 65, string_matching},
    {"matrix-product", "", 17, matrix_product},
    {"conflicts/lost-update", "", 33, repaired_sum},
    {"conflicts/popular-cell", "", 33, repaired_offsets},
    {"conflicts/tied-maximum", "", 33, repaired_tie},
};

START_TEST(agrees_with_its_oracle) {
    try_sizes(&oracles[_i]);
}

/* Sums and minima would not notice swapped operands, but a string of digits does. */
START_TEST(reduction_keeps_the_order_of_its_operands) {
    Vm *vm = vm_open_text("use \"classic/reduction.pram\" as tree (n = 15)\n"
                          "op digits(count)\n"
                          "  return tree.reduce(count, i -> i + 1,\n"
                          "                     (x, y) -> x << (log2(y) / 4 + 1) * 4 | y)\n"
                          "end\n",
                          "model=crew");
    for (Word count = 1; count <= 15; count++)
        ck_assert_int_eq(CALL(vm, "digits", count), 0x123456789ABCDEF >> 4 * (15 - count));
    vm_close(vm);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, agrees_with_its_oracle, 0, COUNT_OF(oracles));
    tcase_add_test(tests, reduction_keeps_the_order_of_its_operands);
}
