/* The bounds that `verify` derives and the verdicts that it gives, case by case. */
#include <string.h>

#include "tests/claims/cases.h"
#include "tests/claims/programs.h"
#include "tests/support/shell.h"

static const char PRELUDE[] = "param n = 64\nparam d = 3\nparam top = max(n, 0x10FFFF)\n"
                              "const TAU0 = pow2ceil(2 * (logstar(top + 5) + 11))\nshared cell\n";

/* A count, and the orders of its upper and lower bounds; no lower one means that they are equal. */
static const char *const counts[][3] = {
    {"7 * d + 2^100", "1"},
    {"n - 1", "n"},
    {"top", "n"},
    {"5 - n", "1"},
    {"(n + log(n)) - n", "log(n)"},
    {"(n + 1)^2 - n * n", "n"},
    {"2 * n - n", "n"},
    {"-(3 - n)", "n"},
    {"(1 - n) * (2 - n)", "n^2"},
    {"abs(3 - n)", "n"},
    {"TAU0", "logstar(n)"},
    {"log(n) - log(TAU0) + 1", "log(n)"},
    {"max(1, log2(n / TAU0) + 1)", "log(n)"},
    {"2 * n / max(root(n, d), 40 * TAU0) + d", "n^(2/3)"},
    {"n / log(n)", "n / log(n)"},
    {"n / (n % 5 + 1)", "n"},
    {"n / (n % log(n) + 1)", "n", "n / log(n)"},
    {"n / (root(n, 2)^2 - n + 1)", "n", "n^(1/2)"},
    {"n / (n - (n - 1))", "n"},
    {"-n / (n % 3 - 7)", "n"},
    {"log(n) / log(root(n, d))", "1"},
    {"log(n) / log(log(n))", "log(n) / log(log(n))"},
    {"root(root(n, d), 2)^2", "n^(1/3)"},
    {"root(n, d)^5", "n^(5/3)"},
    {"root(n, log(n))", "1"},
    {"root(log(n), 2)", "log(n)^(1/2)"},
    {"pow2ceil(n * log(n))", "n * log(n)"},
    {"2^log(n)", "n"},
    {"1 << log2(n)", "n"},
    {"4^log(n)", "n^2"},
    {"2^(2 * log(n))", "n^2"},
    {"3^log(n)", "n^(317/200)", "n^(198/125)"},
    {"2^(log(n) / d)", "n^(1/3)"},
    {"2^(log(n) + log(log(n)))", "n * log(n)"},
    {"2^log(log(n))", "log(n)"},
    {"2^log(TAU0)", "logstar(n)"},
    {"2^(5 * logstar(n))", "log(log(n))", "logstar(n)^5"},
    {"2^root(log(n), 2)", "n^(1/100)", "log(n)"},
    {"2^n", "2^n"},
    {"2^((1 << log(log(n))) / 2)", "n", "n^(1/2)"},
    {"2^root(log(n)^2, 2)", "n"},
    {"2^(log(n)^2 / (log(n) + 1))", "n"},
    {"n^(2^64 + 2 - 2^64)", "n^2"},
    {"n * 2^5000", "n"},
    {"log(n)^log(n)", "unbounded", "n^100"},
    {"n >> (log(n) / 2)", "n^(1/2)"},
    {"n^(n % 3)", "n^2", "1"},
    {"log(n^5)", "log(n)"},
    {"log(log(n))", "log(log(n))"},
    {"logstar(log(log(n)))", "logstar(n)"},
    {"logstar(logstar(n))", "log(logstar(n))", "1"},
    {"min(n, 64)", "1"},
    {"min(n, log(n)^3)", "log(n)^3"},
    {"n % 8", "1"},
    {"log(n) % n", "log(n)", "1"},
    {"n & 7", "1"},
    {"n | 7", "n"},
    {"xor(n, 7)", "n", "1"},
    {"popcount(n)", "log(n)", "1"},
    {"n if n > 1000 else 1", "n"},
    {"n if d == 4 else log(n)", "log(n)"},
    {"n if n % 2 else 1", "n", "1"},
    {"n * (log(n) > 70)", "n"},
    {"n * (not n % 2)", "n", "1"},
};

