/* The library under `pram-vm test`. With PRAM_LONG=1 every program gets the default budget;
 * otherwise the quick ones get a small one. */
#include <stdlib.h>
#include <string.h>

#include "compiler/support/status.h"
#include "tests/support/shell.h"

static const char *budget(void) {
    return getenv("PRAM_LONG") ? "" : "--cases 500";
}

START_TEST(only_the_deliberate_conflicts_fail) {
    char *paths = (char *)shell("cd \"$SRC\"/pram-programs && grep -rl '^op ' %s | sort",
                                getenv("PRAM_LONG") ? "*" : "classic lib")
                      .out;
    int count = 0;
    for (; *paths; count++) {
        const char *path = strsep(&paths, "\n");
        Outcome outcome = shell("pram-vm test %s %s", path, budget());
        EXPECT(outcome.status == (contains(path, "/conflicts/") ? STATUS_CONFLICT : STATUS_DONE),
               "%s exits with %d:\n%.1500s\n%.1500s", path, outcome.status, outcome.err,
               outcome.out);
    }
    ck_assert_int_ge(count, 30);
}
END_TEST

START_TEST(lce_agrees_with_the_naive_program) {
    Outcome outcome = shell("pram-vm test lce/lce.pram --against lce/naive.pram %s", budget());
    EXPECT_STATUS(outcome, STATUS_DONE);
}
END_TEST

START_TEST(damage_to_a_higher_level_is_caught) {
    Outcome damaged = shell("cp -R \"$SRC\"/pram-programs copy && chmod -R u+w copy && "
                            "sed 's/new\\[k + 1\\]\\[NAME\\] = name\\[k\\]/& + (level > 0)/' "
                            "\"$SRC\"/pram-programs/lce/synchronizing.pram | "
                            "tee copy/lce/synchronizing.pram");
    EXPECT_TEXT(damaged.out, "name[k] + (level > 0)");
    Outcome outcome = shell("pram-vm test copy/lce/lce.pram --against lce/naive.pram %s",
                            getenv("PRAM_LONG") ? "" : "--cases 1000 -D n=128");
    EXPECT_STATUS(outcome, STATUS_FAULT);
    EXPECT_TEXT(outcome.out, "pram-vm run copy/lce/lce.pram");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, only_the_deliberate_conflicts_fail);
    tcase_add_test(tests, lce_agrees_with_the_naive_program);
    tcase_add_test(tests, damage_to_a_higher_level_is_caught);
}
