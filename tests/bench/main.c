/* `make bench`: pram-vm with all checks on, beside plain C and other tools, as ratios from one run.
 * Arguments pick sections by name. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/bench/contestants.h"
#include "vm/engine/kernels.h"

enum { ROUNDS = 20, N = 1 << ROUNDS, SMALL_ROUNDS = 12, LCE_N = 1 << 16, LCE_LARGE_N = 10 * LCE_N };

enum { SCRIPT_RUNS = 5, DEFAULT_RUNS = 3, LOOP_ROUNDS = 10000000 };

static void heading(const char *title, const char *unit, const char *ratio) {
    printf("\n%-48s %14s %12s %9s\n", title, unit, ratio, "peak MiB");
}

static void row(const char *name, const Result *result, double figure, double ratio) {
    if (result->skipped)
        printf("  %-46s %14s\n", name, "skipped");
    else
        printf("  %-46s %14.2f %12.2f %9.0f\n", name, figure, ratio, result->peak_bytes / 0x1p20);
}

static void expect_agreement(const char *name, const Result *a, const Result *b) {
    if (!a->skipped && a->answer != b->answer)
        give_up("%s disagrees with the reference", name);
}

typedef struct {
    const char *name;
    Contestant *contestant;
    Setting setting;
    Result best;
} Entrant;

/* The entrants take turns, so that a slow spell of the host falls on all of them. Each keeps its
 * best times. */
static void take_turns(Entrant *entrants, size_t count) {
    const char *runs = getenv("RUNS");
    long wanted = runs ? strtol(runs, NULL, 10) : 0;
    for (long run = 0; run < (wanted > 0 ? wanted : DEFAULT_RUNS); run++) {
        for (Entrant *entrant = entrants; entrant < entrants + count; entrant++) {
            Result result = measure(entrant->contestant, entrant->setting), *best = &entrant->best;
            *best = run ? *best : result;
            best->seconds = fmin(best->seconds, result.seconds);
            best->wall_seconds = fmin(best->wall_seconds, result.wall_seconds);
            best->process_seconds = fmin(best->process_seconds, result.process_seconds);
            expect_agreement(entrant->name, &result, &entrants->best);
        }
    }
}

static void whole_processes(const Entrant *entrants, size_t count) {
    heading("  whole processes that load, run once and end", "ms", "/ plain C");
    for (const Entrant *entrant = entrants; entrant < entrants + count; entrant++)
        row(entrant->name, &entrant->best, 1e3 * entrant->best.process_seconds,
            entrant->best.process_seconds / entrants->best.process_seconds);
}

/* The first entrant is plain C. */
static void race(const char *title, const char *unit, double elements, const Entrant *entrants,
                 size_t count) {
    heading(title, unit, "/ plain C");
    for (const Entrant *entrant = entrants; entrant < entrants + count; entrant++)
        row(entrant->name, &entrant->best, 1e9 * entrant->best.seconds / elements,
            entrant->best.seconds / entrants->best.seconds);
}

static void exclusive_race(const char *title, Contestant *plain, Contestant *vm) {
    Entrant entrants[] = {{"plain C", plain, {.n = N}, .best.skipped = true},
                          {"pram-vm, crew", vm, {"crew", N, 1, false}, .best.skipped = true},
                          {"pram-vm, erew", vm, {"erew", N, 1, false}, .best.skipped = true}};
    take_turns(entrants, COUNT_OF(entrants));
    race(title, "ns/cell/round", (double)N * ROUNDS, entrants, COUNT_OF(entrants));
    for (size_t i = 0; i < COUNT_OF(entrants); i++)
        entrants[i].setting.once = true;
    take_turns(entrants, COUNT_OF(entrants));
    whole_processes(entrants, COUNT_OF(entrants));
}

static void prefix_sums(const Result *sums) {
    (void)sums;
    exclusive_race("Prefix sums, n = 2^20", c_prefix_sums, vm_prefix_sums);
}

