#include "vm/script/script.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"
#include "vm/script/data.h"

struct Script {
    char *text;    /* the whole script, or the latest piece of a stream */
    Source source; /* the text from the latest line on, so that a message finds that at once */
    const char *next;
    size_t length;
    int line; /* the number of the line at `next` */
    FILE *stream;
    char *error; /* from reading or decoding, not yet given out */
};

/* Takes over the text, which is NULL after an error. */
static void set_text(Script *script, char *text) {
    free(script->text);
    script->next = script->source.text = script->text = text ? text : xstrdup("");
    script->length = strlen(script->next);
    script->source.first_line = script->line;
}

static Script *new_script(const char *name, char *text) {
    Script *script = xcalloc(1, sizeof *script);
    script->source.path = xstrdup(name);
    script->line = 1;
    set_text(script, text);
    return script;
}

Script *script_open(const char *path, char **error) {
    if (strcmp(path, "-") == 0) {
        Script *script = new_script("<stdin>", NULL);
        script->stream = stdin;
        return script;
    }
    char *why = NULL, *text = text_read_file(path, MAX_DATA_BYTES, &why);
    if (text)
        return new_script(path, text);
    *error = xprintf("cannot read %s: %s", path, why);
    free(why);
    return NULL;
}

Script *script_from_text(const char *name, const char *text) {
    char *error = NULL;
    Script *script = new_script(name, text_decode(text, strlen(text), &error));
    script->error = error;
    return script;
}

void script_close(Script *script) {
    if (!script)
        return;
    free((char *)script->source.path);
    free(script->text);
    free(script->error);
    free(script);
}

/* Reads one line, or all that is left if it is UTF-16, where a newline is no single byte. */
static void read_piece(Script *script) {
    char *bytes = NULL;
    size_t length = 0;
    int c = 0;
    bool whole = false;
    while (length <= MAX_DATA_BYTES && (c = getc_unlocked(script->stream)) != EOF) {
        APPEND(bytes, length, (char)c);
        whole |= script->line == 1 && length == 2 && text_is_utf16(bytes, length);
        if ((c == '\n' || c == '\0') && !whole && (c || length > 1))
            break;
    }
    if (c == EOF && ferror(script->stream))
        script->error = xstrdup(strerror(errno));
    else if (length > MAX_DATA_BYTES)
        script->error = xprintf("a line is longer than the limit of %d MiB", MAX_DATA_BYTES >> 20);
    else
        set_text(script, text_decode(length ? bytes : "", length, &script->error));
    if (c == EOF || script->error)
        script->stream = NULL;
    free(bytes);
}

bool script_next(Script *script, const Program *program, Budget *budget, ScriptLine *line) {
    while (*script->next || script->stream || script->error) {
        Place place = {&script->source, script->line, 1};
        if (script->error) {
            *line = (ScriptLine){.error = xprintf("cannot read the script: %s", script->error),
                                 .error_place = place};
            free(script->error);
            script->error = NULL;
            return true;
        }
        if (!*script->next) {
            read_piece(script);
            continue;
        }
        script->source.text = script->next;
        script->source.first_line = script->line;
        *line = parse_script_line(program, script->next, place, budget);
        script->next += strcspn(script->next, "\n");
        script->next += *script->next == '\n';
        script->line++;
        if (line->call.routine || line->error)
            return true;
    }
    return false;
}

double script_progress(const Script *script) {
    if (script->stream || !script->length)
        return -1;
    return (double)(script->next - script->text) / (double)script->length;
}
