/* pram-vm verify */
#include "vm/cli/commands.h"

static int verify(int argc, char **argv) {
    (void)argc;
    usage_error("'%s' is not implemented yet", argv[0]);
}

const Command verify_command = {"verify", "", "Not implemented yet", NULL, 0, 0, verify};
