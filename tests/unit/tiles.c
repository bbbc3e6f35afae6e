/* Forks that run in tiles: cases that generated programs seldom meet, limits, and forks too wide to
 * run any other way. differential.c has the generated programs. */
#include <stdlib.h>
#include <string.h>

#include "compiler/compile.h"
#include "tests/oracle/compare.h"
#include "tests/support/shell.h"
#include "vm/engine/machine.h"

#define PROGRAM "shared a[64], b[64], s\ninit\npar i < 64\na[i] = i * i %% 7\nend\nend\n"

static Program *program_of(const char *body) {
    const char *text =
        format_text(PROGRAM "op f()\nvar x\n%s\nreturn x\nend\nscenario once\nf()\nend\n", body);
    Program *program = compile(&(CompileOptions){.path = "tiles.pram", .text = text});
    EXPECT(!program->error_count, "%s\n%s", program->errors[0].message, text);
    return program;
}

static const struct {
    bool tiled;
    const char *body;
} cases[] = {
    /* Only the first and the last processor meet. */
    {true, "par i < 33\nb[i % 32] = i\nend"},
    {true, "par i < 33\nb[i] = a[i % 32]\nend"},
    {true, "par i < 33\nif i % 32 == 0\nx = i\nend\nend"},
    {true, "var y = a[3]\npar i < 33\nif i % 32 == 0\nb[i] = y\nend\nend"},
    /* A later tile fails in an earlier step, or in an earlier stage of the same step. */
    {true, "par i < 20\nb[i] = i\nassert i != 19\nb[i] = 1 / i\nend"},
    {true, "par i < 20\nb[i / 2 + 64 * (i == 19)] = i\nend"},
    {true, "par i < 20\nvar j = i / 2 + 64 * (i == 19)\nread x, a[j]\nend"},
    /* A later tile passes the test at which an earlier one fails, and fails in the loop. */
    {true, "par i < 20\nrepeat k < 3 - (i > 0) upto 2\nb[i] = 1 / (i - 7)\nend\nend"},
    /* The first tile goes on long after the run has ended. */
    {true, "par i < 20\nassert i != 1\nrepeat k < 5000\nend\nend"},
    /* One cell is written in different steps, by tiles in the other order. */
    {true, "par i < 20\nrepeat k < 20\nif k == 19 - i\ns = i\nend\nend\nend"},
    {true, "par i < 20\nif i == 19\ns = 1\nelse if i == 0\ns = 2\nend\nend"},
    /* Who wins decides how many steps there are before the next contest. */
    {true, "par i < 9\nvar w\nrepeat k < 3\npar j < 4\nw = j\nend\nrepeat r < w * (i == 8)\nend\n"
           "end\nb[i] = w\ns = w\nend"},
    /* Costs that no single tile sees. */
    {true, "par i < 9\nif i < 4\nlocal u[5]\npar j < i\npar k < 4 - i\nu[j] = 1\nend\nend\n"
           "else\nlocal v[3]\nend\nend"},
    /* A variable that some tiles have read for the last time is then written. */
    {true, "par p < 3\nvar y = p\ninline part\nvar z = p\nif p == 0\nleave\nend\npar i < 4\n"
           "if i == 0\ns = z\nend\nif i % 3 == 0\nz = i\nend\nend\nend\nb[p] = s\nend"},
    /* A tile would see another's write, or miss it. */
    {false, "par i < 20\nb[i] = i\nx = b[19 - i] * 0 + b[0]\nend"},
    {false, "par i < 20\nrepeat k < 2\nb[i] = b[19 - i] + i\nend\nend"},
    {false, "par i < 20\nif i == 19\nx = 1\nelse\nb[i] = x\nend\nend"},
};

START_TEST(tiles_agree_with_the_plain_engine) {
    Program *program = program_of(cases[_i].body);
    for (size_t i = 0; i < (size_t)4 * MODEL_COUNT; i++) {
        uint64_t forks = 0;
        Trial trial = {.model = (Model)(i / 4), .seed = i, .schedule = 3, .classify = i % 2};
        trial.tile = 1 + i % 4;
        trial.threads = 1 + (int)i % 3;
        trial.tiled_forks = &forks;
        char *expected = run_plainly(program, &trial), *got = run_fast(program, &trial);
        EXPECT(strcmp(got, expected) == 0, "%s\n%s", cases[_i].body,
               first_difference(got, expected));
        /* `init` has one. */
        EXPECT((forks > 1) == cases[_i].tiled, "%s\nunder %s", cases[_i].body,
               model_names[trial.model]);
        free(expected);
        free(got);
    }
    program_free(program);
}
END_TEST

