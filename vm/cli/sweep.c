/* pram-vm sweep */
#include "vm/cli/commands.h"

static int sweep(int argc, char **argv) {
    (void)argc;
    usage_error("'%s' is not implemented yet", argv[0]);
}

const Command sweep_command = {"sweep", "", "Not implemented yet", NULL, 0, 0, sweep};
