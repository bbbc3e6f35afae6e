/* Places in the program as users name them: by line, by file and line, or by op or proc. */
#include "vm/debug/session.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/support/suggest.h"

const char *file_name(const Source *source) {
    const char *slash = strrchr(source->path, '/');
    return slash ? slash + 1 : source->path;
}

/* Whether `tail` is all of `text`, or all that follows some separator in it. */
static bool ends_with(const char *text, const char *tail, char separator) {
    size_t length = strlen(text), wanted = strlen(tail);
    return length >= wanted && strcmp(text + length - wanted, tail) == 0 &&
           (length == wanted || text[length - wanted - 1] == separator);
}

bool names_function(const Breakpoint *location, const char *name) {
    return location->in_any_module ? ends_with(name, location->function, '.')
                                   : strcmp(name, location->function) == 0;
}

typedef struct {
    NameSink *sink;
    void *context;
    const Site *latest;
} Naming;

static bool name_procs(void *context, const Instr *instr) {
    Naming *naming = context;
    for (const Site *site = instr->site; site && instr->site != naming->latest; site = site->caller)
        if (!site->is_use)
            naming->sink(naming->context, site->name);
    naming->latest = instr->site;
    return false;
}

void each_function(const Program *program, NameSink *sink, void *context) {
    for (size_t i = 0; i < program->routine_count; i++)
        if (routine_is_measured(program->routines[i]))
            sink(context, program->routines[i]->name);
    find_measured(program, name_procs, &(Naming){sink, context, NULL});
}

static bool enters_function(void *context, const Instr *instr) {
    Breakpoint *location = context;
    Place place = instr->place;
    for (const Site *site = instr->site; site; place = site->place, site = site->caller) {
        if (!site->is_use && names_function(location, site->name)) {
            location->place = place;
            return true;
        }
    }
    return false;
}

static void suggest_function(void *context, const char *name) {
    const char *dot = strrchr(name, '.');
    suggestion_offer(context, name);
    if (dot)
        suggestion_offer(context, dot + 1);
}

static char *find_function(const Program *program, const char *name, Breakpoint *location) {
    location->function = xstrdup(name);
    const Routine *op =
        program_routine(program, strcmp(name, "init") == 0 ? ROUTINE_INIT : ROUTINE_OP, name);
    if (op && op->body.first) {
        location->place = op->place;
        return NULL;
    }
    if (find_measured(program, enters_function, location))
        return NULL;
    location->in_any_module = true;
    if (find_measured(program, enters_function, location))
        return NULL;
    Suggestion suggestion = suggestion_for(name);
    each_function(program, suggest_function, &suggestion);
    free(location->function);
    location->function = NULL;
    return xprintf("no op or proc named '%s' takes a step in this program%s", name,
                   suggestion.hint);
}

/* A path that is given in full wins over those that only end like it. */
static char *find_source(const Program *program, const char *name, const Source **found) {
    Suggestion suggestion = suggestion_for(name);
    char *with_ending = xprintf("%s.pram", name);
    const Source *first = NULL, *other = NULL;
    for (size_t i = 0; i < program->source_count; i++) {
        const Source *source = program->sources[i];
        if (strcmp(source->path, name) == 0) {
            first = source, other = NULL;
            break;
        }
        if (ends_with(source->path, name, '/') || ends_with(source->path, with_ending, '/'))
            *(first ? &other : &first) = source;
        suggestion_offer(&suggestion, file_name(source));
    }
    free(with_ending);
    if (!first)
        return xprintf("the program has no file '%s'%s", name, suggestion.hint);
    *found = first;
    return other ? xprintf("'%s' could be %s or %s", name, first->path, other->path) : NULL;
}

char *parse_location(const Debugger *d, const char *text, Breakpoint *location) {
    const char *colon = strrchr(text, ':'), *digits = colon ? colon + 1 : text;
    if (!*digits || digits[strspn(digits, "0123456789")]) {
        return colon || !*text ? xstrdup("expected a line, FILE:LINE, or the name of an op or proc")
                               : find_function(d->program, text, location);
    }
    Place *place = &location->place;
    place->source = d->listed.source ? d->listed.source
                    : d->instr       ? stack_frame(d->instr, d->selected).place.source
                                     : d->program->sources[0];
    if (colon) {
        char *name = xprintf("%.*s", (int)(colon - text), text);
        char *error = find_source(d->program, name, &place->source);
        free(name);
        if (error)
            return error;
    }
    unsigned long line = strtoul(digits, NULL, 10);
    place->line = line < INT_MAX ? (int)line : INT_MAX;
    size_t bytes;
    const char *start = place_line(*place, &bytes);
    return start && *start ? NULL : xprintf("%s has no line %s", file_name(place->source), digits);
}

typedef struct {
    Place wanted;
    int best;
} Snap;

static void consider(Snap *snap, Place place) {
    if (place.source == snap->wanted.source && place.line >= snap->wanted.line &&
        place.line < snap->best)
        snap->best = place.line;
}

static bool consider_lines(void *context, const Instr *instr) {
    Snap *snap = context;
    consider(snap, instr->place);
    for (const Site *site = instr->site; site; site = site->caller)
        consider(snap, site->place);
    return snap->best == snap->wanted.line;
}

bool snap_to_code(const Program *program, Place *place) {
    Snap snap = {*place, INT_MAX};
    find_measured(program, consider_lines, &snap);
    if (snap.best < INT_MAX)
        place->line = snap.best;
    return snap.best < INT_MAX;
}
