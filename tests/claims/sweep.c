/* `sweep` as a user runs it: figures, formats, shards, resuming, failures and the crossover. */
#include <math.h>
#include <stdlib.h>

#include "tests/support/shell.h"
#include "tests/support/vm.h"

#define SWEEP "pram-vm sweep p.pram --over n=4..64"

/* f takes 2·log n + 3 steps, on n processors of which at most 3 are active. The scenario hangs at
 * n = 1000, which is beyond the sizes of SWEEP. */
static const char PROGRAM[] = "param n = 8\nparam d = 2\nshared a[n]\n"
                              "op f(x)\n  repeat k < log(n)\n    a[0] = k\n  end\n"
                              "  par i < x upto n\n    a[i] = i\n  end\nend\n"
                              "op unused()\nend\n"
                              "scenario example\n  f(1)\nend\n"
                              "scenario sweep\n  f(0)\n  f(3)\n  while n == 1000\n  end\nend\n";

static void expect_failure(Outcome outcome, int status, const char *message) {
    EXPECT_STATUS(outcome, status);
    EXPECT_TEXT(outcome.err, message);
}

static const char *output_of(Outcome outcome) {
    EXPECT_STATUS(outcome, 0);
    return outcome.out;
}

START_TEST(rows_hold_the_figures_of_single_runs) {
    write_file("p.pram", PROGRAM);
    json_t *lines = json_lines(output_of(shell(SWEEP " --json")));
    ck_assert_uint_eq(json_array_size(lines), 6);
    for (size_t i = 1; i < 6; i++) {
        int n, calls, time, bound, processors, active, operations, space;
        ck_assert_int_eq(json_unpack(json_array_get(lines, i), "{si si s{s{si si si si si si}!}}",
                                     "value", &n, "space", &space, "ops", "f", "calls", &calls,
                                     "time", &time, "time_bound", &bound, "processors", &processors,
                                     "active", &active, "operations", &operations),
                         0);
        Vm *vm = vm_open_text(PROGRAM, "n=%d", n);
        CALL(vm, "f", 3);
        ck_assert(n == 2 << i && space == n && calls == 2 && processors == n && active == 3);
        ck_assert_int_eq(time, 2 * (int)(i + 1) + 3);
        ck_assert_int_eq(bound, time);
        ck_assert_int_eq(operations, (int)vm->last.cost.operations);
        vm_close(vm);
    }
    json_decref(lines);
    const char *table = output_of(shell(SWEEP));
    EXPECT_TEXT(table, "f: time O(log(n)), processors O(n)\n"
                       "           n  calls  time  bound  processors  bound  active  operations\n"
                       "           4      2     7      7           4      4       3           9\n");
    ck_assert_str_eq(output_of(shell(SWEEP " --jobs 1")), table);
    EXPECT_TEXT(output_of(shell(SWEEP " --csv -")),
                "program,n,op,calls,time,time_bound,processors,processors_bound,active,operations,"
                "work,mean_time,mean_operations,space\n\"p.pram\",4,f,2,7,7,4,4,3,9,28,7,8,4\n");
}
END_TEST

#define TRIALS "pram-vm sweep d.pram --over n=8,16 --seed 3 --trials 4"

static const char DICE[] = "param n = 8\nop f()\nrepeat k < random(n) upto n\nend\nend\n"
                           "scenario sweep\nf()\nf()\nassert n < 99 or random(2)\nend\n";

