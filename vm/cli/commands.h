/* The commands of pram-vm. Each is defined in the file of its name, and listed here. */
#ifndef PRAM_COMMANDS_H
#define PRAM_COMMANDS_H

#include "vm/cli/options.h"

// clang-format off
#define COMMANDS(X) \
    X(run) \
    X(check) \
    X(disasm) \
    X(bound) \
    X(verify) \
    X(test) \
    X(sweep) \
    X(trace) \
    X(debug) \
    X(list)
// clang-format on

#define X(name) extern const Command name##_command;
COMMANDS(X)
#undef X

#endif
