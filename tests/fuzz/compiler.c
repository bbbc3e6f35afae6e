/* Any bytes as a program: compile, bound, disassemble, compile again, and run for a little while.
 *
 * Seeds: tests/language/[a-z]*.pram
 *
 * Link: -Wl,--wrap=text_read_file,--wrap=bytes_read_file */
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"
#include "compiler/compile.h"
#include "compiler/program/disasm.h"
#include "compiler/support/text.h"
#include "tests/fuzz/fence.h"
#include "vm/report/describe.h"

enum { MOST_INSTRUCTIONS = 20000, MOST_DEPTH = 100 };

static FILE *sink;

static void insist(bool holds, const char *otherwise) {
    if (!holds) {
        fprintf(stderr, "%s\n", otherwise);
        abort();
    }
}

static Program *compile_text(const char *text) {
    const char *path = SOURCE_TREE "/tests/language/modules/fuzz.pram";
    return compile(&(CompileOptions){.path = path, .text = text});
}

static bool check_call(void *context, Machine *machine, const Call *call) {
    (void)context, (void)machine;
    Bound bound = routine_bound(call->routine);
    insist((Figure)call->cost.time <= bound.time && call->cost.processors <= bound.processors &&
               (Figure)call->cost.scratch <= bound.scratch,
           "a call exceeds its bound");
    return true;
}

static void describe_failure(void *context, Machine *machine, const Failure *failure) {
    (void)context, (void)machine;
    print_failure(sink, failure, false);
    Problem problem = problem_of(failure);
    print_json_problem(sink, &problem);
}

static void print_interval(void *context, const Interval *interval) {
    fprintf(context, "%s %s\n", interval->row, interval->label);
}

static void call_with_threes(Machine *machine, const Routine *op) {
    Value *arguments = xcalloc((size_t)op->parameter_count, sizeof *arguments);
    for (int i = 0; i < op->parameter_count; i++)
        arguments[i] = op->parameters[i].array ? array_value((Word[]){3, 3}, 2) : word_value(3);
    Call call = {.routine = op, .arguments = arguments};
    machine_call(machine, &call);
    value_free(&call.result);
    for (int i = 0; i < op->parameter_count; i++)
        value_free(&arguments[i]);
    free(arguments);
}

static void run_briefly(const Program *program) {
    MachineOptions options = {.model = program->model,
                              .threads = 1,
                              .max_steps = 300,
                              .max_operations = 20000,
                              .max_memory = 16 << 20,
                              .invariants = true,
                              .classify = true};
    Machine *machine = machine_new(program, &options);
    machine_observe(machine, (Observer){.end = check_call, .failed = describe_failure});
    bool started = machine_start(machine);
    for (size_t i = 0; started && i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        if (routine->kind == ROUTINE_OP)
            call_with_threes(machine, routine);
        else if (routine->kind == ROUTINE_SCENARIO)
            machine_run_scenario(machine, routine);
        else if (routine->kind == ROUTINE_VIEW)
            free(machine_run_view(machine, routine, print_interval, sink));
    }
    machine_free(machine);
}

static bool is_small(const Program *program) {
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->depth_count > MOST_DEPTH)
            return false;
    return program->instruction_count <= MOST_INSTRUCTIONS;
}

static void check_disassembly(const Program *program) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    disassemble(out, program);
    fclose(out);
    Program *twin = compile_text(text);
    if (twin->error_count)
        print_message(stderr, twin->errors[0].place, "error", twin->errors[0].message, false);
    insist(!twin->error_count, "the disassembly does not compile");
    for (size_t i = 0; i < program->routine_count; i++) {
        Bound before = routine_bound(program->routines[i]);
        Bound after = routine_bound(twin->routines[i]);
        insist(!routine_is_measured(program->routines[i]) ||
                   (before.time == after.time && before.processors == after.processors),
               "the disassembly has another bound");
    }
    program_free(twin);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    sink = sink ? sink : fopen("/dev/null", "w");
    char *error = NULL, *text = text_decode((const char *)bytes, length, &error);
    Program *program = text ? compile_text(text) : NULL;
    for (size_t i = 0; program && i < program->error_count; i++) {
        print_message(sink, program->errors[i].place, "error", program->errors[i].message, true);
        print_sites(sink, program->errors[i].site);
    }
    if (program && !program->error_count && is_small(program)) {
        check_disassembly(program);
        run_briefly(program);
    }
    program_free(program);
    free(text);
    free(error);
    return 0;
}
