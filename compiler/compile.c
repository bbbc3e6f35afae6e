/* The passes, in order. */
#include "compiler/compile.h"

#include "compiler/errors.h"
#include "compiler/flow.h"
#include "compiler/lower/lower.h"

Program *compile(const CompileOptions *options) {
    Program *program = xcalloc(1, sizeof *program);
    program->model = MODEL_COMMON;
    lower_program(program, options);
    sort_errors(program);
    if (!program->error_count) {
        lay_out_routines(program);
        trace_memory_dependence(program);
    }
    return program;
}
