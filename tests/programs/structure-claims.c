/* What the structures and the Dyck programs say of themselves: their claims and their scenarios. */
#include "tests/support/shell.h"

static const struct {
    const char *path;
    bool has_d;
} programs[] = {
    {"lib/first.pram", false},
    {"lib/links.pram", false},
    {"lib/maximum.pram", true},
    {"structures/string.pram", true},
    {"structures/neighbor.pram", false},
    {"structures/marked-string.pram", true},
    {"structures/function.pram", true},
    {"structures/names.pram", true},
    {"structures/range-eval.pram", true},
    {"structures/prefix-sums.pram", true},
    {"apps/dyck1.pram", false},
    {"apps/string-equality.pram", true},
    {"apps/dyck.pram", true},
    {"lce/growing.pram", true},
};

START_TEST(claims_are_proved) {
    static const char *const depths[] = {"", "-D d=2", "-D d=5"}; /* the default is 3 */
    for (size_t k = 0; k < (programs[_i].has_d ? COUNT_OF(depths) : 1); k++) {
        Outcome verified = shell("pram-vm verify %s %s", programs[_i].path, depths[k]);
        EXPECT_STATUS(verified, 0);
        EXPECT_TEXT(verified.out, " proved, 0 unproved, 0 refuted");
    }
}
END_TEST

START_TEST(substr_reserves_processors_for_its_longest_answer) {
    Outcome outcome = shell("pram-vm verify structures/string.pram -D longest=3 | grep ^substr");
    EXPECT_TEXT(outcome.out, "n^(1/6)");
    outcome = shell("pram-vm run structures/string.pram -D longest=3 -e 'load \"abcde\"'"
                    " -e 'substr 2 3 => \"bcd\"' -e 'substr 1 4'");
    EXPECT_STATUS(outcome, 4);
    EXPECT_TEXT(outcome.out, "[98, 99, 100]");
    EXPECT_TEXT(outcome.err, "at most 3 symbols");
}
END_TEST

START_TEST(scenarios_pass) {
    Outcome run = shell("pram-vm run %s --invariants", programs[_i].path);
    EXPECT_STATUS(run, 0);
    run = shell("for n in 1 11; do pram-vm run %s --scenario sweep -D n=$n || exit; done",
                programs[_i].path);
    EXPECT_STATUS(run, 0);
}
END_TEST

static double insert_figure(const json_t *row, const char *name) {
    const json_t *insert = json_object_get(json_object_get(row, "ops"), "insert");
    const json_t *figure = json_object_get(insert, name);
    EXPECT(json_is_number(figure), "a row has no %s for insert", name);
    return json_number_value(figure);
}

/* The rows for 256 and 1024 symbols, far below the ceiling. The caller frees them. */
static json_t *sweep_the_ladder(int naive) {
    Outcome swept = shell("pram-vm sweep lce/growing.pram -D n=2^24 -D naive=%d -j 1 --json"
                          " --over reach=256,1024",
                          naive);
    EXPECT_STATUS(swept, 0);
    json_t *lines = json_lines(swept.out);
    json_array_remove(lines, 0);
    return lines;
}

/* The hierarchy's capped loops run a little longer in deeper trees; the ladder itself adds nothing.
 */
START_TEST(a_sweep_of_the_ladder_follows_the_length) {
    bool naive = _i;
    json_t *rows = sweep_the_ladder(naive);
    const json_t *small = json_array_get(rows, 0), *large = json_array_get(rows, 1);
    double slowdown = insert_figure(large, "time") / insert_figure(small, "time");
    double widening = insert_figure(large, "processors") / insert_figure(small, "processors");
    EXPECT(naive ? slowdown == 1 : slowdown < 1.25, "time grows by %g", slowdown);
    EXPECT(naive ? widening == 4 : widening > 1.25 && widening < 3, "processors grow by %g",
           widening);
    ck_assert(2 * insert_figure(large, "processors") < insert_figure(large, "processors_bound"));
    json_decref(rows);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, claims_are_proved, 0, COUNT_OF(programs));
    tcase_add_test(tests, substr_reserves_processors_for_its_longest_answer);
    tcase_add_loop_test(tests, scenarios_pass, 0, COUNT_OF(programs));
    tcase_add_loop_test(tests, a_sweep_of_the_ladder_follows_the_length, 0, 2);
}
