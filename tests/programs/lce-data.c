/* The LCE programs on real editing traces, which are not part of the project; see docs/testing.md.
 */
#include <stdlib.h>

#include "tests/programs/lce-oracle.h"
#include "tests/support/shell.h"

enum { VARIANTS = 4 };

static const struct {
    const char *name;
    int answers;
} scripts[] = {{"source-code.ops", 201}, {"genome.ops", 201}, {"essay.ops", 1045}};

START_TEST(every_answer_is_right) {
    const char *const variants[VARIANTS] = {
        "lce/lce.pram", "lce/lean.pram", "lce/lean.pram -D pace=1",
        format_text("'%slce/lean.pram'", library_with_few_groups())};
    int answers = scripts[_i / VARIANTS].answers;
    Outcome outcome = shell("pram-vm run %s -D n=65536 --summary '%s'", variants[_i % VARIANTS],
                            data_path(scripts[_i / VARIANTS].name));
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(
        outcome.out,
        format_text("no conflict under common; %d of %d expected answers right", answers, answers));
}
END_TEST

START_TEST(a_lean_insert_into_a_genome_takes_few_operations) {
    Outcome outcome = shell("pram-vm run lce/lean.pram -D n=65536 --summary '%s' | "
                            "awk '$1 == \"insert\" { print $NF }'",
                            data_path("genome.ops"));
    long operations = strtol(outcome.out, NULL, 10);
    EXPECT(operations > 0 && operations <= 130000, "the mean is %ld", operations);
}
END_TEST

void add_tests(TCase *tests) {
    if (!data_path(""))
        return;
    tcase_add_loop_test(tests, every_answer_is_right, 0, VARIANTS * (getenv("PRAM_LONG") ? 3 : 2));
    tcase_add_test(tests, a_lean_insert_into_a_genome_takes_few_operations);
}