START_TEST(trials_show_the_spread_of_single_seeds) {
    write_file("d.pram", DICE);
    double times[4], mean = 0, squares = 0, least = 99, most = 0;
    for (int i = 0; i < 4; i++) {
        times[i] = strtod(output_of(shell("pram-vm sweep d.pram --over n=16 --seed %d --csv - |"
                                          " tail -n 1 | cut -d, -f5",
                                          3 + i)),
                          NULL);
        mean += times[i] / 4;
        least = fmin(least, times[i]);
        most = fmax(most, times[i]);
    }
    for (int i = 0; i < 4; i++)
        squares += (times[i] - mean) * (times[i] - mean);
    ck_assert(least < most);
    const char *table = output_of(shell(TRIALS " --out all.jsonl"));
    EXPECT_TEXT(table, format_text("16%15.0f%15.1f%15.1f%15.0f\n\noperations of f\n", least, mean,
                                   sqrt(squares / 3), most));
    EXPECT_TEXT(output_of(shell(TRIALS " --csv -")), format_text("\"d.pram\",16,f,8,%.0f,", most));
    output_of(shell(TRIALS " --shard 1/2 --out 1.jsonl && " TRIALS " --shard 2/2 --out 2.jsonl"));
    ck_assert_str_eq(output_of(shell("pram-vm sweep --merge 1.jsonl 2.jsonl")), table);
    expect_failure(shell("pram-vm sweep d.pram --over n=8 --seed 3 --out all.jsonl --resume"), 2,
                   "they differ in the trials, 4 against 1");
    expect_failure(shell("sed s/deviation/d/ all.jsonl > b.jsonl; pram-vm sweep --merge b.jsonl"),
                   2, "this row is damaged");
    expect_failure(shell("pram-vm sweep d.pram --over n=99 --trials 40"), 1,
                   "in the trial with --seed ");
    expect_failure(shell("pram-vm sweep d.pram --over n=8 --trials 0"), 2, "--trials");
}
END_TEST

START_TEST(over_takes_ranges_lists_and_any_param) {
    static const char *const spellings[][2] = {
        {"n=2^2..2^4", "[4,8,16]"},
        {"n=4..100*4", "[4,16,64,100]"},
        {"d=-1..2+1", "[-1,0,1,2]"},
        {"n=9,4..8,4", "[4,8,9]"},
        {"'n=5, 7'", "[5,7]"},
        {"d=2^61..0x7FFFFFFFFFFFFFFF",
         "[2305843009213693952,4611686018427387904,9223372036854775807]"},
    };
    write_file("p.pram", PROGRAM);
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        EXPECT_TEXT(output_of(shell("pram-vm sweep p.pram --json --over %s", spellings[i][0])),
                    format_text("\"values\":%s", spellings[i][1]));
}
END_TEST

START_TEST(bad_requests_are_refused) {
    static const char *const requests[][2] = {
        {"", "needs the sizes"},
        {"--over n", "write a range"},
        {"--over n=", "write a range"},
        {"--over n=4..", "write a range"},
        {"--over n=4..8x", "write a range"},
        {"--over n=8..4", "ends before it starts"},
        {"--over n=0..8", "must rise"},
        {"--over n=1..8+0", "must rise"},
        {"--over n=1..2^60+1", "at most 1000 values"},
        {"--over m=4", "no param 'm'"},
        {"--over n=4 --shard 0/2", "I from 1 to K"},
        {"--over n=4 --shard 3/2", "I from 1 to K"},
        {"--over n=4 --shard 1", "I from 1 to K"},
        {"--over n=4 --scenario swep", "did you mean 'sweep'"},
        {"--over n=4 --op g", "no op 'g'"},
        {"--over n=4 --against none.pram", "none.pram"},
        {"--over n=4 --resume", "--out FILE"},
        {"--over n=4 --csv ./p.pram", "would be overwritten"},
        {"--over n=4 --csv x --out x", "would be overwritten"},
        {"--over n=4 --html no/such.html", "cannot write no/such.html"},
        {"--over n=4 --svg p.pram", "cannot write p.pram"},
        {"--over n=4 --csv /dev/full", "cannot write /dev/full"},
        {"--over n=4 --out /dev/full", "cannot write /dev/full"},
        {"--over n=4 --merge", "runs nothing"},
        {"--merge", "p.pram:1:1: error: expected a sweep's results"},
    };
    write_file("p.pram", PROGRAM);
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        expect_failure(shell("pram-vm sweep p.pram %s", requests[i][0]), 2, requests[i][1]);
    ck_assert_str_eq(read_text("p.pram"), PROGRAM);
}
END_TEST

