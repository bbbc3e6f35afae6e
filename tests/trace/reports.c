/* pram-vm trace */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "tests/trace/records.h"
#include "vm/trace/read/reader.h"

static void record_sums(void) {
    write_sums_program();
    RUN(0, "pram-vm sums.pram --trace t");
}

static const json_t *json_report(const char *options) {
    return parse_records(RUN(0, "pram-vm trace t --json %s", options).out);
}

START_TEST(the_summary_agrees_with_the_run) {
    record_sums();
    ck_assert(
        json_equal(json_object_get(last_of(json_report("")), "summary"),
                   json_object_get(last_of(parse_records(RUN(0, "pram-vm sums.pram --json").out)),
                                   "summary")));
    const char *text = RUN(0, "gzip <t | pram-vm trace -").out;
    EXPECT_TEXT(text, "program:  sums.pram under common, n = 4\n");
    EXPECT_TEXT(text, "recorded: calls 4, steps 27, reads 20, writes 18, drawings 3\n");
    EXPECT_TEXT(text, "the longest is call 2 (double), with time 9\n");
}
END_TEST

START_TEST(steps_and_accesses_are_listed) {
    record_sums();
    const json_t *steps = json_report("--list --calls 2");
    ck_assert_str_eq(column_of(steps, "line"), "13 14 14 15 15 16 4 4 16");
    ck_assert_str_eq(column_of(steps, "active"), "1 4 4 4 4 3 3 3 3 4");
    const char *text =
        RUN(0, "pram-vm trace t --accesses --op double --steps 2..3 --array copy").out;
    EXPECT_TEXT(text, "call 3: double\n");
    EXPECT_TEXT(text, "processor i=2 writes 16 to copy[1][2]: 4 -> 16\n");
    ck_assert(!contains(text, " reads ") && !contains(text, "load") && !contains(text, ":13"));
    EXPECT_TEXT(RUN(0, "pram-vm trace t --list --op doubel").err, "no call in it matches");
    EXPECT_TEXT(RUN(0, "pram-vm trace t --list --array b").err, "no array in it matches");
}
END_TEST

START_TEST(who_wrote_this_cell) {
    record_sums();
    ck_assert_str_eq(RUN(0, "pram-vm trace t --who 'a[2]' --calls ..2").out,
                     "call 1 (load [3, 1, 4, 2]), step 5, sums.pram:9: "
                     "processor i=2 writes 4 to a[2]: 0 -> 4\n"
                     "call 2 (double), step 9, sums.pram:16: "
                     "processor i=2 writes 16 to a[2]: 4 -> 16\n");
    ck_assert_str_eq(column_of(json_report("--who 'copy[1][3]'"), "new"), "2 8");
    EXPECT_TEXT(RUN(0, "pram-vm trace t --who 'copy[0][3]'").out, "no recorded step writes");
    RUN(0, "pram-vm sums.pram --trace t --trace-op load");
    EXPECT_TEXT(RUN(0, "pram-vm trace t --who 'a[2]'").err, "writes to this cell may be missing");
}
END_TEST

START_TEST(who_names_every_concurrent_writer_in_a_family) {
    write_file("m.pram", "shared x\nproc add()\n  par i < 2, j < 2\n    x = i + j\n  end\nend\n");
    write_file("p.pram", "model sum\nuse \"m.pram\" as m[k < 2]\nop f()\n  m[1].add()\nend\n");
    RUN(0, "pram-vm p.pram -e f --trace t");
    const json_t *writes = json_report("--who 'm[1].x'");
    ck_assert_str_eq(column_of(writes, "writes"), "0 1 1 2");
    ck_assert_str_eq(column_of(writes, "new"), "4 4 4 4");
    ck_assert_str_eq(string_at(last_of(writes), "processor"), "i=1, j=1");
}
END_TEST

START_TEST(the_profile_is_by_proc_and_by_line) {
    record_sums();
    const json_t *rows = json_report("--profile --op double");
    ck_assert_str_eq(column_of(rows, "proc"), "\"double\" \"twice\"");
    ck_assert_str_eq(column_of(rows, "own_time"), "14 4");
    ck_assert_str_eq(column_of(rows, "line"), "14 15 16 4 13");
    ck_assert_str_eq(column_of(rows, "time"), "18 4 4 4 4 4 2");
    ck_assert_str_eq(column_of(rows, "operations"), "58 12 16 16 12 12 2");
    ck_assert_str_eq(column_of(rows, "active"), "4 3 4 4 3 3 1");
    const char *text = RUN(0, "pram-vm trace t --profile --sort operations --top 1").out;
    EXPECT_TEXT(text, "sums.pram:14  copy[1][i] = a[i]\nand 8 more");
}
END_TEST