START_TEST(counts_have_their_orders) {
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const char *text =
            format_text("%sop f()\nrepeat k < %s\nend\nend\n", PRELUDE, counts[i][0]);
        Program *program = expect_compiled(compile_text(text), text);
        Findings findings = verify_program(program, true);
        const char *upper = shown(findings.items[0].derived);
        const char *lower = findings.items[0].lower;
        EXPECT(strcmp(upper, counts[i][1]) == 0 &&
                   strcmp(lower, counts[i][counts[i][2] ? 2 : 1]) == 0,
               "%s lies between %s and %s", counts[i][0], lower, upper);
        findings_free(&findings);
        program_free(program);
    }
}
END_TEST

#define LOOP "repeat k < log(n); " STEP "; end"
#define FAMILY(size) "use \"member.pram\" as rung[j < log(n)] (n = " size ")"

static const char MEMBER[] = "param n = 4\nconst SIDE = root(n, 2)\n"
                             "shared table[n / SIDE + 1][SIDE]\n"
                             "op wide()\npar i < n / SIDE, k < SIDE\ntable[i][k] = 1\nend\nend\n"
                             "op slow()\nrepeat k < log(n)\nend\nend\n"
                             "proc spin(c)\nrepeat k < n / c\nend\nend\n"
                             "proc pass(g())\ng(n)\nend\n"
                             "init\ntable[0][0] = 1\nend\n";

