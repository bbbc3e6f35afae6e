/* lce/lce.pram and lce/naive.pram against a scan. PRAM_SEEDS=N repeats the random tests. */
#include <stdlib.h>
#include <string.h>

#include "tests/programs/lce-oracle.h"
#include "tests/support/shell.h"

#define LCE "lce/lce.pram"

enum { DEPTHS = 3 }; /* d = 2, 3, 4 */

static const char *const programs[] = {LCE, "lce/naive.pram"};

static Twin open_loaded(const char *path, TextKind kind, Word n, Word length,
                        const char *settings) {
    Twin twin = twin_open(path, n, settings);
    Word *text = make_text(kind, length);
    twin_load(&twin, text, length);
    free(text);
    return twin;
}

/* 1,100 symbols use six levels, and the pipeline is 31 updates long, so it is always full. */
START_TEST(queries_while_edits_are_in_flight) {
    seed_random((uint64_t)_i);
    const char *depth = format_text("d=%d", 2 + _i / TEXT_KINDS % DEPTHS);
    Twin twin = open_loaded(LCE, (TextKind)(_i % TEXT_KINDS), 1200, 1100, depth);
    twin_check_some(&twin, 10);
    twin_churn(&twin, 45, 2);
    twin_close(&twin);
}
END_TEST

/* Here the trees have three levels with d = 3, and nodes wider than a batch with d = 2. */
START_TEST(long_strings) {
    seed_random((uint64_t)_i);
    Twin twin = open_loaded(LCE, _i % 2 ? PATCHWORK : RANDOM, 100000, _i % 2 ? 30000 : 90000,
                            _i % 2 ? "d=2" : "d=3");
    twin_churn(&twin, 45, 2);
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
    Twin twin = twin_open(LCE, 550, format_text("d=%d", 2 + _i % DEPTHS));
    fill_and_empty(&twin, kinds[_i % DEPTHS], 5);
    twin_close(&twin);
}
END_TEST

START_TEST(tiny_strings) {
    static const Word sizes[] = {1, 2, 3, 31, 32, 33, 64};
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        Twin twin = twin_open(LCE, sizes[k], format_text("d=%d invariants", 1 + _i));
        fill_and_empty(&twin, k % 2 ? RANDOM : UNARY, 4);
        twin_churn(&twin, 10, 1);
        twin_close(&twin);
    }
}
END_TEST

START_TEST(invariants_hold) {
    seed_random((uint64_t)_i);
    const char *settings = format_text("d=%d invariants", 2 + _i % DEPTHS);
    Twin twin = open_loaded(LCE, (TextKind)(_i % TEXT_KINDS), 640, 600, settings);
    twin_churn(&twin, 20, 0);
    twin_check_some(&twin, 1);
    twin_close(&twin);
}
END_TEST

/* Each op damages level 0 of a loaded text in one way. */
static const char damaging_program[] =
    "use \"lce/hierarchy.pram\" as levels (n = 200)\n"
    "op load(text[200])\n  levels.load(text)\nend\n"
    "op swap_names()\n"
    "  var name = levels.sets.windows.cell[0][0], kept = name[1][0]\n"
    "  name[1][0] = name[2][0]\n  name[2][0] = kept\nend\n"
    "op move_window()\n  levels.sets.windows.start[0][0][1] -= 1\nend\n"
    "op break_period()\n  levels.text.delete(140)\n  levels.text.insert(140, 9)\nend\n"
    "op repeat_name()\n  var run = levels.factors.runs.cell[0][0]\n  run[1][0] = run[0][0]\nend\n";

START_TEST(invariants_notice_damage) {
    static const struct {
        const char *op, *complaint;
    } cases[] = {{"swap_names", "two names"},
                 {"move_window", "a window at only one"},
                 {"break_period", "no short period"},
                 {"repeat_name", "two runs of one factor"}};
    Word text[180];
    for (Word i = 0; i < 180; i++)
        text[i] = i < 100 ? i % 7 : 8;
    Vm *vm = vm_open_text(damaging_program, "invariants");
    vm_call(vm, "load", ARGS(LIST(text, 180)));
    const Failure *failure = vm_try(vm, cases[_i].op, NO_ARGS);
    ck_assert_int_eq(failure->kind, FAILURE_INVARIANT);
    EXPECT_TEXT(failure->message, cases[_i].complaint);
    vm_close(vm);
}
END_TEST

