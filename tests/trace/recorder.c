/* pram-vm run --trace */
#include <string.h>

#include "tests/trace/records.h"
#include "vm/trace/format.h"

static const json_t *record_sums(const char *options) {
    write_sums_program();
    RUN(0, "pram-vm sums.pram --trace t.jsonl %s", options);
    return read_records("t.jsonl");
}

static size_t count_of(const json_t *records, const char *type) {
    return json_array_size(of_type(records, type));
}

START_TEST(a_trace_stands_alone_and_leaves_the_report_as_it_was) {
    const json_t *records = record_sums("");
    ck_assert_int_eq(number_at(json_array_get(records, 0), "version"), 2);
    ck_assert_str_eq(string_at(last_of(of_type(records, "source")), "text"),
                     read_text("sums.pram"));
    ck_assert_str_eq(column_of(of_type(records, "call"), "args"), "[[3,1,4,2]] [] [] []");
    ck_assert_int_eq(number_at(last_of(records), "status"), 0);
    const char *report = RUN(0, "pram-vm sums.pram --json").out;
    ck_assert_str_eq(RUN(0, "pram-vm sums.pram --json --trace t.gz").out, report);
    ck_assert_str_eq(column_of(of_type(records, "return"), "time"),
                     column_of(parse_records(report), "time"));
    RUN(0, "gzip -cd t.gz | cmp - t.jsonl");
}
END_TEST

START_TEST(levels_add_detail) {
    const json_t *ops = record_sums("--trace-level ops");
    ck_assert_str_eq(column_of(of_type(ops, "return"), "time"), "5 9 9 4");
    ck_assert_uint_eq(count_of(ops, "step"), 0);
    const json_t *steps = record_sums("--trace-level steps");
    ck_assert_uint_eq(count_of(steps, "step"), 27);
    ck_assert_uint_eq(count_of(steps, "read") + count_of(steps, "compute"), 0);
    const json_t *accesses = record_sums("--trace-level accesses --trace-calls 2");
    const json_t *writes = of_type(accesses, "write");
    ck_assert_str_eq(column_of(writes, "cells"), "[4,5,6,7] [1,2,3]");
    ck_assert_str_eq(column_of(writes, "old"), "[0,0,0,0] [1,4,2]");
    ck_assert_str_eq(column_of(writes, "new"), "[3,1,4,2] [4,16,8]");
    EXPECT_TEXT(column_of(writes, "processors"), " [\"i=1\",\"i=2\",\"i=3\"]");
    ck_assert_str_eq(column_of(of_type(accesses, "compute"), "values"),
                     "[4] [0,1,1,1] [0,1,1,1] [2,8,4] [4,16,8]");
}
END_TEST

START_TEST(filters_choose_calls_steps_and_arrays) {
    const json_t *records = record_sums("--trace-op total --trace-op load");
    ck_assert_str_eq(column_of(of_type(records, "call"), "start"), "0 23");
    records = record_sums("--trace-calls 3.. --trace-steps 3..5");
    ck_assert_str_eq(column_of(of_type(records, "step"), "step"), "3 4 5 3 4");
    ck_assert_str_eq(column_of(of_type(records, "step"), "active"), "4 4 4 1 1");
    records = record_sums("--trace-array copy");
    ck_assert_str_eq(column_of(of_type(records, "write"), "new"), "[3,1,4,2] [3,4,16,8]");
    ck_assert_uint_eq(count_of(records, "read"), 0);
}
END_TEST

START_TEST(the_size_limit_is_stated_and_the_end_is_kept) {
    write_sums_program();
    Outcome run = RUN(4, "pram-vm sums.pram --scenario example -e 'load [1]' --trace t "
                         "--trace-limit 3K");
    EXPECT_TEXT(run.err, "t: warning: the trace reached its size limit");
    const json_t *records = read_records("t");
    ck_assert(has_type(json_array_get(records, json_array_size(records) - 2), "cut"));
    const char *text = read_text("t");
    ck_assert_int_le(strstr(text, "{\"type\":\"cut\"") - text, 3072);
    ck_assert_int_gt(strstr(text, "{\"type\":\"cut\"") - text, 2800);
    const char *summary = RUN(0, "pram-vm trace t").out;
    EXPECT_TEXT(summary, "cut: the size limit of 3072 bytes was reached in call 2");
    EXPECT_TEXT(summary, "requirement failed");
    RUN(0, "pram-vm sums.pram --trace t --trace-limit 1 && pram-vm trace t");
}
END_TEST

