#include "vm/report/junit.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"
#include "vm/report/output.h"

struct Junit {
    const char *path, *suite;
    FILE *file;
    FILE *tests; /* in memory, since the counts come first */
    char *text;
    size_t length;
    size_t count, failures, errors, skipped;
    char *attached;
    char *early_kind, *early_message, *early_reports; /* of problems before the first test */
};

/* XML has no way to write most control characters, U+FFFE or U+FFFF. */
static void print_escaped(FILE *out, const char *text) {
    enum { REPLACEMENT = 0xFFFD };
    while (*text) {
        int32_t code = utf8_next(&text);
        bool banned = (code < ' ' && code != '\n' && code != '\t') || (code | 1) == 0xFFFF;
        char encoded[5];
        if (code == '<' || code == '>' || code == '&' || code == '"')
            fprintf(out, "&#%d;", code);
        else
            fwrite(encoded, 1, utf8_encode(banned ? REPLACEMENT : code, encoded), out);
    }
}

static void print_attribute(FILE *out, const char *name, const char *value) {
    fprintf(out, " %s=\"", name);
    print_escaped(out, value);
    fputc('"', out);
}

/* The problem's report between two other texts, either of which may be NULL; on the heap. */
static char *report_between(const char *before, const Problem *problem, const char *after) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    fputs(before ? before : "", out);
    print_problem(out, problem, false);
    fputs(after ? after : "", out);
    close_text(out);
    return text;
}

static void note_early_problem(void *context, const Problem *problem) {
    Junit *junit = context;
    if (junit->count)
        return;
    if (!junit->early_kind) {
        junit->early_kind = xstrdup(problem->kind);
        junit->early_message = xstrdup(problem->message);
    }
    char *reports = report_between(junit->early_reports, problem, NULL);
    free(junit->early_reports);
    junit->early_reports = reports;
}

static void report_unwritable(const char *path) {
    report_error("file", (Place){0}, "cannot write the report %s: %s", path, strerror(errno));
}

Junit *junit_open(const char *path, const char *suite) {
    FILE *file = fopen(path, "w");
    if (!file) {
        report_unwritable(path);
        return NULL;
    }
    Junit *junit = xcalloc(1, sizeof *junit);
    *junit = (Junit){.path = path, .suite = suite, .file = file};
    junit->tests = open_text(&junit->text, &junit->length);
    listen_to_problems(note_early_problem, junit);
    return junit;
}

static void begin_test(Junit *junit, const char *name) {
    junit->count++;
    fputs("  <testcase", junit->tests);
    print_attribute(junit->tests, "classname", junit->suite);
    print_attribute(junit->tests, "name", name);
}

/* To JUnit a wrong answer is a failure, and whatever kept a test from answering is an error. */
static void end_with_problem(Junit *junit, const char *kind, const char *message,
                             const char *report) {
    bool wrong = strcmp(kind, "mismatch") == 0;
    const char *element = wrong ? "failure" : "error";
    *(wrong ? &junit->failures : &junit->errors) += 1;
    fprintf(junit->tests, "><%s", element);
    print_attribute(junit->tests, "type", kind);
    print_attribute(junit->tests, "message", message);
    fputc('>', junit->tests);
    print_escaped(junit->tests, report);
    fprintf(junit->tests, "</%s></testcase>\n", element);
}

void junit_add(Junit *junit, const char *name, const Problem *problem) {
    if (!junit)
        return;
    begin_test(junit, name);
    if (!problem) {
        fputs("/>\n", junit->tests);
        return;
    }
    char *report = report_between(NULL, problem, junit->attached);
    end_with_problem(junit, problem->kind, problem->message, report);
    free(report);
    junit_attach(junit, "");
}

void junit_attach(Junit *junit, const char *text) {
    if (!junit)
        return;
    free(junit->attached);
    junit->attached = xstrdup(text);
}

void junit_skip(Junit *junit, const char *name) {
    if (!junit)
        return;
    begin_test(junit, name);
    junit->skipped++;
    fputs("><skipped message=\"not run\"/></testcase>\n", junit->tests);
}

Status junit_close(Junit *junit, Status status) {
    if (!junit)
        return status;
    listen_to_problems(NULL, NULL);
    if (!junit->count && junit->early_kind) {
        begin_test(junit, "start");
        end_with_problem(junit, junit->early_kind, junit->early_message, junit->early_reports);
    }
    close_text(junit->tests);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite", junit->file);
    print_attribute(junit->file, "name", junit->suite);
    fprintf(junit->file,
            " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n%s</testsuite>\n",
            junit->count, junit->failures, junit->errors, junit->skipped, junit->text);
    bool lost = ferror(junit->file);
    if (fclose(junit->file) != 0 || lost) {
        report_unwritable(junit->path);
        status = status > STATUS_ERROR ? status : STATUS_ERROR;
    }
    free(junit->text);
    free(junit->attached);
    free(junit->early_kind);
    free(junit->early_message);
    free(junit->early_reports);
    free(junit);
    return status;
}