static const Case cases[] = {
    /* A loop that grows is no constant, wherever it hides. */
    {REFUTED, "f: time 1", LOOP, ""},
    {REFUTED, "f: time 1", "repeat k < log(log(n)); end", ""},
    {REFUTED, "f: time 1", "repeat k < logstar(n); end", ""},
    {REFUTED, "f: time 1", "g(log(n))", "proc g(m); repeat k < m; end; end"},
    {REFUTED, "f: time 1", "g(log(log(n)))", "proc g(m); repeat k < m; end; end"},
    {REFUTED, "f: time 1", "g(logstar(n))", "proc g(m); repeat k < m; end; end"},
    {REFUTED, "f: time 1", "repeat k < R; end", "const R = log(n)"},
    {REFUTED, "f: time 1", "repeat k < R; end", "const R = log(log(n))"},
    {REFUTED, "f: time 1", "repeat k < R; end", "const R = logstar(n)"},
    {REFUTED, "f: time 1", "repeat k < r; end", "param r = logstar(n)"},
    {REFUTED, "f: time 1", "m.slow()", "use \"member.pram\" as m (n = n)"},
    {REFUTED, "f: time 1", "m.slow()", "use \"member.pram\" as m (n = log(n))"},
    {REFUTED, "f: time 1", "m.slow()", "use \"member.pram\" as m (n = 2^logstar(n))"},
    {PROVED, "f: time 1", "m.slow()", "use \"member.pram\" as m (n = d)"},
    {REFUTED, "f: time 1", "par i < 2; " LOOP "; end", ""},
    {REFUTED, "f: time log(log(n))", LOOP, ""},
    {REFUTED, "f: time log(n)", "repeat r < logstar(n); " LOOP "; end", ""},
    {PROVED, "f: time log(n)", LOOP "; " LOOP, ""},
    {PROVED, "f: time 1", "repeat k < x upto 64 * d; end", ""},

    /* What may not be reached, or may be cut short, is no lower bound. */
    {UNPROVED, "f: time 1", "repeat k < x upto log(n); end", ""},
    {UNPROVED, "f: time 1", "if x; " LOOP "; end", ""},
    {REFUTED, "f: time 1", "if x; " LOOP "; else; " LOOP "; end", ""},
    {UNPROVED, "f: time 1", "if x; return; end; " LOOP, ""},
    {UNPROVED, "f: time 1", "repeat k < n; if x; break; end; end", ""},
    {UNPROVED, "f: time 1", "repeat k < n; return; end", ""},
    {UNPROVED, "f: time 1", "repeat r < 2; if x; break; end; " LOOP "; end", ""},
    {UNPROVED, "f: time 1", "g(x)", "proc g(y); if y; return; end; " LOOP "; end"},
    {REFUTED, "f: time 1", "g(x); " LOOP, "proc g(y); if y; return; end; " STEP "; end"},
    {UNPROVED, "f: time 1", "par i < x upto 2; " LOOP "; end", ""},
    {UNPROVED, "f: time 1", "repeat r < n % 2; " LOOP "; end", ""},
    {UNPROVED, "f: time 1", "require n < 100; " LOOP, ""},
    {UNPROVED, "f: processors 1", "par i < x upto n; " STEP "; end", ""},
    {PROVED, "f: processors 1", "par i < n; end", ""},

    /* A branch on n counts on both sides, whichever the present n takes. */
    {UNPROVED, "f: time 1", "if n > 1000; " LOOP "; end", ""},
    {UNPROVED, "f: time 1", "if n < 1000; " STEP "; else; " LOOP "; end", ""},
    {UNPROVED, "f: time 1", "repeat r < n / 1000 - 5 upto 0 * n; while x; end; end", ""},
    {PROVED, "f: time 1", "if d > 3; " LOOP "; end", ""},
    {REFUTED, "f: time 1", "if d == 3; " LOOP "; end", ""},

    /* No cap, no bound. */
    {UNPROVED, "f: time n^9", "while x; x -= 1; end", ""},
    {UNPROVED, "f: time n^9", "repeat k < x; end", ""},
    {UNPROVED, "f: time 2^n", "while x; x -= 1; end", ""},
    {UNPROVED, "f: processors n^9", "par i < x; " STEP "; end", ""},
    {UNPROVED, "f: work n^9", "par i < x; " STEP "; end", ""},
    {PROVED, "f: time 1", "par i < x; " STEP "; end", ""},
    {PROVED, "f: processors 1", "while x; x -= 1; end", ""},

    /* A cap that a static count outgrows, or that no word can pass, is no bound. */
    {UNPROVED, "f: time 1", "repeat k < n upto 2^100; end", ""},
    {UNPROVED, "f: time n", "repeat k < n upto 64; end", ""},
    {UNPROVED, "f: time n", "repeat k < n * log(n) upto n; end", ""},
    {UNPROVED, "f: time 1", "var c = n + x; repeat k < c upto 2^63; end", ""},
    {UNPROVED, "f: time 1", "var c = n; c += 1; repeat k < c upto 1000; end", ""},
    {UNPROVED, "f: time 1", "g(n)", "proc g(c); repeat k < c upto 1000; end; end"},
    {UNPROVED, "f: time 1", "if n > 4; repeat k < n upto 1000; end; end", ""},
    {UNPROVED, "f: time 1", "repeat k < (n if n % 2 else 1) upto 1000; end", ""},
    {UNPROVED, "f: time 1", "repeat k < x upto 2^100; end", ""},
    {UNPROVED, "f: processors 1", "par i < n upto 2^100; " STEP "; end", ""},
    {UNPROVED, "f: operations 1", "par i < n upto 64; " STEP "; end", ""},
    {PROVED, "f: time 1", "repeat k < x % 5 upto 2^100; end", ""},
    {PROVED, "f: time n", "repeat k < log(n) upto n; end", ""},
    {PROVED, "f: time 1", "if n <= 64; repeat k < n upto 64; end; end", ""},
    {PROVED, "f: time 1", "if log(n) > 6; return; end; repeat k < n upto 64; end", ""},

    /* No static value forgets n. */
    {REFUTED, "f: time n", "repeat k < len(a); end", "shared a[min(2^n, n^2)]"},
    {PROVED, "f: time n^2", "repeat k < len(a); end", "shared a[min(2^n, n^2)]"},
    {REFUTED, "f: time 1", "repeat k < len(t[0]); end", "shared t[2][n^20 / n^19]"},

    /* Processors, work and space. */
    {REFUTED, "f: processors n", "par i < n * log(n); " STEP "; end", ""},
    {REFUTED, "f: processors n", "par i < n, j < log(n); " STEP "; end", ""},
    {REFUTED, "f: processors n", "par i < n; local t[log(n)]; end", ""},
    {REFUTED, "f: processors n", "par i < 1 upto n * logstar(n); " STEP "; end", ""},
    {REFUTED, "f: work n", "par i < n; " STEP "; end; " LOOP, ""},
    {PROVED, "f: work n", "par i < n / log(n); " LOOP "; end", ""},
    {REFUTED, "space n", STEP, "shared t[n][logstar(n)]"},
    {PROVED, "space n", "local t[n][n]", "shared a[n], b[3][n + 5]"},
    {PROVED, "init: time 1", STEP, ""},
    {PROVED, "init: processors 1", STEP, ""},
    {REFUTED, "init: time 1", STEP, "init; " LOOP "; end"},

    /* In a claim, / is exact and polylog is any power. */
    {PROVED, "f: processors n^(1/d)", "par i < root(n, d); " STEP "; end", ""},
    {REFUTED, "f: processors n^(1/(d + 1))", "par i < root(n, d); " STEP "; end", ""},
    {PROVED, "f: processors n^((1/2) * 2)", "par i < n; " STEP "; end", ""},
    {PROVED, "f: time n^(1/3 + 1/6)", "repeat k < root(n, 2); end", ""},
    {REFUTED, "f: time n^(333333/1000000)", "repeat k < root(n, 3); end", ""},
    {REFUTED, "f: time n^E", "repeat k < root(n, 3); end", "const E = 1 / 3"},
    {PROVED, "f: time polylog(n)", "repeat k < log(n)^40; end", ""},
    {PROVED, "f: time log(n)", "repeat k < 2^(9 * logstar(n)); end", ""},
    {REFUTED, "f: time polylog(n)", "repeat k < root(n, 8); end", ""},
    {REFUTED, "f: time polylog(d)", LOOP, ""},
    {UNPROVED, "f: time n / polylog(n)", "repeat k < n; end", ""},
    {REFUTED, "f: time n - n + 1", LOOP, ""},
    {UNPROVED, "f: time n^(n % 2)", LOOP, ""},
    {UNPROVED, "f: time 1 / n", STEP, ""},
    {UNPROVED, "f: time 1 / 0", STEP, ""},

    /* Families that grow with n. */
    {PROVED, "f: time 1", "rung[x].wide()", FAMILY("2^j")},
    {PROVED, "f: processors n", "rung[x].wide()", FAMILY("2^j")},
    {PROVED, "f: processors n", "rung[x].wide()", FAMILY("min(n, 4 << j)")},
    {UNPROVED, "f: processors n / logstar(n)", "rung[x].wide()", FAMILY("2^j")},
    {UNPROVED, "f: processors n", "rung[x].wide()", FAMILY("4^j")},
    {UNPROVED, "f: time 1", "rung[x].slow()", FAMILY("2^j")},
    {UNPROVED, "f: time 1", "par i < log(n); rung[i].wide(); end", FAMILY("4")},
    {PROVED, "f: time log(n)", "par i < n; rung[i].wide(); end", FAMILY("4")},
    {PROVED, "f: time 1", "par i < 2; rung[x + i].wide(); end", FAMILY("4")},
    {REFUTED, "init: time 1", STEP, FAMILY("4")},
    {REFUTED, "space 1", STEP, FAMILY("4")},
    {PROVED, "space n", STEP, FAMILY("16 * 2^j")},
    {PROVED, "space n", STEP, FAMILY("min(n, 2^(j + 1))")},
    {REFUTED, "space n", STEP, FAMILY("max(n / 9, 2^j)")},
    {UNPROVED, "space n", STEP, FAMILY("min(n, 4^j)")},
    {UNPROVED, "space n", STEP, FAMILY("(j + 1) * 2^j")},
    {REFUTED, "space n", STEP, FAMILY("n")},
    {PROVED, "f: time 1", "rung[0].slow()", FAMILY("2^j")},
    {UNPROVED, "f: time 1", "rung[x].spin(rung[0].n)", FAMILY("2^j")},
    {UNPROVED, "f: time 1", "rung[x].spin(rung[5].n)", FAMILY("2^j")},
    {UNPROVED, "f: time 1", "rung[x].pass(c -> rung[x + 1].spin(c))", FAMILY("2^j")},
};

