/* pram-vm debug */
#include "vm/cli/commands.h"

static int debug(int argc, char **argv) {
    (void)argc;
    usage_error("'%s' is not implemented yet", argv[0]);
}

const Command debug_command = {"debug", "", "Not implemented yet", NULL, 0, 0, debug};
