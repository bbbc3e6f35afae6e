/* What each textbook program says of itself: its model, its claims, its refusals, its conflicts. */
#include <string.h>

#include "tests/support/shell.h"

/* The programs under `folder`, as `list` describes them. */
static json_t *programs_in(const char *folder) {
    Outcome listed = shell("pram-vm list --json %s", folder);
    EXPECT_STATUS(listed, 0);
    json_t *programs = json_lines(listed.out);
    ck_assert_uint_gt(json_array_size(programs), 0);
    return programs;
}

static const char *field(const json_t *object, const char *name) {
    return json_string_value(json_object_get(object, name));
}

static bool conflicts_on_purpose(const json_t *program) {
    return contains(field(program, "path"), "/conflicts/");
}

static void expect_weakest_model(const char *path, const char *model) {
    Outcome run = shell("pram-vm run %s --weakest", path);
    EXPECT_STATUS(run, 0);
    EXPECT_TEXT(run.out, format_text("the weakest model that this run obeyed is %s\n", model));
    if (strcmp(model, "erew") == 0)
        return;
    bool crew = strcmp(model, "crew") == 0, common = strcmp(model, "common") == 0;
    const char *weaker = crew ? "erew" : common ? "crew" : "common";
    run = shell("pram-vm run %s --model %s", path, weaker);
    EXPECT_STATUS(run, 3);
}

START_TEST(each_example_needs_its_model) {
    json_t *programs = programs_in("classic/"), *program;
    size_t i, algorithms = 0;
    json_array_foreach(programs, i, program) {
        if (conflicts_on_purpose(program))
            continue;
        expect_weakest_model(field(program, "path"), field(program, "model"));
        algorithms++;
    }
    ck_assert_uint_ge(algorithms, 20);
    json_decref(programs);
}

/* Between these models the difference is not a conflict, but a wrong answer. */
START_TEST(priority_and_sum_are_needed) {
    Outcome run = shell("for seed in 1 2 3 4 5 6 7 8; do pram-vm run classic/first-one.pram"
                        " --model arbitrary --seed $seed || exit; done");
    EXPECT_STATUS(run, 1);
    run = shell("pram-vm run classic/rank-sort.pram --model priority");
    EXPECT_STATUS(run, 1);
}

START_TEST(each_sweep_runs_at_any_size) {
    json_t *programs = programs_in("classic/"), *program;
    size_t i;
    json_array_foreach(programs, i, program) {
        Outcome run = shell("for n in 1 2 23; do pram-vm run %s --scenario sweep -D n=$n || exit;"
                            " done",
                            field(program, "path"));
        EXPECT_STATUS(run, 0);
    }
    json_decref(programs);
}

static const char *const drawn[] = {"boruvka", "breadth-first", "luby", "random-mate",
                                    "tree-contraction"};

START_TEST(a_view_draws_its_example) {
    Outcome run = shell("pram-vm run classic/%s.pram --trace run.jsonl", drawn[_i]);
    EXPECT_STATUS(run, 0);
    const char *trace = shell("cat run.jsonl").out;
    EXPECT_TEXT(trace, "\"mark\":\"node\"");
    EXPECT(!contains(trace, "\"problem\""), "a view of %s fails", drawn[_i]);
}

