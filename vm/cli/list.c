/* pram-vm list */
#include "vm/cli/commands.h"

static int list(int argc, char **argv) {
    (void)argc;
    usage_error("'%s' is not implemented yet", argv[0]);
}

const Command list_command = {"list", "", "Not implemented yet", NULL, 0, 0, list};
