/* The structures over n fixed positions, against plain arrays: neighbor, range-eval, prefix-sums.
 */
#include "tests/programs/refusals.h"

enum { MOST = 1000, BATCH = 12 };
static const struct {
    int n, d, k;
} shapes[] = {{1, 1, 1},  {1, 3, 8},  {2, 2, 3},   {6, 1, 8},   {7, 5, 2},   {14, 2, 12},
              {27, 3, 8}, {28, 3, 8}, {64, 6, 12}, {100, 2, 5}, {MOST, 4, 8}};

static void check_neighbors(Vm *vm, const bool *marked, Word n, Word i) {
    Word after = i + 1, before = i - 1;
    while (after <= n && !marked[after])
        after++;
    while (before >= 1 && !marked[before])
        before--;
    EXPECT(CALL(vm, "succ", i) == (after <= n ? after : 0), "succ(%ld) is wrong", i);
    EXPECT(CALL(vm, "pred", i) == (before >= 1 ? before : 0), "pred(%ld) is wrong", i);
}

static void change_marks(Vm *vm, bool *marked, const Word *xs, Word count, bool mark) {
    vm_call(vm, mark ? "mark" : "unmark", ARGS(LIST(xs, count)));
    for (Word i = 0; i < count; i++)
        marked[xs[i]] = mark;
}

/* Narrow batches repeat positions and remove each other's heirs. */
START_TEST(neighbor_agrees_with_a_scan) {
    int n = shapes[_i].n, k = shapes[_i].k;
    Vm *vm = vm_open("structures/neighbor.pram", "n=%d k=%d invariants", n, k);
    bool marked[MOST + 1] = {0};
    for (int round = 0; round < 400; round++) {
        Word xs[BATCH], count = draw(k + 1), from = draw(n), spread = draw(2) ? n : k;
        for (Word i = 0; i < count; i++)
            xs[i] = 1 + (from + draw(spread)) % n;
        change_marks(vm, marked, xs, count, draw(4) < (round / 50 % 2 ? 1 : 3));
        check_neighbors(vm, marked, n, from);
        check_neighbors(vm, marked, n, draw(n + 2));
    }
    vm_close(vm);
}
END_TEST

static Word members_of(int set, Word *xs) {
    Word count = 0;
    for (int i = 0; set >> i; i++)
        if (set >> i & 1)
            xs[count++] = i + 1;
    return count;
}

START_TEST(neighbor_unmarks_every_batch_from_every_set) {
    enum { N = 6 };
    Vm *vm = vm_open("structures/neighbor.pram", "n=%d invariants", N);
    bool marked[N + 1] = {0};
    Word xs[N];
    for (int set = 0; set < 1 << N; set++)
        for (int batch = 0; batch < 1 << N; batch++) {
            change_marks(vm, marked, xs, members_of(set, xs), true);
            change_marks(vm, marked, xs, members_of(batch, xs), false);
            check_neighbors(vm, marked, N, draw(N + 2));
        }
    vm_close(vm);
}
END_TEST

START_TEST(neighbor_refuses_a_whole_batch) {
    Vm *vm = vm_open("structures/neighbor.pram", "n=10");
    const Word batch[] = {3, 11, 0};
    EXPECT_REFUSED("position 11", vm, "mark", ARGS(LIST(batch, 2)));
    EXPECT_REFUSED("position 0", vm, "unmark", ARGS(LIST(batch + 2, 1)));
    EXPECT_REFUSED("position -1", vm, "succ", ARGS(WORD(-1)));
    EXPECT_REFUSED("position 12", vm, "pred", ARGS(WORD(12)));
    ck_assert_int_eq(CALL(vm, "succ", 0), 0);
    vm_close(vm);
}
END_TEST

/* Runs t through the maps one by one; the images of 0 and 1 then give the composed map. */
static Word composed(const Word *maps, Word l, Word r) {
    Word image[] = {0, 1};
    for (Word i = l; i <= r; i++)
        for (int t = 0; t < 2; t++)
            image[t] = ((maps[i] / 1000 + 1) * image[t] + maps[i] % 1000) % 1000;
    return (image[1] - image[0] + 1999) % 1000 * 1000 + image[0];
}

