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

/* Tries `models` of the models, in turn from seed to seed. */
static void try_seed(uint64_t seed, Word lanes, uint64_t models, FILE *seen) {
    char *text = generate_program(seed, lanes);
    Program *program = compile(&(CompileOptions){.path = "generated.pram", .text = text});
    if (program->error_count)
        give_up(
            text, seed,
            format_text("line %d: %s", program->errors[0].place.line, program->errors[0].message));
    Program *twin = reassemble(program);
    for (uint64_t i = 0; i < models; i++) {
        Trial trial = {.model = (Model)((seed * models + i) % MODEL_COUNT), .seed = seed};
        trial.schedule = draw(4) ? 0 : 1 + (uint64_t)draw(lanes);
        trial.classify = draw(3) == 0;
        trial.threads = 2 + (int)draw(2);
        char *problem = find_disagreement(program, twin, trial, seen);
        if (problem)
            give_up(text, seed,
                    format_text("-p %" PRIu64 "%s, %s", trial.schedule,
                                trial.classify ? " --weakest" : "", problem));
    }
    program_free(twin);
    program_free(program);
    free(text);
}

/* Returns all the transcripts, on the heap. */
static char *try_seeds(uint64_t first, uint64_t count, Word least, Word most, uint64_t models) {
    char *transcripts;
    size_t length;
    FILE *seen = open_text(&transcripts, &length);
    first += setting("PRAM_FIRST_SEED", 0);
    for (uint64_t seed = first; seed < first + count * setting("PRAM_SEEDS", 1); seed++) {
        seed_random(seed);
        try_seed(seed, least + draw(most - least + 1), models, seen);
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

START_TEST(narrow_programs) {
    static const char *const endings[] = {
        "by read",       "by write",        "by bounds",         "by arithmetic",
        "by cap",        "by assert",       "by require",        "weakest: erew",
        "weakest: crew", "weakest: common", "weakest: arbitrary"};
    char *seen = try_seeds(0, 160, 1, 24, MODEL_COUNT);
    /* The programs must get somewhere, and must end in every way. */
    ck_assert_uint_gt(occurrences(seen, "\nf"), 2 * occurrences(seen, "stopped"));
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        EXPECT_TEXT(seen, endings[i]);
    free(seen);
}
END_TEST

/* From 1024 lanes on, the engine borrows columns from memory and keeps comparisons symbolic. */
START_TEST(wide_programs) {
    char *seen = try_seeds(1000000, 64, 1024, 2600, 1);
    EXPECT_TEXT(seen, "\nf2: ");
    free(seen);
}
END_TEST

START_TEST(programs_wide_enough_for_threads) {
    char *seen = try_seeds(2000000, 2, SHARED_LANES, SHARED_LANES + 9000, 1);
    EXPECT_TEXT(seen, "\nf");
    free(seen);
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
    program_free(twin);
    program_free(program);
}
END_TEST

void add_tests(TCase *tests) {
    glob(source_path("pram-programs/{classic/*,classic/*/*,lib/*,structures/*,lce/lce}.pram"),
         GLOB_BRACE, NULL, &library);
    tcase_add_loop_test(tests, examples_of_the_library, 0, (int)library.gl_pathc);
    tcase_add_test(tests, narrow_programs);
    tcase_add_test(tests, wide_programs);
    tcase_add_test(tests, programs_wide_enough_for_threads);
}
