/* The debugger. docs/debugger.md describes its commands. */
#ifndef PRAM_DEBUGGER_H
#define PRAM_DEBUGGER_H

#include "vm/script/script.h"

#define DEFAULT_UNDO_BYTES (UINT64_C(256) << 20)

typedef struct {
    const Program *program;
    MachineOptions options;
    /* The calls come from the scenario and then from each script. Any of them may be NULL. */
    const Routine *scenario;
    Script *const *scripts;
    size_t script_count;
    uint64_t undo_bytes;
    bool echo; /* print each command that does not come from a terminal */
} DebugSetup;

/* Obeys commands from standard input until it ends or says `quit`, and gives the exit code. */
Status debug_program(const DebugSetup *setup);

#endif
