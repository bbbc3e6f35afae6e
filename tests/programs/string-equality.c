/* apps/string-equality.pram against two plain arrays. */
#include "tests/programs/refusals.h"

enum { MOST = 300, VOID = -1 };

typedef struct {
    Vm *vm;
    Word n;
    Word place[2][MOST];
} Pair;

static Pair open_pair(Word n, const char *settings) {
    Pair pair = {.vm = vm_open("apps/string-equality.pram", "n=%ld %s", n, settings), .n = n};
    for (Word i = 0; i < n; i++)
        pair.place[0][i] = pair.place[1][i] = VOID;
    return pair;
}

static size_t erase_voids(const Pair *pair, int side, Word *symbols) {
    size_t count = 0;
    for (Word i = 0; i < pair->n; i++)
        if (pair->place[side][i] != VOID)
            symbols[count++] = pair->place[side][i];
    return count;
}

/* One update, which must leave a taken place alone; then a query, whose answer it returns. */
static bool update(Pair *pair, int side, Word i, Word c) {
    if (c == VOID)
        CALL(pair->vm, side ? "reset2" : "reset1", i + 1);
    else
        CALL(pair->vm, side ? "set2" : "set1", i + 1, c);
    if (c == VOID || pair->place[side][i] == VOID)
        pair->place[side][i] = c;

    Word first[MOST], second[MOST];
    size_t count = erase_voids(pair, 0, first);
    bool equal =
        count == erase_voids(pair, 1, second) && memcmp(first, second, count * sizeof *first) == 0;
    EXPECT(CALL0(pair->vm, "equal") == equal, "equal is wrong after %ld at place %ld of string %d",
           c, i + 1, side + 1);
    return equal;
}

typedef struct {
    Word n;
    const char *settings;
} Setup;

static const Setup tiny[] = {{1, "d=1 naive=1"}, {2, "d=2 naive=1"}, {1, "d=2"}, {3, "d=3"}};
static const Setup large[] = {
    {37, "d=1 naive=1"}, {MOST, "d=4 naive=1"}, {150, "d=2"}, {75, "d=3"}, {75, "d=3 paper=1"}};

/* These pass through empty strings, equal strings and prefixes all the time. */
START_TEST(any_edits_of_tiny_strings) {
    Pair pair = open_pair(tiny[_i].n, tiny[_i].settings);
    for (int round = 0; round < 400; round++)
        update(&pair, (int)draw(2), draw(pair.n), draw(2) ? VOID : draw(2));
    vm_close(pair.vm);
}
END_TEST

/* The same nearly periodic text with different gaps; then single symbols change and come back. */
START_TEST(long_strings_with_different_gaps) {
    Pair pair = open_pair(large[_i].n, large[_i].settings);
    for (Word i = 0; i + 2 < pair.n; i += 3)
        for (Word k = 0, gap[] = {draw(3), draw(3)}; k < 2; k++) {
            Word c = draw(20) ? k : 0x10FFFF;
            update(&pair, 0, i + k + (k >= gap[0]), c);
            ck_assert(update(&pair, 1, i + k + (k >= gap[1]), c));
        }
    for (int round = 0; round < 40; round++) {
        int side = (int)draw(2);
        Word i = draw(pair.n), saved = pair.place[side][i];
        update(&pair, side, i, VOID);
        update(&pair, side, i, draw(3));
        update(&pair, side, i, VOID);
        ck_assert(update(&pair, side, i, saved));
    }
    vm_close(pair.vm);
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    Vm *vm = vm_open("apps/string-equality.pram", "n=5");
    EXPECT_REFUSED("position 6", vm, "set1", ARGS(WORD(6), WORD(1)));
    EXPECT_REFUSED("position 0", vm, "reset2", ARGS(WORD(0)));
    EXPECT_REFUSED("not a symbol", vm, "set2", ARGS(WORD(1), WORD(-1)));
    EXPECT_REFUSED("not a symbol", vm, "set1", ARGS(WORD(1), WORD(0x110000)));
    ck_assert(CALL0(vm, "equal"));
    vm_close(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_edits_of_tiny_strings, 0, COUNT_OF(tiny));
    tcase_add_loop_test(tests, long_strings_with_different_gaps, 0, COUNT_OF(large));
    tcase_add_test(tests, bad_arguments_are_refused);
}
