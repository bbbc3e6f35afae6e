/* The library programs that are proved safe stay so, on no assumptions but the documented ones.
 * PRAM_LONG=1 tries them all; otherwise only the first few are tried. */
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/safety/prove.h"
#include "tests/safety/proved.h"
#include "tests/support/shell.h"
#include "vm/report/parsed.h"

static bool needs_promises(const char *path) {
    return contains(path, "list-ranking") || contains(path, "ring-colouring");
}

START_TEST(every_op_is_proved) {
    const char *path = proved_programs[_i];
    Outcome outcome = shell("pram-vm verify %s --safety --json", path);
    EXPECT_STATUS(outcome, 0);
    json_t *rows = json_lines(outcome.out), *row;
    size_t i, ops = 0;
    json_array_foreach(rows, i, row) {
        if (strcmp(text_at(row, "measure"), "safety") != 0)
            continue;
        ops++;
        ck_assert_str_eq(text_at(row, "verdict"), "proved");
        ck_assert((json_array_size(json_object_get(row, "assumed")) > 0) == needs_promises(path));
    }
    ck_assert_uint_gt(ops, 0);
    json_decref(rows);
}
END_TEST

void add_tests(TCase *tests) {
    if (!prover_missing())
        tcase_add_loop_test(tests, every_op_is_proved, 0,
                            getenv("PRAM_LONG") ? COUNT_OF(proved_programs) : 7);
}
