#include "compiler/program/program.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "compiler/support/suggest.h"

#define X(name, spelling) spelling,
const char *const model_names[MODEL_COUNT] = {MODELS(X)};
#undef X

const char *const mark_mnemonics[MARK_COUNT] = {"emit", "node", "arrow", "edge"};

const char *const measure_names[MEASURE_COUNT] = {"time", "processors", "work", "operations",
                                                  "space"};

void program_free(Program *program) {
    if (!program)
        return;
    free(program->sources);
    free(program->params);
    free(program->arrays);
    for (size_t i = 0; i < program->routine_count; i++) {
        free(program->routines[i]->unchecked);
        free(program->routines[i]->versions);
    }
    free(program->routines);
    free(program->claims);
    free(program->errors);
    arena_free(&program->arena);
    free(program);
}

static int compare_routine(const Routine *routine, RoutineKind kind, const char *name) {
    return routine->kind != kind ? (int)routine->kind - (int)kind : strcmp(routine->name, name);
}

static int compare_routines(const void *first, const void *second) {
    const Routine *a = *(const Routine *const *)first, *b = *(const Routine *const *)second;
    int sign = compare_routine(a, b->kind, b->name);
    return sign ? sign : (a->id > b->id) - (a->id < b->id);
}

void program_sort_routines(Program *program) {
    size_t count = program->routine_count;
    program->by_name = arena_copy(&program->arena, program->routines, count, sizeof(Routine *));
    qsort(program->by_name, count, sizeof(Routine *), compare_routines);
}

const Routine *program_routine(const Program *program, RoutineKind kind, const char *name) {
    size_t low = 0, high = program->routine_count;
    if (!name) {
        while (low < high && program->routines[low]->kind != kind)
            low++;
        return low < high ? program->routines[low] : NULL;
    }
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare_routine(program->by_name[middle], kind, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const Routine *found = low < program->routine_count ? program->by_name[low] : NULL;
    return found && compare_routine(found, kind, name) == 0 ? found : NULL;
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

int argument_count(const Instr *instr) {
    return instr->callee      ? instr->callee->parameter_count
           : instr->recursion ? instr->recursion->parameter_count
                              : 0;
}

const Block *entered_body(const Instr *instr) {
    return instr->recursion && instr->recursion->entry == instr ? &instr->recursion->body : NULL;
}

bool routine_is_measured(const Routine *routine) {
    return routine->kind == ROUTINE_OP || (routine->kind == ROUTINE_INIT && routine->body.first);
}

bool stands_for_all(const Static *number) {
    return number->kind == STATIC_MEMBER && number->exact + 1 == number->args[0]->exact;
}

bool is_in_growing_family(const Membership *membership) {
    while (membership && !membership->count->varies)
        membership = membership->outer;
    return membership;
}

bool is_stood_in_for(const Membership *membership) {
    for (; membership; membership = membership->outer)
        if (membership->count->varies && !stands_for_all(membership->number))
            return true;
    return false;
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
    if (!value->unwrapped)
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
