/* The commands run, check, disasm and bound: their options, output and exit codes. */
#include <string.h>

#include "tests/support/shell.h"

static const char program[] = "param n = 4\n"
                              "shared a[n]\n"
                              "op fill(x)\n"
                              "  require x >= 0, \"no {x}\"\n"
                              "  par i < n\n"
                              "    a[i] = x\n"
                              "  end\n"
                              "end\n"
                              "op get(i)\n"
                              "  return a[i]\n"
                              "end\n"
                              "op race()\n"
                              "  par i < n\n"
                              "    a[0] = i\n"
                              "  end\n"
                              "end\n"
                              "op spin()\n"
                              "  while 1\n"
                              "  end\n"
                              "end\n"
                              "op echo(xs[])\n"
                              "  return xs\n"
                              "end\n"
                              "invariant small\n"
                              "  assert a[0] < 10\n"
                              "end\n"
                              "scenario example\n"
                              "  fill(7)\n"
                              "  assert get(1) == 7\n"
                              "end\n"
                              "scenario dice\n"
                              "  fill(random(1000000))\n"
                              "end\n";

static Outcome pram(const char *arguments) {
    write_file("p.pram", program);
    return shell("pram-vm %s", arguments);
}

/* `part` is looked for in standard output after success, and otherwise in standard error. */
static const struct {
    const char *arguments;
    int status;
    const char *kind, *part;
} cases[] = {
    {"p.pram", 0, NULL, "no conflict under common\n"},
    {"run p.pram --model erew --scenario dice", 0, NULL, "no conflict under erew"},
    {"-e 'fill 2' -e 'get 3 => 2' p.pram", 0, NULL, "1 of 1 expected answers right"},
    {"p.pram -e 'get 63' -D n=2^6", 0, NULL, "space: 64 shared words"},
    {"p.pram -e 'fill 10'", 0, NULL, "no conflict"},
    {"p.pram --weakest", 0, NULL, "the weakest model that this run obeyed is erew"},
    {"p.pram -e race --model max --weakest", 0, NULL, "this run obeyed is max"},
    {"p.pram -e 'fill 1' -p 2", 0, NULL, "on 2 processors: 5 steps in all"},
    {"check p.pram p.pram", 0, NULL, "p.pram: ok, 5 ops\np.pram: ok, 5 ops\n"},
    {"check lib/first.pram", 0, NULL, "lib/first.pram: ok"},
    {"disasm p.pram", 0, NULL, "    write a[i], x  "},
    {"bound p.pram", 0, NULL, "unbounded"},
    {"--help", 0, NULL, "Exit codes"},
    {"help bound", 0, NULL, "Usage: pram-vm bound"},
    {"run --help", 0, NULL, "--max-steps N"},
    {"--version", 0, NULL, "pram-vm "},
    {"p.pram -e 'get 0 => 1'", 1, "mismatch", "<-e>:1:10: mismatch: get 0 gave 0, but 1 was"},
    {"p.pram -e 'echo [1, 2] => [1, 3]'", 1, "mismatch", "they differ at index 1"},
    {"", 2, "usage", "Try 'pram-vm"},
    {"chekc p.pram", 2, "usage", "did you mean 'check'?"},
    {"p.pram --sumary", 2, "usage", "did you mean '--summary'?"},
    {"p.pram -x", 2, "usage", "unknown option '-x'"},
    {"p.pram --summary=1", 2, "usage", "'--summary' takes no argument"},
    {"p.pram a.ops b.ops", 2, "usage", "unexpected argument 'b.ops'"},
    {"bound", 2, "usage", "'bound' needs PROGRAM"},
    {"p.pram -D n", 2, "usage", "-D needs NAME=VALUE"},
    {"p.pram -D n=2^63", 2, "usage", "-D n needs a number that fits in a word"},
    {"p.pram -D N=3", 2, "usage", "p.pram has no param 'N'; did you mean 'n'?"},
    {"p.pram --model comon", 2, "usage", "did you mean 'common'?"},
    {"p.pram --scenario exmaple", 2, "usage", "did you mean 'example'?"},
    {"p.pram --max-steps 0", 2, "usage", "--max-steps needs a whole number from 1 up"},
    {"p.pram --max-memory lots", 2, "usage", "--max-memory needs a size"},
    {"/dev/null", 2, "usage", "has no scenario"},
    {"nowhere.pram", 2, "file", "cannot read nowhere.pram: No such file"},
    {"p.pram nowhere.ops", 2, "file", "cannot read nowhere.ops: No such file"},
    {"p.pram -D n=-1", 2, "compile", "p.pram:2:10: error: the size of 'a' is negative"},
    {"p.pram -e 'gte 1'", 2, "script", "did you mean 'get'?"},
    {"p.pram -e race", 3, "conflict", "processor i=1 writes 1"},
    {"p.pram -e 'get 4'", 4, "fault", "a[4] is out of bounds"},
    {"p.pram -e 'fill 1' -e 'fill -1'", 4, "fault", "<-e>:2:1: note: in the call fill -1"},
    {"p.pram -e 'fill 10' --invariants", 4, "fault", "invariant 'small' does not hold"},
    {"p.pram -e spin --max-steps 10^3", 5, "limit", "p.pram:18:3: limit: "},
};

