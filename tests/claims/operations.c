/* Claims on operations: sums over rounds, and the variables that counts are computed from. */
#include "tests/claims/cases.h"
#include "tests/support/shell.h"

#define FORK(count) "par i < " count " upto n; " STEP "; end"
#define ROUNDS(body) "repeat r < log(n); " body "; end"
#define LINEAR "f: operations n"

static const Case cases[] = {
    /* Geometric sums, in either direction. */
    {PROVED, LINEAR, ROUNDS(FORK("n >> r")), ""},
    {PROVED, LINEAR, ROUNDS(FORK("1 << r")), ""},
    {PROVED, LINEAR, ROUNDS("var h = log(n) - r;" FORK("n >> h")), ""},
    {PROVED, LINEAR, ROUNDS("var k = 2 << r;" FORK("(n + k - 1) / k")), ""},
    {PROVED, LINEAR, ROUNDS(FORK("n >> (r / 2)")), ""},
    {PROVED, LINEAR, ROUNDS("g(n >> r)"), "proc g(c);" FORK("c") "; end"},
    {PROVED, LINEAR, ROUNDS("par i < n >> r; " STEP "; end"), ""},
    {PROVED, LINEAR, ROUNDS(FORK("min(len(xs), n) >> r")), ""},
    {PROVED, LINEAR, ROUNDS("par i < n >> r upto n; repeat k < r upto log(n); end; end"), ""},
    {UNPROVED, LINEAR, ROUNDS("par i < n >> r upto n; repeat k < 1 << r upto n; end; end"), ""},
    {UNPROVED, LINEAR, ROUNDS(FORK("n - (1 << r)")), ""},
    {UNPROVED, LINEAR, ROUNDS(FORK("n >> (r % 2)")), ""},
    {UNPROVED, LINEAR, ROUNDS(FORK("n >> min(r, 5)")), ""},
    {UNPROVED, LINEAR, ROUNDS(FORK("n >> (r - r)")), ""},
    {UNPROVED, LINEAR, ROUNDS(FORK("n >> x")), ""},
    {UNPROVED, LINEAR, ROUNDS(FORK("(n >> r) + x")), ""},
    {UNPROVED, LINEAR, ROUNDS(FORK("(n >> r) << r")), ""},
    {UNPROVED, "f: operations n / logstar(n)", ROUNDS(FORK("n >> r")), ""},
    {REFUTED, LINEAR, ROUNDS(FORK("n")), ""},
    {REFUTED, LINEAR, ROUNDS("local t[n]"), ""},
    {REFUTED, LINEAR, "par i < n; repeat k < logstar(n); end; end", ""},

    /* Other sums. */
    {PROVED, "f: operations n * log(n)", "repeat r < n;" FORK("n / (r + 1)") "; end", ""},
    {UNPROVED, LINEAR, "repeat r < n;" FORK("n / (r + 1)") "; end", ""},
    {PROVED, "f: operations n * log(log(n))", ROUNDS(FORK("n / (r + 1)")), ""},
    {PROVED, LINEAR, "repeat r < n;" FORK("n / ((r + 1) * (r + 1))") "; end", ""},
    {PROVED, "f: operations n^2", "par j < n;" FORK("j") "; end", ""},
    {UNPROVED, "f: operations n^2 / log(n)", "par j < n;" FORK("j") "; end", ""},
    {PROVED, LINEAR, "par j < log(n);" FORK("1 << j") "; end", ""},
    {PROVED, "f: operations 1", "par i < 3 upto n; " STEP "; end; par i < n; end", ""},
    {PROVED, LINEAR, "par b < n / log(n); local t[log(n)];" ROUNDS(STEP) "; end", ""},
    {UNPROVED, "f: operations n^9", "while x; x -= 1; end", ""},
    {UNPROVED, "f: operations n^9", "par i < len(xs); " STEP "; end", ""},

    /* Variables that change in the same way in each round. */
    {PROVED, LINEAR, "var k = 1;" ROUNDS(FORK("n / k") "; k = 2 * k"), ""},
    {PROVED, LINEAR, "var k = 1;" ROUNDS("k += k;" FORK("n / k")), ""},
    {PROVED, LINEAR, "var k = 1;" ROUNDS(FORK("n / k") "; k = k * 3"), ""},
    {PROVED, LINEAR, "var c = n;" ROUNDS(FORK("c") "; c = c >> 1"), ""},
    {PROVED, LINEAR, "var c = n;" ROUNDS("c = (c + 1) / 2;" FORK("c")), ""},
    {PROVED, LINEAR, "var c = n;" ROUNDS(FORK("c") "; c -= c / 2"), ""},
    {PROVED, LINEAR, "var h = log(n);" ROUNDS(FORK("n >> h") "; h -= 1"), ""},
    {PROVED, LINEAR, "var c = n;" ROUNDS("if x; break; end;" FORK("c") "; c = c / 2"), ""},
    {PROVED, LINEAR, "var k = 1;" ROUNDS("k = k << 1") ";" ROUNDS("k = k / 2;" FORK("n / k")), ""},
    {UNPROVED, LINEAR, "var k = 1;" ROUNDS(FORK("n / k") "; k += 1"), ""},
    {UNPROVED, LINEAR, "var k = 1;" ROUNDS(FORK("n / k") "; if x; k = 2 * k; end"), ""},
    {UNPROVED, LINEAR, "var k = 1;" ROUNDS(FORK("n / k") "; k = 2 * k; if x; k = 1; end"), ""},
    {UNPROVED, LINEAR, "var k = 1;" ROUNDS(FORK("n / k") "; k = 2 * k - 1"), ""},
    {UNPROVED, LINEAR, "var k = 1, j = 1;" ROUNDS(FORK("n / k") "; k = 2 * j"), ""},
    {UNPROVED, LINEAR, "var c = n;" ROUNDS(FORK("c") "; c = (c + n) / 2"), ""},
    {UNPROVED, LINEAR, "var c = n;" ROUNDS(FORK("c") "; c = c / 2; par j < 1; c = n; end"), ""},
    {UNPROVED, LINEAR, "var c = n;" ROUNDS(FORK("c") "; inline g; leave; c = c / 2; end"), ""},
    {UNPROVED, LINEAR, "var c = 1; if x; c = n; end;" ROUNDS(FORK("c")), ""},
    {UNPROVED, LINEAR, "var c = 1; while x; c = n; x = 0; end;" ROUNDS(FORK("c")), ""},
    {UNPROVED, LINEAR, "var c = n;" ROUNDS("if x; break; end; c = c / 2") ";" ROUNDS(FORK("c")),
     ""},
    {UNPROVED, LINEAR, "var c = 1; par j < 2; c = 1 + j * (n - 1);" ROUNDS(FORK("c")) "; end", ""},
    /* After 64 rounds this k is 0. */
    {UNPROVED, LINEAR, "var k = 1; repeat r < n;" FORK("n / (k + 1)") "; k = 2 * k; end", ""},
};

