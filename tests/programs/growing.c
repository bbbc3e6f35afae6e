/* lce/growing.pram against a plain array, and its cost against the current length. */
#include "tests/programs/refusals.h"

enum { MOST = 2100 };

typedef struct {
    Vm *vm;
    Word size, text[MOST + 1]; /* from 1 */
} Subject;

static void insert_at(Subject *subject, Word i, Word c) {
    CALL(subject->vm, "insert", i, c);
    memmove(subject->text + i + 1, subject->text + i,
            (size_t)(++subject->size - i) * sizeof *subject->text);
    subject->text[i] = c;
}

static void delete_at(Subject *subject, Word i) {
    CALL(subject->vm, "delete", i);
    memmove(subject->text + i, subject->text + i + 1,
            (size_t)(subject->size-- - i) * sizeof *subject->text);
}

static Word extension(const Subject *subject, Word i, Word j, Word step) {
    Word m = 0;
    for (; i >= 1 && j >= 1 && i <= subject->size && j <= subject->size; i += step, j += step, m++)
        if (subject->text[i] != subject->text[j])
            break;
    return m;
}

static void check_queries(const Subject *subject) {
    Vm *vm = subject->vm;
    EXPECT(CALL0(vm, "length") == subject->size, "the length is not %ld", subject->size);
    if (subject->size == 0)
        return;
    Word i = 1 + draw(subject->size), j = 1 + draw(subject->size);
    Word common = extension(subject, i, j, 1), m = draw(subject->size + 2 - (i > j ? i : j));
    EXPECT(CALL(vm, "char", i) == subject->text[i], "char(%ld) is wrong", i);
    EXPECT(CALL(vm, "lcp", i, j) == common, "lcp(%ld, %ld) is wrong", i, j);
    EXPECT(CALL(vm, "lcs", i, j) == extension(subject, i, j, -1), "lcs(%ld, %ld) is wrong", i, j);
    EXPECT(CALL(vm, "equal", i, j, m) == (m <= common), "equal(%ld, %ld, %ld) is wrong", i, j, m);
}

/* Both ends, and the middle, where the prefixes of the neighbouring rungs end. */
static Word draw_position(Word count) {
    Word kind = draw(5);
    return kind == 0 ? 1 : kind == 1 ? count : 1 + draw(count);
}

/* Goes to the length two steps forwards and one back, so that each boundary is crossed often. */
static void drift(Subject *subject, Word target, Word n, Word rarity) {
    while (subject->size != target) {
        bool grows = (subject->size < target) == (draw(6) != 0);
        if (subject->size == 0 || (grows && subject->size < n))
            insert_at(subject, draw_position(subject->size + 1), draw(rarity) ? 0x10FFFF : draw(9));
        else
            delete_at(subject, draw_position(subject->size));
        if (draw(rarity) < 2)
            check_queries(subject);
    }
    check_queries(subject);
}

static const struct {
    Word n;
    const char *settings;
    int trips;
    Word rarity; /* of symbols that break a run, and of queries */
} setups[] = {
    {1, "naive=1 invariants", 3, 1},
    {1, "naive=1 lowest=0 invariants", 3, 1},
    {9, "naive=1 lowest=0 invariants", 40, 1},
    {64, "naive=1 lowest=1 invariants", 8, 1},
    {300, "naive=1 invariants", 2, 1},
    {1000, "naive=1", 1, 20},
    {5, "d=2 lowest=0 invariants", 2, 2},
    {140, "d=2", 1, 12},
    {40, "d=3", 1, 6},
    {40, "d=3 paper=1", 1, 6},
};

START_TEST(growing_and_shrinking_agree_with_an_array) {
    Word n = setups[_i].n, rarity = setups[_i].rarity;
    Subject subject = {.vm = vm_open("lce/growing.pram", "n=%ld %s", n, setups[_i].settings)};
    for (int trip = 0; trip < setups[_i].trips; trip++) {
        drift(&subject, n, n, rarity);
        EXPECT_REFUSED("full", subject.vm, "insert", ARGS(WORD(1), WORD(1)));
        drift(&subject, trip % 2 ? draw(n) : 0, n, rarity);
        drift(&subject, 1 + n / 4, n, rarity);
    }
    vm_close(subject.vm);
}
END_TEST

/* A flat array needs as many processors as it has room, so they tell which rungs an update uses. */
START_TEST(updates_use_only_rungs_near_the_length) {
    Subject subject = {.vm = vm_open("lce/growing.pram", "n=1000000 naive=1")};
    const Cost *cost = &subject.vm->last.cost;
    uint64_t slowest_while_short = 0;
    for (int step = 0; step < 2 * MOST; step++) {
        Word size = subject.size;
        if (step < MOST)
            insert_at(&subject, 1, draw(9));
        else
            delete_at(&subject, 1);
        if (step < 100 && cost->time > slowest_while_short)
            slowest_while_short = cost->time;
        EXPECT(cost->time <= slowest_while_short, "an update is slow at length %ld", size);
        EXPECT(cost->processors <= (Figure)(4 * size + 16), "a large rung serves length %ld", size);
    }
    vm_close(subject.vm);
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    Vm *vm = vm_open("lce/growing.pram", "n=20");
    EXPECT_REFUSED("position 1", vm, "delete", ARGS(WORD(1)));
    EXPECT_REFUSED("position 1", vm, "char", ARGS(WORD(1)));
    EXPECT_REFUSED("position 2", vm, "insert", ARGS(WORD(2), WORD(1)));
    EXPECT_REFUSED("not a symbol", vm, "insert", ARGS(WORD(1), WORD(0x110000)));
    ck_assert_int_eq(CALL0(vm, "length"), 0);
    CALL(vm, "insert", 1, 'a');
    EXPECT_REFUSED("position 2", vm, "lcp", ARGS(WORD(1), WORD(2)));
    EXPECT_REFUSED("position 0", vm, "lcs", ARGS(WORD(0), WORD(1)));
    EXPECT_REFUSED("out of range", vm, "equal", ARGS(WORD(1), WORD(1), WORD(2)));
    vm_close(vm);
}
END_TEST

START_TEST(the_lowest_rung_takes_the_symbols_of_the_ceiling) {
    Vm *vm = vm_open("lce/growing.pram", "n=32 top=5000000000");
    CALL(vm, "insert", 1, 5000000000);
    ck_assert_int_eq(CALL(vm, "char", 1), 5000000000);
    vm_close(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, growing_and_shrinking_agree_with_an_array, 0, COUNT_OF(setups));
    tcase_add_test(tests, updates_use_only_rungs_near_the_length);
    tcase_add_test(tests, bad_arguments_are_refused);
    tcase_add_test(tests, the_lowest_rung_takes_the_symbols_of_the_ceiling);
}
