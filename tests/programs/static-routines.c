/* lib/first.pram, lib/maximum.pram and lib/links.pram against plain scans. */
#include "tests/programs/refusals.h"

enum { MOST = 300 };
static const int sizes[] = {1, 2, 3, 4, 5, 15, 16, 17, 63, 65, 100, 257, MOST};

static void check_first(Vm *vm, const Word *xs, Word count, Word wanted) {
    Word at = 0;
    while (at < count && xs[at] != wanted)
        at++;
    Word answer = vm_call(vm, "first", ARGS(LIST(xs, count), WORD(wanted)))->word;
    EXPECT(answer == (at < count ? at + 1 : 0), "first is %ld, with %ld words before it", answer,
           at);
}

START_TEST(first_agrees_with_a_scan) {
    int n = sizes[_i];
    Vm *vm = vm_open("lib/first.pram", "n=%d", n);
    Word xs[MOST] = {0};
    for (int from = n; from >= 0; from--) {
        if (from < n)
            xs[from] = 1;
        check_first(vm, xs, n, 1);
    }
    for (int round = 0; round < 100; round++) {
        Word count = draw(n + 1), spread = 1 + draw(n);
        for (Word i = 0; i < count; i++)
            xs[i] = draw(spread) - 1;
        check_first(vm, xs, count, draw(spread) - 1);
    }
    vm_close(vm);
}
END_TEST

static void check_maximum(Vm *vm, const Word *xs, Word count) {
    Word best = xs[0];
    for (Word i = 1; i < count; i++)
        best = xs[i] > best ? xs[i] : best;
    Word answer = vm_call(vm, "maximum", ARGS(LIST(xs, count)))->word;
    EXPECT(answer == best, "the maximum of %ld words is %ld, not %ld", count, best, answer);
}

START_TEST(maximum_agrees_with_a_scan) {
    int n = sizes[_i];
    for (int d = 1; d <= 5; d++) {
        Vm *vm = vm_open("lib/maximum.pram", "n=%d d=%d", n, d);
        Word xs[MOST] = {0};
        for (int i = 0; i < n; i++)
            xs[i] = INT64_MIN;
        check_maximum(vm, xs, n);
        xs[n - 1] = INT64_MAX;
        check_maximum(vm, xs, n);
        for (int round = 0; round < 20; round++) {
            Word count = 1 + draw(n), spread = round % 2 ? 3 : 1000000;
            for (Word i = 0; i < count; i++)
                xs[i] = -1 - draw(spread);
            check_maximum(vm, xs, count);
        }
        EXPECT_REFUSED("empty", vm, "maximum", ARGS(LIST(xs, 0)));
        vm_close(vm);
    }
}
END_TEST

static void check_links(Vm *vm, const Word *bits, Word count) {
    Word links[MOST], last = 0;
    for (Word i = 0; i < count; i++) {
        links[i] = last;
        last = bits[i] ? i + 1 : last;
    }
    expect_list(vm_call(vm, "links", ARGS(LIST(bits, count))), links, (size_t)count);
}

START_TEST(links_agree_with_a_scan) {
    int n = sizes[_i];
    Vm *vm = vm_open("lib/links.pram", "n=%d", n);
    Word bits[MOST];
    for (int round = 0; round < 40; round++) {
        Word count = round % 2 ? n : draw(n + 1), rarity = 1 + draw(n);
        for (Word i = 0; i < count; i++)
            bits[i] = draw(rarity) == 0 ? 1 + draw(5) : 0;
        check_links(vm, bits, count);
    }
    vm_close(vm);
}
END_TEST

START_TEST(links_of_every_short_list) {
    enum { N = 10 };
    Vm *vm = vm_open("lib/links.pram", "n=%d", N);
    for (int pattern = 0; pattern < 1 << N; pattern++) {
        Word bits[N];
        for (int i = 0; i < N; i++)
            bits[i] = pattern >> i & 1;
        check_links(vm, bits, N);
    }
    vm_close(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, first_agrees_with_a_scan, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, maximum_agrees_with_a_scan, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, links_agree_with_a_scan, 0, COUNT_OF(sizes));
    tcase_add_test(tests, links_of_every_short_list);
}