/* The slices as "name@start(" and ")name@end", and the counter of active processors as
 * "value@time". */
static void read_events(const char *options, const char **slices, const char **active) {
    json_t *json = json_loads(RUN(0, "pram-vm trace t --perfetto - %s", options).out, 0, NULL);
    const json_t *events = json_object_get(json, "traceEvents");
    *slices = *active = "";
    for (size_t i = 0; i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i);
        long long time = number_at(event, "ts");
        char phase = *string_at(event, "ph");
        if (phase == 'B')
            *slices = format_text("%s %s@%lld(", *slices, string_at(event, "name"), time);
        else if (phase == 'E')
            *slices = format_text("%s)%s@%lld", *slices, string_at(event, "name"), time);
        else if (phase == 'i')
            *slices = format_text("%s %s!", *slices, string_at(event, "name"));
        else if (phase == 'C' && strcmp(string_at(event, "name"), "active") == 0)
            *active = format_text(
                "%s %lld@%lld", *active,
                (long long)number_at(json_object_get(event, "args"), "processors"), time);
    }
    json_decref(json);
}

START_TEST(perfetto_slices_nest_and_counters_follow_the_steps) {
    const char *slices, *active;
    record_sums();
    read_events("--calls 1..2", &slices, &active);
    ck_assert_str_eq(slices,
                     " load@0()load@5 double@5( twice@11()twice@12 twice@12()twice@13)double@14");
    ck_assert_str_eq(active, " 1@0 4@3 1@5 4@6 3@10 0@14");
    read_events("--calls 3 --steps 7", &slices, &active);
    ck_assert_str_eq(slices, " double@14( twice@20()twice@21)double@23");
    ck_assert_str_eq(active, " 3@20 0@21");
    RUN(0, "pram-vm sums.pram --trace t --trace-level ops --trace-calls 3..");
    read_events("", &slices, &active);
    ck_assert_str_eq(slices, " double@14()double@23 total@23()total@27");
    ck_assert_str_eq(active, " 4@14 1@23 0@27");
    RUN(0, "cp \"$SRC/tests/trace/version-1.jsonl\" t");
    read_events("--calls 2", &slices, &active);
    ck_assert_str_eq(slices, " load@8( put@14( conflict!)put@15)load@15");
}
END_TEST

#define UNPACK_PAGE                                                                                \
    "sed -n '/^<script id=\"trace\"/,/^<.script>/p' t.html | grep -v '<' | base64 -d | gzip -cd"

START_TEST(a_page_holds_the_trace_and_nothing_else_of_the_users) {
    record_sums();
    RUN(0, "pram-vm trace t --html t.html");
    RUN(0, UNPACK_PAGE " | cmp - t");
    const char *page = read_text("t.html");
    ck_assert(!contains(page, "twice") && !contains(page, " src=") && !contains(page, "\nimport "));
}
END_TEST

START_TEST(a_page_leaves_out_what_a_browser_cannot_hold) {
    record_sums();
    /* One read is repeated with a name of 1 MiB, until the allowance for accesses is spent. */
    RUN(0, "awk 'BEGIN { for (name = \"x\"; length(name) < 2^20;) name = name name } { print } "
           "/^{.type.:.read/ && !done++ { at = index($0, \"i=0\"); for (k = 0; k < 17; k++) "
           "print substr($0, 1, at) name substr($0, at + 1) }' t >large");
    EXPECT_TEXT(RUN(0, "pram-vm trace large --html t.html").err,
                "warning: the page leaves out accesses from call 1 on");
    const json_t *kept = parse_records(RUN(0, UNPACK_PAGE " | grep -v xxx").out);
    ck_assert_str_eq(column_of(kept, "what"), "\"accesses\"");
    ck_assert_uint_eq(json_array_size(of_type(kept, "write")), 0);
    ck_assert_uint_eq(json_array_size(of_type(kept, "step")), 27);
    ck_assert(has_type(last_of(kept), "end"));
}
END_TEST

