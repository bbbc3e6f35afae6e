/* How many one-token mutants of the textbook programs the search catches, with the original as the
 * reference. It prints each survivor. PRAM_LONG=1 gives the figure in docs/test.md.
 *
 * Many mutants do just what the original does, and no search can catch them. So a survivor counts
 * as missed if a longer search from another seed, or the program's `sweep` scenario, tells it from
 * the original. */
#include <stdlib.h>
#include <string.h>

#include "tests/tester/mutate.h"
#include "tests/tester/subject.h"

static const char *const textbook[] = {
    "bitonic-sort",
    "broadcast",
    "compaction",
    "connected-components",
    "euler-tour",
    "first-one",
    "forest-roots",
    "list-ranking",
    "matrix-product",
    "maximum-loglog",
    "maximum",
    "merge-sort",
    "merge",
    "nearest-smaller",
    "or",
    "prefix-sums",
    "rank-sort",
    "reduction",
    "ring-colouring",
    "scan",
    "search",
    "string-matching",
    "transitive-closure",
};

/* A very short program has fewer mutants than are wanted. */
enum { MOST_SEEDS = 200 };

typedef struct {
    int mutants; /* of each program */
    uint64_t cases, longer_cases;
} Plan;

typedef struct {
    long caught, missed, alike;
} Score;

static bool is_caught(TestOptions options, const char *scenario, uint64_t cases, uint64_t seed) {
    options.scenario = scenario;
    options.cases = cases;
    options.machine = (MachineOptions){.model = MODEL_COUNT, .seed = seed, .max_steps = 1000000};
    TestResult *result = test_program(&options);
    bool caught = result->verdict == TEST_FAILED || result->verdict == TEST_UNUSABLE;
    test_result_free(result);
    return caught;
}

static void try_mutants(const char *path, Plan plan, Score *score) {
    const char *text = read_text(source_path(format_text("pram-programs/%s", path)));
    const char **seen = xcalloc((size_t)plan.mutants, sizeof *seen);
    int made = 0;
    for (uint64_t seed = 0; made < plan.mutants && seed < MOST_SEEDS; seed++) {
        Mutant mutant = mutate(text, seed);
        TestOptions options = {.program = library_subject(path, mutant.text),
                               .reference = library_subject(path, NULL)};
        bool fresh = subject_compiles(&options.program);
        for (int i = 0; i < made; i++)
            fresh = fresh && strcmp(seen[i], mutant.text) != 0;
        if (!fresh)
            continue;
        seen[made++] = mutant.text;
        if (is_caught(options, NULL, plan.cases, 0)) {
            score->caught++;
            continue;
        }
        bool missed =
            is_caught(options, NULL, plan.longer_cases, 1) || is_caught(options, "sweep", 100, 2);
        *(missed ? &score->missed : &score->alike) += 1;
        printf("%s %s:%d: %s\n", missed ? "missed" : "alike ", path, mutant.line, mutant.change);
        fflush(stdout);
    }
    free(seen);
}

START_TEST(nine_in_ten_mutants_that_differ_are_caught) {
    Plan plan = getenv("PRAM_LONG")
                    ? (Plan){12, DEFAULT_TEST_CASES, UINT64_C(2) * DEFAULT_TEST_CASES}
                    : (Plan){4, 500, 1500};
    Score score = {0};
    for (size_t i = 0; i < COUNT_OF(textbook); i++)
        try_mutants(format_text("classic/%s.pram", textbook[i]), plan, &score);
    printf("%ld caught, %ld missed, %ld alike\n", score.caught, score.missed, score.alike);
    fflush(stdout);
    ck_assert_int_ge(score.caught, 9 * score.missed);
    /* A search that found nothing would miss nothing either. */
    ck_assert_int_ge(score.caught, 2 * (score.missed + score.alike));
}
END_TEST

START_TEST(a_mutant_differs_in_one_token_of_measured_code) {
    static const char text[] = "param n = 4 # 1 + 1\n"
                               "op f(x)\n"
                               "  require x, \"a + 1\"\n"
                               "  return x + 7\n"
                               "end\n"
                               "scenario example\n"
                               "  assert f(1) == 8\n"
                               "end\n";
    bool changed_operator = false, changed_number = false;
    for (uint64_t seed = 0; seed < 100; seed++) {
        Mutant mutant = mutate(text, seed);
        ck_assert_str_ne(mutant.text, text);
        ck_assert_str_eq(mutant.text, mutate(text, seed).text);
        ck_assert(mutant.line >= 2 && mutant.line <= 4 && strstr(mutant.text, "\"a + 1\""));
        changed_operator |= strcmp(mutant.change, "return x «+ → -» 7") == 0;
        changed_number |= strstr(mutant.text, "  return x + 6\nend\n") != NULL;
    }
    ck_assert(changed_operator && changed_number);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, nine_in_ten_mutants_that_differ_are_caught);
    tcase_add_test(tests, a_mutant_differs_in_one_token_of_measured_code);
}
