#include "compiler/program/source.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "compiler/support/alloc.h"
#include "compiler/support/text.h"

enum { SHOWN_BEFORE = 70, SHOWN_AFTER = 50, MOST_SITES = 24 };

const char *place_line(Place place, size_t *bytes) {
    if (!place.source || place.line < place.source->first_line)
        return NULL;
    const char *line = place.source->text;
    for (int number = place.source->first_line; number < place.line; number++) {
        line = strchr(line, '\n');
        if (!line)
            return NULL;
        line++;
    }
    *bytes = strcspn(line, "\n");
    return line;
}

static const char *skip_characters(const char *text, const char *end, int count) {
    while (count-- > 0 && text < end)
        utf8_next(&text);
    return text;
}

/* A long line is cut to the part around the caret. */
static void print_excerpt(FILE *out, Place place, bool colour) {
    size_t bytes;
    const char *line = place_line(place, &bytes);
    if (!line || !bytes)
        return;
    const char *end = line + bytes, *caret = skip_characters(line, end, place.column - 1);
    const char *from = skip_characters(line, end, place.column - 1 - SHOWN_BEFORE);
    const char *to = skip_characters(caret, end, SHOWN_AFTER + SHOWN_BEFORE - (int)(caret - from));
    int margin = fprintf(out, "%5d", place.line);
    fputs(from > line ? " | ..." : " | ", out);
    text_print(out, from, (size_t)(to - from));
    fprintf(out, "%s\n%*s | %s", to < end ? "..." : "", margin, "", from > line ? "   " : "");
    while (from < caret)
        fputc(utf8_next(&from) == '\t' ? '\t' : ' ', out);
    fputs(colour ? "\033[1;32m^\033[0m\n" : "^\n", out);
}

static void print_place(FILE *out, Place place) {
    text_print(out, place.source->path, strlen(place.source->path));
    if (place.line)
        fprintf(out, ":%d:%d", place.line, place.column);
}

/* The text is put together first, since standard error would write it a character at a time. */
void print_message(FILE *to, Place place, const char *label, const char *message, bool colour) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    fputs(colour ? "\033[1m" : "", out);
    if (place.source)
        print_place(out, place);
    else
        fputs("pram-vm", out);
    const char *tint = strcmp(label, "note") == 0 ? "\033[36m" : "\033[31m";
    fprintf(out, ": %s%s:%s ", colour ? tint : "", label, colour ? "\033[0m" : "");
    text_print(out, message, strlen(message));
    fputc('\n', out);
    print_excerpt(out, place, colour);
    close_text(out);
    fputs(text, to);
    free(text);
}

void print_sites(FILE *out, const Site *site) {
    for (int shown = 0; site; site = site->caller) {
        if (++shown > MOST_SITES && site->caller) {
            fputs(shown == MOST_SITES + 1 ? "  ...\n" : "", out);
            continue;
        }
        fprintf(out, "  in %s%s%s, %s at ", site->name, site->sizes ? " with " : "",
                site->sizes ? site->sizes : "", site->is_use ? "used" : "called");
        print_place(out, site->place);
        fputc('\n', out);
    }
}

bool wants_colour(FILE *out) {
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(fileno(out)) && !(refusal && *refusal) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}
