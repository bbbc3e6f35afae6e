/* `verify --safety` as a user meets it. cases/README.md says how the cases state their verdicts. */
#include <inttypes.h>
#include <string.h>

#include "compiler/analysis/safety/prove.h"
#include "compiler/analysis/safety/solver.h"
#include "tests/docs/page.h"
#include "vm/report/parsed.h"

#define CASES "\"$SRC\"/tests/safety/cases/"

static const char *const cases[] = {
    "broken-invariant", "facts",   "hard-facts", "loops", "order",
    "patterns",         "reads",   "sizes",      "sum",   "two-sizes",
    "unmodelled",       "winners", "words",
};

static const char *const conflicts[] = {"looped-tail", "lost-update", "popular-cell",
                                        "tied-maximum"};

/* The caller frees the array. */
static json_t *safety_lines(const char *arguments) {
    return json_lines(
        shell("pram-vm verify --safety --json %s | grep '\"measure\":\"safety\"'", arguments).out);
}

/* `run` must fail as the row says, given nothing but the counterexample. */
static void expect_replay(const char *path, json_t *row) {
    json_t *example = json_object_get(row, "counterexample"), *value;
    const char *options = "", *name;
    size_t i;
    json_object_foreach(json_object_get(example, "params"), name, value) {
        options =
            format_text("%s -D %s=%" PRId64, options, name, (int64_t)json_integer_value(value));
    }
    json_array_foreach(json_object_get(example, "options"), i, value) {
        options = format_text("%s %s", options, json_string_value(value));
    }
    write_file("example.ops", text_at(example, "script"));
    Outcome run = shell("pram-vm run %s example.ops --seed %" PRId64 "%s", path,
                        (int64_t)json_integer_value(json_object_get(example, "seed")), options);
    json_t *failure = json_object_get(row, "failure");
    EXPECT_STATUS(run, strcmp(text_at(failure, "kind"), "conflict") == 0 ? 3 : 4);
    EXPECT_TEXT(run.err, text_at(failure, "message"));
}

START_TEST(each_op_gets_the_verdict_in_its_name) {
    const char *path = format_text(CASES "%s.pram", cases[_i]);
    json_t *rows = safety_lines(path), *row;
    size_t i;
    ck_assert_uint_gt(json_array_size(rows), 1);
    json_array_foreach(rows, i, row) {
        const char *op = text_at(row, "op"), *verdict = text_at(row, "verdict");
        const char *wanted = !strncmp(op, "bad_", 4)    ? "refuted"
                             : !strncmp(op, "open_", 5) ? "unproved"
                                                        : "proved";
        EXPECT(!strcmp(verdict, wanted), "%s in %s is %s", op, cases[_i], verdict);
        ck_assert((json_array_size(json_object_get(row, "open")) == 0) ==
                  !strcmp(verdict, "proved"));
        if (!strcmp(verdict, "refuted"))
            expect_replay(path, row);
    }
    json_decref(rows);
}
END_TEST

START_TEST(the_deliberate_conflicts_are_refuted) {
    const char *path = format_text("classic/conflicts/%s.pram", conflicts[_i]);
    json_t *rows = safety_lines(path), *row;
    size_t i, refuted = 0;
    json_array_foreach(rows, i, row) {
        if (strcmp(text_at(row, "verdict"), "refuted") != 0)
            continue;
        expect_replay(path, row);
        refuted += !strcmp(text_at(json_object_get(row, "failure"), "kind"), "conflict");
    }
    ck_assert_uint_ge(refuted, 1);
    json_decref(rows);
}
END_TEST

START_TEST(the_model_can_be_chosen) {
    Outcome proved = shell("pram-vm verify classic/or.pram --safety");
    EXPECT_STATUS(proved, 0);
    Outcome refuted = shell("pram-vm verify classic/or.pram --safety --model crew");
    EXPECT_STATUS(refuted, 1);
    EXPECT_TEXT(refuted.out, "Safety under crew: 0 proved, 0 unproved, 2 refuted.");
    EXPECT_TEXT(refuted.out, " --model crew -e 'any [");
    EXPECT_STATUS(shell("pram-vm verify classic/or.pram --model crew"), 2);
}
END_TEST