START_TEST(a_limit_stops_tiles_in_the_same_step) {
    Program *program = program_of("par i < 20\nrepeat k < i % 5\nb[i] = k + 1\nend\nlocal u[3]\n"
                                  "a[i] = 9\nassert i < 19\nend");
    size_t stops = 0;
    for (uint64_t limit = 1; limit < 600; limit += _i ? 3 : 1 + limit / 30 * 99) {
        Trial trial = {.model = MODEL_CREW, .threads = 1 + (int)(limit % 2)};
        *(_i ? &trial.max_operations : &trial.max_steps) = limit;
        char *expected = run_fast(program, &trial);
        trial.tile = 3;
        char *got = run_fast(program, &trial);
        EXPECT(strcmp(got, expected) == 0, "%s", first_difference(got, expected));
        stops += strstr(got, _i ? "by operations" : "by steps") != NULL;
        free(expected);
        free(got);
    }
    ck_assert_uint_gt(stops, 15);
    program_free(program);
}
END_TEST

/* The second thread's first tile never ends, and would take many minutes to fill its ledger. */
#define BUSY "par j < 2^20\nvar y = j * j % 7\nend\n"
#define ENDLESS "while i == 2\n" BUSY "end\n"

START_TEST(a_limit_stops_a_tile_that_never_ends) {
    Program *program = program_of("par i < 4\n" ENDLESS "end");
    for (uint64_t i = 0; i < 10; i++) {
        Trial trial = {.model = MODEL_CREW, .threads = 1 + (int)(i % 2)};
        *(_i ? &trial.max_operations : &trial.max_steps) = _i ? 300 + (i << 19) : 10 + i;
        char *expected = run_fast(program, &trial);
        trial.tile = 1;
        char *got = run_fast(program, &trial);
        EXPECT_TEXT(got, _i ? "by operations" : "by steps");
        EXPECT(strcmp(got, expected) == 0, "%s", first_difference(got, expected));
        free(expected);
        free(got);
    }
    program_free(program);
}
END_TEST

typedef struct {
    sig_atomic_t interrupt;
    int ticks_left;
} Alarm;

static void count_down(void *context, Machine *machine) {
    (void)machine;
    Alarm *alarm = context;
    alarm->interrupt = --alarm->ticks_left <= 0;
}

START_TEST(an_interrupt_stops_a_tile_on_another_thread) {
    /* The first thread's tiles last until the second has woken, and are then done. */
    Program *program = program_of("par i < 4\n" BUSY ENDLESS "end");
    Alarm alarm = {0, 30};
    Machine *machine = machine_new(
        program, &(MachineOptions){
                     .model = MODEL_CREW, .threads = 2, .tile = 1, .interrupt = &alarm.interrupt});
    ck_assert(machine_start(machine));
    machine_observe(machine, (Observer){&alarm, .tick = count_down});
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->kind == ROUTINE_SCENARIO)
            ck_assert(!machine_run_scenario(machine, program->routines[i]));
    ck_assert_int_eq(machine_failure(machine)->kind, FAILURE_INTERRUPTED);
    machine_free(machine);
    program_free(program);
}
END_TEST

/* Without tiles, each of these needs more than 400 MiB. */
#define WIDE_RUN "pram-vm run p.pram -e f --max-memory 64M --threads 2"
#define ALL_PAIRS "const n = 4200\nshared c[n]\nop f()\npar i < n, j < n\n"

START_TEST(a_wide_fork_runs_in_little_memory) {
    write_file("p.pram", "model sum\n" ALL_PAIRS "c[i] = j\nend\nreturn c[n - 1]\nend\n");
    Outcome outcome = shell(WIDE_RUN " --json");
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out, "\"result\":8817900,");
    EXPECT_TEXT(outcome.out, "\"active\":17640000,");
}
END_TEST

START_TEST(a_conflict_between_far_tiles_is_reported_in_little_memory) {
    write_file("p.pram", ALL_PAIRS "if j == 7 and i % 4000 == 9\nc[3] = i\nend\nend\nend\n");
    Outcome outcome = shell(WIDE_RUN);
    EXPECT_STATUS(outcome, 3);
    EXPECT_TEXT(outcome.err, "processor i=9, j=7 writes 9\n  processor i=4009, j=7 writes 4009\n");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, tiles_agree_with_the_plain_engine, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, a_limit_stops_tiles_in_the_same_step, 0, 2);
    tcase_add_loop_test(tests, a_limit_stops_a_tile_that_never_ends, 0, 2);
    tcase_add_test(tests, an_interrupt_stops_a_tile_on_another_thread);
    tcase_add_test(tests, a_wide_fork_runs_in_little_memory);
    tcase_add_test(tests, a_conflict_between_far_tiles_is_reported_in_little_memory);
}
