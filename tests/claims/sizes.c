/* Claims in several sizes: which params grow, what is proved of them, and what is held fixed. */
#include "tests/claims/cases.h"
#include "tests/support/shell.h"

#define LOOP(count) "repeat k < " count "; end"
#define UPTO(cap) "repeat k < x upto " cap "; end"
#define NESTED(outer, inner) "repeat r < " outer "; " LOOP(inner) "; end"
#define MEMBERS "use \"member.pram\" as part[j < p]"

static const Case two_sizes[] = {
    {PROVED, "f: time n + p", LOOP("n") ";" LOOP("p"), ""},
    {REFUTED, "f: time n + p", NESTED("n", "p"), ""},
    {PROVED, "f: time n * p", NESTED("n", "p"), ""},
    {PROVED, "f: time n * p", LOOP("n + p"), ""},
    {REFUTED, "f: time n * p", LOOP("p^2"), ""},
    {REFUTED, "f: time n * log(p)", LOOP("n * p"), ""},
    {REFUTED, "f: time n", LOOP("n * logstar(p)"), ""},
    {REFUTED, "f: time log(n)", LOOP("p * p * p"), ""},
    {UNPROVED, "f: time log(n)", UPTO("p * p * p"), ""},
    {PROVED, "f: time n / p + log(p)", LOOP("(n + p - 1) / p") ";" LOOP("log(p)"), ""},
    {REFUTED, "f: time n / p", LOOP("(n + p - 1) / p") ";" LOOP("log(p)"), ""},
    {REFUTED, "f: time n / p + log(p)", LOOP("n"), ""},
    {UNPROVED, "f: time n / p + log(p)", UPTO("n"), ""},
    {UNPROVED, "f: time n / p + log(p)", UPTO("n / root(p, 2)"), ""},
    {UNPROVED, "f: time n / p + log(p)", UPTO("log(n) * log(p)"), ""},
    {PROVED, "f: time n / p + log(p)", LOOP("log(n)"), ""},
    {PROVED, "f: time n / p", LOOP("n / p"), ""},
    {PROVED, "f: time n", NESTED("n / p", "p"), ""},
    {PROVED, "f: work n + p", "par i < p;" LOOP("(n + p - 1) / p") "; end", ""},
    {REFUTED, "f: work n", "par i < p;" LOOP("(n + p - 1) / p") "; end", ""},
    {PROVED, "f: time K * p", NESTED("p", "K"), "const K = (n + p - 1) / p"},
    {PROVED, "f: time min(n, p)", LOOP("min(p, n) + 3"), ""},
    {REFUTED, "f: time min(n, p)", LOOP("root(n * p, 2)"), ""},
    {PROVED, "f: time n + p", LOOP("root(n * p, 2)"), ""},
    {PROVED, "f: time n^2 + p^2", NESTED("n", "p"), ""},
    {REFUTED, "f: time n^2 + p^(3/2)", LOOP("n * p * root(p, 2)"), ""},
    {UNPROVED, "f: time n^2 + p^(19/10)", UPTO("n * p"), ""},
    {PROVED, "f: time (n + p) * log(n + p)", NESTED("n", "log(p)"), ""},
    {PROVED, "f: time n + p * log(p)", NESTED("p", "log(n)"), ""},
    {PROVED, "f: time polylog(n + p)", NESTED("log(n)", "log(p)"), ""},
    {REFUTED, "f: time polylog(n)", NESTED("log(n)", "log(p)"), ""},
    {REFUTED, "space n + p", STEP, "shared t[n][p]"},

    /* Caps that are hard to estimate hide nothing. */
    {UNPROVED, "f: time n", UPTO("p - n"), ""},
    {UNPROVED, "f: time n", UPTO("abs(n - p)"), ""},
    {UNPROVED, "f: time n", UPTO("(p if p > n else 1)"), ""},
    {UNPROVED, "f: time n", UPTO("n / p * p * p"), ""},
    {UNPROVED, "f: time n", UPTO("xor(p, 7)"), ""},
    {UNPROVED, "f: time n", UPTO("p % (n * n)"), ""},
    {UNPROVED, "f: time n", "if p > 100;" LOOP("n^2") "; end", ""},
    {UNPROVED, "f: time n + p", LOOP("(n^2 if p < 9 else 1)"), ""},
    {UNPROVED, "f: time n", LOOP("p upto n"), ""},

    /* A static check says how the sizes compare. */
    {PROVED, "f: time n", "require p <= n;" LOOP("p"), ""},
    {PROVED, "f: time n", "require p >= 1 and p * p < n;" LOOP("p^2"), ""},
    {PROVED, "f: time n", LOOP("p"), "init; require p <= n; end"},
    {PROVED, "f: time n / p", "require p <= n / log(n);" LOOP("n / p + log(p)"), ""},
    {PROVED, "f: time n", "if p <= n;" LOOP("p upto n") "; end", ""},
    /* A limit on a size, however large, makes no claim true of it. */
    {HELD, "f: time 1", "require p < 2^31;" LOOP("p^3"), ""},
    {HELD, "f: time n", LOOP("n * p"), "init; require p * p <= 64; end"},
    {PROVED, "f: time n * p", "require p < 2^31;" LOOP("n * p"), ""},
    {UNPROVED, "f: time log(n)", "require p < 2^31;" UPTO("n * p"), ""},
    {UNPROVED, "f: time 1", "require n < 2^31 and p <= n;" LOOP("p"), ""},
    {REFUTED, "f: time n", "require p >= n;" LOOP("p"), ""},
    {UNPROVED, "f: time n", "if x; return; end; require p <= n;" LOOP("p"), ""},
    {UNPROVED, "f: time n", LOOP("p"), "shared rest[n - p]"},

    /* A size is held where only the estimate fails, or where the code was chosen by it. */
    {HELD, "f: time n", LOOP("(n + p) - p"), ""},
    {HELD, "f: time n", LOOP("n"), MEMBERS},
    {UNPROVED, "f: time n / p + log(p)", LOOP("n"), MEMBERS},
    {UNPROVED, "init: time 1", STEP, MEMBERS},
    {UNPROVED, "space 1", STEP, MEMBERS},
};

