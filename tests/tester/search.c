/* pram-vm test: what it finds, what it says, and that `run` repeats it. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"
#include "tests/tester/subject.h"
#include "vm/report/parsed.h"

/* Each of these four passes its own example. */
static const char any_winner[] = "model arbitrary\nparam n = 8\n"
                                 "op f(xs[n])\n"
                                 "  local lost[n]\n"
                                 "  var place\n"
                                 "  par i < len(xs) upto n, j < len(xs) upto n\n"
                                 "    if xs[j] > xs[i]\n lost[i] = 1\n end\n"
                                 "  end\n"
                                 "  par i < len(xs) upto n\n"
                                 "    if not lost[i]\n place = i\n end\n"
                                 "  end\n"
                                 "  return place\n"
                                 "end\n"
                                 "scenario example\n  assert f([3, 9, 4, 9, 5]) == 1\nend\n";

#define TREE(guard, combined)                                                                      \
    "model erew\nparam n = 8\n"                                                                    \
    "op f(xs[n])\n"                                                                                \
    "  local cell[n]\n"                                                                            \
    "  par i < len(xs) upto n\n cell[i] = xs[i]\n end\n"                                           \
    "  repeat level < log(n)\n"                                                                    \
    "    var gap = 1 << level\n"                                                                   \
    "    par i < n\n"                                                                              \
    "      if i % (2 * gap) == 0" guard "\n cell[i] = " combined "\n end\n"                        \
    "    end\n"                                                                                    \
    "  end\n"                                                                                      \
    "  return cell[0]\n"                                                                           \
    "end\n"

static const char padded_maximum[] = TREE(" and i + gap < n", "max(cell[i], cell[i + gap])");
static const char even_halves[] = TREE("", "cell[i] + cell[i + gap]");

static const char tied_ranks[] = "model crew\nparam n = 8\n"
                                 "use \"classic/reduction.pram\" as tree (n = n)\n"
                                 "op f(xs[n])\n"
                                 "  local sorted[n]\n"
                                 "  par i < len(xs) upto n\n"
                                 "    sorted[tree.reduce(len(xs), j -> xs[j] < xs[i],\n"
                                 "                       (x, y) -> x + y)] = xs[i]\n"
                                 "  end\n"
                                 "  return sorted[0 : len(xs)]\n"
                                 "end\n";

#define SCAN(result)                                                                               \
    "param n = 16\n"                                                                               \
    "op f(xs[n])\n"                                                                                \
    "  require len(xs) > 0\n"                                                                      \
    "  var at\n"                                                                                   \
    "  repeat i < len(xs) upto n\n if xs[i] > xs[at]\n at = i\n end\n end\n"                       \
    "  return " result "\n"                                                                        \
    "end\n"

/* Depths in a tree of parents, by so many rounds of pointer jumping. */
#define DEPTHS(rounds)                                                                             \
    "model crew\nparam n = 8\n"                                                                    \
    "op f(up[n])\n"                                                                                \
    "  require len(up) == n and up[0] == 0\n"                                                      \
    "  local to[n], depth[n]\n"                                                                    \
    "  par i < n\n"                                                                                \
    "    require i == 0 or up[i] >= 0 and up[i] < i\n"                                             \
    "    to[i] = up[i]\n depth[i] = i > 0\n"                                                       \
    "  end\n"                                                                                      \
    "  repeat round < " rounds "\n"                                                                \
    "    par i < n\n depth[i] += depth[to[i]]\n to[i] = to[to[i]]\n end\n"                         \
    "  end\n"                                                                                      \
    "  return depth[0 : n]\n"                                                                      \
    "end\n"

#define STACK(room)                                                                                \
    "param n = 4\nshared item[" room "], size\n"                                                   \
    "op push(x)\n size += 1\n require size <= n\n item[size - 1] = x\nend\n"                       \
    "op pop()\n require size > 0\n size -= 1\n return item[size]\nend\n"

#define OP(body) "param n = 4\nop f(x)\n" body "\nend\n"

