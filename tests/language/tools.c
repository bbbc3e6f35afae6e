/* What the commands make of a program that recurses and draws. */
#include <stdlib.h>

#include "tests/debug/replies.h"
#include "tests/support/vm.h"

static const char PROGRAM[] = "model sum\n"                       /*  1 */
                              "param n = 5\n"                     /*  2 */
                              "shared a[n]\n"                     /*  3 */
                              "proc fill(xs[], lo, m)\n"          /*  4 */
                              "  var heads\n"                     /*  5 */
                              "  if m > 1\n"                      /*  6 */
                              "    heads = fill(xs, lo, m / 2)\n" /*  7 */
                              "    par k < 1\n"                   /*  8 */
                              "      heads += fill(xs, lo + m / 2, m - m / 2)\n"
                              "    end\n"                 /* 10 */
                              "  else if m == 1\n"        /* 11 */
                              "    par coin < 2\n"        /* 12 */
                              "      heads = random(2)\n" /* 13 */
                              "    end\n"                 /* 14 */
                              "    xs[lo] = heads\n"      /* 15 */
                              "  else\n"                  /* 16 */
                              "    heads = -1\n"          /* 17 */
                              "  end\n"                   /* 18 */
                              "  return heads\n"          /* 19 */
                              "end\n"                     /* 20 */
                              "op toss()\n"               /* 21 */
                              "  return fill(a, 0, n)\n"  /* 22 */
                              "end\n"
                              "claim toss: time n\n"
                              "scenario example\n"
                              "  toss()\n"
                              "  toss()\n"
                              "end\n";

static const char *output_of(const char *command) {
    write_file("p.pram", PROGRAM);
    Outcome outcome = shell("%s", command);
    EXPECT_STATUS(outcome, 0);
    return outcome.out;
}

START_TEST(verify_and_bound_cover_all_sizes) {
    EXPECT_TEXT(output_of("pram-vm verify p.pram"), "proved   randomized: the worst case");
    EXPECT_TEXT(output_of("pram-vm verify p.pram --json"), "\"randomized\":true");
    /* Each of the n leaves and the n - 1 other calls takes 6 steps, and the op 1. */
    EXPECT_TEXT(output_of("pram-vm bound p.pram -D n=1000001 --json"), "\"time\":12000007,");
    EXPECT_TEXT(output_of("pram-vm bound p.pram -D n=2^60"), "1.384e+19");
}
END_TEST

START_TEST(a_search_is_bounded_by_one_path) {
    Vm *vm = vm_open_text("param n = 2^60\nop f(x)\nreturn find(x, n)\nend\nproc find(x, m)\n"
                          "if m <= 1\nreturn 0\nend\nif x & m / 2\nreturn find(x, m / 2)\nend\n"
                          "return find(x, m / 2)\nend\n",
                          "%s", "");
    CALL(vm, "f", -1);
    ck_assert(vm->bounds[1].time == (Figure)vm->last.cost.time);
    vm_close(vm);
}
END_TEST

START_TEST(a_disassembly_shows_the_size_in_a_message) {
    write_file("p.pram", "proc down(m)\nrequire m > 2, \"at {m}, {'a' + m:c}\"\nif m > 0\n"
                         "down(m - 1)\nend\nend\nop f()\ndown(5)\nend\n");
    Outcome outcome = shell("pram-vm disasm p.pram >core.pram && pram-vm run core.pram -e f");
    EXPECT_TEXT(outcome.err, "requirement failed: at 2, c\n");
}
END_TEST

/* Lines 7 and 9 share versions, with one fork more or less around them. */
START_TEST(a_trace_tells_versions_and_owners_apart) {
    output_of("pram-vm run p.pram --trace t.jsonl --trace-level accesses");
    EXPECT_TEXT(output_of("pram-vm trace t.jsonl --profile"), "fill(m = 3)");
    EXPECT_TEXT(output_of("pram-vm trace t.jsonl --who 'a[4]'"), "a[4]");
    const char *trace = output_of("grep '\"random\"' t.jsonl");
    EXPECT_TEXT(trace, "\"outer\":{\"name\":\"heads\",\"forks\":0}");
    EXPECT_TEXT(trace, "\"outer\":{\"name\":\"heads\",\"forks\":3}");
}
END_TEST

