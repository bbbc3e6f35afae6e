/* What a search covered, as text and as JSON. */
#include <inttypes.h>
#include <string.h>

#include "compiler/support/text.h"
#include "vm/test/calls.h"

static void print_path(FILE *out, const char *path) {
    text_print(out, path, strlen(path));
}

static void print_ops(FILE *out, const TestResult *result) {
    int width = (int)strlen("op");
    for (size_t i = 0; i < result->op_count; i++)
        if ((int)strlen(result->ops[i].name) > width)
            width = (int)strlen(result->ops[i].name);
    fprintf(out, "%-*s %9s %9s %13s\n", width, "op", "calls", "skipped", "largest size");
    for (size_t i = 0; i < result->op_count; i++) {
        const OpCoverage *op = &result->ops[i];
        fprintf(out, "%-*s %9" PRIu64 " %9" PRIu64 " %13" PRId64 "\n", width, op->name, op->calls,
                op->skipped, op->largest);
    }
}

static void print_sizes(FILE *out, const TestResult *result) {
    const char *name = result->size_name ? result->size_name : "size";
    size_t count = result->size_count;
    fprintf(out, "\n%" PRIu64 " cases", result->cases);
    if (count == 1)
        fprintf(out, ", at %s = %" PRId64, name, result->sizes[0]);
    else if (count)
        fprintf(out, ", at %zu values of %s from %" PRId64 " to %" PRId64, count, name,
                result->sizes[0], result->sizes[count - 1]);
    for (size_t i = 0; i < result->varied_count; i++)
        fprintf(out, "%s%s", i ? ", " : "; also varied: ", result->varied[i]);
    fputc('\n', out);
    if (result->exhausted)
        fprintf(out, "every call with words from -1 to %" PRId64 " and lists of up to %d words\n",
                result->exhausted, LONGEST_SMALL_LIST);
}

/* The last line of the stretch that never ran from `first` on. Lines without code do not end it. */
static size_t end_of_stretch(const FileCoverage *file, size_t first) {
    size_t last = first;
    for (size_t line = first; line < file->line_count && file->lines[line] != LINE_RAN; line++)
        last = file->lines[line] == LINE_NEVER_RAN ? line : last;
    return last;
}

static void print_lines(FILE *out, const TestResult *result) {
    bool all_ran = true;
    for (const FileCoverage *file = result->files; file < result->files + result->file_count;
         file++) {
        if (!memchr(file->lines, LINE_NEVER_RAN, file->line_count))
            continue;
        all_ran = false;
        fputs("never ran: ", out);
        print_path(out, file->path);
        const char *separator = ":";
        for (size_t line = 0; line < file->line_count; line++) {
            if (file->lines[line] != LINE_NEVER_RAN)
                continue;
            size_t last = end_of_stretch(file, line);
            fprintf(out, "%s%zu", separator, line);
            if (last > line)
                fprintf(out, "-%zu", last);
            separator = ", ";
            line = last;
        }
        fputc('\n', out);
    }
    if (all_ran && result->file_count)
        fputs("every line ran\n", out);
}

static void print_notes(FILE *out, const TestResult *result) {
    if (result->unusable_settings)
        fputs("note: some params were left out, since they do not compile or 'init' refuses them\n",
              out);
    if (result->reference_failures)
        fprintf(out,
                "note: the reference itself failed on %" PRIu64
                " of the skipped calls; test it alone to see why\n",
                result->reference_failures);
    if (result->open_answers)
        fprintf(out,
                "note: %" PRIu64 " answers were not compared, since the reference's depend on "
                "the seed\n",
                result->open_answers);
    if (result->seed_matters)
        fputs("note: some answers depend on the seed; if only one is right, give a reference with "
              "--against\n",
              out);
}

void print_test_summary(FILE *out, const TestResult *result, const TestOptions *options) {
    print_ops(out, result);
    print_sizes(out, result);
    print_lines(out, result);
    print_notes(out, result);
    if (result->verdict != TEST_PASSED)
        return;
    fprintf(out, "passed: no conflict under %s and no fault; ", model_names[result->model]);
    if (options->reference.compile) {
        fputs("the answers are those of ", out);
        print_path(out, options->reference.path);
    } else {
        fputs("no reference checked the answers", out);
    }
    fputc('\n', out);
}

static void put_lines(JsonWriter *json, const TestResult *result) {
    json_open_object(json, "never_ran");
    for (size_t i = 0; i < result->file_count; i++) {
        const FileCoverage *file = &result->files[i];
        if (!memchr(file->lines, LINE_NEVER_RAN, file->line_count))
            continue;
        json_open_list(json, file->path);
        for (size_t line = 0; line < file->line_count; line++)
            if (file->lines[line] == LINE_NEVER_RAN)
                json_put_count(json, NULL, line);
        json_close(json);
    }
    json_close(json);
}

void json_put_test_summary(JsonWriter *json, const TestResult *result) {
#define X(name, spelling) spelling,
    static const char *const verdicts[] = {TEST_VERDICTS(X)};
#undef X
    json_open_object(json, "test");
    json_put_text(json, "verdict", verdicts[result->verdict]);
    json_put_text(json, "model", model_names[result->model]);
    json_put_count(json, "cases", result->cases);
    json_put_words(json, "sizes", result->sizes, result->size_count);
    json_put_word(json, "exhausted", result->exhausted);
    json_open_object(json, "ops");
    for (size_t i = 0; i < result->op_count; i++) {
        const OpCoverage *op = &result->ops[i];
        json_open_object(json, op->name);
        json_put_count(json, "calls", op->calls);
        json_put_count(json, "skipped", op->skipped);
        json_put_word(json, "largest", op->largest);
        json_close(json);
    }
    json_close(json);
    put_lines(json, result);
    json_put_count(json, "reference_failures", result->reference_failures);
    json_put_count(json, "open_answers", result->open_answers);
    json_close(json);
}
