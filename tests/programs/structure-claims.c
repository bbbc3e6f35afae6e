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

START_TEST(scenarios_pass) {
    Outcome run = shell("pram-vm run %s --invariants", programs[_i].path);
    EXPECT_STATUS(run, 0);
    run = shell("for n in 1 2 23; do pram-vm run %s --scenario sweep -D n=$n || exit; done",
                programs[_i].path);
    EXPECT_STATUS(run, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, claims_are_proved, 0, COUNT_OF(programs));
    tcase_add_loop_test(tests, scenarios_pass, 0, COUNT_OF(programs));
}
