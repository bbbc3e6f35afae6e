#include "compiler/program/errors.h"

#include <stdlib.h>

static int compare_places(Place a, Place b) {
    int first = a.source ? a.source->id : -1, second = b.source ? b.source->id : -1;
    if (first != second)
        return first - second;
    return a.line != b.line ? a.line - b.line : a.column - b.column;
}

void add_error_list(Program *program, Place place, const Site *site, const char *format,
                    va_list args) {
    if (program->error_count >= MAX_ERRORS)
        return;
    for (size_t i = 0; place.source && i < program->error_count; i++)
        if (compare_places(program->errors[i].place, place) == 0)
            return;
    CompileError error = {place, site, arena_adopt(&program->arena, xvprintf(format, args))};
    APPEND(program->errors, program->error_count, error);
}

static int compare_errors(const void *a, const void *b) {
    return compare_places(((const CompileError *)a)->place, ((const CompileError *)b)->place);
}

void sort_errors(Program *program) {
    if (program->error_count)
        qsort(program->errors, program->error_count, sizeof *program->errors, compare_errors);
}