START_TEST(shards_merge_into_the_whole) {
    write_file("p.pram", PROGRAM);
    output_of(shell(
        SWEEP " --against p.pram --json > unsharded; pram-vm sweep --merge unsharded -o whole"));
    output_of(shell("for i in 1 2 3; do " SWEEP " --against p.pram --shard $i/3 -o $i; done"));
    ck_assert_str_eq(output_of(shell("cat 1 2 3 | grep -c '\"value\"'")), "10\n");
    output_of(shell("pram-vm sweep --merge 3 1 2 1 --json | cmp - whole"));
    output_of(shell("cat 2 3 1 | sed 's/$/\\r/' > all; rm p.pram; "
                    "pram-vm sweep --merge all -o joined && cmp joined whole"));
    Outcome part = shell("pram-vm sweep --merge 1 2");
    expect_failure(part, 2, "3 of the sweep's runs have no row");
    EXPECT_TEXT(part.out, "f in p.pram");
}
END_TEST

START_TEST(gnu_parallel_spreads_a_sweep) {
    write_file("p.pram", PROGRAM);
    output_of(shell("PARALLEL_HOME=. parallel " SWEEP " --shard {}/3 --json ::: 1 2 3 > all"));
    ck_assert_str_eq(output_of(shell("pram-vm sweep --merge all")), output_of(shell(SWEEP)));
}
END_TEST

START_TEST(results_of_another_sweep_are_refused) {
    static const char *const changes[][2] = {
        {"--seed 1", "differ in the seed"},
        {"-D d=3", "differ in the params"},
        {"--scenario example", "differ in the scenario"},
        {"--model crew", "differ in the model"},
        {"--over d=1..4", "differ in the swept param"},
        {"--against p.pram", "differ in the program text"},
    };
    write_file("p.pram", PROGRAM);
    const char *kept = output_of(shell(SWEEP " --out first --json"));
    expect_failure(shell(SWEEP " --out first"), 2, "add --resume");
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        expect_failure(shell(SWEEP " --out first --resume %s", changes[i][0]), 2, changes[i][1]);
        expect_failure(
            shell(SWEEP " --json %s > other; pram-vm sweep --merge first other", changes[i][0]), 2,
            changes[i][1]);
    }
    expect_failure(shell("(cat first; tail -n 1 other) > mixed; pram-vm sweep --merge mixed"), 2,
                   "mixed:7:1: error: this line is of another sweep");
    output_of(shell(SWEEP " --out first --resume -D d=2"));
    expect_failure(shell("echo 'const X = 1' >> p.pram; " SWEEP " --out first --resume"), 2,
                   "differ in the program text");
    ck_assert_str_eq(read_text("first"), kept);
}
END_TEST

START_TEST(damaged_results_are_refused) {
    static const char *const damages[][2] = {
        {"s/\"version\":1/\"version\":2/", "have version 2"},
        {"1d", "expected the header"},
        {"d", "holds no results"},
        {"s/\"unused\"/\"..\\/x\"/", "header is damaged"},
        {"3s/\"calls\":2/\"calls\":\"2\"/", "bad:3:1: error: this row is damaged"},
        {"3s/\"program\":0/\"program\":1/", "row is damaged"},
        {"3s/}}}//", "bad:3:1: error: expected a sweep's results"},
        {"3s/\"value\":8/\"value\":4/", "has other figures"},
    };
    write_file("p.pram", PROGRAM);
    output_of(shell(SWEEP " --jobs 1 --out good"));
    for (size_t i = 0; i < COUNT_OF(damages); i++)
        expect_failure(shell("sed '%s' good > bad; pram-vm sweep --merge bad", damages[i][0]), 2,
                       damages[i][1]);
}
END_TEST

