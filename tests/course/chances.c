/* How often the probable answers and bounds of the randomized programs hold. The seeds are fixed,
 * and each test prints its figures, which docs/library.md quotes. */
#include <stdio.h>

#include "tests/classic/shapes.h"

typedef struct {
    Word trials, least, most, sum, over;
} Tally;

static void count_rounds(Tally *tally, Word rounds, Word bound) {
    if (!tally->trials++ || rounds < tally->least)
        tally->least = rounds;
    if (rounds > tally->most)
        tally->most = rounds;
    tally->sum += rounds;
    tally->over += rounds > bound;
}

/* Rounds that never vary would show that the program ignores its random numbers. */
static void expect_rarely_over(const char *program, Tally tally, Word allowed) {
    printf("%s: %d to %d rounds, %.1f on average; over the bound in %d of %d trials\n", program,
           (int)tally.least, (int)tally.most, (double)tally.sum / (double)tally.trials,
           (int)tally.over, (int)tally.trials);
    fflush(stdout);
    ck_assert_int_le(tally.over, allowed);
    ck_assert_int_lt(tally.least, tally.most);
}

/* A path in the order of its vertices would take n / 2 rounds if their numbers were the priorities.
 * The bound is that for m = 2^9 and k = 5. */
START_TEST(luby_takes_few_rounds) {
    enum { N = 256, TRIALS = 1000 };
    Vm *vm = vm_open("classic/luby.pram", "n=%d seed=1", N);
    Word ends[MOST_WORDS];
    Tally tally = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        call_on(vm, "independent_set", ends, make_graph(ends, N, trial % 2 ? 2 : 7));
        count_rounds(&tally, CALL0(vm, "rounds"), 9 + 5 + 1);
    }
    expect_rarely_over("luby", tally, TRIALS >> 5);
    vm_close(vm);
}

/* A sorted list would take n - 1 rounds if the first word were the pivot. */
START_TEST(quicksort_takes_few_rounds) {
    enum { LOG_N = 7, N = 1 << LOG_N, TRIALS = 200 };
    Vm *vm = vm_open("classic/quicksort.pram", "n=%d seed=1", N);
    Word sorted[N];
    Tally tally = {0};
    fill_order(sorted, N, 2);
    for (int trial = 0; trial < TRIALS; trial++) {
        expect_list(call_on(vm, "sort", sorted, N), sorted, N);
        count_rounds(&tally, CALL0(vm, "rounds"), (Word)6 * LOG_N);
    }
    expect_rarely_over("quicksort", tally, TRIALS / N);
    vm_close(vm);
}

/* The list runs across the blocks, so that a node and its successor start with the same turn. */
START_TEST(random_mate_has_rounds_to_spare) {
    enum { BLOCK = 8, N = 1 << BLOCK, TRIALS = 500 };
    Vm *vm = vm_open("classic/random-mate.pram", "n=%d seed=1", N);
    Word next[N];
    Tally tally = {0};
    for (Word i = 0; i < N; i++)
        next[i] = i + BLOCK < N ? i + BLOCK : i + 1 < N ? i % BLOCK + 1 : -1;
    for (int trial = 0; trial < TRIALS; trial++) {
        call_on(vm, "ranks", next, N);
        count_rounds(&tally, CALL0(vm, "rounds"), 16 * BLOCK + 100);
    }
    expect_rarely_over("random-mate", tally, 0);
    vm_close(vm);
}

/* Under `min` the worst word wins each seat. */
START_TEST(the_random_maximum_is_nearly_always_right) {
    enum { N = 1024, TRIALS = 1000 };
    static const struct {
        Word rounds, least, most;
    } wanted[] = {{1, 20, 150}, {2, 500, 950}, {3, 950, TRIALS}, {6, TRIALS, TRIALS}};
    const char *model = _i ? "min" : "arbitrary";
    Vm *vm = vm_open("classic/maximum-random.pram", "n=%d seed=1 model=%s", N, model);
    Word xs[N];
    fill_order(xs, N, 0);
    for (size_t k = 0; k < COUNT_OF(wanted); k++) {
        Word right = 0;
        for (int trial = 0; trial < TRIALS; trial++)
            right +=
                vm_call(vm, "best_after", ARGS(WORD(wanted[k].rounds), LIST(xs, N)))->word == N - 1;
        printf("maximum-random under %s: right after %d rounds in %d of %d trials\n", model,
               (int)wanted[k].rounds, (int)right, TRIALS);
        fflush(stdout);
        ck_assert_int_ge(right, wanted[k].least);
        ck_assert_int_le(right, wanted[k].most);
    }
    vm_close(vm);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, luby_takes_few_rounds);
    tcase_add_test(tests, quicksort_takes_few_rounds);
    tcase_add_test(tests, random_mate_has_rounds_to_spare);
    tcase_add_loop_test(tests, the_random_maximum_is_nearly_always_right, 0, 2);
}