START_TEST(claims_get_their_verdicts) {
    write_file("member.pram", MEMBER);
    expect_verdicts(PRELUDE, cases, COUNT_OF(cases));
}
END_TEST

static void write_hidden_loop(void) {
    write_file("inner.pram", "param n = 4\nshared a[n]\nproc spin()\n  repeat k < logstar(n)\n"
                             "    par i < n\n      a[i] = k\n    end\n  end\nend\n");
    write_file("p.pram", "param n = 8\nuse \"inner.pram\" as m (n = n)\nproc g()\n  m.spin()\nend\n"
                         "op f()\n  g()\nend\nop w(x)\n  while x\n  end\nend\n"
                         "claim f: time 1, processors n\nclaim w: time n\nclaim space 1\n");
}

START_TEST(the_report_blames_a_line_and_says_what_is_trusted) {
    write_hidden_loop();
    Outcome outcome = shell("pram-vm verify p.pram");
    EXPECT_STATUS(outcome, 1);
    EXPECT_TEXT(outcome.out, "f   processors  n        n           proved\n");
    EXPECT_TEXT(outcome.out, "refuted: time of f is claimed as O(1), but it grows at least like "
                             "logstar(n)\n");
    EXPECT_TEXT(outcome.out, "inner.pram:4:3: note: this 'repeat' has O(logstar(n)) rounds\n"
                             "    4 |   repeat k < logstar(n)\n      |   ^\n"
                             "  in m.spin, called at p.pram:4:3\n  in g, called at p.pram:7:3\n");
    EXPECT_TEXT(outcome.out, "p.pram:10:3: note: a 'while' has no bound");
    EXPECT_TEXT(outcome.out, "inner.pram:2:8: note: 'm.a' has O(n) words");
    EXPECT_TEXT(outcome.out, "1 proved, 1 unproved, 2 refuted");
    EXPECT_TEXT(outcome.out,
                "Caps, conflicts and answers are checked only on the runs that are made");
    EXPECT_TEXT(outcome.out, "unbounded integers");
}
END_TEST