START_TEST(exit_codes_and_messages) {
    Outcome outcome = pram(cases[_i].arguments);
    EXPECT_STATUS(outcome, cases[_i].status);
    EXPECT_TEXT(outcome.status ? outcome.err : outcome.out, cases[_i].part);
    if (!outcome.status) {
        ck_assert_str_eq(outcome.err, "");
        return;
    }
    outcome = pram(format_text("%s --json", cases[_i].arguments));
    EXPECT_STATUS(outcome, cases[_i].status);
    json_decref(json_lines(outcome.out));
    EXPECT_TEXT(outcome.out,
                format_text("{\"error\":{\"kind\":\"%s\",\"message\":", cases[_i].kind));
}
END_TEST

static bool includes(const json_t *whole, json_t *part) {
    const char *key;
    json_t *value;
    if (!json_is_object(part))
        return json_equal(whole, part);
    json_object_foreach(part, key, value) {
        if (!includes(json_object_get(whole, key), value))
            return false;
    }
    return true;
}

/* The line must have these fields, which are written with ' for ", and may have more. */
static void expect_fields(const char *out, size_t line, const char *fields) {
    char *text = (char *)format_text("%s", fields);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    json_t *lines = json_lines(out), *wanted = json_loads(text, 0, NULL);
    EXPECT(wanted && includes(json_array_get(lines, line), wanted), "line %zu lacks %s:\n%.2000s",
           line, text, out);
    json_decref(wanted);
    json_decref(lines);
}

START_TEST(json_of_a_run) {
    const char *out = pram("p.pram --json -e 'fill 3' -e 'get 1 => 3' -e 'echo \"ab\"' "
                           "-e 'echo [-9223372036854775808]'")
                          .out;
    expect_fields(out, 0,
                  "{'op':'fill','args':[3],'result':null,'time':4,'processors':4,'active':4,"
                  "'work':16,'operations':7,'scratch':0}");
    expect_fields(out, 1, "{'op':'get','args':[1],'result':3,'time':2}");
    expect_fields(out, 2, "{'args':[[97,98]],'result':[97,98]}");
    expect_fields(out, 3, "{'result':[-9223372036854775808]}");
    expect_fields(out, 4,
                  "{'summary':{'echo':{'calls':2},'fill':{'calls':1}},'model':'common','space':4,"
                  "'checked':1,'wrong':0}");
}
END_TEST

START_TEST(json_of_a_conflict) {
    expect_fields(pram("p.pram --json -e race").out, 0,
                  "{'error':{'kind':'conflict','reason':'write','file':'p.pram','line':14,"
                  "'column':5,'op':'race','step':2,'cell':'a[0]','calls':[],'processors':"
                  "[{'indices':'i=0','value':0},{'indices':'i=1','value':1}],"
                  "'script':{'call':'race','line':1}}}");
}
END_TEST

START_TEST(json_of_check_and_bound) {
    expect_fields(pram("check --json p.pram").out, 0,
                  "{'file':'p.pram','ok':true,'ops':['fill','get','race','spin','echo']}");
    const char *out = pram("bound --json p.pram -D n=2^60").out;
    expect_fields(out, 0, "{'op':'fill','time':4,'processors':1152921504606846976}");
    expect_fields(out, 3, "{'op':'spin','time':null,'processors':1}");
    expect_fields(out, 5, "{'space':1152921504606846976}");
}
END_TEST

