/* What the Tab key offers. */
#include "vm/debug/session.h"

#include <stdlib.h>
#include <string.h>

static bool is_one_of(const char *command, const char *names) {
    char *padded = xprintf(" %s ", command);
    bool found = strstr(names, padded);
    free(padded);
    return found;
}

/* Offers the names with `prefix` before them. It enters only a module that the word names. */
static void offer_symbols(const Symbol *symbol, const char *prefix, const char *word,
                          NameSink *sink, void *context) {
    for (; symbol; symbol = symbol->earlier) {
        bool single = symbol->member_count == 1;
        char *name = xprintf("%s%s%s", prefix, symbol->name, single ? "." : "");
        if (single && strncmp(word, name, strlen(name)) == 0)
            offer_symbols(symbol->members[0], name, word, sink, context);
        else
            sink(context, name);
        free(name);
    }
}

static void offer_routines(const Program *program, RoutineKind kind, NameSink *sink,
                           void *context) {
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->kind == kind)
            sink(context, program->routines[i]->name);
}

static void offer_places(const Program *program, NameSink *sink, void *context) {
    each_function(program, sink, context);
    for (size_t i = 0; i < program->source_count; i++) {
        char *name = xprintf("%s:", file_name(program->sources[i]));
        sink(context, name);
        free(name);
    }
}

void complete(const Debugger *d, const char *line, const char *word, NameSink *sink,
              void *context) {
    line += strspn(line, " ");
    size_t length = strcspn(line, " /");
    bool first_argument = !line[length + strspn(line + length, " ")];
    char *typed = xprintf("%.*s", (int)length, line);
    const char *command = length ? command_called(typed) : "help";
    free(typed);
    if (!command)
        return;
    if (is_one_of(command, " help info ")) {
        const char *(*name)(size_t) = *command == 'h' ? command_name : topic_name;
        for (size_t i = 0; first_argument && name(i); i++)
            sink(context, name(i));
    } else if (is_one_of(command, " call view ") && first_argument) {
        offer_routines(d->program, *command == 'c' ? ROUTINE_OP : ROUTINE_VIEW, sink, context);
    } else if (is_one_of(command, " break tbreak list ") && first_argument) {
        offer_places(d->program, sink, context);
    } else if (is_one_of(command, " break tbreak print display watch ")) {
        Viewpoint at = frame_viewpoint(d, d->selected);
        offer_symbols(at.symbols, "", word, sink, context);
        offer_symbols(at.globals, "", word, sink, context);
    } else if (is_one_of(command, " set ") && first_argument) {
        sink(context, "limit");
    }
}