static void other_tools(const Result *plain) {
    heading("Prefix sums in other tools", "ns/cell/round", "/ plain C");
    Result lua = measure(lua_prefix_sums, (Setting){.n = N});
    expect_agreement("Lua", &lua, plain);
    row("Lua 5.4, n = 2^20", &lua, 1e9 * lua.seconds / N / ROUNDS, lua.seconds / plain->seconds);
    Setting small = {.n = 1 << SMALL_ROUNDS};
    Result reference = measure(c_prefix_sums, small), result = measure(oclgrind_prefix_sums, small);
    expect_agreement("Oclgrind", &result, &reference);
    double each = result.seconds / (double)small.n / SMALL_ROUNDS;
    row("oclgrind --data-races, n = 2^12", &result, 1e9 * each, each * N * ROUNDS / plain->seconds);
}

static void list_ranking(const Result *sums) {
    (void)sums;
    exclusive_race("List ranking, random list, n = 2^20", c_list_ranking, vm_list_ranking);
}

static void tiled_race(const char *title, Contestant *plain, Contestant *vm, Word n,
                       double processors) {
    Entrant entrants[] = {
        {"plain C", plain, {.n = n}, .best.skipped = true},
        {"pram-vm, within 256 MiB", vm, {.n = n, .threads = 1}, .best.skipped = true},
        {"pram-vm, within 256 MiB", vm, {.n = n, .threads = 2}, .best.skipped = true}};
    take_turns(entrants, COUNT_OF(entrants));
    race(title, "ns/processor", processors, entrants, 2);
    whole_processes(entrants, 2);
    const Result *one = &entrants[1].best, *two = &entrants[2].best;
    heading("  by the time of day", "ms", "speed-up");
    row("two threads", two, 1e3 * two->wall_seconds, one->wall_seconds / two->wall_seconds);
}

static void maximum(const Result *sums) {
    (void)sums;
    tiled_race("Maximum, n = 2^15", c_maximum, vm_maximum, 1 << 15, 0x1p30);
}

static void rank_sort(const Result *sums) {
    (void)sums;
    tiled_race("Rank sort, n = 2^15", c_rank_sort, vm_rank_sort, 1 << 15, 0x1p30);
}

static void matrix_product(const Result *sums) {
    (void)sums;
    tiled_race("Matrix product, n = 512", c_matrix_product, vm_matrix_product, 512, 0x1p27);
}

static void closure(const Result *sums) {
    (void)sums;
    tiled_race("Transitive closure, n = 512, nine rounds", c_closure, vm_closure, 512, 9 * 0x1p27);
}

static void huge_maximum(const Result *sums) {
    (void)sums;
    Setting setting = {.n = 1 << 17, .threads = 2};
    Result result = measure(vm_maximum, setting);
    Word *values = numbers(setting.n), best = 0;
    for (Word i = 0; i < setting.n; i++)
        best = values[i] > best ? values[i] : best;
    free(values);
    expect_agreement("pram-vm", &result, &(Result){.answer = checksum(&best, 1)});
    heading("Maximum, n = 2^17: 2^34 processors", "ms", "ns/processor");
    row("two threads, within 256 MiB", &result, 1e3 * result.wall_seconds,
        1e9 * result.wall_seconds / 0x1p34);
}

/* The first entrant is the other build. Without one, the second takes its place. */
static void build_race(const char *title, const char *unit, double scale, Entrant *entrants,
                       size_t count) {
    const char *other = entrants->setting.name;
    Entrant *first = other && *other ? entrants : entrants + 1, *end = entrants + count;
    take_turns(first, (size_t)(end - first));
    heading(title, unit, "speed-up");
    for (const Entrant *entrant = entrants; entrant < end; entrant++)
        row(entrant->name, &entrant->best, scale * entrant->best.seconds,
            first->best.seconds / entrant->best.seconds);
}

