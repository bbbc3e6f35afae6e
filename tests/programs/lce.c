/* The three LCE programs against a scan. PRAM_SEEDS=N repeats the random tests, and PRAM_LONG=1
 * runs each case on every variant. */
#include <stdlib.h>
#include <string.h>

#include "tests/programs/lce-oracle.h"
#include "tests/support/shell.h"

#define LCE "lce/lce.pram"
#define LEAN "lce/lean.pram"

enum { DEPTHS = 3 }; /* d = 2, 3, 4 */

static const char *const programs[] = {LCE, LEAN, "lce/naive.pram"};

/* The paper's program; the lean one; that with several stages in its pipeline; and that with so
 * few groups that every batch is counted by patterns. */
typedef enum { PAPER, PLAIN, STAGED, PATTERNS, VARIANTS } Variant;

/* A loop test runs each of its cases on every variant. */
#define VARIANT ((Variant)(_i % VARIANTS))
#define CASE (_i / VARIANTS)

static Twin open_variant(Variant variant, Word n, const char *settings) {
    if (variant == PATTERNS)
        return twin_open_lean(library_with_few_groups(), "", n, settings);
    if (variant == STAGED)
        settings = format_text("%s pace=%ld", settings, 1 + draw(4));
    return twin_open(variant == PAPER ? LCE : LEAN, n, settings);
}

static Twin loaded(Twin twin, TextKind kind, Word length) {
    Word *text = make_text(kind, length);
    twin_load(&twin, text, length);
    free(text);
    return twin;
}

/* 1,100 symbols use six levels, and the pipeline is at most 31 updates long, so it gets full. */
START_TEST(queries_while_edits_are_in_flight) {
    seed_random((uint64_t)_i);
    const char *depth = format_text("d=%d", 2 + CASE / TEXT_KINDS % DEPTHS);
    Twin twin = loaded(open_variant(VARIANT, 1200, depth), (TextKind)(CASE % TEXT_KINDS), 1100);
    twin_check_some(&twin, 10);
    twin_churn(&twin, VARIANT == PAPER ? 45 : 20, 2);
    twin_close(&twin);
}
END_TEST

/* Here the trees have three levels with d = 3, and nodes wider than a batch with d = 2. */
START_TEST(long_strings) {
    seed_random((uint64_t)_i);
    Twin twin = open_variant(VARIANT, 100000, CASE % 2 ? "d=2" : "d=3");
    twin = CASE % 2 ? loaded(twin, PATCHWORK, 30000) : loaded(twin, RANDOM, 90000);
    twin_churn(&twin, 45, 2);
    twin_close(&twin);
}
END_TEST

/* Symbols that need all of a word, in a string whose capacity needs more than half of one. */
START_TEST(huge_symbols_and_capacities) {
    static const Word symbols[] = {INT64_MAX, 0, INT64_MAX - 1, INT64_MAX / 2, INT64_MAX / 2 + 1};
    enum { LENGTH = 900 };
    seed_random((uint64_t)_i);
    Word n = VARIANT == PAPER || sizeof(void *) < 8 || SANITIZED ? 1000 : (Word)1 << 34;
    Twin twin = open_variant(VARIANT, n, format_text("top=%lld", (long long)INT64_MAX));
    Word *text = make_text(PATCHWORK, LENGTH);
    for (Word k = 0; k < LENGTH; k++)
        text[k] = symbols[text[k] % (Word)COUNT_OF(symbols)];
    twin_load(&twin, text, LENGTH);
    free(text);
    twin_churn(&twin, 25, 2);
    twin_close(&twin);
}
END_TEST