static const struct {
    const char *program, *reference, *options;
    int status;
    const char *replay; /* what follows the program's name in the command */
} failures[] = {
    {any_winner, NULL, "", 1, "--seed 1 -e 'f [3, 9, 4, 9, 5] => 1'"},
    {any_winner, SCAN("at"), "", 1, "-D n=2 --seed 1 -e 'f [0, 0] => 0'"},
    {padded_maximum, SCAN("xs[at]"), "", 1, "-D n=2 -e 'f [-1] => -1'"},
    {tied_ranks, NULL, "", 3, "-D n=2 -e 'f [0, 0]'"},
    {even_halves, NULL, "", 4, "-D n=3 -e 'f []'"},
    {even_halves, NULL, "-D n=6", 4, "-D n=6 -e 'f []'"},
    /* Only a long path is deep enough. */
    {DEPTHS("min(log(n), 3)"), DEPTHS("n"), "", 1,
     "-D n=10 -e 'f [0, 0, 1, 2, 3, 4, 5, 6, 7, 8] =>"},
    {STACK("min(n, 3)"), NULL, "", 4, "-D n=4 -e 'push 0' -e 'push 0' -e 'push 0' -e 'push 0'\n"},
    {OP("return min(x, 1000000)"), OP("return x"), "", 1, "-D n=1 -e 'f 1000001 => 1000001'"},
    {OP("assert x != 123456"), NULL, "", 4, "-D n=1 -e 'f 123456'"},
    {OP("assert n <= 1000"), NULL, "", 4, "-D n=1001 -e 'f 0'"},
    /* The reference's size varies although the program has no such param. */
    {"op f(xs[4])\nend\n", "param n = 4\nop f(xs[n])\nend\n", "", 4, "-e 'f [0, 0, 0, 0, 0]'"},
    {OP("require x != 2"), OP(""), "", 4, "-D n=1 -e 'f 2'"},
    {OP("var y\npar i < n\ny = 1\nend"), NULL, "--model crew", 3, "-D n=2 --model crew -e 'f 0'"},
    {OP("while x == 1\nend"), NULL, "--max-steps 999", 5,
     "-D n=1 --max-steps 999 --max-operations"},
    {OP("local a[n - 2]"), OP(""), "", 2, "-D n=1 -e 'f 0'"},
    {"param n = 4\nparam p = 2\nop f()\nreturn n / (p - 1)\nend\n", NULL, "", 4,
     "-D n=1 -D p=1 -e f"},
    {"shared a\nop f(x)\na = x\nend\ninvariant small\nassert a < 7\nend\n", NULL, "", 4,
     "--invariants -e 'f 7'"},
    {"param n = 4\nshared a[n]\ninit\na[1] = 1\nend\nop f()\nend\n", NULL, "", 4, "-D n=1 -e ''"},
    {OP("return x") "scenario example\nassert f(1) == 2\nend\n", NULL, "", 1,
     "--scenario example\n"},
    {OP("assert x % 1000 != 77") "scenario many\nf(1000 * random(9) + 70 + random(9))\nend\n", NULL,
     "--scenario many", 4, "-D n=1 -e 'f "},
};

static Outcome test_of(const char *program, const char *reference, const char *options) {
    write_file("p.pram", program);
    write_file("r.pram", reference ? reference : "");
    return shell("pram-vm test p.pram %s %s", reference ? "--against r.pram" : "", options);
}

static Outcome run_json_counterexample(json_t *example) {
    const char *command = "pram-vm run p.pram c.ops", *name;
    json_t *value, *options = json_object_get(example, "options");
    json_object_foreach(json_object_get(example, "params"), name, value) {
        command = format_text("%s -D %s=%lld", command, name, json_integer_value(value));
    }
    for (size_t i = 0; i < json_array_size(options); i++)
        command = format_text("%s %s", command, json_string_value(json_array_get(options, i)));
    write_file("c.ops", text_at(example, "script"));
    return shell("%s --seed %lld", command, json_integer_value(json_object_get(example, "seed")));
}