START_TEST(each_op_has_its_own_budget_by_default) {
    write_file("p.pram", "shared a[60000]\n"
                         "op wide()\n  par i < 60000\n    a[i] = i\n  end\nend\n"
                         "op long()\n  repeat k < 25000\n    a[0] = k\n  end\nend\n"
                         "op small()\n  return a[7]\nend\n");
    Outcome run = RUN(0, "pram-vm p.pram -e wide -e long -e long -e small --trace t");
    EXPECT_TEXT(run.err, "t: note: some detail is left out");
    const char *summary = RUN(0, "pram-vm trace t").out;
    /* The fork of `wide` takes one of its 50,000 records of a processor. */
    EXPECT_TEXT(summary, "calls 4, steps 50005, reads 1, writes 74999");
    EXPECT_TEXT(summary, "cut: the accesses of wide are left out from call 1, step 2 on");
    EXPECT_TEXT(summary, "cut: the steps of long are left out from call 3, step 1 on");
}
END_TEST

static const struct {
    const char *arguments;
    int status;
    const char *kind;
} endings[] = {
    {"-e race", 3, "conflict"},
    {"-e gather --model erew", 3, "conflict"},
    {"-e 'put 9'", 4, "fault"},
    {"-e 'divide 0'", 4, "fault"},
    {"-e 'take [1,2,3]'", 4, "fault"},
    {"-e 'put 1' --invariants", 4, "fault"},
    {"-e spin --max-steps 50", 5, "limit"},
    {"-e 'put 0' -e nonsense", 2, "script"},
    {"--scenario wrong", 1, "mismatch"},
};

static void write_failing_program(void) {
    write_file("p.pram", "shared a[4]\n"
                         "op race()\n  par i < 4\n    a[i / 2] = i + 1\n  end\nend\n"
                         "op gather()\n  par i < 4\n    a[i] = a[0]\n  end\nend\n"
                         "op put(k)\n  par i < 2\n    a[i * k] = 1\n  end\nend\n"
                         "op divide(k)\n  return 7 / k\nend\n"
                         "op take(xs[2])\n  return xs[0]\nend\n"
                         "op spin()\n  while 1\n    a[0] += 1\n  end\nend\n"
                         "invariant empty\n  assert a[0] == 0\nend\n"
                         "scenario wrong\n  assert divide(1) == 8\nend\n");
}

START_TEST(a_failed_run_ends_with_its_cause) {
    write_failing_program();
    for (int level = 0; level < LEVEL_AUTO; level++) {
        Outcome run = RUN(endings[_i].status, "pram-vm p.pram %s --json --trace t --trace-level %s",
                          endings[_i].arguments, level_names[level]);
        const json_t *end = last_of(read_records("t")), *cause = json_object_get(end, "error");
        ck_assert_int_eq(number_at(end, "status"), endings[_i].status);
        ck_assert_str_eq(string_at(cause, "kind"), endings[_i].kind);
        ck_assert(json_equal(cause, json_object_get(last_of(parse_records(run.out)), "error")));
        Outcome summary = RUN(0, "pram-vm trace t");
        EXPECT_TEXT(summary.out, string_at(cause, "message"));
        ck_assert_str_eq(summary.err, "");
    }
}
END_TEST

START_TEST(a_conflicting_write_is_recorded_but_not_done) {
    write_failing_program();
    RUN(3, "pram-vm p.pram -e race --trace t");
    const json_t *writes = of_type(read_records("t"), "write");
    ck_assert_str_eq(column_of(writes, "cells"), "[0,0,1,1]");
    ck_assert_str_eq(column_of(writes, "values"), "[1,2,3,4]");
    ck_assert_str_eq(column_of(writes, "new"), "");
}
END_TEST

START_TEST(ctrl_c_leaves_a_valid_trace) {
    write_failing_program();
    if (_i == 0)
        RUN(130, "mkfifo rows; pram-vm p.pram -e 'put 1' -e spin --max-steps 10^15 --trace t.gz "
                 "--trace-limit 64K >rows & exec <rows; read -r row; kill -INT $!; cat; wait $!");
    else /* between calls, since there is no second one */
        RUN(130, "mkfifo calls rows; pram-vm p.pram - --trace t.gz <calls >rows & "
                 "exec 3>calls <rows; echo put 1 >&3; read -r row; kill -INT $!; exec 3>&-; "
                 "cat; wait $!");
    RUN(0, "gzip -t t.gz");
    const json_t *end = last_of(read_records("t.gz"));
    ck_assert_str_eq(string_at(json_object_get(end, "error"), "kind"), "interrupted");
    EXPECT_TEXT(RUN(0, "pram-vm trace t.gz").out, "exit code 130");
}
END_TEST

