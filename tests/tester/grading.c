/* What a grader relies on: `run --keep-going`, the counts in the summary, and JUnit reports. */
#include "tests/support/shell.h"

static const char program[] = "param n = 4\n"
                              "shared a[n]\n"
                              "op set(i, x)\n"
                              "  a[0] = x\n"
                              "  a[i] = x\n"
                              "end\n"
                              "op get(i)\n"
                              "  return a[i]\n"
                              "end\n"
                              "op race()\n"
                              "  a[0] = 99\n"
                              "  par i < n\n"
                              "    a[1] = i\n"
                              "  end\n"
                              "end\n"
                              "op spin()\n"
                              "  while 1\n"
                              "    par i < n\n"
                              "      a[i] += 1\n"
                              "    end\n"
                              "  end\n"
                              "end\n"
                              "op rude(x)\n"
                              "  assert 0, \"]]> </error> & {x:c}\"\n"
                              "end\n"
                              "op hog()\n"
                              "  local big[2^26]\n"
                              "  par i < 2^26\n"
                              "    big[i] = i\n"
                              "  end\n"
                              "end\n"
                              "invariant small\n"
                              "  assert a[0] != 13\n"
                              "end\n"
                              "scenario example\n"
                              "  set(1, 5)\n"
                              "  set(9, 6)\n"
                              "  set(1, 7)\n"
                              "end\n";

static const char script[] = "set 1 5\n"
                             "get 0 => 5\n"
                             "set 9 6\n"
                             "\n"
                             "# the next line is a test\n"
                             "get 0 => 5\n"
                             "race\n"
                             "get 0 => 4\n"
                             "missing @nowhere\n";

static Outcome pram(const char *line) {
    write_file("p.pram", program);
    write_file("s.ops", script);
    return shell("%s", line);
}

#define RUN "pram-vm run p.pram "
#define GO_ON RUN "--keep-going --summary "

static const struct {
    const char *line;
    int status;
    const char *out, *err;
} cases[] = {
    {RUN "s.ops --json", 4, "\"checked\":1,\"wrong\":0,\"failed\":1,\"not_run\":4}", "3 | set 9 6"},
    {RUN "s.ops -e 'get 0'", 4, "\n1 of 1 expected answers right; 1 failed, 5 not run\n", ""},
    {RUN "--json", 4, "\"failed\":1,\"not_run\":0}", ""},
    {RUN "-e 'get 0' --json", 0, "\"failed\":0,\"not_run\":0}", ""},
    {RUN "--scenario example s.ops", 4, "\n1 failed, 7 not run\n", ""},
    {RUN "- --json <s.ops", 4, "\"failed\":1,\"not_run\":4}", "3 | set 9 6"},
    /* The rest of a pipe may never come. */
    {"yes 'get 0 => 0' 2>/dev/null | cat s.ops - 2>/dev/null | " RUN "- --json", 4,
     "\"failed\":1,\"not_run\":null}", "3 | set 9 6"},
    {GO_ON "s.ops", 4, "\n2 of 3 expected answers right; 3 failed, 0 not run\n",
     "s.ops:9:1: error"},
    {"cat s.ops | " GO_ON "- --json", 4, "\"checked\":3,\"wrong\":1,\"failed\":3,\"not_run\":0}",
     ""},
    {GO_ON "-e 'get 0 => 1' -e race -e 'get 9'", 3, "2 failed", "out of bounds"},
    {GO_ON "-e 'get 0 => 1' -e 'get 0'", 1, "no conflict under common; 0 of 1", ""},
    {GO_ON "-e 'get 0 => 0'", 0, "no conflict under common; 1 of 1", ""},
    {GO_ON "-e race --json", 3, "\"checked\":0,\"wrong\":0,\"failed\":1,", ""},
    {GO_ON "-e 'set 1 13' -e 'get 1 => 0' --invariants", 4, "1 of 1 expected", "after the call"},
    {GO_ON "--scenario example -e 'get 0 => 5' -e 'get 1 => 5'", 4, "2 of 2 expected", ""},
    /* Its changes would take 160 MiB if each were kept. */
    {GO_ON "-D n=1000 -e 'set 999 3' -e spin -e 'get 999 => 3' -e 'get 1 => 0' --max-steps 50000 "
           "--max-memory 100M",
     5, "2 of 2 expected", "--max-steps"},
    {GO_ON "-e hog -e 'get 0 => 0' --max-memory 64M", 5, "1 of 1 expected", "--max-memory"},
    {GO_ON "s.ops --trace t.jsonl", 2, "", "--trace cannot go with --keep-going"},
    {RUN "s.ops --junit s.ops", 2, "", "would overwrite 's.ops'"},
    {RUN "s.ops --junit other.pram", 2, "", "is the name of a program"},
    {RUN "s.ops --junit --summary", 2, "", "--junit needs the name of a file"},
    {RUN "s.ops --junit no/r.xml", 2, "", "cannot write the report no/r.xml"},
    {RUN "-e 'get 0' --junit /dev/full", 2, "no conflict", "cannot write the report /dev/full"},
};

