/* Generated programs must run alike on the engine, on the plain engine and after disassembly, under
 * every model. PRAM_SEEDS=k runs k times as many, and PRAM_FIRST_SEED=s runs other ones. A program
 * that fails is left in the build folder. */
#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/compile.h"
#include "tests/oracle/compare.h"
#include "tests/oracle/generator.h"
#include "tests/support/shell.h"
#include "vm/engine/column.h"

static uint64_t setting(const char *name, uint64_t otherwise) {
    const char *text = getenv(name);
    return text && *text ? strtoull(text, NULL, 0) : otherwise;
}

static void give_up(const char *text, uint64_t seed, const char *message) {
    const char *path = format_text("%s/differential-%" PRIu64 ".pram", BUILD_TREE, seed);
    write_file(path, text);
    ck_abort_msg("%s: %.1500s", path, message);
}

typedef struct {
    uint64_t first_seed, count;
    Word least_lanes, most_lanes;
    uint64_t models; /* how many to try for each seed; they take turns */
    Word tile;       /* if it is not 0, tiles of at most so many lanes are forced */
} Series;

static uint64_t tiled_forks;

static void try_seed(uint64_t seed, const Series *series, FILE *seen) {
    uint64_t models = series->models;
    Word lanes = series->least_lanes + draw(series->most_lanes - series->least_lanes + 1);
    char *text =
        (series->tile && seed % 8 ? generate_program_for_tiles : generate_program)(seed, lanes);
    Program *program = compile(&(CompileOptions){.path = "generated.pram", .text = text});
    if (program->error_count)
        give_up(
            text, seed,
            format_text("line %d: %s", program->errors[0].place.line, program->errors[0].message));
    Program *twin = series->tile ? NULL : reassemble(program);
    for (uint64_t i = 0; i < models; i++) {
        Trial trial = {.model = (Model)((seed * models + i) % MODEL_COUNT), .seed = seed};
        trial.schedule = draw(4) ? 0 : 1 + (uint64_t)draw(lanes);
        trial.classify = draw(3) == 0;
        trial.threads = 2 + (int)draw(2);
        if (series->tile) {
            trial.threads = 1 + (int)draw(3);
            trial.tile = 1 + (size_t)draw(series->tile);
            trial.tiled_forks = &tiled_forks;
        }
        char *problem = find_disagreement(program, twin, trial, seen);
        if (problem)
            give_up(text, seed,
                    format_text("-p %" PRIu64 "%s, tiles of %zu, %s", trial.schedule,
                                trial.classify ? " --weakest" : "", trial.tile, problem));
    }
    program_free(twin);
    program_free(program);
    free(text);
}

