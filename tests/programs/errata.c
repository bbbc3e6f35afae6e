/* Each erratum shows its wrong answer beside the repaired one, and the errata page links to it. */
#include <glob.h>
#include <string.h>

#include "tests/support/shell.h"

START_TEST(examples_show_their_findings) {
    const char *page = read_text(source_path("docs/errata.md"));
    glob_t files;
    ck_assert_int_eq(glob(source_path("pram-programs/errata/*.pram"), 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *name = strrchr(files.gl_pathv[i], '/') + 1;
        Outcome outcome = shell("pram-vm run \"$SRC/pram-programs/errata/%s\"", name);
        EXPECT_STATUS(outcome, 0);
        EXPECT_TEXT(page, format_text("(../pram-programs/errata/%s)", name));
    }
    globfree(&files);
}
END_TEST

START_TEST(linked_programs_exist) {
    static const char LINK[] = "(../";
    const char *link = read_text(source_path("docs/errata.md"));
    while ((link = strstr(link, LINK))) {
        link += strlen(LINK);
        const char *program =
            read_text(source_path(format_text("%.*s", (int)strcspn(link, ")"), link)));
        EXPECT_TEXT(program, "scenario example");
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, examples_show_their_findings);
    tcase_add_test(tests, linked_programs_exist);
}