START_TEST(test_sees_the_lines_of_all_versions) {
    EXPECT_TEXT(output_of("pram-vm test p.pram"), "p.pram:17");
}
END_TEST

START_TEST(the_debugger_shows_the_calls_of_the_run) {
    write_file("p.pram", PROGRAM);
    Replies replies = debug_session("p.pram", "break 15 if lo == 2\ncontinue\nbacktrace\nup 2\n"
                                              "print m\nframe 1\nnext\nfinish\nbacktrace\n");
    EXPECT_TEXT(replies.text[2], "lo=2, m=1) at p.pram:15\n#1  fill(xs=");
    EXPECT_TEXT(replies.text[2], "lo=2, m=3) at p.pram:7\n#2  fill(xs=");
    EXPECT_TEXT(replies.text[2], "lo=0, m=5) at p.pram:9\n#3  toss() at p.pram:22\n");
    ck_assert_str_eq(replies.text[4], "m = 5\n");
    EXPECT_TEXT(replies.text[6], "par k < 1");
    EXPECT_TEXT(replies.text[8], "lo=0, m=5) at p.pram:9\n#1  toss()");
}
END_TEST

START_TEST(going_back_replays_the_draws) {
    write_file("p.pram", PROGRAM);
#define LOOK "backtrace\nprint a\n"
    Replies replies =
        debug_session("p.pram -D n=40", "goto 2 300\n" LOOK "continue\n" LOOK
                                        "back 600\ngoto 2 300\n" LOOK "continue\n" LOOK);
    for (size_t i = 1; i < 6; i++)
        ck_assert_str_eq(replies.text[i], replies.text[i + 7]);
    ck_assert_str_ne(replies.text[2], replies.text[5]);
}
END_TEST

/* 60 cells expect 2^12 draws each; a fair source passes 100 once in a thousand seeds. */
START_TEST(draws_are_uniform_and_independent) {
    enum { CELLS = 60, EACH = 1 << 12 };
    static const char *const cells[] = {"random(60)", "random(6) * 10 + random(10)",
                                        "random(3 * 2^61) / (3 * 2^61 / 60 + 1)",
                                        "d[i] * 10 + e[(i + 1) % n]"};
    const char *text = format_text(
        "model sum\nconst n = %d\nop f()\nlocal seen[60], d[n], e[n]\npar i < n\n"
        "var x = random(30)\nd[i], e[i] = x %% 6, x %% 10\nend\npar i < n\nseen[%s] = 1\nend\n"
        "return seen\nend\n",
        CELLS * EACH, cells[_i]);
    Vm *vm = vm_open_text(text, "threads=1"), *threaded = vm_open_text(text, "threads=3");
    const Value *seen = vm_call(vm, "f", NO_ARGS);
    double squares = 0;
    for (size_t i = 0; i < CELLS; i++)
        squares += (double)((seen->words[i] - EACH) * (seen->words[i] - EACH)) / EACH;
    EXPECT(squares > 25 && squares < 100, "chi-squared is %g", squares);
    expect_list(vm_call(threaded, "f", NO_ARGS), seen->words, CELLS);
    vm_close(vm);
    vm_close(threaded);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, verify_and_bound_cover_all_sizes);
    tcase_add_test(tests, a_search_is_bounded_by_one_path);
    tcase_add_test(tests, a_disassembly_shows_the_size_in_a_message);
    tcase_add_test(tests, a_trace_tells_versions_and_owners_apart);
    tcase_add_test(tests, test_sees_the_lines_of_all_versions);
    tcase_add_test(tests, the_debugger_shows_the_calls_of_the_run);
    tcase_add_test(tests, going_back_replays_the_draws);
    tcase_add_loop_test(tests, draws_are_uniform_and_independent, 0, 4);
}
