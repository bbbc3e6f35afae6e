/* Runs the .pram files of this folder, as README.md describes, and the examples of the manual. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/status.h"
#include "tests/oracle/compare.h"
#include "tests/support/shell.h"

enum { MOST_CALLS = 100 };

typedef struct {
    const char *path, *options, *script;
    const char *messages; /* each as "path:line:column: label: text\n" */
    const char *parts;    /* of standard error, each with "\n" */
    const char *costs[MOST_CALLS];
    int calls, status;
    bool too_large; /* for this host */
} Expected;

static glob_t files;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static void add_line(const char **text, const char *line) {
    *text = format_text("%s%s\n", *text, line);
}

static void expect_message(Expected *expected, int line, int column, const char *message) {
    static const char *const labels[] = {
        "", "mismatch:", "error:", "conflict:", "fault:", "limit:"};
    for (int status = 1; status < (int)COUNT_OF(labels); status++)
        expected->status = starts_with(message, labels[status]) ? status : expected->status;
    add_line(&expected->messages,
             format_text("%s:%d:%d: %s", expected->path, line, column, message));
}

static Expected read_expectations(const char *path) {
    Expected expected = {path, "", "", "", "", {0}, 0, 0, false};
    char *text = (char *)read_text(path);
    int number = 1, code_line = 0;
    for (char *line; (line = strsep(&text, "\n")); number++) {
        size_t caret = 1 + strspn(line + (*line != '\0'), " ");
        if (*line != '#')
            code_line = number;
        else if (line[caret] == '^')
            expect_message(&expected, code_line, (int)caret + 1, line + caret + 2);
        else if (starts_with(line, "#< "))
            expect_message(&expected, code_line, 1, line + 3);
        else if (starts_with(line, "#: "))
            expected.options = line + 3;
        else if (strcmp(line, "#64") == 0)
            expected.too_large = sizeof(size_t) < sizeof(Word);
        else if (starts_with(line, "#! "))
            expected.status = (int)strtol(line + 3, NULL, 10);
        else if (starts_with(line, "#| "))
            add_line(&expected.parts, line + 3);
        else if (starts_with(line, "#= ") && expected.calls)
            expected.costs[expected.calls - 1] = line + 3;
        else if (starts_with(line, "#> ") && ++expected.calls < MOST_CALLS)
            add_line(&expected.script, line + 3);
    }
    return expected;
}

static void check_messages(const Expected *expected, const char *err) {
    const char *messages = "", *rest = err;
    char *text = (char *)format_text("%s", err);
    for (char *line; (line = strsep(&text, "\n"));)
        if (starts_with(line, expected->path) && !contains(line, ": note: "))
            add_line(&messages, line);
    char *difference = first_difference(messages, expected->messages);
    EXPECT(!difference, "%s:\n%.1500s", expected->path, difference);
    text = (char *)expected->parts;
    for (char *part; (part = strsep(&text, "\n")) && text; rest += strlen(part)) {
        rest = strstr(rest, part);
        EXPECT(rest, "%s: no \"%s\" in:\n%.2000s", expected->path, part, err);
    }
}

static void check_costs(const Expected *expected, const char *out) {
    json_t *rows = json_lines(out);
    const char *first = json_string_value(json_object_get(json_array_get(rows, 0), "op"));
    size_t skipped = first && strcmp(first, "init") == 0;
    for (size_t call = 0; call < (size_t)expected->calls; call++) {
        char *text = (char *)expected->costs[call];
        for (char *cost; (cost = strsep(&text, ","));) {
            cost += strspn(cost, " ");
            const char *name = strsep(&cost, " ");
            json_t *got = json_object_get(json_array_get(rows, skipped + call), name);
            EXPECT(got && cost && json_integer_value(got) == strtoll(cost, NULL, 10),
                   "%s, call %zu: %s is %lld, not %s", expected->path, call + 1, name,
                   json_integer_value(got), cost);
        }
    }
    json_decref(rows);
}

static Outcome run_file(const Expected *expected, const char *path) {
    return shell("pram-vm run --json '%s' %s %s", path, expected->calls ? "script.ops" : "",
                 expected->options);
}

/* Errors name other places and variables, so only what comes before them is compared. */
static void check_disassembly(const Expected *expected, Outcome original) {
    const char *defines = starts_with(expected->options, "-D") ? expected->options : "";
    Outcome printed = shell("pram-vm disasm '%s' %s >core.pram", expected->path, defines);
    EXPECT_STATUS(printed, 0);
    Outcome again = run_file(expected, "core.pram");
    for (size_t i = 0; i < 2; i++) {
        char *error = strstr(i ? again.out : original.out, "{\"error\":");
        if (error)
            error[strcspn(error, ",")] = '\0';
    }
    char *difference = first_difference(again.out, original.out);
    EXPECT(!difference && again.status == original.status, "%s after disasm:\n%.900s\n%.900s",
           expected->path, difference ? difference : "", again.err);
}

static void check_file(const char *path) {
    Expected expected = read_expectations(path);
    write_file("script.ops", expected.script);
    Outcome outcome = run_file(&expected, path);
    if (expected.too_large) {
        EXPECT_STATUS(outcome, STATUS_LIMIT);
        EXPECT_TEXT(outcome.err, "the host cannot map");
        return;
    }
    check_messages(&expected, outcome.err);
    EXPECT(outcome.status == expected.status, "%s: exit code %d, not %d:\n%.2000s", path,
           outcome.status, expected.status, outcome.err);
    check_costs(&expected, outcome.out);
    if (expected.status != 2)
        check_disassembly(&expected, outcome);
}

START_TEST(file_does_what_it_states) {
    char *path = realpath(files.gl_pathv[_i], NULL);
    check_file(path);
    free(path);
}
END_TEST

START_TEST(examples_of_the_manual_run) {
    int count = 0;
    const char *page = read_text(source_path("docs/language.md"));
    for (const char *start; (start = strstr(page, "```pram\n")); count++) {
        start += strlen("```pram\n");
        page = strstr(start, "```");
        ck_assert_ptr_nonnull(page);
        write_bytes("example.pram", start, (size_t)(page - start));
        check_file("example.pram");
    }
    ck_assert_int_ge(count, 3);
}
END_TEST

START_TEST(a_run_names_the_calls_that_it_did_not_check) {
    write_file("spread.pram",
               "op spread(x[1])\n  local b[2]\n  par i < 2\n    b[i] = x[0]\n  end\nend\n");
    write_file("p.pram", "model erew\nuse \"spread.pram\" as student\n"
                         "scenario test\n  student.spread([7])\nend\n");
    Outcome outcome = shell("pram-vm run p.pram && pram-vm run p.pram --json");
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out, "p.pram:4:");
    EXPECT_TEXT(outcome.out, "neither measured nor checked");
    EXPECT_TEXT(outcome.out, "\"unchecked\":[\"student.spread\"]");
}
END_TEST

START_TEST(there_are_files) {
    ck_assert_uint_gt(files.gl_pathc, 50);
}
END_TEST

void add_tests(TCase *tests) {
    glob(source_path("tests/language/*/*.pram"), 0, NULL, &files);
    tcase_add_test(tests, there_are_files);
    tcase_add_loop_test(tests, file_does_what_it_states, 0, (int)files.gl_pathc);
    tcase_add_test(tests, a_run_names_the_calls_that_it_did_not_check);
    tcase_add_test(tests, examples_of_the_manual_run);
}