/* Returns all the transcripts, on the heap. */
static char *try_seeds(Series series) {
    char *transcripts;
    size_t length;
    FILE *seen = open_text(&transcripts, &length);
    uint64_t first = series.first_seed + setting("PRAM_FIRST_SEED", 0);
    for (uint64_t seed = first; seed < first + series.count * setting("PRAM_SEEDS", 1); seed++) {
        seed_random(seed);
        try_seed(seed, &series, seen);
    }
    fclose(seen);
    return transcripts;
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

/* The programs must get somewhere, and must end in every way. */
static void expect_all_endings(const char *seen) {
    static const char *const endings[] = {
        "by read",       "by write",        "by bounds",         "by arithmetic",
        "by cap",        "by assert",       "by require",        "weakest: erew",
        "weakest: crew", "weakest: common", "weakest: arbitrary"};
    ck_assert_uint_gt(occurrences(seen, "\nf"), 2 * occurrences(seen, "stopped"));
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        EXPECT_TEXT(seen, endings[i]);
}

START_TEST(narrow_programs) {
    char *seen = try_seeds((Series){0, 160, 1, 24, MODEL_COUNT, 0});
    expect_all_endings(seen);
    free(seen);
}
END_TEST

START_TEST(narrow_programs_in_tiny_tiles) {
    enum { PROGRAMS = 120, KERNEL_SETS = 3 };
    char *seen = try_seeds((Series){3000000, PROGRAMS, 2, 24, MODEL_COUNT, 7});
    expect_all_endings(seen);
    /* `init` accounts for one in each run. */
    ck_assert_uint_gt(tiled_forks, (uint64_t)4 * PROGRAMS * MODEL_COUNT * KERNEL_SETS);
    free(seen);
}
END_TEST

START_TEST(wide_programs_in_tiles) {
    char *seen = try_seeds((Series){4000000, 16, 1024, 2600, 1, 2000});
    EXPECT_TEXT(seen, "\nf2: ");
    free(seen);
}
END_TEST

/* From 1024 lanes on, the engine borrows columns from memory and keeps comparisons symbolic. */
START_TEST(wide_programs) {
    char *seen = try_seeds((Series){1000000, 64, 1024, 2600, 1, 0});
    EXPECT_TEXT(seen, "\nf2: ");
    free(seen);
}
END_TEST

/* A fork is too wide for halves, and its branches are not. */
START_TEST(programs_at_the_widest_halves) {
    char *seen = try_seeds((Series){6000000, 4, FUSED_LANES - 2, FUSED_LANES + 4000, 1, 0});
    EXPECT_TEXT(seen, "\nf");
    free(seen);
}
END_TEST

START_TEST(programs_wide_enough_for_threads) {
    char *seen = try_seeds((Series){2000000, 2, SHARED_LANES, SHARED_LANES + 9000, 1, 0});
    EXPECT_TEXT(seen, "\nf");
    free(seen);
}
END_TEST

static const char *replaced(const char *text, const char *old, const char *new) {
    const char *result = "";
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        result = format_text("%s%.*s%s", result, (int)(at - text), text, new);
    return format_text("%s%s", result, text);
}

/* The same program with a proc for each level of `r`, all of which are inlined. */
static const char *unrolled(const char *text) {
    enum { LEVELS = 4 };
    const char *proc = strstr(text, "proc r("), *body = strchr(proc, '\n');
    const char *rest = strstr(body, "\nend\n"),
               *result = format_text("%.*s", (int)(proc - text), text);
    const char *signature = format_text("%.*s", (int)(body - proc) - 6, proc + 6);
    body = format_text("%.*s", (int)(rest - body), body);
    for (int level = 0; level < LEVELS; level++)
        result = format_text("%sproc r%d%s%s\nend\n", result, level, signature,
                             replaced(body, " r(", format_text(" r%d(", level + 1)));
    return format_text("%sproc r%d%s\nreturn 0%s", result, LEVELS, signature,
                       replaced(rest, " r(", " r0("));
}

/* A transcript under `priority`, without the costs and the details of failures. */
static const char *answers_of(const char *text, uint64_t seed) {
    Program *program = compile(&(CompileOptions){.path = "generated.pram", .text = text});
    if (program->error_count)
        give_up(text, seed, program->errors[0].message);
    char *transcript = run_fast(program, &(Trial){.model = MODEL_PRIORITY}), *rest = transcript;
    const char *answers = "";
    for (const char *line; (line = strsep(&rest, "\n"));)
        answers = format_text("%s%s\n", answers,
                              strstr(line, "result")    ? strstr(line, "result")
                              : strstr(line, "stopped") ? "stopped"
                                                        : line);
    free(transcript);
    program_free(program);
    return answers;
}

/* Both engines run what the compiler made of a recursion, so this is what checks the compiler.
 * Draws depend on the number of the step, so they are taken out. */
START_TEST(recursion_answers_as_its_unrolling_does) {
    size_t compared = 0;
    for (uint64_t seed = 0; seed < 80 * setting("PRAM_SEEDS", 1); seed++) {
        char *generated = generate_program(5000000 + seed, 1 + (Word)seed % 7);
        const char *text = replaced(generated, "random(", "abs(");
        free(generated);
        if (!strstr(text, "proc r("))
            continue;
        char *problem = first_difference(answers_of(text, seed), answers_of(unrolled(text), seed));
        if (problem)
            give_up(text, seed, problem);
        compared++;
    }
    ck_assert_uint_gt(compared, 25);
}
END_TEST

static glob_t library;

START_TEST(examples_of_the_library) {
    const char *path = library.gl_pathv[_i];
    const char *folder = source_path("pram-programs");
    Program *program =
        compile(&(CompileOptions){.path = path, .folders = &folder, .folder_count = 1});
    EXPECT(!program->error_count, "%s does not compile", path);
    Program *twin = reassemble(program);
    Trial trial = {.model = program->model, .classify = true, .first_only = true};
    char *problem = find_disagreement(program, twin, trial, NULL);
    EXPECT(!problem, "%s: %.1500s", path, problem);
    char *whole = run_fast(program, &trial);
    trial.tile = 3;
    char *tiled = run_fast(program, &trial);
    problem = first_difference(tiled, whole);
    EXPECT(!problem, "%s in tiles: %.1500s", path, problem);
    free(whole);
    free(tiled);
    program_free(twin);
    program_free(program);
}
END_TEST

void add_tests(TCase *tests) {
    glob(source_path("pram-programs/{classic/*,classic/*/*,lib/*,structures/*,lce/lce}.pram"),
         GLOB_BRACE, NULL, &library);
    tcase_add_loop_test(tests, examples_of_the_library, 0, (int)library.gl_pathc);
    tcase_add_test(tests, narrow_programs_in_tiny_tiles);
    tcase_add_test(tests, wide_programs_in_tiles);
    tcase_add_test(tests, programs_wide_enough_for_threads);
#ifdef __SANITIZE_THREAD__
    return; /* the rest are not about threads */
#endif
    tcase_add_test(tests, narrow_programs);
    tcase_add_test(tests, recursion_answers_as_its_unrolling_does);
    tcase_add_test(tests, wide_programs);
    tcase_add_test(tests, programs_at_the_widest_halves);
}
