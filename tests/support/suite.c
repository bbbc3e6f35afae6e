#include "tests/support/suite.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"
#include "vm/engine/chance.h"

enum { HANG_SECONDS = 900 }; /* only a guard: no test judges speed */

static uint64_t random_state;
static Arena texts;

Word draw(Word limit) {
    return random_below(&random_state, limit);
}

void seed_random(uint64_t seed) {
    random_state = seed;
}

const char *format_text(const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *text = xvprintf(format, args);
    va_end(args);
    return arena_adopt(&texts, text);
}

const char *source_path(const char *relative) {
    return format_text("%s/%s", SOURCE_TREE, relative);
}

const char *data_path(const char *name) {
    const char *folder = getenv("PRAM_DATA");
    return folder && *folder ? format_text("%s/%s", folder, name) : NULL;
}

const char *read_text(const char *path) {
    char *error = NULL, *text = text_read_file(path, 1 << 30, &error);
    EXPECT(text, "cannot read %s: %s", path, error);
    return arena_adopt(&texts, text);
}

int main(int argc, char **argv) {
    const char *slash = argc ? strrchr(argv[0], '/') : NULL;
    Suite *suite = suite_create(slash ? slash + 1 : "tests");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, HANG_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner), ran = srunner_ntests_run(runner);
    srunner_free(runner);
    enum { AUTOMAKE_SKIP = 77 };
    return failed ? EXIT_FAILURE : ran ? EXIT_SUCCESS : AUTOMAKE_SKIP;
}