START_TEST(a_view_is_recorded_when_it_changes) {
    const json_t *rows = of_type(record_sums("--trace-level ops"), "row");
    ck_assert_uint_eq(json_array_size(rows), 3);
    EXPECT_TEXT(column_of(rows, "intervals"),
                " [[0,1,\"3\",0],[1,2,\"16\",1],[2,3,\"64\",2],[3,4,\"32\",3]]");
    ck_assert_uint_eq(count_of(record_sums("--trace-intervals 0"), "view"), 0);
}
END_TEST

START_TEST(a_view_follows_its_arrays_through_a_call) {
    write_file("p.pram",
               "shared other\nop f(xs[2])\n  local up[2]\n  repeat k < 2\n"
               "    up[k] = xs[k]\n    other = k\n  end\nend\n"
               "view g(xs[], up[])\n  node \"g\", xs[0]\n  arrow \"g\", up[0], up[1]\nend\n"
               "view slip(upp[])\nend\n");
    RUN(0, "pram-vm run p.pram -e 'f [5, 6]' --trace t");
    json_t *records = read_records("t"), *views = of_type(records, "view");
    ck_assert_str_eq(column_of(views, "name"), "\"g\" \"g\" \"slip\"");
    ck_assert_int_eq(number_at(json_array_get(views, 0), "step"), 4);
    ck_assert_int_eq(number_at(json_array_get(views, 1), "step"), 8);
    EXPECT_TEXT(string_at(last_of(views), "problem"), "no array is named 'upp'");
    json_t *rows = of_type(records, "row");
    ck_assert_str_eq(column_of(rows, "mark"), "\"node\" \"arrow\" \"node\" \"arrow\"");
    ck_assert_str_eq(column_of(rows, "intervals"),
                     "[[5,5,\"\",0]] [[5,0,\"\",0]] [[5,5,\"\",0]] [[5,6,\"\",0]]");
}
END_TEST

START_TEST(the_view_of_a_module_may_lack_its_arrays) {
    write_file("m.pram", "op first(xs[2])\n  return xs[0]\nend\nview v(xs[])\nend\n");
    write_file("p.pram", "use \"m.pram\" as m\nop f(ys[2])\n  return m.first(ys)\nend\n");
    RUN(0, "pram-vm run p.pram -e 'f [5, 6] => 5' --trace t");
    ck_assert_uint_eq(count_of(read_records("t"), "view"), 0);
}
END_TEST

START_TEST(a_line_begins_with_the_variables_that_it_sees) {
    write_file("p.pram",
               "op f(k)\n  par i < 2\n    var k = i + 7\n    k = 2 * k + 1\n  end\nend\n");
    RUN(0, "pram-vm run p.pram -e 'f 3' --trace t");
    EXPECT_TEXT(column_of(of_type(read_records("t"), "step"), "variables"),
                "{\"k\":3} {\"k\":3,\"i\":[0,1]} {\"i\":[0,1],\"k\":[7,8]}");
}
END_TEST

START_TEST(views_are_bounded_and_cannot_stop_the_run) {
    write_file("p.pram", "shared k\nop next()\n  k += 1\nend\n"
                         "view wide\n  repeat row < 2, i < 100\n"
                         "    emit \"{row}\", 99 - i, 100 - i, \"\"\n  end\nend\n"
                         "view broken\n  emit \"r\", 0, 1 / (k - 1), \"\"\nend\n");
    RUN(0, "pram-vm p.pram -e next -e next -e next --trace t --trace-intervals 4");
    const json_t *records = read_records("t");
    ck_assert_str_eq(column_of(of_type(records, "view"), "omitted"), "196 0 0");
    EXPECT_TEXT(column_of(records, "intervals"),
                "[[1,2,\"\",0],[0,1,\"\",0]] [[1,2,\"\",0],[0,1,\"\",0]] ");
    EXPECT_TEXT(column_of(records, "problem"), "p.pram:11: division by zero");
    EXPECT_TEXT(column_of(records, "message"), "views are left out from call 3 on");
}
END_TEST