static void fill_and_empty(Twin *twin, TextKind kind, Word every) {
    Word *text = make_text(kind, twin->capacity);
    for (int pass = 0; pass < 2; pass++) {
        /* First from the left, and after emptying from both ends inwards. */
        for (Word k = 0; k < twin->capacity; k++) {
            Word at = pass ? (k + 1) / 2 : k;
            twin_insert(twin, at, text[pass && k % 2 ? twin->capacity - at : at]);
            twin_check_some(twin, k % every == 0);
        }
        twin_check_some(twin, 20);
        ck_assert_int_eq(vm_try(twin->vm, "insert", ARGS(WORD(1), WORD(0)))->kind, FAILURE_REQUIRE);
        while (twin->length && !pass) {
            Word places[] = {0, twin->length - 1, draw(twin->length)};
            twin_delete(twin, places[twin->length / 50 % 3]);
            twin_check_some(twin, twin->length % every == 0);
        }
    }
    free(text);
}

START_TEST(filling_emptying_and_filling_again) {
    static const TextKind kinds[DEPTHS] = {PATCHWORK, FIBONACCI, RANDOM};
    seed_random((uint64_t)_i);
    Twin twin = open_variant(VARIANT, 550, format_text("d=%d", 2 + CASE % DEPTHS));
    fill_and_empty(&twin, kinds[CASE % DEPTHS], VARIANT == PAPER ? 5 : 15);
    twin_close(&twin);
}
END_TEST

START_TEST(tiny_strings) {
    static const Word sizes[] = {1, 2, 3, 23, 24, 32, 33, 64};
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        Twin twin = open_variant(VARIANT, sizes[k], format_text("d=%d invariants", 1 + CASE));
        fill_and_empty(&twin, k % 2 ? RANDOM : UNARY, 4);
        twin_churn(&twin, 10, 1);
        twin_close(&twin);
    }
}
END_TEST

START_TEST(invariants_hold) {
    seed_random((uint64_t)_i);
    const char *settings = format_text("d=%d invariants", 2 + CASE % DEPTHS);
    Twin twin = loaded(open_variant(VARIANT, 640, settings), (TextKind)(CASE % TEXT_KINDS), 600);
    twin_churn(&twin, VARIANT == PAPER ? 20 : 8, 0);
    twin_check_some(&twin, 1);
    twin_close(&twin);
}
END_TEST

/* Each op damages a level of a loaded text in one way. The first leaf of level l is node l. */
static const char damaged_paper[] =
    "use \"lce/hierarchy.pram\" as levels (n = 200)\n"
    "op load(text[200])\n  levels.load(text)\nend\n"
    "op swap_names()\n"
    "  var name = levels.sets.windows.cell[0], kept = name[1][0]\n"
    "  name[1][0] = name[2][0]\n  name[2][0] = kept\nend\n"
    "op move_window()\n  levels.sets.windows.start[0][1] -= 1\nend\n"
    "op break_period()\n  levels.text.delete(140)\n  levels.text.insert(140, 9)\nend\n"
    "op repeat_name()\n"
    "  var run = levels.pipeline.factors.levels.runs.cell[0]\n  run[1][0] = run[0][0]\nend\n";

static const char damaged_lean[] =
    "use \"lce/lean.pram\" as lce (n = 200)\n"
    "op load(text[200])\n  lce.load(text)\nend\n"
    "op change_symbol()\n  lce.pipeline.factors.levels.runs.cell[0][30][0] = 9\nend\n"
    "op repeat_name()\n"
    "  var run = lce.pipeline.factors.levels.runs.cell[1]\n  run[1][0] = run[0][0]\nend\n"
    "op count_a_use()\n"
    "  var name = lce.pipeline.factors.levels.runs.cell[1][0][0]\n"
    "  lce.pipeline.factors.levels.names.uses[-1 - name] += 1\nend\n"
    "op skip_level()\n  lce.pipeline.record.add(0, 1)\nend\n";