START_TEST(without_the_flag_there_is_only_a_pointer) {
    Outcome plain = shell("pram-vm verify " CASES "reads.pram");
    EXPECT_STATUS(plain, 0);
    EXPECT_TEXT(plain.out, "'verify --safety'");
    ck_assert(!contains(shell("pram-vm verify " CASES "reads.pram --json").out, "safety"));
}
END_TEST

START_TEST(a_budget_that_runs_out_proves_nothing_and_repeats) {
    const char *command = "pram-vm verify classic/merge.pram --safety --budget 1";
    Outcome first = shell("%s", command);
    EXPECT_STATUS(first, 1);
    EXPECT_TEXT(first.out, "raise --budget");
    ck_assert_str_eq(first.out, shell("taskset -c 0 %s || true", command).out);
}
END_TEST

START_TEST(a_solver_that_was_stopped_answers_nothing_more) {
    Terms *terms = terms_new();
    Solver *solver = solver_new();
    const Term *x = term_apply(terms, function_new(terms), NULL, 0);
    for (unsigned limit = 1; limit <= 10000; limit *= 10000) {
        solver_restart(solver);
        solver_assert(solver, term_between(term_times(x, 3), 4, 8));
        ck_assert_int_eq(solver_check(solver, limit),
                         limit == 1 ? ANSWER_UNKNOWN : ANSWER_POSSIBLE);
        solver_assert(solver, term_at_least(x, 3));
        ck_assert_int_eq(solver_check(solver, 100000),
                         limit == 1 ? ANSWER_UNKNOWN : ANSWER_IMPOSSIBLE);
    }
    solver_free(solver);
    terms_free(terms);
}
END_TEST

START_TEST(a_family_that_grows_is_proved_for_no_other_n) {
    write_file("part.pram", "op f()\nend\n");
    write_file("p.pram",
               "param n = 8\nuse \"part.pram\" as part[j < n]\nop g()\n  part[5].f()\nend\n");
    EXPECT_TEXT(shell("pram-vm verify p.pram --safety").out, "0 proved, 0 unproved, 1 refuted");
}
END_TEST

START_TEST(an_invariant_that_is_false_at_the_start_is_refuted) {
    write_file("p.pram",
               "shared x\ninvariant positive\n  assert x > 0\nend\nop f()\n  return 1 / x\nend\n");
    json_t *rows = safety_lines("p.pram");
    ck_assert_str_eq(text_at(json_array_get(rows, 0), "op"), "init");
    ck_assert_str_eq(text_at(json_array_get(rows, 0), "verdict"), "refuted");
    ck_assert_str_ne(text_at(json_array_get(rows, 1), "verdict"), "proved");
    json_decref(rows);
}
END_TEST

START_TEST(the_page_shows_what_its_commands_print) {
    PageResult result = run_page(read_text(source_path("docs/safety.md")));
    EXPECT(!result.error, "%.3000s", result.error);
    ck_assert_int_ge(result.commands, 4);
}
END_TEST

START_TEST(without_z3_the_flag_says_what_to_install) {
    Outcome outcome = shell("pram-vm verify classic/or.pram --safety");
    EXPECT_STATUS(outcome, 2);
    EXPECT_TEXT(outcome.err, "apt install libz3");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, without_the_flag_there_is_only_a_pointer);
    if (prover_missing()) {
        tcase_add_test(tests, without_z3_the_flag_says_what_to_install);
        return;
    }
    tcase_add_loop_test(tests, each_op_gets_the_verdict_in_its_name, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, the_deliberate_conflicts_are_refuted, 0, COUNT_OF(conflicts));
    tcase_add_test(tests, the_model_can_be_chosen);
    tcase_add_test(tests, a_budget_that_runs_out_proves_nothing_and_repeats);
    tcase_add_test(tests, a_solver_that_was_stopped_answers_nothing_more);
    tcase_add_test(tests, a_family_that_grows_is_proved_for_no_other_n);
    tcase_add_test(tests, an_invariant_that_is_false_at_the_start_is_refuted);
    tcase_add_test(tests, the_page_shows_what_its_commands_print);
}
