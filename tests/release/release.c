/* Holds pram-vm to what a release did, as README.md describes. */
#include <string.h>

#include "tests/support/shell.h"
#include "vm/report/parsed.h"

#define RELEASE "tests/release/a316f7e"

/* Whether `now` is `then`, apart from members that objects have gained. */
static bool extends(json_t *now, json_t *then) {
    bool same = now && json_typeof(now) == json_typeof(then);
    if (json_is_object(then)) {
        const char *key;
        json_t *value;
        json_object_foreach(then, key, value) {
            same = same && extends(json_object_get(now, key), value);
        }
        return same;
    }
    if (!json_is_array(then))
        return json_equal(now, then);
    for (size_t i = 0; i < json_array_size(then); i++)
        same = same && extends(json_array_get(now, i), json_array_get(then, i));
    return same && json_array_size(now) == json_array_size(then);
}

static void expect_output(const char *name, const char *command) {
    const char *then = read_text(source_path(format_text(RELEASE "/output/%s", name)));
    const char *now = shell("cd \"$SRC\"/" RELEASE "; %s; echo \"{\\\"exit\\\":$?}\"", command).out;
    bool kept = strcmp(now, then) == 0;
    if (contains(name, ".json")) {
        json_t *lines[] = {json_lines(now), json_lines(then)};
        kept = extends(lines[0], lines[1]);
        json_decref(lines[0]);
        json_decref(lines[1]);
    }
    EXPECT(kept, "%s no longer prints output/%s, but:\n%.3000s", command, name, now);
}

START_TEST(commands_print_what_they_printed) {
    char *rest = (char *)read_text(source_path(RELEASE "/commands"));
    int count = 0;
    for (; *rest; count++) {
        const char *name = strsep(&rest, " ");
        expect_output(name, strsep(&rest, "\n"));
    }
    ck_assert_int_eq(count, 20);
}
END_TEST

static bool has_op(json_t *library, const char *path, const json_t *op) {
    for (size_t i = 0; i < json_array_size(library); i++) {
        json_t *program = json_array_get(library, i), *ops = json_object_get(program, "ops");
        for (size_t k = 0; strcmp(text_at(program, "path"), path) == 0 && k < json_array_size(ops);
             k++)
            if (json_equal(json_array_get(ops, k), op))
                return true;
    }
    return false;
}

START_TEST(the_library_keeps_its_paths_and_ops) {
    json_t *then = json_lines(read_text(source_path(RELEASE "/library.jsonl")));
    json_t *now = json_lines(shell("pram-vm list --json").out);
    ck_assert_uint_gt(json_array_size(then), 0);
    for (size_t i = 0; i < json_array_size(then); i++) {
        json_t *program = json_array_get(then, i), *ops = json_object_get(program, "ops");
        for (size_t k = 0; k < json_array_size(ops); k++)
            EXPECT(has_op(now, text_at(program, "path"), json_array_get(ops, k)), "%s has lost %s",
                   text_at(program, "path"), json_string_value(json_array_get(ops, k)));
    }
    json_decref(then);
    json_decref(now);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, commands_print_what_they_printed);
    tcase_add_test(tests, the_library_keeps_its_paths_and_ops);
}