/* The claims that verify spells otherwise. */
static const char *as_derived(const char *claimed) {
    static const char *const spellings[][2] = {
        {"(n + m) * log(n)", "n * log(n) + m * log(n)"},
        {"n * (n + m)", "n^2 + n * m"},
        {"n * log(n + m)", "n * log(n) + n * log(m)"},
        {"log(n) / log(p + 1)", "log(n) / log(p) + 1"},
        {"p * log(n + p) / log(p + 1)", "p * log(n) / log(p) + p"}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (strcmp(claimed, spellings[i][0]) == 0)
            return spellings[i][1];
    return claimed;
}

static void expect_tight_claims(const char *path) {
    Outcome verified = shell("pram-vm verify %s --json", path);
    EXPECT_STATUS(verified, 0);
    json_t *claims = json_lines(verified.out), *claim;
    size_t i;
    ck_assert_uint_ge(json_array_size(claims), 2);
    EXPECT(contains(path, "/conflicts/") || contains(verified.out, "\"operations\""),
           "%s claims no operations", path);
    json_array_foreach(claims, i, claim) {
        const char *wanted = as_derived(field(claim, "claimed")), *got = field(claim, "derived");
        ck_assert_str_eq(field(claim, "verdict"), "proved");
        EXPECT(strcmp(got, wanted) == 0, "%s claims %s where %s would do", path, wanted, got);
    }
    json_decref(claims);
}

START_TEST(each_claim_is_proved_and_tight) {
    json_t *programs = programs_in("classic/"), *program;
    size_t i;
    json_array_foreach(programs, i, program) {
        expect_tight_claims(field(program, "path"));
    }
    json_decref(programs);
}

START_TEST(the_manual_has_a_row_for_each_program) {
    const char *page = read_text(source_path("docs/library.md"));
    json_t *programs = programs_in("classic/"), *program;
    size_t i;
    json_array_foreach(programs, i, program) {
        const char *name = strrchr(field(program, "path"), '/') + 1;
        const char *row = strstr(page, format_text("\n| `%s` |", name));
        EXPECT(row, "no row for %s", name);
        EXPECT_TEXT(format_text("%.*s", (int)strcspn(row + 1, "\n"), row + 1),
                    format_text("| %s |", field(program, "model")));
    }
    json_decref(programs);
}

static const struct {
    const char *program, *report;
} conflicts[] = {
    {"lost-update", "write different values to total"},
    {"popular-cell", "read xs[0]"},
    {"tied-maximum", "write different values to position"},
    {"looped-tail", "read rank[2]"},
};

START_TEST(a_conflict_shows_and_its_repair_holds) {
    Outcome run = shell("pram-vm run classic/conflicts/%s.pram", conflicts[_i].program);
    EXPECT_STATUS(run, 3);
    EXPECT_TEXT(run.err, conflicts[_i].report);
    run = shell("pram-vm run classic/conflicts/%s.pram --scenario repaired", conflicts[_i].program);
    EXPECT_STATUS(run, 0);
}

static const struct {
    const char *command, *message;
} refusals[] = {
    {"prefix-sums.pram -e 'load [1, 2]'", "exactly n = 8 values"},
    {"maximum.pram -e 'load []'", "exactly n = 8 values"},
    {"maximum-loglog.pram -e 'maximum []'", "an empty list has no maximum"},
    {"reduction.pram -e 'minimum []'", "an empty list has no minimum"},
    {"list-ranking.pram -e rank_nodes", "load a list first"},
    {"list-ranking.pram -D n=2 -e 'load [2, -1]'", "2 is neither a node nor -1"},
    {"list-ranking.pram -D n=3 -e 'load [-1, 2, 1]' -e rank_nodes", "node 1 lies on a cycle"},
    {"forest-roots.pram -e 'roots [0, 2]'", "2 is not a node"},
    {"forest-roots.pram -e 'roots [0, 2, 1]'", "node 1 leads to a cycle"},
    {"euler-tour.pram -e 'root_at 0'", "load a tree first"},
    {"euler-tour.pram -D n=2 -e 'load [0, 2]'", "2 is not a vertex"},
    {"euler-tour.pram -D n=2 -e 'load [0, 1]' -e 'root_at -1'", "-1 is not a vertex"},
    {"merge.pram -e 'merge [1, 2] [4, 3]'", "4 stands before 3"},
    {"search.pram -e 'load [2, 1]'", "2 stands before 1"},
    {"ring-colouring.pram -e 'three_colours [1, -1]'", "-1 is not a node"},
    {"string-matching.pram -e 'match \"ab\" \"\"'", "the pattern is empty"},
    {"matrix-product.pram -e 'multiply [1] [1]'", "2 rows of n = 2 entries"},
    {"transitive-closure.pram -e 'closure [1]'", "4 rows of n = 4 entries"},
    {"connected-components.pram -e 'components [0, 1, 2]'", "only one end"},
    {"connected-components.pram -e 'components [0, 16]'", "16 is not a vertex"},
    {"maximum-recursive.pram -e 'maximum []'", "an empty list has no maximum"},
    {"maximum-cascading.pram -e 'maximum []'", "an empty list has no maximum"},
    {"maximum-random.pram -e 'maximum []'", "an empty list has no maximum"},
    {"maximum-random.pram -e 'best_after 0 [1]'", "1 to 6 rounds"},
    {"merge-loglog.pram -e 'merge [2, 1] []'", "2 stands before 1"},
    {"merge-optimal.pram -e 'merge [] [1, 3, 2]'", "3 stands before 2"},
    {"radix-sort.pram -e 'sort [256]'", "256 is not from 0"},
    {"radix-sort.pram -e 'sort [-1]'", "-1 is not from 0"},
    {"radix-sort.pram -D bits=64 -e 'sort [1]'", "at most 63 bits"},
    {"range-minima.pram -e 'load [1, 2]' -e 'minimum 1 3'", "1 up to 3 is no range of 2 words"},
    {"range-minima.pram -e 'load [1, 2]' -e 'minima [0]'", "only one end"},
    {"priority-write.pram -e 'write_all [8] [0]'", "8 is neither a cell nor -1"},
    {"priority-write.pram -e 'write_all [0] []'", "one value for each address"},
    {"convex-hull.pram -e 'hull [1]'", "the last point has no y"},
    {"convex-hull.pram -e 'hull [0, -1073741824]'", "2^30 or more from an axis"},
    {"random-mate.pram -e 'ranks [2, -1]'", "2 is neither a node nor -1"},
    {"random-mate.pram -e 'ranks [1, 2, 3, 4, 0]'", "lies on a cycle"},
    {"random-mate.pram -e 'ranks [2, 2, -1]'", "node 2 is the successor of two nodes"},
    {"random-mate.pram --invariants -e 'ranks [1, -1, -1, 1]'", "node 1 is the successor of two"},
    {"tree-contraction.pram -e evaluate", "load an expression first"},
    {"tree-contraction.pram -e 'load [0, 43, 0, 1]'", "node 0 must have two children or none"},
    {"tree-contraction.pram -e 'load [0, 45, 0, 1, 0, 2]'", "node 0 must be a '+' or a '*'"},
    {"tree-contraction.pram -e 'load [0, 0, 1, 43, 1, 0]'", "node 1 leads to a cycle"},
    {"luby.pram -e 'independent_set [0]'", "only one end"},
    {"boruvka.pram -e 'spanning_forest [0, 8] [1]'", "8 is not a vertex"},
    {"boruvka.pram -e 'spanning_forest [0, 1] []'", "one weight for each edge"},
    {"breadth-first.pram -e 'distances 8'", "8 is not a vertex"},
};

START_TEST(a_bad_argument_is_refused) {
    Outcome run = shell("pram-vm run classic/%s", refusals[_i].command);
    EXPECT_STATUS(run, 4);
    EXPECT_TEXT(run.err, refusals[_i].message);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_example_needs_its_model);
    tcase_add_test(tests, priority_and_sum_are_needed);
    tcase_add_test(tests, each_sweep_runs_at_any_size);
    tcase_add_loop_test(tests, a_view_draws_its_example, 0, COUNT_OF(drawn));
    tcase_add_test(tests, each_claim_is_proved_and_tight);
    tcase_add_test(tests, the_manual_has_a_row_for_each_program);
    tcase_add_loop_test(tests, a_conflict_shows_and_its_repair_holds, 0, COUNT_OF(conflicts));
    tcase_add_loop_test(tests, a_bad_argument_is_refused, 0, COUNT_OF(refusals));
}