static void builds(const Result *sums) {
    (void)sums;
    const char *other = getenv("OTHER"), *own = BUILD_TREE "/pram-vm";
    Entrant loops[] = {
        {"OTHER", build_loop, {other, LOOP_ROUNDS, 1, true}, .best.skipped = true},
        {"this build", build_loop, {own, LOOP_ROUNDS, 1, true}, .best.skipped = true}};
    build_race("A loop on one processor", "ns/round", 1e9 / LOOP_ROUNDS, loops, COUNT_OF(loops));
    Setting ours = {own, LCE_N, 1, true};
    Entrant updates[] = {
        {"OTHER", build_lce_update, {other, LCE_N, 1, true}, .best.skipped = true},
        {"this build", build_lce_update, ours, .best.skipped = true},
        {"this build, on its own lean.pram", build_lean_update, ours, .best.skipped = true}};
    build_race("An LCE update, 2^14 symbols, n = 2^16", "ms", 1e3, updates, COUNT_OF(updates));
}

static void thread_race(const char *title, const char *op) {
    Result one = measure(vm_wide_step, (Setting){op, N, 1, false});
    Result two = measure(vm_wide_step, (Setting){op, N, 2, false});
    expect_agreement("the run on two threads", &two, &one);
    heading(title, "ms", "speed-up");
    row("one thread", &one, 1e3 * one.seconds, 1);
    row("two threads", &two, 1e3 * two.seconds, one.seconds / two.seconds);
}

static void wide_steps(const Result *sums) {
    (void)sums;
    thread_race("Divisions on 2^20 processors", "divide");
    thread_race("Nine cheap steps on 2^20 processors", "mix");
    Result huge = measure(vm_wide_step, (Setting){"scatter", 1 << 26, 1, true});
    heading("2^26 processors, with a branch and a scatter", "ms", "bytes each");
    row("beyond the program's array", &huge, 1e3 * huge.seconds,
        huge.peak_bytes / 0x1p26 - sizeof(Word));
}

static void lce_scripts(const Result *sums) {
    static const char *const scripts[] = {"genome.ops", "source-code.ops", "essay.ops"};
    heading("lce.pram, n = 2^16, mean of each call", "ms", "/ C's sums");
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        Setting setting = {scripts[i], LCE_N, 1, false};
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

static void lean_race(const char *title, Contestant *paper, Contestant *lean, Setting setting) {
    Entrant entrants[] = {{"lce.pram", paper, setting, .best.skipped = true},
                          {"lean.pram", lean, setting, .best.skipped = true}};
    take_turns(entrants, COUNT_OF(entrants));
    heading(title, "updates/s", "/ lce.pram");
    for (size_t i = 0; i < COUNT_OF(entrants); i++)
        row(entrants[i].name, &entrants[i].best, 1 / entrants[i].best.seconds,
            entrants->best.seconds / entrants[i].best.seconds);
}

static void lean_lce(const Result *sums) {
    (void)sums;
    lean_race("Updates of genome.ops, n = 2^16", lce_script, lean_script,
              (Setting){.name = "genome.ops", .n = LCE_N});
    lean_race("Updates of a full string, n = 2^16", lce_full_string, lean_full_string,
              (Setting){.n = LCE_N});
}

static void huge_lce(const Result *sums) {
    (void)sums;
    Result huge = measure(lean_full_string, (Setting){.n = 1 << 24});
    heading("lean.pram on a full string, n = 2^24", "load, s", "update, ms");
    row("random DNA, twice", &huge, huge.load_seconds, 1e3 * huge.seconds);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(const Result *sums);
    } sections[] = {{"sums", prefix_sums}, {"tools", other_tools},     {"ranking", list_ranking},
                    {"maximum", maximum},  {"sort", rank_sort},        {"product", matrix_product},
                    {"closure", closure},  {"billions", huge_maximum}, {"wide", wide_steps},
                    {"builds", builds},    {"scripts", lce_scripts},   {"growth", lce_growth},
                    {"lean", lean_lce},    {"huge", huge_lce}};
    for (int k = 1; k < argc; k++) {
        size_t i = 0;
        while (i < COUNT_OF(sections) && strcmp(argv[k], sections[i].name) != 0)
            i++;
        if (i == COUNT_OF(sections))
            give_up("there is no section '%s'; docs/performance.md lists them", argv[k]);
    }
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
