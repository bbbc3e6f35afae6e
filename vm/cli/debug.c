/* pram-vm debug */
#include <string.h>

#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/cli/workload.h"
#include "vm/debug/debugger.h"

static Status debug_workload(DebugSetup *setup, Workload *workload) {
    /* Without any calls to begin with, there is still `call`. */
    bool empty = !workload->script_path && !workload->lines.count && !workload->scenario_name &&
                 !program_routine(setup->program, ROUTINE_SCENARIO, NULL);
    if (!empty && !workload_open(workload, setup->program))
        return STATUS_ERROR;
    setup->scenario = workload->scenario;
    setup->scripts = workload->scripts;
    setup->script_count = COUNT_OF(workload->scripts);
    return debug_program(setup);
}

static int debug(int argc, char **argv) {
    ProgramArgs source = {0};
    MachineArgs machine = {0};
    Workload workload = {0};
    DebugSetup setup = {.undo_bytes = DEFAULT_UNDO_BYTES};
    const Option options[] = {
        WORKLOAD_OPTIONS(workload),
        PROGRAM_OPTIONS(source),
        {"echo", 0, NULL, "print each command that is read from a file or pipe",
         .flag = &setup.echo},
        {"undo-memory", 0, "SIZE", "memory that makes going back quick (default 256M)",
         .size = &setup.undo_bytes},
        MACHINE_OPTIONS(machine),
        {0},
    };
    TextList operands = parse_command_line(&debug_command, options, argc, argv);
    workload.script_path = operands.count > 1 ? operands.items[1] : NULL;
    if (workload.script_path && strcmp(workload.script_path, "-") == 0)
        usage_error("standard input holds the debugger's commands, so the script must be a file");
    Program *program = load_program(operands.items[0], &source, NULL);
    if (!program)
        return STATUS_ERROR;
    setup.program = program;
    setup.options = machine_options(&machine, program);
    /* The limit counts all that the process holds, and most of it should be the program's. */
    if (setup.options.max_memory && setup.undo_bytes > setup.options.max_memory / 8)
        setup.undo_bytes = setup.options.max_memory / 8;
    Status status = debug_workload(&setup, &workload);
    workload_close(&workload);
    program_free(program);
    return (int)status;
}

const Command debug_command = {
    "debug",
    "PROGRAM [SCRIPT]",
    "Step through a run, forwards and back",
    "The calls are those that 'run' would make. Commands come from standard input;\n"
    "they are like gdb's, and 'help' lists them.\n",
    1,
    2,
    debug,
};
