/* pram-vm trace */
#include "vm/cli/commands.h"

static int trace(int argc, char **argv) {
    (void)argc;
    usage_error("'%s' is not implemented yet", argv[0]);
}

const Command trace_command = {"trace", "", "Not implemented yet", NULL, 0, 0, trace};