START_TEST(a_failure_is_found_shrunk_and_replayed) {
    Outcome found = test_of(failures[_i].program, failures[_i].reference, failures[_i].options);
    EXPECT_STATUS(found, failures[_i].status);
    const char *command = format_text("  pram-vm run p.pram %s", failures[_i].replay);
    EXPECT_TEXT(found.out, command);
    Outcome replayed = shell("%s", strstr(found.out, command));
    EXPECT_STATUS(replayed, found.status);
    EXPECT_TEXT(replayed.err, found.err);

    found = test_of(failures[_i].program, failures[_i].reference,
                    format_text("%s --json", failures[_i].options));
    json_t *lines = json_lines(found.out);
    ck_assert_uint_eq(json_array_size(lines), 3);
    ck_assert_ptr_nonnull(json_object_get(json_array_get(lines, 0), "error"));
    replayed = run_json_counterexample(json_object_get(json_array_get(lines, 1), "counterexample"));
    EXPECT_STATUS(replayed, failures[_i].status);
    EXPECT_TEXT(found.out, "{\"test\":{\"verdict\":\"failed\"");
    json_decref(lines);
}
END_TEST

#define FEW "--cases 1000 "

/* `part` is looked for in standard output after a pass, and otherwise in standard error. */
static const struct {
    const char *program, *reference, *options;
    int status;
    const char *part;
} others[] = {
    {padded_maximum, NULL, FEW, 0,
     "every line ran\npassed: no conflict under erew and no fault; no"},
    {even_halves, NULL, FEW "-D n=8", 0, "cases, at n = 8\n"},
    {SCAN("at"), SCAN("at + 0"), FEW, 0, "the answers are those of r.pram"},
    /* A refused call has changed the size, and must leave no mark. */
    {STACK("n"), STACK("n + 1"), FEW, 0, "passed"},
    {OP("if x != x\nx = 1\nx = 2\nend\nif n < 0\nx = 3\nend"), NULL, FEW, 0,
     "ran: p.pram:4-5, 8\n"},
    {OP("if n < 0\nx = 3\nend"), NULL, FEW "--json", 0, "\"never_ran\":{\"p.pram\":[4]}"},
    {OP("local a[n - 2]"), NULL, FEW, 0, "note: some params were left out"},
    {OP("return 1"), OP("return x / x"), FEW, 0, "note: the reference itself failed"},
    {SCAN("at"), any_winner, FEW "-D n=3 --scenario none", 2, "there is no scenario 'none'"},
    {"model priority\n" OP("par i < n\nx = i\nend\nreturn x"),
     "model arbitrary\n" OP("par i < n\nx = i\nend\nreturn x"), FEW "-D n=3", 0,
     "were not compared"},
    {"model arbitrary\n" OP("par i < n\nx = i\nend\nreturn x"), NULL, FEW, 0, "depend on the seed"},
    /* A param that both have takes the reference's value; one that only one has is left alone. */
    {"param k = 1\nparam own = 5\n" OP("return k + own"), "param k = 2\n" OP("return k + 5"), FEW,
     0, "also varied: k\n"},
    {OP("return 5"), "param k = 2\n" OP("return k"), FEW "-D k=5", 0, "passed"},
    {OP("require x * x == 1522756"), NULL, FEW, 1, "nearly all calls of 'f' were skipped"},
    {OP("return -1"), OP("return random(9)"), FEW, 1, "hardly any answer of 'f' could be compared"},
    {"op f(xs[])\nrequire len(xs) == 0\nend\n", NULL, FEW, 1, "nearly all calls"},
    {OP("require x") "scenario s\nf(0)\nend\n", NULL, FEW "--scenario s", 1, "nearly all runs"},
    {OP("require x * x == 1522756") "scenario s\nf(1234)\nend\n", NULL, FEW "--scenario s", 0,
     "passed"},
    {OP(""), OP("") "op g(xs[])\nreturn 1\nend\n", "", 2, "has 'op g(xs[])', and returns a word;"},
    {OP(""), OP("") "op g()\nend\n", FEW "--op f", 0, "passed"},
    {OP("return [x]"), OP("return x"), "", 2, "p.pram:2:"},
    {OP(""), NULL, "--op g", 2, "there is no op 'g'"},
    {OP(""), OP(""), "-D m=1", 2, "p.pram has no param 'm'"},
    {OP(""), OP("return y"), "", 2, "r.pram:3:8: error"},
    {OP("return y"), NULL, "", 2, "p.pram:3:8: error"},
    {"param n = 4\n", NULL, "", 2, "has no op to test"},
    {OP(""), NULL, "--against nowhere.pram", 2, "cannot read nowhere.pram"},
};

