/* Input that is too large for the params gets the -D that makes it fit. */
#include "tests/support/shell.h"

static const char program[] = "param n = 2\nparam m = 2 * n\nshared a[n]\n"
                              "op capped(xs[])\n  par i < len(xs) upto m\n  end\nend\n"
                              "op store(xs[])\n  par i < len(xs)\n    a[i] = xs[i]\n  end\nend\n"
                              "op at(i)\n  return a[i]\nend\n"
                              "op square(xs[n * n])\n  require len(xs) == n * n\nend\n"
                              "op either(x, y)\n  require x < n or y < n\n  assert y != 0\nend\n"
                              "op mirrored(x)\n  require m > x\nend\n"
                              "op fixed(xs[2])\nend\n"
                              "op other(x, y)\n  require x != 7\n  require y < n\nend\n";

#define GRAPH "classic/connected-components.pram -D n=2"

/* `options` is NULL where no param mends the failure. */
static const struct {
    const char *arguments, *call, *options;
} cases[] = {
    {"p.pram", "capped [1 2 3 4 5]", "-D m=5"},
    {"p.pram", "store [1 2 3]", "-D n=3"},
    {"p.pram", "at 9", "-D n=10"},
    {"p.pram", "at -1", NULL},
    {"p.pram", "square [1 2 3 4 5 6 7 8 9]", "-D n=3"},
    {"p.pram", "square [1]", "-D n=1"},
    {"p.pram", "square [1 2 3 4 5]", NULL},
    {"p.pram", "either 5 0", NULL},
    {"p.pram", "mirrored 8", "-D m=9"},
    {"p.pram", "mirrored 9223372036854775807", NULL},
    {"p.pram", "fixed [1 2 3]", NULL},
    {"p.pram", "other 7 9", NULL},
    {GRAPH, "components [0 2 1 9]", "-D n=10"},
    {GRAPH, "components [0 1 0 1 0 1 0 1 0 1]", "-D m=5"},
    {GRAPH, "components [0 1 0 1 0 1 0 1 0 6]", "-D n=7"},
    {GRAPH " -D m=1", "components [0 1 0 6]", "-D n=7 -D m=2"},
    {GRAPH, "components [-1 9]", NULL},
    {"lce/lce.pram -D n=4", "load [1 2 3000000 4 5]", "-D n=5 -D top=3000000"},
    {"lce/naive.pram", "insert 1 3000000", "-D top=3000000"},
    {"apps/dyck.pram -D n=4", "set 1 -3000000", "-D top=3000000"},
    {"classic/euler-tour.pram -D n=2", "load [0 1 1 2]", "-D n=3"},
};

static void expect_advice(const char *report, const char *options) {
    if (options)
        EXPECT_TEXT(report, format_text("note: %s would make this input fit\n", options));
    else
        EXPECT(!contains(report, "input fit"), "false advice in:\n%s", report);
}

START_TEST(the_advice_is_the_least_that_fits) {
    const char *arguments = cases[_i].arguments, *call = cases[_i].call;
    write_file("p.pram", program);
    Outcome stopped = shell("echo continue | pram-vm debug %s -e '%s'", arguments, call);
    EXPECT_STATUS(stopped, 4);
    expect_advice(stopped.out, cases[_i].options);
    expect_advice(shell("pram-vm run %s -e '%s'", arguments, call).err, cases[_i].options);
    if (!cases[_i].options)
        return;
    Outcome mended = shell("pram-vm run %s -e '%s' %s", arguments, call, cases[_i].options);
    EXPECT_STATUS(mended, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_advice_is_the_least_that_fits, 0, COUNT_OF(cases));
}