START_TEST(invariants_notice_damage) {
    static const struct {
        const char *program, *op, *complaint;
    } cases[] = {{damaged_paper, "swap_names", "two names"},
                 {damaged_paper, "move_window", "a window at only one"},
                 {damaged_paper, "break_period", "no short period"},
                 {damaged_paper, "repeat_name", "two runs of one factor"},
                 {damaged_lean, "change_symbol", "one name to different factors"},
                 {damaged_lean, "repeat_name", "two runs of one factor"},
                 {damaged_lean, "count_a_use", "miscounts the uses"},
                 {damaged_lean, "skip_level", "level 1 has the wrong length"}};
    Word text[180];
    for (Word i = 0; i < 180; i++)
        text[i] = i < 100 ? i % 7 : 8;
    Vm *vm = vm_open_text(cases[_i].program, "invariants");
    vm_call(vm, "load", ARGS(LIST(text, 180)));
    const Failure *failure = vm_try(vm, cases[_i].op, NO_ARGS);
    ck_assert_int_eq(failure->kind, FAILURE_INVARIANT);
    EXPECT_TEXT(failure->message, cases[_i].complaint);
    vm_close(vm);
}
END_TEST

START_TEST(load_replaces_a_string_in_use) {
    static const Word lengths[] = {0, 700, 1, 40, 0};
    Twin twin = loaded(twin_open(programs[_i], 700, "invariants"), PATCHWORK, 500);
    for (size_t k = 0; k < COUNT_OF(lengths); k++) {
        Word *text = make_text(RANDOM, lengths[k]);
        twin_load(&twin, text, lengths[k]);
        free(text);
        if (!twin.length)
            twin_insert(&twin, 0, 0x10FFFF);
        twin_churn(&twin, 3, 0);
        twin_check_some(&twin, 2);
    }
    twin_close(&twin);
}
END_TEST

START_TEST(baseline) {
    Twin twin = loaded(twin_open("lce/naive.pram", 300, ""), (TextKind)_i, 280);
    twin_churn(&twin, 50, 2);
    twin_close(&twin);
}
END_TEST

/* Two segments that differ only inside a short period, wherever that lies. One window for each end
 * and level would call some of these equal. */
START_TEST(a_period_hidden_between_windows) {
    enum { SIDE = 140, LENGTH = 2 * SIDE };
    Twin twin = open_variant(VARIANT, LENGTH, "");
    for (int round = 0; round < (VARIANT == PAPER ? 40 : 10); round++) {
        Word text[LENGTH], period = 1 + draw(4), span = period * (2 + draw(6));
        Word from = 24 + draw(SIDE - 48 - span);
        for (Word k = 0; k < SIDE; k++) {
            bool inside = k >= from && k < from + span;
            text[k] = inside ? 100 + (k - from) % period : draw(12);
            text[SIDE + k] = inside && text[k] == 100 + period / 2 ? 99 : text[k];
        }
        twin_load(&twin, text, LENGTH);
        for (Word start = 0; start < from; start += 3)
            for (Word end = from + span; end <= SIDE; end += 7)
                EXPECT(!CALL(twin.vm, "equal", start + 1, SIDE + start + 1, end - start),
                       "round %d: %ld..%ld is called equal", round, start, end);
    }
    twin_close(&twin);
}
END_TEST