START_TEST(load_replaces_a_string_in_use) {
    static const Word lengths[] = {0, 700, 1, 40, 0};
    Twin twin = open_loaded(programs[_i], PATCHWORK, 700, 500, _i ? "" : "invariants");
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
    Twin twin = open_loaded(programs[1], (TextKind)_i, 300, 280, "");
    twin_churn(&twin, 50, 2);
    twin_close(&twin);
}
END_TEST

/* Two segments that differ only inside a short period, wherever that lies. One window for each end
 * and level would call some of these equal. */
START_TEST(a_period_hidden_between_windows) {
    enum { SIDE = 140, LENGTH = 2 * SIDE };
    Twin twin = twin_open(LCE, LENGTH, "");
    for (int round = 0; round < 40; round++) {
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

static json_t *bounds_at(int d, int exponent) {
    Outcome outcome = shell("pram-vm bound " LCE " --json -D d=%d -D n=2^%d", d, exponent);
    EXPECT_STATUS(outcome, 0);
    json_t *lines = json_lines(outcome.out), *by_op = json_object();
    for (size_t i = 0; i + 1 < json_array_size(lines); i++) {
        json_t *line = json_array_get(lines, i);
        json_object_set(by_op, json_string_value(json_object_get(line, "op")), line);
    }
    json_decref(lines);
    return by_op;
}

static json_int_t figure_of(const json_t *bounds, const char *op, const char *measure) {
    const json_t *figure = json_object_get(json_object_get(bounds, op), measure);
    ck_assert(json_is_integer(figure));
    return json_integer_value(figure);
}

START_TEST(time_does_not_depend_on_n) {
    static const char *const ops[] = {"insert", "delete", "lcp", "lcs"};
    int d = 2 + _i;
    json_t *smallest = bounds_at(d, 12);
    for (int exponent = 20; exponent <= 60; exponent += 20) {
        json_t *bounds = bounds_at(d, exponent);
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

/* Memory is mapped only where it is used, so a huge n costs nothing by itself. */
START_TEST(a_short_string_with_a_huge_capacity) {
    Outcome outcome =
        shell("pram-vm run " LCE " $SRC/traces/lce-demo.ops -D n=2^26 --max-memory 1G");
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

void add_tests(TCase *tests) {
    const char *chosen = getenv("PRAM_SEEDS");
    int seeds = chosen ? (int)strtol(chosen, NULL, 10) : 1;
    tcase_add_loop_test(tests, queries_while_edits_are_in_flight, 0, TEXT_KINDS * DEPTHS * seeds);
    tcase_add_loop_test(tests, long_strings, 0, 2 * seeds);
    tcase_add_loop_test(tests, filling_emptying_and_filling_again, 0, DEPTHS * seeds);
    tcase_add_loop_test(tests, tiny_strings, 0, 1 + DEPTHS);
    tcase_add_loop_test(tests, invariants_hold, 0, TEXT_KINDS * seeds);
    tcase_add_loop_test(tests, invariants_notice_damage, 0, 4);
    tcase_add_loop_test(tests, load_replaces_a_string_in_use, 0, COUNT_OF(programs));
    tcase_add_loop_test(tests, baseline, 0, TEXT_KINDS);
    tcase_add_test(tests, a_period_hidden_between_windows);
    tcase_add_loop_test(tests, bad_calls_are_refused_with_their_line, 0, COUNT_OF(programs));
    tcase_add_loop_test(tests, time_does_not_depend_on_n, 0, DEPTHS);
    tcase_add_test(tests, a_ladder_with_a_huge_ceiling);
    tcase_add_test(tests, a_short_string_with_a_huge_capacity);
}
