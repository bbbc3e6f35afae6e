/* The passes, in order. */
#include "compiler/compile.h"

#include "compiler/lower/lower.h"
#include "compiler/lower/passes.h"
#include "compiler/program/errors.h"

Program *compile(const CompileOptions *options) {
    Program *program = xcalloc(1, sizeof *program);
    program->model = MODEL_COMMON;
    lower_program(program, options);
    sort_errors(program);
    program_sort_routines(program);
    if (!program->error_count) {
        assign_slots(program);
        trace_memory_dependence(program);
    }
    return program;
}