START_TEST(a_trace_cut_anywhere_is_read_up_to_the_cut) {
    const char *whole = read_text(source_path("tests/trace/version-1.jsonl"));
    size_t lines = 1, size = strlen(whole);
    for (size_t cut = strcspn(whole, "\n"); cut < size - 1; cut++) {
        lines += whole[cut] == '\n' && cut > strcspn(whole, "\n");
        if (cut % 7 && whole[cut] != '\n')
            continue;
        write_bytes("t", whole, cut);
        Trace *trace = trace_open(open("t", O_RDONLY), "t", &(TraceFilter){0});
        size_t records = 1;
        while (trace_next(trace))
            records++;
        EXPECT(!trace->error && !trace->end && records == lines, "wrong at byte %zu", cut);
        trace_close(trace);
    }
}
END_TEST

START_TEST(every_report_warns_of_a_cut) {
    static const char *const reports[] = {"",          "--accesses",    "--who 'a[1]'",
                                          "--profile", "--html o.html", "--perfetto o.json"};
    record_sums();
    RUN(0, "head -c 4000 t >plain; gzip <t | head -c 1100 >packed");
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        EXPECT_TEXT(RUN(0, "pram-vm trace plain %s", reports[i]).err,
                    "warning: the trace is cut off");
        EXPECT_TEXT(RUN(0, "pram-vm trace packed %s", reports[i]).err,
                    "warning: the trace is cut off");
    }
    EXPECT_TEXT(RUN(0, "pram-vm trace packed").out, "\nload ");
    json_t *events = json_load_file("o.json", 0, NULL);
    ck_assert_ptr_nonnull(events);
    json_decref(events);
}
END_TEST

/* A command that makes `bad`, options for `trace`, and the message. */
static const char *const refusals[][3] = {
    {"true", "", "bad: error: No such file"},
    {"mkdir bad", "", "Is a directory"},
    {": >bad", "", "it is empty"},
    {"cp sums.pram bad", "", "bad: error: it is not a pram-vm trace"},
    {"pram-vm sums.pram --json >bad", "", "it is not a pram-vm trace"},
    {"head -c 3000000 /dev/zero >bad", "", "it is not a pram-vm trace"},
    {"iconv -t UTF-16 t >bad", "", "it is in UTF-16"},
    {"head -c 30 t >bad", "", "cut off within its first line"},
    {"echo '{\"type\":\"trace\",\"version\":3}' >bad", "--html o", "it needs a newer pram-vm"},
    {"sed 1s/common/rare/ t >bad", "", "the header of the trace is damaged"},
    {"sed '9s/{/</' t >bad", "", "bad:9:1: error: this line is not JSON"},
    {"sed 's/\"instr\":3/\"instr\":99/' t >bad", "", "names something that was not declared"},
    {"sed 's/\"old\":.0,/\"old\":[/' t >bad", "", "this \"write\" record lacks a field"},
    {"grep -v '^{.type.:.return' t >bad", "", "this \"call\" record is out of order"},
    {"sed 's/\"line\":9}/\"line\":99}/' t >bad", "--profile", "was not declared"},
    {"cat t t >bad", "", "comes after the end of the trace"},
    {"{ head -3 t; head -c 3000000 /dev/zero; } >bad", "", "bad:4:1: error: this line is longer"},
    {"{ head -9 t | gzip; printf '\\037\\213garbage, garbage'; } >bad", "", "data is damaged"},
    {"cp t bad", "--who 'cpy[1][1]'", "no array 'cpy'; did you mean 'copy'?"},
    {"cp t bad", "--who 'copy[1]'", "no such cell; the array is copy[2][4]"},
    {"cp t bad", "--who 'a[4]'", "no such cell; the array is a[4]"},
    {"cp t bad", "--who 'a[i]'", "--who needs a cell"},
    {"cp t bad", "--list --profile", "choose one of"},
    {"cp t bad", "--profile --sort size", "--sort is time, operations or processors"},
    {"cp t bad", "--html ./bad", "this is the trace itself"},
    {"cp t bad", "--html sums.pram", "the name of a program"},
    {"cp t bad", "--perfetto nowhere/o", "cannot write nowhere/o"},
    {"cp t bad; ulimit -f 8", "--html page", "cannot write page: File too large"},
    {"pram-vm sums.pram --trace bad --trace-level ops", "--profile", "it holds no steps"},
    {"pram-vm sums.pram --trace bad --trace-level steps", "--who 'a[0]'", "it holds no writes"},
};

START_TEST(bad_files_and_requests_are_refused) {
    record_sums();
    EXPECT_TEXT(RUN(2, "%s; pram-vm trace bad %s", refusals[_i][0], refusals[_i][1]).err,
                refusals[_i][2]);
    RUN(0, "test ! -e o");
}
END_TEST

