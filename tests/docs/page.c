#include "tests/docs/page.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text, *at; /* `at` is the start of a line */
    const char *copied;    /* the mended page has all of the text before this */
    FILE *mended;
    int status; /* of the latest command */
    PageResult result;
} Reader;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *next_line(const char *line) {
    const char *end = strchrnul(line, '\n');
    return *end ? end + 1 : end;
}

static const char *piece(const char *from, const char *to) {
    return format_text("%.*s", (int)(to - from), from);
}

/* The text with a newline after each line, and no blanks before it. */
static const char *trimmed(const char *text) {
    char *copy = xcalloc(strlen(text) + 2, 1), *end = copy;
    for (; *text; text = next_line(text)) {
        size_t length = strcspn(text, "\n");
        while (length && text[length - 1] == ' ')
            length--;
        end = mempcpy(end, text, length);
        *end++ = '\n';
    }
    const char *kept = format_text("%s", copy);
    free(copy);
    return kept;
}

static bool line_matches(const char *shown, const char *real) {
    for (; !starts_with(shown, "..."); shown++, real++)
        if (*shown != *real || *shown == '\n')
            return *shown == *real;
    while (!line_matches(shown + 3, real))
        if (*real++ == '\n')
            return false;
    return true;
}

static bool lines_match(const char *shown, const char *real) {
    for (; !starts_with(shown, "...\n"); shown = next_line(shown), real = next_line(real))
        if (!*shown || !*real || !line_matches(shown, real))
            return !*shown && !*real;
    for (; !lines_match(next_line(shown), real); real = next_line(real))
        if (!*real)
            return false;
    return true;
}

static void complain(Reader *reader, const char *place, const char *message) {
    int line = 1;
    for (const char *c = reader->text; c < place; c++)
        line += *c == '\n';
    if (!reader->result.error)
        reader->result.error = format_text("line %d: %s", line, message);
}

static bool at_fence(const Reader *reader) {
    return !*reader->at || starts_with(reader->at, "```");
}

static void run_command(Reader *reader) {
    const char *start = reader->at;
    do
        reader->at = next_line(reader->at);
    while (*reader->at && reader->at[-2] == '\\');
    const char *output = reader->at, *command = piece(start + 2, output);
    while (!at_fence(reader) && !starts_with(reader->at, "$ "))
        reader->at = next_line(reader->at);
    if (contains(command, "# not tested\n"))
        return;

    /* The subshell hands the latest exit code on to "echo $?". */
    Outcome outcome = shell("exec 2>&1; (exit %d); %s", reader->status, command);
    const char *real = trimmed(outcome.out);
    reader->status = outcome.status;
    reader->result.commands++;
    if (contains(real, "Sanitizer") || (outcome.status && !starts_with(reader->at, "$ echo $?\n")))
        complain(reader, start, format_text("%sexits with %d:\n%s", command, outcome.status, real));
    if (!lines_match(trimmed(piece(output, reader->at)), real)) {
        complain(reader, start, format_text("%sprints:\n%s", command, real));
        fprintf(reader->mended, "%s%s", piece(reader->copied, output), real);
        reader->copied = reader->at;
    }
}

static void run_fence(Reader *reader) {
    const char *opening = reader->at, *info = piece(opening + 3, strchrnul(opening, '\n'));
    const char *body = reader->at = next_line(opening), *name = strchr(info, ' ');
    bool console = strcmp(info, "console") == 0;
    if (console && !starts_with(body, "$ "))
        complain(reader, body, "a console block must start with \"$ \"");
    while (!at_fence(reader)) {
        if (console && starts_with(reader->at, "$ "))
            run_command(reader);
        else
            reader->at = next_line(reader->at);
    }
    if (!*reader->at)
        complain(reader, opening, "this block has no end");
    if (name && strcmp(info, "console skip") != 0)
        write_file(name + 1, piece(body, reader->at));
}

PageResult run_page(const char *text) {
    char *mended;
    size_t length;
    Reader reader = {
        .text = text, .at = text, .copied = text, .mended = open_text(&mended, &length)};
    for (; *reader.at; reader.at = next_line(reader.at))
        if (at_fence(&reader))
            run_fence(&reader);
    fputs(reader.copied, reader.mended);
    fclose(reader.mended);
    reader.result.mended = format_text("%s", mended);
    free(mended);
    return reader.result;
}
