/* Prefix-suffix, 2-1 matching and the exact sum of the squares programs, against brute force. */
#include <string.h>

#include "tests/programs/repetitive.h"
#include "tests/support/vm.h"

enum { LONGEST = 300 };

/* The two strings of a stage, as the program should have them. */
typedef struct {
    Vm *vm;
    bool matching;
    Word n, length[2], text[2][2 * LONGEST];
} Pair;

static const char *const SETTERS[2][2] = {{"set_p", "set_s"}, {"set_pattern", "set_text"}};

static Pair open_pair(bool matching, Word n, int d, bool naive) {
    Pair pair = {.matching = matching, .n = n, .length = {n, matching ? 2 * n : n}};
    pair.vm = vm_open(matching ? "apps/matching.pram" : "apps/prefix-suffix.pram",
                      "n=%d d=%d naive=%d", (int)n, d, naive);
    for (int side = 0; side < 2; side++)
        make_string(UNARY, pair.text[side], pair.length[side]);
    return pair;
}

static bool same(const Word *a, const Word *b, Word length) {
    return memcmp(a, b, (size_t)length * sizeof *a) == 0;
}

/* Adds a member to [first, step, count], which it must continue. */
static void append(Word progression[3], Word member) {
    if (progression[2] == 0)
        progression[0] = member;
    if (progression[2] == 1)
        progression[1] = member - progression[0];
    EXPECT(member == progression[0] + progression[1] * progression[2], "not one progression");
    progression[2]++;
}

static void check_matches(Pair *pair) {
    for (Word l = 0; (Word)1 << l <= 2 * pair->n; l++) {
        Word lengths[3] = {0};
        for (Word a = (Word)1 << l; a < (Word)2 << l && a <= pair->n; a++)
            if (same(pair->text[0], pair->text[1] + pair->n - a, a))
                append(lengths, a);
        expect_list(vm_call(pair->vm, "match", ARGS(WORD(l))), lengths, 3);
    }
}

static void check_occurrences(Pair *pair) {
    Word places[3] = {0};
    for (Word i = 0; i <= pair->n; i++)
        if (same(pair->text[0], pair->text[1] + i, pair->n))
            append(places, i + 1);
    expect_list(vm_call(pair->vm, "occurrences", NO_ARGS), places, 3);
}

static void check(Pair *pair) {
    if (pair->matching)
        check_occurrences(pair);
    else
        check_matches(pair);
}

static void set(Pair *pair, int side, Word i, Word c) {
    pair->text[side][i] = c;
    CALL(pair->vm, SETTERS[pair->matching][side], i + 1, c);
    check(pair);
}

static void retype(Pair *pair, int side, const Word *text) {
    for (Word i = 0; i < pair->length[side]; i++)
        if (pair->text[side][i] != text[i])
            set(pair, side, i, text[i]);
}

/* Both strings are cut from one, so that they overlap. Then each edit is made and undone. */
static void exercise(Pair *pair, StringKind kind, int edits) {
    Word source[2 * LONGEST];
    make_string(kind, source, 2 * pair->n);
    retype(pair, 0, source + draw(pair->n + 1));
    retype(pair, 1, source);
    for (int edit = 0; edit < edits; edit++) {
        int side = (int)draw(2);
        Word i = draw(pair->length[side]), old = pair->text[side][i];
        set(pair, side, i, draw_letter());
        set(pair, side, i, old);
    }
}

static const struct {
    int n, d;
} SHAPES[] = {{1, 1},  {2, 3},  {3, 2},  {4, 2},  {7, 3},  {8, 1},  {13, 4},
              {16, 2}, {31, 9}, {45, 3}, {64, 3}, {70, 2}, {150, 4}};

START_TEST(stages_agree_with_brute_force) {
    Pair pair = open_pair(_i % 2, SHAPES[_i / 2].n, SHAPES[_i / 2].d, true);
    check(&pair);
    for (StringKind kind = 0; kind < STRING_KINDS; kind++)
        exercise(&pair, kind, 15);
    vm_close(pair.vm);
}
END_TEST

