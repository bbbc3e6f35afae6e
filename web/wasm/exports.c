/* What JavaScript calls: the command line, and a machine that lives on from one call to the next.
 * All else passes through files. */
#include <stdlib.h>

#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/output.h"
#include "vm/script/script.h"
#include "vm/trace/record/recorder.h"

static int refuse(int argc, char **argv) {
    (void)argc;
    usage_error("'%s' is not part of the playground", argv[0]);
}

/* These stand where the build has left out a command's file. */
#define X(command)                                                                                 \
    __attribute__((weak))                                                                          \
    const Command command##_command = {.name = #command, .summary = "", .run = refuse};
COMMANDS(X)
#undef X

// NOLINTNEXTLINE(bugprone-reserved-identifier): wasi-libc's way to main(), with the arguments.
int __main_void(void);

int run_command_line(void) {
    exit(__main_void());
}

static Program *program;
static Machine *machine;

/* Compiles $PROGRAM with the param that $DEFINE sets, and records all its calls in the file $TRACE.
 * Like the next, it returns an exit code. */
int open_session(void) {
    const char *define = getenv("DEFINE");
    program = load_program(getenv("PROGRAM"), &(ProgramArgs){.defines = {&define, 1}}, NULL);
    if (!program)
        return STATUS_ERROR;
    MachineOptions options = machine_options(&(MachineArgs){0}, program);
    RecorderOptions recording = {
        .path = getenv("TRACE"), .level = LEVEL_OPS, .limit = UINT64_MAX, .intervals = UINT32_MAX};
    machine = machine_new(program, &options);
    if (!recorder_open(&recording, program, machine, &options))
        return STATUS_ERROR;
    return machine_start(machine) ? STATUS_DONE : (int)report_failure(machine_failure(machine));
}

/* Makes the calls that are now in the file $SCRIPT, up to the first that fails. */
int continue_session(void) {
    char *error = NULL;
    Script *script = script_open(getenv("SCRIPT"), &error);
    Status status = script ? STATUS_DONE : STATUS_ERROR;
    if (error)
        report_error("file", (Place){0}, "%s", error);
    for (ScriptLine line; !status && script_next(script, program, machine_budget(machine), &line);
         script_line_free(&line)) {
        if (line.error) {
            report_error("script", line.error_place, "%s", line.error);
            status = STATUS_ERROR;
        } else if (!machine_call(machine, &line.call)) {
            status = report_failure(machine_failure(machine));
        }
    }
    script_close(script);
    free(error);
    return (int)status;
}