START_TEST(long_sources_lists_and_messages_stay_readable) {
    write_file("p.pram", "op echo(xs[])\n  return xs[0 : len(xs)]\nend\n");
    RUN(0, "euros=$(yes \xE2\x82\xAC | head -1000 | tr -d '\\n'); seq 100000 500000 >numbers; "
           "printf 'op fail()\\n  assert 0, \"%%s\"\\nend\\n' \"$euros\" >>p.pram; "
           "yes \"#$euros\" | head -30 >>p.pram");
    RUN(4, "pram-vm p.pram -e 'echo @numbers:numbers' -e fail --summary --trace t");
    const json_t *records = read_records("t"), *pieces = of_type(records, "source");
    ck_assert_str_eq(format_text("%s%s", string_at(json_array_get(pieces, 0), "text"),
                                 string_at(last_of(pieces), "text")),
                     read_text("p.pram"));
    ck_assert_str_eq(column_of(records, "lengths"), "[400001]");
    ck_assert_str_eq(column_of(records, "length"), "400001");
    EXPECT_TEXT(RUN(0, "pram-vm trace t").out, "\xE2\x82\xAC...\n");
}
END_TEST

static const char *const mistakes[][2] = {
    {"--trace-level ops", "need --trace FILE"},
    {"--trace t --trace-level all", "ops, steps, accesses or auto, not 'all'"},
    {"--trace t --trace-op doubel", "double"},
    {"--trace t --trace-array cpy", "no array 'cpy'; did you mean 'copy'?"},
    {"--trace t --trace-steps 9..2", "needs a range"},
    {"--trace t --trace-calls 0", "needs a range"},
    {"--trace t --trace-level steps --trace-array a", "needs accesses"},
    {"--trace t --trace-level ops --trace-steps 1..2", "needs steps"},
    {"--trace --json", "needs the name of a file"},
    {"--trace calls.ops", "the name of a program or a script"},
    {"calls --trace ./calls", "would overwrite"},
    {"- --trace calls <calls", "would overwrite"},
    {"--trace nowhere/t", "cannot write the trace nowhere/t: No such file"},
};

START_TEST(mistakes_are_refused_before_anything_is_written) {
    write_sums_program();
    write_file("calls", "total\n");
    write_file("calls.ops", "total\n");
    EXPECT_TEXT(RUN(2, "pram-vm sums.pram %s", mistakes[_i][0]).err, mistakes[_i][1]);
    ck_assert_str_eq(RUN(0, "test ! -e t && cat calls calls.ops").out, "total\ntotal\n");
}
END_TEST

START_TEST(a_full_disk_stops_the_run) {
    write_failing_program();
    Outcome run = RUN(2, "ulimit -f 16; pram-vm p.pram -e 'put 1' -e spin --trace t");
    EXPECT_TEXT(run.err, "cannot write the trace t: File too large");
    EXPECT_TEXT(run.out, "put 1");
    EXPECT_TEXT(RUN(0, "pram-vm trace t").err, "cut off");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_trace_stands_alone_and_leaves_the_report_as_it_was);
    tcase_add_test(tests, levels_add_detail);
    tcase_add_test(tests, filters_choose_calls_steps_and_arrays);
    tcase_add_test(tests, the_size_limit_is_stated_and_the_end_is_kept);
    tcase_add_test(tests, each_op_has_its_own_budget_by_default);
    tcase_add_loop_test(tests, a_failed_run_ends_with_its_cause, 0, COUNT_OF(endings));
    tcase_add_test(tests, a_conflicting_write_is_recorded_but_not_done);
    tcase_add_loop_test(tests, ctrl_c_leaves_a_valid_trace, 0, 2);
    tcase_add_test(tests, a_view_is_recorded_when_it_changes);
    tcase_add_test(tests, a_view_follows_its_arrays_through_a_call);
    tcase_add_test(tests, the_view_of_a_module_may_lack_its_arrays);
    tcase_add_test(tests, a_line_begins_with_the_variables_that_it_sees);
    tcase_add_test(tests, views_are_bounded_and_cannot_stop_the_run);
    tcase_add_test(tests, long_sources_lists_and_messages_stay_readable);
    tcase_add_loop_test(tests, mistakes_are_refused_before_anything_is_written, 0,
                        COUNT_OF(mistakes));
    tcase_add_test(tests, a_full_disk_stops_the_run);
}