START_TEST(stages_agree_on_the_hierarchy) {
    static const Word SIZES[] = {1, 37, 100};
    Pair pair = open_pair(_i % 2, SIZES[_i / 2], 2 + _i % 3, false);
    exercise(&pair, UNARY, 4);
    exercise(&pair, BROKEN_PERIOD, 4);
    vm_close(pair.vm);
}
END_TEST

/* A Gray code visits every pair of binary strings with one substitution each. */
START_TEST(stages_agree_on_all_short_strings) {
    Pair pair = open_pair(_i, _i ? 4 : 6, 2, true);
    for (unsigned code = 1; code < 1U << 12; code++) {
        Word i = __builtin_ctz(code);
        int side = i >= pair.n;
        i -= side * pair.n;
        set(&pair, side, i, 'a' + 'b' - pair.text[side][i]);
    }
    vm_close(pair.vm);
}
END_TEST

static void expect_refusal(Pair *pair, const char *op, Word i, Word c) {
    const Failure *failure = vm_try(pair->vm, op, ARGS(WORD(i), WORD(c)));
    ck_assert_int_eq(failure->kind, FAILURE_REQUIRE);
    check(pair);
}

START_TEST(stages_refuse_bad_calls) {
    Pair pair = open_pair(_i, 5, 2, true);
    for (int side = 0; side < 2; side++) {
        const char *op = SETTERS[_i][side];
        expect_refusal(&pair, op, 0, 'b');
        expect_refusal(&pair, op, pair.length[side] + 1, 'b');
        expect_refusal(&pair, op, 1, -1);
        expect_refusal(&pair, op, 1, 0x110000);
        set(&pair, side, 0, 0x10FFFF);
        set(&pair, side, pair.length[side] - 1, 0);
    }
    if (!pair.matching) {
        ck_assert_int_eq(vm_try(pair.vm, "match", ARGS(WORD(-1)))->kind, FAILURE_REQUIRE);
        expect_list(vm_call(pair.vm, "match", ARGS(WORD(INT64_MAX))), (Word[3]){0}, 3);
    }
    vm_close(pair.vm);
}
END_TEST

static const char SUMS[] = "param n = 1\n"
                           "param d = 1\n"
                           "use \"apps/squares/sums.pram\" as sums (n = n, d = d)\n"
                           "op total(words[sums.SIZE])\n"
                           "  return sums.total(words)\n"
                           "end\n";

/* Up to n = 2^31, where a count of squares can fill a word. Words of all ones carry the most. */
START_TEST(total_is_exact) {
    Vm *vm = vm_open_text(SUMS, "n=%lld d=%d", 1LL << _i, 1 + _i / 5);
    Word words[64], size = 2 * (Word)_i, largest = (((Word)1 << size) - 1) / size, ones = 1;
    while (2 * ones + 1 <= largest)
        ones = 2 * ones + 1;
    for (int round = 0; round < 12; round++) {
        Word sum = 0, count = round < 6 ? size : 1 + draw(size);
        for (Word j = 0; j < count; j++) {
            words[j] = round == 0 ? largest : round == 1 ? ones : draw(largest + 1);
            sum += words[j];
        }
        ck_assert_int_eq(vm_call(vm, "total", ARGS(LIST(words, count)))->word, sum);
    }
    vm_close(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, stages_agree_with_brute_force, 0, 2 * COUNT_OF(SHAPES));
    tcase_add_loop_test(tests, stages_agree_on_the_hierarchy, 0, 6);
    tcase_add_loop_test(tests, stages_agree_on_all_short_strings, 0, 2);
    tcase_add_loop_test(tests, stages_refuse_bad_calls, 0, 2);
    tcase_add_loop_test(tests, total_is_exact, 1, 32);
}