START_TEST(bound_follows_the_caps) {
    write_file("b.pram", "param n = 10\nshared a[n]\n"
                         "op outside(x)\nif x\na[0] = 1\nelse\na[0] = 1\na[1] = 1\nend\nend\n"
                         "op inside(x)\npar i < x upto n\noutside(i)\nend\nend\n"
                         "op loops(x)\nrepeat k < x upto 3\nlocal s[n]\nend\nend\n"
                         "op uncapped(x)\npar i < x\na[i] = 1\nend\nend\n"
                         "op square()\npar i < n, j < n\na[0] = 1\nend\nend\n");
    const char *out = shell("pram-vm bound --json b.pram").out;
    expect_fields(out, 0, "{'time':3,'processors':1}");
    expect_fields(out, 1, "{'time':5,'processors':10}");
    expect_fields(out, 2, "{'time':7,'processors':10,'scratch':10}");
    expect_fields(out, 3, "{'time':2,'processors':null}");
    expect_fields(shell("pram-vm bound --json b.pram -D n=10^18").out, 4, "{'processors':1e36}");
}
END_TEST

START_TEST(summary_leaves_out_the_rows) {
    EXPECT_TEXT(pram("p.pram").out, "fill 7");
    Outcome outcome = pram("p.pram --summary");
    ck_assert(!contains(outcome.out, "fill 7"));
    EXPECT_TEXT(outcome.out, "fill");
    expect_fields(pram("p.pram --summary --json").out, 0, "{'summary':{'get':{'calls':1}}}");
}
END_TEST

START_TEST(a_wrong_answer_lets_the_run_go_on) {
    write_file("s.ops", "get 0 => 1\nfill 2\n");
    Outcome outcome = pram("p.pram - -e 'get 0 => 2' <s.ops");
    EXPECT_STATUS(outcome, 1);
    EXPECT_TEXT(outcome.err, "<stdin>:1:10: mismatch");
    EXPECT_TEXT(outcome.out, "1 of 2 expected answers right");
}
END_TEST

START_TEST(output_before_an_error_is_kept) {
    write_file("s.ops", "fill 2\nget 0\nget x\nget 1\n");
    Outcome outcome = pram("p.pram s.ops --json");
    EXPECT_STATUS(outcome, 2);
    expect_fields(outcome.out, 1, "{'op':'get','result':2}");
    expect_fields(outcome.out, 2, "{'summary':{'get':{'calls':1}}}");
    expect_fields(outcome.out, 3, "{'error':{'file':'s.ops','line':3,'column':5}}");
}
END_TEST

START_TEST(an_error_shows_its_line_with_a_caret) {
    write_file("bad.pram", "op f()\n\treturn 'é' + 1 1\nend\n");
    Outcome outcome = pram("check bad.pram p.pram");
    EXPECT_STATUS(outcome, 2);
    EXPECT_TEXT(outcome.err, "\n    2 | \treturn 'é' + 1 1\n      | \t               ^\n");
    ck_assert_str_eq(outcome.out, "p.pram: ok, 5 ops\n");
}
END_TEST

START_TEST(the_seed_decides_the_run) {
    const char *first = pram("p.pram --scenario dice --seed 1").out;
    ck_assert_str_eq(first, pram("p.pram --scenario dice --seed 1").out);
    ck_assert_str_ne(first, pram("p.pram --scenario dice --seed 2").out);
}
END_TEST

START_TEST(modules_are_searched_in_order) {
    EXPECT_STATUS(shell("mkdir -p own/lib one/lib two/lib"), 0);
    write_file("own/main.pram", "use \"lib/first.pram\" as m\nop f()\nreturn m.WHERE\nend\n");
    static const char *const folders[] = {"two", "one", "own"};
    for (int i = 0; i < 3; i++) {
        write_file(format_text("%s/lib/first.pram", folders[i]),
                   format_text("const WHERE = %d", i));
        Outcome outcome = shell("pram-vm own/main.pram -I one -I two -e 'f => %d'", i);
        EXPECT_STATUS(outcome, 0);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, exit_codes_and_messages, 0, COUNT_OF(cases));
    tcase_add_test(tests, json_of_a_run);
    tcase_add_test(tests, json_of_a_conflict);
    tcase_add_test(tests, json_of_check_and_bound);
    tcase_add_test(tests, bound_follows_the_caps);
    tcase_add_test(tests, summary_leaves_out_the_rows);
    tcase_add_test(tests, a_wrong_answer_lets_the_run_go_on);
    tcase_add_test(tests, output_before_an_error_is_kept);
    tcase_add_test(tests, an_error_shows_its_line_with_a_caret);
    tcase_add_test(tests, the_seed_decides_the_run);
    tcase_add_test(tests, modules_are_searched_in_order);
}
