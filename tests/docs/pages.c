/* The examples in the manual are tests; page.h says how they are written. With PRAM_UPDATE_PAGES=1
 * a page that shows a stale output is rewritten in the source tree. */
#include <stdlib.h>

#include "tests/docs/page.h"

static const struct {
    const char *path;
    int least_commands;
    const char *tool; /* that it needs, or NULL */
} pages[] = {
    {"README.md", 3, NULL},    {"docs/tutorial.md", 20, NULL}, {"docs/library.md", 3, NULL},
    {"docs/test.md", 7, NULL}, {"docs/grading.md", 13, "jq"},
};

START_TEST(a_page_shows_what_its_commands_print) {
    if (pages[_i].tool && shell("command -v %s", pages[_i].tool).status) {
        printf("%s is left out, since %s is not installed\n", pages[_i].path, pages[_i].tool);
        return;
    }
    /* A reader may be in the source tree, and name these. */
    Outcome linked = shell("ln -s \"$SRC/traces\" \"$SRC/pram-programs\" . && mkdir build &&"
                           " ln -s \"$(command -v pram-vm)\" build/");
    EXPECT_STATUS(linked, 0);
    const char *path = source_path(pages[_i].path);
    PageResult result = run_page(read_text(path));
    if (result.error && getenv("PRAM_UPDATE_PAGES"))
        write_file(path, result.mended);
    EXPECT(!result.error, "%s, %.3000s", pages[_i].path, result.error);
    ck_assert_int_ge(result.commands, pages[_i].least_commands);
}

#define CONSOLE(lines) "```console\n" lines "```\n"

static const struct {
    const char *page, *error;
} samples[] = {
    {"```text a.txt\nhello\n```\n" CONSOLE("$ cat \\\n  a.txt\nhello\n"), NULL},
    {CONSOLE("$ seq 5\n1\n...\n4\n...\n5\n$ echo abcde >&2\na...e\n$ printf 'x  '\nx\n"), NULL},
    {CONSOLE("$ (exit 3)\n$ echo $?\n3\n"), NULL},
    {CONSOLE("$ false # not tested\nx\n") "```console skip\n$ false\n```\n```sh\nfalse\n```", NULL},
    {CONSOLE("$ echo a\nb\n"), "line 2: echo a\nprints:\na\n"},
    {CONSOLE("$ seq 2\n1\n"), "prints"},
    {CONSOLE("$ seq 1\n1\n2\n"), "prints"},
    {CONSOLE("$ seq 3\n...\n2\n"), "prints"},
    {CONSOLE("$ seq 2\n1...2\n"), "prints"},
    {CONSOLE("$ echo ab\na\n"), "prints"},
    {CONSOLE("$ true\n$ false\n"), "line 3: false\nexits with 1"},
    {CONSOLE("true\n"), "must start with"},
    {"```console\n$ true\n", "no end"},
};

START_TEST(the_runner_tells_right_from_wrong) {
    const char *error = run_page(samples[_i].page).error;
    if (samples[_i].error)
        EXPECT_TEXT(error ? error : "", samples[_i].error);
    else
        ck_assert_pstr_eq(error, NULL);
}

START_TEST(only_stale_outputs_are_mended) {
    PageResult result = run_page("a\n" CONSOLE("$ seq 3\n...\n$ echo new\nold\n") "b\n");
    ck_assert_str_eq(result.mended, "a\n" CONSOLE("$ seq 3\n...\n$ echo new\nnew\n") "b\n");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_page_shows_what_its_commands_print, 0, COUNT_OF(pages));
    tcase_add_loop_test(tests, the_runner_tells_right_from_wrong, 0, COUNT_OF(samples));
    tcase_add_test(tests, only_stale_outputs_are_mended);
}