START_TEST(operations_are_summed_over_rounds) {
    expect_verdicts("param n = 64\nshared cell\n", cases, COUNT_OF(cases));
}
END_TEST

START_TEST(a_claim_on_work_is_pointed_to_operations) {
    const char *tree =
        "param n = 8\nshared a[n]\nop f()\n  repeat r < log(n)\n"
        "    par i < %s upto n\n      a[i] = r\n    end\n  end\nend\nclaim f: work n\n";
    write_file("tree.pram", format_text(tree, "n >> r"));
    write_file("flat.pram", format_text(tree, "n"));
    Outcome outcome = shell("pram-vm verify tree.pram; pram-vm verify tree.pram --json");
    EXPECT_STATUS(outcome, 1);
    EXPECT_TEXT(outcome.out, "note: this bound does hold for operations");
    EXPECT_TEXT(outcome.out, "\"holds_for_operations\":true");
    outcome = shell("pram-vm verify flat.pram; pram-vm verify flat.pram --json");
    ck_assert(!contains(outcome.out, "operations"));
}
END_TEST

/* Each fork tells n processors one bit, so the cost model must say that forks are free. */
START_TEST(free_forks_are_named_as_trusted) {
    write_file("p.pram",
               "model erew\nparam n = 8\nshared cell, b[n]\nop f(v)\n  cell = v\n"
               "  var x = cell\n  repeat bit < 64\n    if (x >> bit) & 1\n      par i < n\n"
               "        b[i] += 1 << bit\n      end\n    end\n  end\n  return b[n - 1]\nend\n"
               "claim f: time 1\n");
    Outcome outcome = shell("pram-vm run p.pram -e 'f 77 => 77' && pram-vm verify p.pram &&"
                            " pram-vm verify p.pram --json");
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out, "Under erew that can broadcast");
    EXPECT_TEXT(outcome.out, "\"words\",\"forks\"]");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, operations_are_summed_over_rounds);
    tcase_add_test(tests, a_claim_on_work_is_pointed_to_operations);
    tcase_add_test(tests, free_forks_are_named_as_trusted);
}