START_TEST(passes_doubts_and_mistakes) {
    Outcome outcome = test_of(others[_i].program, others[_i].reference, others[_i].options);
    EXPECT_STATUS(outcome, others[_i].status);
    EXPECT_TEXT(outcome.status ? outcome.err : outcome.out, others[_i].part);
    ck_assert(!outcome.status || !contains(outcome.out, "passed"));
}
END_TEST

START_TEST(the_seed_decides_the_search) {
    const char *first = test_of(STACK("n"), NULL, FEW).out;
    ck_assert_str_eq(first, test_of(STACK("n"), NULL, FEW).out);
    ck_assert_str_ne(first, test_of(STACK("n"), NULL, FEW "--seed 1").out);
}
END_TEST

START_TEST(the_command_quotes_paths_and_names_a_long_script) {
    write_file("it's $HOME.pram", "param n = 4\nop f(xs[n])\nassert len(xs) < 200\nend\n");
    Outcome found =
        shell("pram-vm test it*.pram -I 'a b' >out; grep -o 'f .*]' out >counterexample.ops");
    Outcome replayed = shell("tail -n 1 out | sh");
    EXPECT_STATUS(replayed, 4);
    ck_assert_str_eq(replayed.err, found.err);
    EXPECT_TEXT(shell("cat out").out, " -I 'a b' -D n=200 counterexample.ops\n");
}
END_TEST

static void interrupt_late(void *context, const TestResult *so_far) {
    *(sig_atomic_t *)context = so_far->cases > 50;
}

START_TEST(an_interrupted_search_is_no_pass) {
    sig_atomic_t interrupt = 0;
    TestResult *result =
        test_program(&(TestOptions){.program = library_subject("p.pram", STACK("n")),
                                    .machine = {.model = MODEL_COUNT, .interrupt = &interrupt},
                                    .progress = interrupt_late,
                                    .context = &interrupt});
    ck_assert_int_eq(result->verdict, TEST_INTERRUPTED);
    ck_assert_int_eq(result->status, STATUS_INTERRUPTED);
    ck_assert_uint_eq(result->cases, 52);
    test_result_free(result);
}
END_TEST

static bool is_out_of_bounds(void *context, const Failure *failure) {
    (void)context;
    return failure->kind == FAILURE_BOUNDS;
}

START_TEST(a_caller_can_choose_among_failures) {
    Subject subject = library_subject("p.pram", OP("assert x > 0\nlocal a[3]\na[x] = 1"));
    TestResult *result = test_program(&(TestOptions){
        .program = subject, .machine.model = MODEL_COUNT, .wanted = is_out_of_bounds});
    ck_assert_int_eq(result->verdict, TEST_FAILED);
    ck_assert_str_eq(result->counterexample.script, "f 3\n");
    test_result_free(result);
}
END_TEST

START_TEST(a_counterexample_from_elsewhere_is_replayed) {
    static const struct {
        const char *script;
        Status status;
        bool refused;
    } guesses[] = {{"f 1\n", STATUS_DONE, false},
                   {"f 1\nf 7\n", STATUS_FAULT, false},
                   {"f -1\nf 7\n", STATUS_FAULT, true},
                   {"g 1\n", STATUS_ERROR, false}};
    Subject subject = library_subject("p.pram", OP("require x >= 0\nassert x != n"));
    for (size_t i = 0; i < COUNT_OF(guesses); i++) {
        Counterexample example = {&(Define){"n", 7}, 1, guesses[i].script,
                                  .options.model = MODEL_COUNT};
        Replay replay = replay_counterexample(&example, &subject);
        ck_assert_int_eq(replay.status, guesses[i].status);
        ck_assert_int_eq(replay.refused, guesses[i].refused);
        replay_free(&replay);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_failure_is_found_shrunk_and_replayed, 0, COUNT_OF(failures));
    tcase_add_loop_test(tests, passes_doubts_and_mistakes, 0, COUNT_OF(others));
    tcase_add_test(tests, the_seed_decides_the_search);
    tcase_add_test(tests, the_command_quotes_paths_and_names_a_long_script);
    tcase_add_test(tests, an_interrupted_search_is_no_pass);
    tcase_add_test(tests, a_caller_can_choose_among_failures);
    tcase_add_test(tests, a_counterexample_from_elsewhere_is_replayed);
}
