/* pram-vm check */
#include <limits.h>

#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/cli/output.h"

static void describe(const Program *program) {
    json_t *ops = json_array();
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->kind == ROUTINE_OP)
            json_array_append_new(ops, json_string(program->routines[i]->name));
    const char *path = program->sources[0]->path;
    size_t count = json_array_size(ops);
    if (json_output)
        print_json_line(stdout, json_pack("{ss sb sO}", "file", path, "ok", 1, "ops", ops));
    else
        printf("%s: ok, %zu op%s\n", path, count, count == 1 ? "" : "s");
    json_decref(ops);
}

static int check(int argc, char **argv) {
    ProgramArgs source = {0};
    const Option options[] = {PROGRAM_OPTIONS(source), JSON_OPTION, {0}};
    TextList operands = parse_command_line(&check_command, options, argc, argv);
    Status status = STATUS_DONE;
    for (size_t i = 0; i < operands.count; i++) {
        Program *program = load_program(operands.items[i], &source, NULL);
        if (program)
            describe(program);
        else
            status = STATUS_ERROR;
        program_free(program);
    }
    return (int)status;
}

const Command check_command = {
    "check", "PROGRAM...", "Compile programs and report their errors", NULL, 1, INT_MAX, check,
};