START_TEST(bad_calls_are_refused_with_their_line) {
    static const struct {
        const char *call, *reason;
    } cases[] = {
        {"insert 0 'a'", "position 0 is out of range"},
        {"insert 5 'a'", "position 5 is out of range"},
        {"insert 1 -1", "-1 is not a symbol"},
        {"insert 1 0x110000", "1114112 is not a symbol"},
        {"load \"abcd\"\ninsert 1 'a'", "the string is full"},
        {"load [1, -7]", "-7 is not a symbol"},
        {"delete 4", "position 4 is out of range"},
        {"load \"\"\ndelete 1", "the string has 0 symbols"},
        {"char 0", "position 0 is out of range"},
        {"lcp 1 4", "position 4 is out of range"},
        {"lcs -9223372036854775808 1", "is out of range"},
        {"equal 1 2 3", "3 symbols from position 2 are out of range"},
        {"equal 1 1 -1", "out of range"},
        {"equal 2 2 9223372036854775807", "out of range"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        write_file("bad.ops", format_text("load \"abc\"\n%s\n", cases[k].call));
        Outcome outcome = shell("pram-vm run %s -D n=4 bad.ops", programs[_i]);
        EXPECT_STATUS(outcome, 4);
        EXPECT_TEXT(outcome.err, "requirement failed");
        EXPECT_TEXT(outcome.err, cases[k].reason);
        EXPECT_TEXT(outcome.err, strchr(cases[k].call, '\n') ? "bad.ops:3:1" : "bad.ops:2:1");
    }
}
END_TEST

static json_t *bounds_of(const char *arguments) {
    Outcome outcome = shell("pram-vm bound --json %s", arguments);
    EXPECT_STATUS(outcome, 0);
    json_t *lines = json_lines(outcome.out), *by_op = json_object();
    for (size_t i = 0; i + 1 < json_array_size(lines); i++) {
        json_t *line = json_array_get(lines, i);
        json_object_set(by_op, json_string_value(json_object_get(line, "op")), line);
    }
    json_decref(lines);
    return by_op;
}

static json_t *bounds_at(const char *program, int d, int exponent) {
    return bounds_of(format_text("%s -D d=%d -D n=2^%d", program, d, exponent));
}

static json_int_t figure_of(const json_t *bounds, const char *op, const char *measure) {
    const json_t *figure = json_object_get(json_object_get(bounds, op), measure);
    ck_assert(json_is_integer(figure));
    return json_integer_value(figure);
}

static const char *const ops[] = {"insert", "delete", "lcp", "lcs"};

START_TEST(time_does_not_depend_on_n) {
    const char *program = programs[_i % 2];
    int d = 2 + _i / 2;
    json_t *smallest = bounds_at(program, d, 12);
    for (int exponent = 20; exponent <= 60; exponent += 20) {
        json_t *bounds = bounds_at(program, d, exponent);
        for (size_t k = 0; k < COUNT_OF(ops); k++) {
            ck_assert_int_eq(figure_of(bounds, ops[k], "time"),
                             figure_of(smallest, ops[k], "time"));
            if (d == 4 && exponent == 60)
                ck_assert_int_lt(figure_of(bounds, ops[k], "processors"), (1LL << 60) / 1000);
        }
        json_decref(bounds);
    }
    json_decref(smallest);
}
END_TEST

START_TEST(the_lean_program_beats_the_naive_one_at_a_quarter_million) {
    json_t *lean = bounds_at(LEAN, 3, 18), *naive = bounds_at("lce/naive.pram", 3, 18);
    for (size_t k = 0; k < COUNT_OF(ops); k++) {
        ck_assert_int_le(figure_of(lean, ops[k], "time"), 6500);
        ck_assert_int_lt(figure_of(lean, ops[k], "processors"),
                         figure_of(naive, ops[k], "processors"));
    }
    json_decref(lean);
    json_decref(naive);
}
END_TEST

/* Stated here, so that weakening the claims in the file does not weaken the test. */
START_TEST(the_lean_program_has_linear_space_at_each_depth) {
    write_file(
        "claims.pram",
        "param n = 4096\nparam d = 3\nuse \"lce/lean.pram\" as lce (n = n, d = d)\n"
        "op insert(i, c)\n  lce.insert(i, c)\nend\nop delete(i)\n  lce.delete(i)\nend\n"
        "op lcp(i, j)\n  return lce.lcp(i, j)\nend\nop lcs(i, j)\n  return lce.lcs(i, j)\nend\n"
        "claim insert, delete, lcp, lcs: time 1, processors n^(8 / (5 * d))\n"
        "claim init: time 1, processors 1\nclaim space n\n");
    Outcome outcome =
        shell("pram-vm verify claims.pram -D d=%d && pram-vm verify " LEAN " -D d=%d", _i, _i);
    EXPECT_STATUS(outcome, 0);
}
END_TEST

/* No host can map such a string, so this looks at the largest numbers that a run could meet.
 * figure_of() refuses one that needs more than a word. */
START_TEST(names_and_places_fit_a_word_at_the_largest_n) {
    write_file("sizes.pram",
               "param d = 3\nuse \"lce/factor-names.pram\" as names (n = 2^60, d = d)\n"
               "proc fork(count)\n  par i < count\n    assert i >= 0\n  end\nend\n"
               "op numbers()\n  fork(names.spare.SIZE)\nend\n"
               "op places()\n  fork(names.tree.NODES * names.tree.ROOM)\nend\n");
    json_t *bounds = bounds_of(format_text("sizes.pram -D d=%d", _i));
    ck_assert_int_gt(figure_of(bounds, "numbers", "processors"), (Word)1 << 60);
    ck_assert_int_gt(figure_of(bounds, "places", "processors"), (Word)1 << 60);
    json_decref(bounds);
}
END_TEST

/* Memory is mapped only where it is used, so a huge n costs nothing by itself. */
START_TEST(a_short_string_with_a_huge_capacity) {
    Outcome outcome =
        shell("pram-vm run %s $SRC/traces/lce-demo.ops -D n=2^26 --max-memory 1G", programs[_i]);
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out, "4 of 4 expected answers right");
}
END_TEST

