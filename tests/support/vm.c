#include "tests/support/vm.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/compile.h"
#include "vm/report/describe.h"

enum { MOST_SETTINGS = 16 };

static void fail_with(const Failure *failure) {
    char *report;
    size_t length;
    FILE *out = open_text(&report, &length);
    print_failure(out, failure, false);
    fclose(out);
    ck_abort_msg("%s: %.2000s", failure->call ? failure->call : "", report);
}

static bool check_bound(void *context, Machine *machine, const Call *call) {
    (void)machine;
    const Bound *bound = &((Vm *)context)->bounds[call->routine->id];
    EXPECT((Figure)call->cost.time <= bound->time && call->cost.processors <= bound->processors &&
               (Figure)call->cost.active <= call->cost.processors &&
               (Figure)call->cost.scratch <= bound->scratch,
           "%s exceeds its bound", call->routine->name);
    return true;
}

static Vm *open_with(CompileOptions source, char *settings) {
    Define defines[MOST_SETTINGS];
    MachineOptions options = {.model = MODEL_COUNT, .threads = 1};
    char *rest;
    for (char *name = strtok_r(settings, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *value = name + strcspn(name, "=");
        if (*value)
            *value++ = '\0';
        if (strcmp(name, "invariants") == 0)
            options.invariants = true;
        else if (strcmp(name, "model") == 0)
            options.model = model_named(value);
        else if (strcmp(name, "seed") == 0)
            options.seed = strtoull(value, NULL, 0);
        else if (strcmp(name, "threads") == 0)
            options.threads = (int)strtol(value, NULL, 0);
        else if (source.define_count < MOST_SETTINGS)
            defines[source.define_count++] = (Define){name, strtoll(value, NULL, 0)};
    }
    const char *library = source_path("pram-programs");
    source.defines = defines;
    source.folders = &library;
    source.folder_count = 1;

    Vm *vm = xcalloc(1, sizeof *vm);
    const Program *program = vm->program = compile(&source);
    free(settings);
    EXPECT(!program->error_count, "%s, line %d: %s", source.path, program->errors[0].place.line,
           program->errors[0].message);
    vm->bounds = xcalloc(program->routine_count, sizeof *vm->bounds);
    for (size_t i = 0; i < program->routine_count; i++)
        vm->bounds[i] = routine_bound(program->routines[i]);
    if (options.model == MODEL_COUNT)
        options.model = program->model;
    vm->machine = machine_new(program, &options);
    machine_observe(vm->machine, (Observer){vm, .end = check_bound});
    if (!machine_start(vm->machine))
        fail_with(machine_failure(vm->machine));
    return vm;
}

Vm *vm_open(const char *path, const char *settings, ...) {
    va_list args;
    va_start(args, settings);
    char *words = xvprintf(settings, args);
    va_end(args);
    return open_with((CompileOptions){.path = source_path(format_text("pram-programs/%s", path))},
                     words);
}

Vm *vm_open_text(const char *text, const char *settings, ...) {
    va_list args;
    va_start(args, settings);
    char *words = xvprintf(settings, args);
    va_end(args);
    return open_with((CompileOptions){.path = "test.pram", .text = text}, words);
}

void vm_close(Vm *vm) {
    value_free(&vm->last.result);
    machine_free(vm->machine);
    program_free(vm->program);
    free(vm->bounds);
    free(vm);
}

const Failure *vm_try(Vm *vm, const char *op, const Value *arguments, int count) {
    const Routine *routine = program_routine(vm->program, ROUTINE_OP, op);
    EXPECT(routine && routine->parameter_count == count, "no op %s with %d arguments", op, count);
    for (int i = 0; i < count; i++)
        EXPECT((arguments[i].kind == VALUE_ARRAY) == (routine->parameters[i].array != NULL),
               "argument %d of %s is of the wrong kind", i + 1, op);
    value_free(&vm->last.result);
    vm->last = (Call){.routine = routine, .arguments = arguments};
    machine_call(vm->machine, &vm->last);
    vm->last.arguments = NULL;
    return machine_failure(vm->machine);
}

const Value *vm_call(Vm *vm, const char *op, const Value *arguments, int count) {
    const Failure *failure = vm_try(vm, op, arguments, count);
    if (failure->kind != FAILURE_NONE)
        fail_with(failure);
    return &vm->last.result;
}

Word vm_words(Vm *vm, const char *op, const Word *words, size_t count) {
    Value *arguments = xcalloc(count, sizeof *arguments);
    for (size_t i = 0; i < count; i++)
        arguments[i] = WORD(words[i]);
    Word result = vm_call(vm, op, arguments, (int)count)->word;
    free(arguments);
    return result;
}

void expect_list(const Value *result, const Word *words, size_t count) {
    Value wanted = LIST(words, count);
    EXPECT(values_equal(result, &wanted), "got %s, expected %s", value_text(result, 400, false),
           value_text(&wanted, 400, false));
}