static Word sum(const Word *xs, Word l, Word r) {
    Word total = 0;
    for (Word i = l; i <= r; i++)
        total += xs[i];
    return total;
}

/* Most slopes are units, or a long product would forget its start. */
static Word draw_map(void) {
    static const Word endings[] = {0, 2, 6, 8};
    return draw(50) ? (10 * draw(100) + endings[draw(4)]) * 1000 + draw(1000) : draw(1000000);
}

START_TEST(range_eval_agrees_with_a_fold) {
    int n = shapes[_i / 2].n, affine = _i % 2;
    Vm *vm =
        vm_open("structures/range-eval.pram", "n=%d d=%d affine=%d", n, shapes[_i / 2].d, affine);
    Word xs[MOST + 1] = {0};
    Word (*fold)(const Word *, Word, Word) = affine ? composed : sum;
    for (int round = 0; round < 500; round++) {
        Word i = 1 + draw(n), l = 1 + draw(i), r = i + draw(n + 1 - i);
        xs[i] = affine ? draw_map() : draw(2000001) - 1000000;
        CALL(vm, "set", i, xs[i]);
        EXPECT(CALL(vm, "range", l, r) == fold(xs, l, r), "range(%ld, %ld) is wrong", l, r);
        EXPECT(vm->last.cost.processors == 1, "a query forks");
    }
    for (Word l = 1; l <= n; l += 1 + n / 101 * 10)
        for (Word r = l; r <= n; r += 1 + n / 101)
            EXPECT(CALL(vm, "range", l, r) == fold(xs, l, r), "range(%ld, %ld) is wrong", l, r);
    vm_close(vm);
}
END_TEST

START_TEST(range_eval_refuses_bad_arguments) {
    Vm *vm = vm_open("structures/range-eval.pram", "n=10 affine=1");
    EXPECT_REFUSED("position 11", vm, "set", ARGS(WORD(11), WORD(1)));
    EXPECT_REFUSED("not a map", vm, "set", ARGS(WORD(1), WORD(1000000)));
    EXPECT_REFUSED("not a map", vm, "set", ARGS(WORD(1), WORD(-1)));
    EXPECT_REFUSED("position 0", vm, "range", ARGS(WORD(0), WORD(3)));
    EXPECT_REFUSED("backwards", vm, "range", ARGS(WORD(4), WORD(3)));
    ck_assert_int_eq(CALL(vm, "range", 1, 10), 0);
    vm_close(vm);
}
END_TEST

START_TEST(prefix_sums_agree_with_a_fold) {
    int n = shapes[_i].n;
    Vm *vm = vm_open("structures/prefix-sums.pram", "n=%d d=%d", n, shapes[_i].d);
    Word xs[MOST + 1] = {0};
    for (int round = 0; round < 500; round++) {
        Word i = 1 + draw(n), x = draw(2001) - 1000, j = 1 + draw(n);
        xs[i] += x;
        CALL(vm, "add", i, x);
        EXPECT(CALL(vm, "before", j) == sum(xs, 1, j - 1), "before(%ld) is wrong", j);
    }
    EXPECT_REFUSED("position 0", vm, "add", ARGS(WORD(0), WORD(1)));
    EXPECT_REFUSED("out of range", vm, "before", ARGS(WORD(n + 1)));
    vm_close(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, neighbor_agrees_with_a_scan, 0, COUNT_OF(shapes));
    tcase_add_test(tests, neighbor_unmarks_every_batch_from_every_set);
    tcase_add_test(tests, neighbor_refuses_a_whole_batch);
    tcase_add_loop_test(tests, range_eval_agrees_with_a_fold, 0, 2 * COUNT_OF(shapes));
    tcase_add_test(tests, range_eval_refuses_bad_arguments);
    tcase_add_loop_test(tests, prefix_sums_agree_with_a_fold, 0, COUNT_OF(shapes));
}
