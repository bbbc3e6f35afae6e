/* lce/lce.pram on real editing traces, which are not part of the project; see docs/testing.md. */
#include <stdlib.h>

#include "tests/support/shell.h"

static const struct {
    const char *name;
    int answers;
} scripts[] = {{"source-code.ops", 201}, {"genome.ops", 201}, {"essay.ops", 1045}};

START_TEST(every_answer_is_right) {
    Outcome outcome =
        shell("pram-vm run lce/lce.pram -D n=65536 --summary '%s'", data_path(scripts[_i].name));
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out,
                format_text("no conflict under common; %d of %d expected answers right",
                            scripts[_i].answers, scripts[_i].answers));
}
END_TEST

void add_tests(TCase *tests) {
    if (data_path(""))
        tcase_add_loop_test(tests, every_answer_is_right, 0, getenv("PRAM_LONG") ? 3 : 2);
}