/* The first row is changed after the interruption, which shows that it is not run again. */
START_TEST(an_interrupted_sweep_resumes) {
    const char *signal = _i ? "KILL" : "TERM";
    write_file("p.pram", PROGRAM);
    Outcome stopped = shell(": > rows; pram-vm sweep p.pram --over n=4,8,1000 --max-steps 2^60 "
                            "--max-operations 2^60 --out rows --html page & "
                            "until [ $(wc -l < rows) = 3 ] || ! kill -0 $!; do sleep 0.02; done; "
                            "pram-vm sweep p.pram --over n=4 --out rows --resume; "
                            "kill -%s $!; wait $!",
                            signal);
    expect_failure(stopped, _i ? 137 : 130, "another sweep is writing to it");
    if (!_i) {
        EXPECT_TEXT(stopped.err, "interrupted after 2 of 3 runs; add --resume");
        EXPECT_TEXT(read_text("page"), "Runs that are missing from this page: 1.");
    }
    output_of(shell("sed -i '/\"value\":4,/s/\"calls\":2/\"calls\":77/' rows; "
                    "printf '{\"of\":\"cut of' >> rows"));
    const char *csv = output_of(shell(SWEEP " --out rows --resume --csv -"));
    EXPECT_TEXT(csv, ",4,f,77,");
    EXPECT_TEXT(csv, ",64,f,2,");
    json_t *lines = json_lines(read_text("rows"));
    ck_assert_uint_eq(json_array_size(lines), 6);
    json_decref(lines);
}
END_TEST

START_TEST(a_failed_run_costs_only_its_row) {
    write_file("p.pram", PROGRAM);
    Outcome outcome = shell("pram-vm sweep p.pram --over n=2,4,1000,2000 --max-steps 999 --json");
    expect_failure(outcome, 4, "above its cap of 2");
    EXPECT_TEXT(outcome.err, "the run of p.pram at n = 1000 has no row");
    json_t *lines = json_lines(outcome.out);
    const char *fault = "", *limit = "";
    int first = 0, second = 0;
    json_unpack(lines, "[{} {s{ss}} {si} {s{ss}} {si}!]", "error", "kind", &fault, "value", &first,
                "error", "kind", &limit, "value", &second);
    ck_assert_str_eq(format_text("%s %d %s %d", fault, first, limit, second), "fault 4 limit 2000");
    json_decref(lines);
    write_file("q.pram", "param n = 1\nshared a[4 - n]\nscenario s\nend\n");
    expect_failure(shell("pram-vm sweep q.pram --over n=4..8"), 2, "the size of 'a' is negative");
}
END_TEST

static void write_fork(const char *path, const char *count) {
    write_file(path, format_text("param n = 1\nshared a\nop f()\n  par i < %s\n    a = 1\n  end\n"
                                 "end\nscenario s\nend\n",
                                 count));
}

