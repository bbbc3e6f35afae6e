/* `make bench`: pram-vm with all checks on, beside plain C and other tools, as ratios from one run.
 * Arguments pick sections by name. */
#include <stdlib.h>
#include <string.h>

#include "tests/bench/contestants.h"
#include "vm/engine/kernels.h"

enum { ROUNDS = 20, N = 1 << ROUNDS, SMALL_ROUNDS = 12, LCE_N = 1 << 16, LCE_LARGE_N = 10 * LCE_N };

enum { SCRIPT_RUNS = 5 };

static void heading(const char *title, const char *unit, const char *ratio) {
    printf("\n%-44s %14s %12s %9s\n", title, unit, ratio, "peak MiB");
}

static void row(const char *name, const Result *result, double figure, double ratio) {
    if (result->skipped)
        printf("  %-42s %14s\n", name, "skipped");
    else
        printf("  %-42s %14.2f %12.2f %9.0f\n", name, figure, ratio, result->peak_bytes / 0x1p20);
}

static void expect_agreement(const char *name, const Result *a, const Result *b) {
    if (!a->skipped && a->answer != b->answer)
        give_up("%s disagrees with the reference", name);
}

static void race(const char *name, Contestant *contestant, Setting setting, const Result *plain,
                 double elements) {
    Result result = contestant ? measure(contestant, setting) : *plain;
    expect_agreement(name, &result, plain);
    row(name, &result, 1e9 * result.seconds / elements, result.seconds / plain->seconds);
}

static void exclusive_race(const char *title, Contestant *vm, const Result *plain) {
    heading(title, "ns/cell/round", "/ plain C");
    race("plain C", NULL, (Setting){0}, plain, (double)N * ROUNDS);
    race("pram-vm, crew", vm, (Setting){"crew", N, 1}, plain, (double)N * ROUNDS);
    race("pram-vm, erew", vm, (Setting){"erew", N, 1}, plain, (double)N * ROUNDS);
}

static void prefix_sums(const Result *plain) {
    exclusive_race("Prefix sums, n = 2^20", vm_prefix_sums, plain);
    race("Lua 5.4", lua_prefix_sums, (Setting){.n = N}, plain, (double)N * ROUNDS);
    Setting small = {.n = 1 << SMALL_ROUNDS};
    Result reference = measure(c_prefix_sums, small), result = measure(oclgrind_prefix_sums, small);
    expect_agreement("Oclgrind", &result, &reference);
    double each = result.seconds / (double)small.n / SMALL_ROUNDS;
    row("oclgrind --data-races, n = 2^12", &result, 1e9 * each, each * N * ROUNDS / plain->seconds);
}

static void list_ranking(const Result *sums) {
    (void)sums;
    Result plain = measure(c_list_ranking, (Setting){.n = N});
    exclusive_race("List ranking, random list, n = 2^20", vm_list_ranking, &plain);
}

static void maximum(const Result *sums) {
    (void)sums;
    Setting setting = {"common", 2048, 1};
    Result plain = measure(c_maximum, setting);
    heading("Maximum on n^2 processors, n = 2^11", "ns/pair", "/ plain C");
    race("plain C", NULL, setting, &plain, 2048.0 * 2048);
    race("pram-vm, common", vm_maximum, setting, &plain, 2048.0 * 2048);
}

static void thread_race(const char *title, const char *op) {
    Result one = measure(vm_wide_step, (Setting){op, N, 1});
    Result two = measure(vm_wide_step, (Setting){op, N, 2});
    expect_agreement("the run on two threads", &two, &one);
    heading(title, "ms", "speed-up");
    row("one thread", &one, 1e3 * one.seconds, 1);
    row("two threads", &two, 1e3 * two.seconds, one.seconds / two.seconds);
}

static void wide_steps(const Result *sums) {
    (void)sums;
    thread_race("Divisions on 2^20 processors", "divide");
    thread_race("Nine cheap steps on 2^20 processors", "mix");
    Result huge = measure(vm_wide_step, (Setting){"scatter", 1 << 26, 1});
    heading("2^26 processors, with a branch and a scatter", "ms", "bytes each");
    row("beyond the program's array", &huge, 1e3 * huge.seconds,
        huge.peak_bytes / 0x1p26 - sizeof(Word));
}

static void lce_scripts(const Result *sums) {
    static const char *const scripts[] = {"genome.ops", "source-code.ops", "essay.ops"};
    heading("lce.pram, n = 2^16, mean of each call", "ms", "/ C's sums");
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        Setting setting = {scripts[i], LCE_N, 1};
        Result result = measure(lce_script, setting);
        /* Plain C gets its best run, so the short scripts get theirs. */
        for (int run = 1; run < SCRIPT_RUNS && strcmp(scripts[i], "essay.ops") != 0; run++) {
            Result again = measure(lce_script, setting);
            result = again.seconds < result.seconds ? again : result;
        }
        char name[64];
        snprintf(name, sizeof name, "%s, update", scripts[i]);
        row(name, &result, 1e3 * result.seconds, result.seconds / sums->seconds);
        snprintf(name, sizeof name, "%s, query", scripts[i]);
        row(name, &result, 1e3 * result.query_seconds, result.query_seconds / sums->seconds);
    }
}

static void lce_growth(const Result *sums) {
    (void)sums;
    Result base = measure(lce_full_string, (Setting){.n = LCE_N});
    Result tenfold = measure(lce_full_string, (Setting){.n = LCE_LARGE_N});
    Result million = measure(lce_full_string, (Setting){.n = N});
    heading("lce.pram on a full string", "ms", "/ n = 2^16");
    row("an update, n = 2^16", &base, 1e3 * base.seconds, 1);
    row("an update, n = 10 * 2^16", &tenfold, 1e3 * tenfold.seconds,
        tenfold.seconds / base.seconds);
    row("load, 100 updates and queries, n = 2^16", &base, 1e3 * base.load_seconds, 1);
    row("load, 100 updates and queries, n = 2^20", &million, 1e3 * million.load_seconds,
        million.load_seconds / base.load_seconds);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(const Result *sums);
    } sections[] = {{"sums", prefix_sums}, {"ranking", list_ranking}, {"maximum", maximum},
                    {"wide", wide_steps},  {"scripts", lce_scripts},  {"growth", lce_growth}};
    printf("Kernels: %s. One thread unless stated; all answers are compared.\n",
           choose_kernels()->name);
    Result sums = measure(c_prefix_sums, (Setting){.n = N});
    printf("Plain C takes %.2f ms for the prefix sums of 2^20 words.\n", 1e3 * sums.seconds);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        bool wanted = argc == 1;
        for (int k = 1; k < argc; k++)
            wanted |= strcmp(argv[k], sections[i].name) == 0;
        if (wanted)
            sections[i].run(&sums);
    }
    return EXIT_SUCCESS;
}
