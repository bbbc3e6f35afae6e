/* The memory limit covers results and data files, follows the host's own limits, and ends a run
 * with the usual report. */
#include <string.h>

#include "compiler/support/status.h"
#include "tests/support/shell.h"
#include "vm/host/memory.h"
#include "vm/report/parsed.h"

/* The error in the last line of the output, which must all be JSON. */
static void expect_json_limit(Outcome outcome, int line) {
    EXPECT_STATUS(outcome, STATUS_LIMIT);
    json_t *lines = json_lines(outcome.out);
    json_t *error = json_object_get(json_array_get(lines, json_array_size(lines) - 1), "error");
    ck_assert_str_eq(text_at(error, "kind"), "limit");
    ck_assert_int_eq(word_at(error, "line"), line);
    json_decref(lines);
}

static const char long_result[] = "shared a[2^24]\nop f()\na[2^24 - 1] = 7\nreturn a\nend\n";

START_TEST(a_long_result_is_printed_whole_within_the_limit) {
    write_file("p.pram", long_result);
    Outcome outcome = shell("ulimit -v 300000; pram-vm p.pram -e f --json --max-memory 256M >out");
    EXPECT_STATUS(outcome, STATUS_DONE);
    ck_assert_str_eq(shell("head -n 1 out | sed 's/.*result...//; s/].*//' | wc -c").out,
                     "33554432\n");
    EXPECT_TEXT(shell("tail -c 1000 out").out, "0,0,7],\"time\":2,");
}
END_TEST

START_TEST(a_result_that_does_not_fit_is_not_printed_in_part) {
    write_file("p.pram", long_result);
    const char *line = _i ? "ulimit -v 200000; pram-vm p.pram -e f --json"
                          : "ulimit -v 200000; pram-vm p.pram -e f --json --max-memory 1G";
    expect_json_limit(shell("%s", line), 4);
}
END_TEST

START_TEST(data_files_count_towards_the_limit) {
    static const struct {
        const char *format, *line, *bytes, *filter;
    } files[] = {
        {"fasta:", "ACGTACGT", "30M", "cat"}, {"fasta:", "ACGTACGT", "7M", "cat"},
        {"", "text", "30M", "cat"},           {"", "text", "7M", "cat"},
        {"numbers:", "1", "30M", "cat"},      {"numbers:", "1", "7M", "cat"},
        {"edges:", "0 1", "3M", "cat"},       {"bytes:", "b", "7M", "cat"},
        {"", "text", "60M", "gzip -1"},       {"fasta:", "ACGTACGT", "7M", "gzip -1"},
    };
    write_file("p.pram", "op f(xs[])\nreturn len(xs)\nend\n");
    EXPECT_STATUS(
        shell("yes %s | head -c %s | %s >data", files[_i].line, files[_i].bytes, files[_i].filter),
        0);
    Outcome outcome =
        shell("%s pram-vm p.pram --json --max-memory 16M -e 'f [] => 0' -e 'f @%sdata'",
              SANITIZED ? "" : "ulimit -v 50000;", files[_i].format);
    expect_json_limit(outcome, 2);
    EXPECT_TEXT(outcome.out, "\"result\":0");
    EXPECT_TEXT(outcome.err, "<-e>:2:3: limit: data does not fit");
}
END_TEST

START_TEST(a_data_file_that_fits_is_read) {
    write_file("p.pram", "op f(xs[])\nreturn len(xs)\nend\n");
    EXPECT_STATUS(shell("yes ACGTACG | head -c 400000 >data"), 0);
    EXPECT_STATUS(shell("pram-vm p.pram --max-memory 16M -e 'f @fasta:data => 350000'"), 0);
}
END_TEST

START_TEST(the_default_limit_follows_ulimit) {
    write_file("p.pram", "op f(x)\npar i < 2^30\nx = i\nassert x\nend\nend\n");
    Outcome outcome = shell("ulimit -%c 409600; pram-vm p.pram -e 'f 1' --json", "vd"[_i]);
    expect_json_limit(outcome, 2);
    EXPECT_TEXT(outcome.err, "the memory limit of 300 MiB");
}
END_TEST

/* The untouched array takes most of the addresses, so the host refuses before the limit does. */
static const char crowded[] = "param n = 2^22\nshared a[3 * 2^23]\nop ok()\nend\n"
                              "op f()\npar i < n\n"
                              "var x = a[i * i % n]\n"
                              "a[i] = x\nend\nend\nscenario s\nok()\nf()\nend\n";

START_TEST(running_out_gives_the_usual_error_and_loses_no_output) {
    write_file("p.pram", crowded);
    Outcome outcome = shell("ulimit -v 230000; pram-vm p.pram --threads 1 --json --trace t.gz "
                            "--trace-level steps");
    expect_json_limit(outcome, 7);
    EXPECT_TEXT(outcome.out, "{\"summary\":{\"ok\"");
    EXPECT_TEXT(outcome.err, "p.pram:7:13: limit: this needs more memory than the host has left");
    EXPECT_TEXT(shell("pram-vm trace t.gz").out, "the run ended with exit code 5");
}
END_TEST

START_TEST(running_out_costs_a_sweep_one_row) {
    write_file("p.pram", crowded);
    Outcome outcome = shell("ulimit -v 230000; pram-vm sweep p.pram --over n=4,2^22 -j1 --json");
    expect_json_limit(outcome, 7);
    EXPECT_TEXT(outcome.out, "\"value\":4,\"space\"");
}
END_TEST

START_TEST(the_tightest_control_group_counts) {
    EXPECT_STATUS(shell("mkdir -p fs/a/b fs/memory/c && echo max >fs/a/b/memory.max && "
                        "echo 5000 >fs/a/memory.max && echo 9000 >fs/memory.max && "
                        "echo 3000 >fs/memory/c/memory.limit_in_bytes"),
                  0);
    static const struct {
        const char *membership;
        uint64_t limit;
    } groups[] = {
        {"0::/a/b\n", 5000},
        {"0::/\n", 9000},
        {"0::/hidden/by/a/container\n", 9000},
        {"5:cpu:/a\n4:memory:/c\n0::/\n", 3000},
        {"5:cpu:/c\n", UINT64_MAX},
    };
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        write_file("cgroup", groups[i].membership);
        ck_assert_uint_eq(cgroup_memory_limit("cgroup", "fs"), groups[i].limit);
    }
    ck_assert_uint_eq(cgroup_memory_limit("missing", "fs"), UINT64_MAX);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, data_files_count_towards_the_limit, 0, 10);
    tcase_add_test(tests, a_data_file_that_fits_is_read);
    tcase_add_test(tests, the_tightest_control_group_counts);
    if (SANITIZED)
        return;
    tcase_add_test(tests, a_long_result_is_printed_whole_within_the_limit);
    tcase_add_loop_test(tests, a_result_that_does_not_fit_is_not_printed_in_part, 0, 2);
    tcase_add_loop_test(tests, the_default_limit_follows_ulimit, 0, 2);
    tcase_add_test(tests, running_out_gives_the_usual_error_and_loses_no_output);
    tcase_add_test(tests, running_out_costs_a_sweep_one_row);
}