START_TEST(the_crossover_is_the_last_one_and_exact) {
    static const char *const pairs[][3] = {
        {"100 * root(n, 2)", "n", "from n = 10101 (2^13.3) to 2^62"},
        {"2^40 + 5", "n", "from n = 1099511627782 (2^40.0) to 2^62"},
        {"10^6 * log(n)", "n", "from n = 25000001 "},
        {"3 * pow2ceil(n) / 2 if n < 5000 else 12288", "n", "from n = 12289 "},
        {"n + 1", "n + 2", "from n = 1 "},
        {"n", "n", "needs no fewer processors than b.pram at n = 2^62"},
        {"n", "100 * root(n, 2)", "needs no fewer processors"},
        {"2^63", "n", "needs no fewer processors"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        write_fork("a.pram", pairs[i][0]);
        write_fork("b.pram", pairs[i][1]);
        EXPECT_TEXT(output_of(shell("pram-vm sweep a.pram --over n=1 --against b.pram --op f")),
                    pairs[i][2]);
    }
}
END_TEST

START_TEST(the_other_program_may_lack_a_param_or_the_scenario) {
    write_file("p.pram", PROGRAM);
    write_fork("b.pram", "n * n");
    const char *table = output_of(shell(SWEEP " --against b.pram -D d=5"));
    EXPECT_TEXT(table, "p.pram: d = 5");
    EXPECT_TEXT(table, "f: p.pram needs fewer processors than b.pram from n = 2 ");
    /* (2·log n + 3)·n against 2·n². */
    EXPECT_TEXT(table, "f: p.pram needs less work than b.pram from n = 4 ");
}
END_TEST

START_TEST(the_page_says_which_program_wins_where) {
    const char *program = "param n = 1\nop f()\n  par i < %s\n    var x = i\n  end\nend\n"
                          "scenario sweep\n  f()\nend\n";
    write_file("a.pram", format_text(program, "4 * n"));
    write_file("b.pram", format_text(program, "n * n"));
    output_of(shell("pram-vm sweep a.pram --over n=2..16 --against b.pram --trials 2 --html h"));
    const char *page = read_text("h");
    EXPECT_TEXT(page, "<td>time<td>a tie at n = 2 to 16\n");
    EXPECT_TEXT(page, "<td>work<td>b.pram at n = 2; a tie at n = 4; a.pram at n = 8 to 16\n");
    EXPECT_TEXT(page, "f: work</text>");
    EXPECT_TEXT(page, "mean</text>");
}
END_TEST

START_TEST(the_page_is_offline_and_keeps_text_as_text) {
    write_file("=<i>\"&.pram", PROGRAM);
    write_file("p.pram", PROGRAM);
    output_of(shell("pram-vm sweep =* --over n=4..64 --against p.pram --html h --csv c --svg s"));
    const char *page = read_text("h");
    EXPECT_TEXT(page, "<h1>=&#60;i&#62;&#34;&#38;.pram against p.pram, over n</h1>");
    EXPECT_TEXT(page, "f: processors, continued");
    EXPECT_TEXT(page, "<title>15 at 64</title>");
    ck_assert(!contains(page, "<i>") && !contains(page, "<script") && !contains(page, "src=") &&
              !contains(page, "href=\"h") && !contains(page, "nan") && !contains(page, "inf"));
    EXPECT_TEXT(read_text("c"), "\n\"'=<i>\"\"&.pram\",4,f,");
    EXPECT_TEXT(read_text("s/f.svg"), "f: time</text>");
    EXPECT_TEXT(read_text("s/shared-words.svg"), "<title>64 at 64</title>");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, rows_hold_the_figures_of_single_runs);
    tcase_add_test(tests, trials_show_the_spread_of_single_seeds);
    tcase_add_test(tests, over_takes_ranges_lists_and_any_param);
    tcase_add_test(tests, bad_requests_are_refused);
    tcase_add_test(tests, shards_merge_into_the_whole);
    if (system("command -v parallel > /dev/null") == 0)
        tcase_add_test(tests, gnu_parallel_spreads_a_sweep);
    else
        puts("GNU parallel is not installed, so its test is left out.");
    tcase_add_test(tests, results_of_another_sweep_are_refused);
    tcase_add_test(tests, damaged_results_are_refused);
    tcase_add_loop_test(tests, an_interrupted_sweep_resumes, 0, 2);
    tcase_add_test(tests, a_failed_run_costs_only_its_row);
    tcase_add_test(tests, the_crossover_is_the_last_one_and_exact);
    tcase_add_test(tests, the_other_program_may_lack_a_param_or_the_scenario);
    tcase_add_test(tests, the_page_says_which_program_wins_where);
    tcase_add_test(tests, the_page_is_offline_and_keeps_text_as_text);
}