START_TEST(json_has_a_line_for_each_claim) {
    write_hidden_loop();
    Outcome outcome = shell("pram-vm verify p.pram --json");
    EXPECT_STATUS(outcome, 1);
    EXPECT_TEXT(outcome.out, "{\"op\":\"f\",\"measure\":\"processors\",\"claimed\":\"n\","
                             "\"derived\":\"n\",\"verdict\":\"proved\"");
    EXPECT_TEXT(outcome.out, "\"derived\":null,\"verdict\":\"unproved\"");
    EXPECT_TEXT(outcome.out, "{\"op\":null,\"measure\":\"space\"");
    json_t *lines = json_lines(outcome.out);
    ck_assert_uint_eq(json_array_size(lines), 4);
    int line = 0;
    const char *file = "", *call = "";
    json_unpack(lines, "[{s[{ss si s[{ss}]}]}]", "blame", "file", &file, "line", &line, "calls",
                "call", &call);
    ck_assert_str_eq(format_text("%s:%d %s", file, line, call), "inner.pram:4 m.spin");
    json_decref(lines);
}
END_TEST

START_TEST(a_program_without_claims_gets_its_bounds) {
    write_file("p.pram", "param n = 8\nshared a[n]\nop f()\n  repeat k < log(n)\n  end\nend\n");
    Outcome outcome = shell("pram-vm verify p.pram");
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out, "f   time        -        log(n)   unclaimed\n");
    EXPECT_TEXT(outcome.out, "The program makes no claims");
    outcome = shell("pram-vm verify missing.pram");
    EXPECT_STATUS(outcome, 2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, counts_have_their_orders);
    tcase_add_test(tests, claims_get_their_verdicts);
    tcase_add_test(tests, the_report_blames_a_line_and_says_what_is_trusted);
    tcase_add_test(tests, json_has_a_line_for_each_claim);
    tcase_add_test(tests, a_program_without_claims_gets_its_bounds);
}