/* The ladder's upper rungs are larger than any address space, and are never needed. */
START_TEST(a_ladder_with_a_huge_ceiling) {
    Outcome outcome = shell("pram-vm run lce/growing.pram -D n=2^40 --max-memory 1G --summary");
    EXPECT_STATUS(outcome, 0);
    write_file("rung.pram",
               "param n = 1\nshared a[n]\nop bump()\n  a[n - 1] += 1\n  return a[n - 1]\nend\n");
    write_file("ladder.pram", "param n = 2^60\nuse \"rung.pram\" as rung[j < log(n)] (n = 2^j)\n"
                              "op bump(j)\n  return rung[j].bump()\nend\n");
    outcome = shell("pram-vm ladder.pram -e 'bump 38 => 1' -e 'bump 38 => 2' -e 'bump 59'");
    EXPECT_STATUS(outcome, 5);
    EXPECT_TEXT(outcome.out, "bump 38                           2");
    EXPECT_TEXT(outcome.err, "cannot map 576460752303423488 words for 'rung[59].a'");
}
END_TEST

/* Unless PRAM_LONG is set, the last two variants take turns at every other case. */
static void add_variants(TCase *tests, const TTest *test, int cases) {
    for (int i = 0; i < cases * VARIANTS; i++)
        if (i % VARIANTS <= PLAIN || i / VARIANTS % 4 == 2 * (i % VARIANTS - STAGED) % cases ||
            getenv("PRAM_LONG"))
            tcase_add_loop_test(tests, test, i, i + 1);
}

void add_tests(TCase *tests) {
    const char *chosen = getenv("PRAM_SEEDS");
    int seeds = chosen ? (int)strtol(chosen, NULL, 10) : 1;
    add_variants(tests, queries_while_edits_are_in_flight, TEXT_KINDS * DEPTHS * seeds);
    add_variants(tests, long_strings, 2 * seeds);
    add_variants(tests, huge_symbols_and_capacities, seeds);
    add_variants(tests, filling_emptying_and_filling_again, DEPTHS * seeds);
    add_variants(tests, tiny_strings, 1 + DEPTHS);
    add_variants(tests, invariants_hold, TEXT_KINDS * seeds);
    tcase_add_loop_test(tests, invariants_notice_damage, 0, 8);
    tcase_add_loop_test(tests, load_replaces_a_string_in_use, 0, COUNT_OF(programs));
    tcase_add_loop_test(tests, baseline, 0, TEXT_KINDS);
    add_variants(tests, a_period_hidden_between_windows, 1);
    tcase_add_loop_test(tests, bad_calls_are_refused_with_their_line, 0, COUNT_OF(programs));
    tcase_add_loop_test(tests, time_does_not_depend_on_n, 0, 2 * DEPTHS);
    tcase_add_test(tests, the_lean_program_beats_the_naive_one_at_a_quarter_million);
    tcase_add_loop_test(tests, the_lean_program_has_linear_space_at_each_depth, 2, 9);
    tcase_add_loop_test(tests, names_and_places_fit_a_word_at_the_largest_n, 2, 16);
    tcase_add_test(tests, a_ladder_with_a_huge_ceiling);
    tcase_add_loop_test(tests, a_short_string_with_a_huge_capacity, 0, 2);
}
