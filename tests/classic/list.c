/* pram-vm list, on small libraries made for the purpose. */
#include "tests/support/shell.h"

#define AN_OP "op f()\nend\n"

static void make_library(void) {
    shell("mkdir -p lib/a/deep lib/b && ln -s .. lib/a/circle && mkfifo lib/a/pipe.pram");
    write_file("lib/a/z.pram",
               "# Sorts, e.g. numbers, over\n#   two lines. Not this.\nmodel erew\n"
               "proc hidden()\nend\nop first()\nend\nop second(x)\nend\nscenario example\nend\n");
    write_file("lib/a/deep/bare.pram", AN_OP);
    write_file("lib/a/module.pram", "# No ops.\nproc f()\nend\n");
    write_file("lib/a/notes.txt", AN_OP);
    write_file("lib/b/title.pram", "\n#\n# A title\n#\n# Not this.\n" AN_OP);
}

START_TEST(programs_are_grouped_by_folder) {
    make_library();
    Outcome listed = shell("PRAM_LIBRARY=lib pram-vm list");
    EXPECT_STATUS(listed, 0);
    ck_assert_str_eq(listed.out, "a/\n"
                                 "  a/z.pram\n"
                                 "      Sorts, e.g. numbers, over two lines.\n"
                                 "      model erew; ops: first, second\n"
                                 "\n"
                                 "a/deep/\n"
                                 "  a/deep/bare.pram\n"
                                 "      model common; ops: f\n"
                                 "\n"
                                 "b/\n"
                                 "  b/title.pram\n"
                                 "      A title\n"
                                 "      model common; ops: f\n"
                                 "\n"
                                 "3 programs in lib\n");
}

START_TEST(a_word_picks_by_path_or_summary) {
    make_library();
    Outcome listed = shell("export PRAM_LIBRARY=lib; pram-vm list --json SORT &&"
                           " pram-vm list --json deep/ && pram-vm list nothing");
    EXPECT_STATUS(listed, 0);
    ck_assert_str_eq(listed.out,
                     "{\"path\":\"a/z.pram\",\"summary\":\"Sorts, e.g. numbers, over two lines.\","
                     "\"model\":\"erew\",\"ops\":[\"first\",\"second\"]}\n"
                     "{\"path\":\"a/deep/bare.pram\",\"summary\":\"\",\"model\":\"common\","
                     "\"ops\":[\"f\"]}\n"
                     "0 programs in lib\n");
}

START_TEST(any_encoding_is_read_and_text_stays_text) {
    write_file("caf\xE9.pram", "# Caf\xE9 \"au\"\t\r\n# \x1B[31mlait. \r\nop f()\r\nend");
    Outcome listed = shell("PRAM_LIBRARY=. pram-vm list --json");
    json_t *lines = json_lines(listed.out);
    ck_assert_str_eq(json_string_value(json_object_get(json_array_get(lines, 0), "summary")),
                     "Café \"au\" \x1B[31mlait.");
    json_decref(lines);
    listed = shell("PRAM_LIBRARY=. pram-vm list");
    EXPECT_TEXT(listed.out, "[31mlait.");
    ck_assert(!contains(listed.out, "\x1B"));
}

START_TEST(a_broken_file_is_reported_and_the_rest_listed) {
    make_library();
    write_file("lib/a/broken.pram", "op f(\n");
    Outcome listed = shell("PRAM_LIBRARY=lib pram-vm list");
    EXPECT_STATUS(listed, 2);
    EXPECT_TEXT(listed.err, "lib/a/broken.pram:");
    EXPECT_TEXT(listed.out, "3 programs");
}

START_TEST(a_missing_library_is_an_error) {
    Outcome listed = shell("PRAM_LIBRARY=gone pram-vm list");
    EXPECT_STATUS(listed, 2);
    EXPECT_TEXT(listed.err, "cannot read gone/");
    ck_assert_str_eq(listed.out, "");
}

/* A file whose `use` cannot be met is listed all the same, so nothing was compiled. */
START_TEST(files_are_not_compiled) {
    write_file("big.pram", "use \"absent.pram\" as absent\n" AN_OP);
    Outcome listed = shell("PRAM_LIBRARY=. pram-vm list");
    EXPECT_STATUS(listed, 0);
    EXPECT_TEXT(listed.out, "./\n  big.pram\n");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, programs_are_grouped_by_folder);
    tcase_add_test(tests, a_word_picks_by_path_or_summary);
    tcase_add_test(tests, any_encoding_is_read_and_text_stays_text);
    tcase_add_test(tests, a_broken_file_is_reported_and_the_rest_listed);
    tcase_add_test(tests, a_missing_library_is_an_error);
    tcase_add_test(tests, files_are_not_compiled);
}