START_TEST(failures_are_counted_and_undone) {
    /* A sanitizer holds on to freed memory. */
    if (SANITIZED && contains(cases[_i].line, "--max-memory"))
        return;
    Outcome outcome = pram(cases[_i].line);
    EXPECT_STATUS(outcome, cases[_i].status);
    EXPECT_TEXT(outcome.out, cases[_i].out);
    EXPECT_TEXT(outcome.err, cases[_i].err);
}
END_TEST

START_TEST(an_undone_call_does_not_change_who_wins) {
    write_file("w.pram",
               "model arbitrary\nop f(x)\nrequire x\npar i < 999\nx = i\nend\nreturn x\nend");
    const char *run = "pram-vm w.pram --keep-going --json %s -e 'f 1' | grep '^{\"op\"'";
    const char *alone = shell(run, "").out;
    EXPECT_TEXT(alone, "\"result\"");
    ck_assert_str_eq(shell(run, "-e 'f 0'").out, alone);
}
END_TEST

static const struct {
    const char *line, *counts, *part;
} reports[] = {
    {RUN "s.ops", "tests=\"7\" failures=\"0\" errors=\"1\" skipped=\"4\"",
     "name=\"line 7: race\"><skipped"},
    {GO_ON "s.ops", "tests=\"7\" failures=\"1\" errors=\"3\" skipped=\"0\"",
     "name=\"line 8: get 0 =&#62; 4\"><failure type=\"mismatch\" message=\"get 0 gave 5, but 4"},
    {RUN, "tests=\"1\" failures=\"0\" errors=\"1\"", "name=\"example\"><error type=\"fault\""},
    {RUN "-e 'rude 0xFFFF # \001 <'", "errors=\"1\"",
     "]]&#62; &#60;/error&#62; &#38; \xEF\xBF\xBD"},
    {RUN "s.ops -D n=-1", "tests=\"1\"", "name=\"start\"><error type=\"compile\""},
    {RUN "nowhere.ops", "tests=\"1\"", "name=\"start\"><error type=\"file\""},
    {"pram-vm test p.pram --op get", "errors=\"1\"", "\n  pram-vm run p.pram -D n=1 -e 'get 1'"},
    {"pram-vm test p.pram --op got", "errors=\"1\"", "there is no op 'got'"},
    {"pram-vm test classic/or.pram --cases 100", "tests=\"1\" failures=\"0\" errors=\"0\"",
     "<testcase classname=\"classic/or.pram\" name=\"test\"/>"},
};

START_TEST(a_junit_report_has_every_test) {
    int status = pram(reports[_i].line).status;
    Outcome outcome = pram(format_text("%s --junit r.xml", reports[_i].line));
    EXPECT_STATUS(outcome, status);
    outcome = shell("cat r.xml && { ! command -v xmllint >/dev/null || xmllint --noout r.xml; }");
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out, reports[_i].counts);
    EXPECT_TEXT(outcome.out, reports[_i].part);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, failures_are_counted_and_undone, 0, COUNT_OF(cases));
    tcase_add_test(tests, an_undone_call_does_not_change_who_wins);
    tcase_add_loop_test(tests, a_junit_report_has_every_test, 0, COUNT_OF(reports));
}