START_TEST(damage_in_the_fields_of_version_2_is_found) {
    static const char *const damages[] = {"s/\"mark\":\"node\"/\"mark\":\"knot\"/",
                                          "s/\"loops\":1/\"loops\":-1/",
                                          "s/\"round\":0/\"round\":[\"x\"]/"};
    RUN(0, "pram-vm run classic/list-ranking.pram --trace t && pram-vm trace t");
    for (size_t i = 0; i < COUNT_OF(damages); i++)
        EXPECT_TEXT(RUN(2, "sed '%s' t | pram-vm trace -", damages[i]).err, "of the wrong kind");
}
END_TEST

START_TEST(editors_and_later_versions_may_add_to_a_trace) {
    record_sums();
    RUN(0, "{ printf '\\357\\273\\277'; awk '{ sub(/}$/, \",\\\"more\\\":1}\"); "
           "printf \"%%s\\r\\n\\r\\n\", $0 } NR == 9 { print \"{\\\"type\\\":\\\"new\\\"}\" }' t; "
           "} >u");
    Outcome edited = RUN(0, "pram-vm trace u --accesses");
    ck_assert_str_eq(edited.out, RUN(0, "pram-vm trace t --accesses").out);
    ck_assert_str_eq(edited.err, "");
}
END_TEST

START_TEST(a_trace_cannot_drive_the_terminal) {
    RUN(0, "sed -E 's/(load|put|i=1|tiny|two pro|conflict)/&\\\\u001b[2J/g' "
           "\"$SRC/tests/trace/version-1.jsonl\" >t");
    const char *text = RUN(0, "for report in '' --accesses --profile '--who a[3]'; do "
                              "set -f; pram-vm trace t $report || exit; done")
                           .out;
    ck_assert(contains(text, "[2J") && !contains(text, "\033"));
}
END_TEST

/* The most kilobytes that any command so far has needed, after reading a trace of so many calls. */
static long peak_after(int calls) {
    RUN(0,
        "awk -v calls=%d '/^{.type.:.(trace|source|array|proc|instr)/ { print; next } "
        "/^{.type.:.call/ { n++; next } n == 1 { body = body $0 \"\\n\" } END { "
        "for (c = 1; c <= calls; c++) printf \"{\\\"type\\\":\\\"call\\\",\\\"call\\\":%%d,"
        "\\\"op\\\":\\\"f\\\",\\\"text\\\":\\\"f\\\",\\\"args\\\":[],\\\"start\\\":0}\\n%%s\", c, "
        "body }' "
        "\"$SRC/tests/trace/version-1.jsonl\" >t",
        calls);
    const char *reports = "export ASAN_OPTIONS=quarantine_size_mb=0; pram-vm trace t && "
                          "for report in --profile '--html -' '--perfetto -'; do "
                          "pram-vm trace t $report >/dev/null || exit; done";
    EXPECT_TEXT(RUN(0, "%s", reports).out, format_text("recorded: calls %d,", calls));
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return usage.ru_maxrss;
}

START_TEST(memory_does_not_grow_with_the_trace) {
    long small = peak_after(500);
    ck_assert_int_lt(peak_after(7000), small + 1024); /* 6 MB more of records */
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_summary_agrees_with_the_run);
    tcase_add_test(tests, steps_and_accesses_are_listed);
    tcase_add_test(tests, who_wrote_this_cell);
    tcase_add_test(tests, who_names_every_concurrent_writer_in_a_family);
    tcase_add_test(tests, the_profile_is_by_proc_and_by_line);
    tcase_add_test(tests, perfetto_slices_nest_and_counters_follow_the_steps);
    tcase_add_test(tests, a_page_holds_the_trace_and_nothing_else_of_the_users);
    tcase_add_test(tests, a_page_leaves_out_what_a_browser_cannot_hold);
    tcase_add_test(tests, a_trace_cut_anywhere_is_read_up_to_the_cut);
    tcase_add_test(tests, every_report_warns_of_a_cut);
    tcase_add_loop_test(tests, bad_files_and_requests_are_refused, 0, COUNT_OF(refusals));
    tcase_add_test(tests, damage_in_the_fields_of_version_2_is_found);
    tcase_add_test(tests, editors_and_later_versions_may_add_to_a_trace);
    tcase_add_test(tests, a_trace_cannot_drive_the_terminal);
    tcase_add_test(tests, memory_does_not_grow_with_the_trace);
}
