/* pram-vm check */
#include <limits.h>

#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/output.h"

static void describe(const Program *program) {
    size_t count = 0;
    for (size_t i = 0; i < program->routine_count; i++)
        count += program->routines[i]->kind == ROUTINE_OP;
    printf("%s: ok, %zu op%s\n", program->sources[0]->path, count, count == 1 ? "" : "s");
}

static void describe_in_json(const Program *program) {
    JsonWriter json = json_begin_line(stdout);
    json_put_text(&json, "file", program->sources[0]->path);
    json_put_bool(&json, "ok", true);
    json_open_list(&json, "ops");
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->kind == ROUTINE_OP)
            json_put_text(&json, NULL, program->routines[i]->name);
    json_end_line(&json);
}

static int check(int argc, char **argv) {
    ProgramArgs source = {0};
    const Option options[] = {PROGRAM_OPTIONS(source), JSON_OPTION, {0}};
    TextList operands = parse_command_line(&check_command, options, argc, argv);
    Status status = STATUS_DONE;
    for (size_t i = 0; i < operands.count; i++) {
        Program *program = load_program(operands.items[i], &source, NULL);
        if (program)
            (json_output ? describe_in_json : describe)(program);
        else
            status = STATUS_ERROR;
        program_free(program);
    }
    return (int)status;
}

const Command check_command = {
    "check", "PROGRAM...", "Compile programs and report their errors", NULL, 1, INT_MAX, check,
};