static const Case which_params[] = {
    {REFUTED, "f: time log(N)", LOOP("N"), "param N = 8"},
    {REFUTED, "f: time 1", LOOP("size"), "param size = 8"},
    {UNPROVED, "f: time log(N)", UPTO("xor(N, 7)"), "param N = 8"},
    {REFUTED, "f: time N", NESTED("N", "M"), "param N = 8, M = 2"},
    {PROVED, "f: time N * M", NESTED("N", "M"), "param N = 8, M = 2"},
    {PROVED, "f: time 2^levels", LOOP("1 << levels"), "param levels = 3"},
    {HELD, "f: time N^(1/d)", LOOP("root(N, d)"), "param d = 3, N = 8"},
    {PROVED, "f: time n^(1/d)", LOOP("d * root(n, d)"), "param n = 8, d = 3"},
    {PROVED, "f: time R", LOOP("d * R"), "param n = 8, d = 3; const R = root(n, d)"},
    {REFUTED, "f: time K", LOOP("n"), "param n = 8, p = 2; const K = n / p"},
    {REFUTED, "f: time m", LOOP("n"), "param n = 8, m = 2 * n"},
    {PROVED, "f: time n", LOOP("m"), "param n = 8, m = 2 * n"},
    {HELD, "f: time p", "require m < 100;" NESTED("m", "p"),
     "param n = 8, m = 8, p = 4; claim space m"},
    {UNPROVED, "f: time n", "require m < 100; repeat i < m; r(p); end",
     "param n = 8, m = 8, p = 4; claim space m + p; proc r(k); if k > 1; r(k - 1); end; end"},
    {HELD, "f: time n", LOOP("m"), "param n = 8, m = 2 * n; claim space m"},
    {REFUTED, "f: time n", LOOP("m"), "param n = 8, m = n * n; claim space m"},
    {PROVED, "f: time a * b * c * d * e * g * h", LOOP("a * b + c * d * e + g * h"),
     "param a = 1, b = 2, c = 3, d = 4, e = 5, g = 6, h = 7"},
    {UNPROVED, "f: time a * b * c * d * e * g", UPTO("h"),
     "param a = 1, b = 2, c = 3, d = 4, e = 5, g = 6, h = 7"},
};

START_TEST(sizes_grow_independently) {
    write_file("member.pram", "shared word\ninit\nword = 1\nend\n");
    expect_verdicts("param n = 64, p = 4\nshared cell\nclaim space n * p\n", two_sizes,
                    COUNT_OF(two_sizes));
}
END_TEST

START_TEST(claims_decide_which_params_are_sizes) {
    expect_verdicts("", which_params, COUNT_OF(which_params));
}
END_TEST

START_TEST(each_row_names_what_is_held) {
    write_file("p.pram", "param n = 8, p = 2, d = 3, m = 2 * n\nshared a[m]\n"
                         "op f()\n  local t[n * p]\n  repeat k < (n + p) - p\n  end\nend\n"
                         "op g()\n  repeat k < p\n  end\nend\n"
                         "claim f: time n, processors m * n * p\nclaim g: time n\nclaim space n\n");
    Outcome outcome = shell("pram-vm verify p.pram | tr -s ' '");
    EXPECT_TEXT(outcome.out, "f time n n proved with p = 2, d = 3 fixed\n");
    EXPECT_TEXT(outcome.out, "n * p proved with d = 3 fixed\n");
    EXPECT_TEXT(outcome.out,
                "- space n n proved scratch n * p; with d = 3 fixed; with m held at the default\n");
    EXPECT_TEXT(outcome.out, "but with n = t, p = t^2, m = t it grows at least like t^2\n");
    EXPECT_TEXT(outcome.out, "for every input and every n, p, m.");
    outcome = shell("pram-vm verify p.pram --json");
    EXPECT_TEXT(outcome.out,
                "\"sizes\":[\"n\",\"m\"],\"fixed\":{\"p\":2,\"d\":3},\"following\":[]");
    EXPECT_TEXT(outcome.out, "\"fixed\":{\"d\":3},\"following\":[\"m\"],\"scratch\":\"n * p\"");
    EXPECT_TEXT(outcome.out, "\"curve\":\"n = t, p = t^2, m = t\"");
}
END_TEST

START_TEST(a_sweep_lets_its_own_size_grow) {
    write_file("p.pram",
               "param N = 8\nop f()\n  repeat k < N\n  end\nend\nscenario sweep\nf()\nend\n");
    Outcome outcome = shell("pram-vm sweep p.pram --over N=2..4");
    EXPECT_TEXT(outcome.out, "time O(N)");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, sizes_grow_independently);
    tcase_add_test(tests, claims_decide_which_params_are_sizes);
    tcase_add_test(tests, each_row_names_what_is_held);
    tcase_add_test(tests, a_sweep_lets_its_own_size_grow);
}
