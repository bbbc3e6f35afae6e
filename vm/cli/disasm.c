/* pram-vm disasm */
#include "compiler/program/disasm.h"
#include "vm/cli/commands.h"
#include "vm/cli/load.h"

static int disasm(int argc, char **argv) {
    ProgramArgs source = {0};
    const Option options[] = {PROGRAM_OPTIONS(source), {0}};
    TextList operands = parse_command_line(&disasm_command, options, argc, argv);
    Program *program = load_program(operands.items[0], &source, NULL);
    if (!program)
        return STATUS_ERROR;
    disassemble(stdout, program);
    program_free(program);
    return STATUS_DONE;
}

const Command disasm_command = {
    "disasm",
    "PROGRAM",
    "Print a program as core instructions, one for each step",
    "The output is a program without modules or procs. At the same parameters it runs with the\n"
    "same answers and costs.\n",
    1,
    1,
    disasm,
};
