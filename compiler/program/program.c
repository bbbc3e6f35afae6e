#include "compiler/program/program.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "compiler/support/suggest.h"

#define X(name, spelling) spelling,
const char *const model_names[MODEL_COUNT] = {MODELS(X)};
#undef X

const char *const measure_names[MEASURE_COUNT] = {"time", "processors", "work", "space"};

void program_free(Program *program) {
    if (!program)
        return;
    free(program->sources);
    free(program->params);
    free(program->arrays);
    free(program->routines);
    free(program->claims);
    free(program->errors);
    arena_free(&program->arena);
    free(program);
}

const Routine *program_routine(const Program *program, RoutineKind kind, const char *name) {
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        if (routine->kind == kind && (!name || strcmp(routine->name, name) == 0))
            return routine;
    }
    return NULL;
}

const char *routine_keyword(RoutineKind kind) {
    static const char *const keywords[] = {"op", "init", "scenario", "invariant", "view"};
    return keywords[kind];
}

/* Ends with the nearest of `names` if one is near, and otherwise with a list of them. */
static char *explain_missing(const char *what, const char *name, const char *const *names,
                             size_t count) {
    enum { MOST_LISTED = 16 };
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < count; i++)
        suggestion_offer(&suggestion, names[i]);
    char *message = xprintf("there is no %s '%s'%s", what, name, suggestion.hint);
    for (size_t i = 0; !suggestion.hint[0] && i < count && i <= MOST_LISTED; i++) {
        char *longer = xprintf("%s%s%s", message, i ? ", " : "; choose from ",
                               i < MOST_LISTED ? names[i] : "...");
        free(message);
        message = longer;
    }
    return message;
}

char *program_explain_missing(const Program *program, RoutineKind kind, const char *name) {
    const char **names = NULL;
    size_t count = 0;
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->kind == kind)
            APPEND(names, count, program->routines[i]->name);
    char *message = explain_missing(routine_keyword(kind), name, names, count);
    free(names);
    return message;
}

bool routine_is_measured(const Routine *routine) {
    return routine->kind == ROUTINE_OP || (routine->kind == ROUTINE_INIT && routine->body.first);
}

Figure array_words(const Array *array) {
    Figure words = 1;
    for (int i = 0; i < array->rank; i++) {
        if (array->dims[i]->exact <= 0)
            return 0;
        words *= array->dims[i]->exact;
    }
    return words;
}

Word static_clamped(const Static *value) {
    if (value->exact == (Figure)value->word)
        return value->word;
    if (value->exact >= 0x1p63L)
        return INT64_MAX;
    return value->exact <= -0x1p63L ? INT64_MIN : (Word)value->exact;
}

Model model_named(const char *name) {
    int model = 0;
    while (model < MODEL_COUNT && strcmp(model_names[model], name) != 0)
        model++;
    return (Model)model;
}

char *model_explain_missing(const char *name) {
    if (strncasecmp(name, "crcw", strlen("crcw")) == 0)
        return xstrdup("CRCW is a family of models; choose from common, arbitrary, priority, sum, "
                       "max, min");
    return explain_missing("model", name, model_names, MODEL_COUNT);
}
