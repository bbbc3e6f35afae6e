#include "config.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "compiler/support/suggest.h"
#include "vm/cli/commands.h"
#include "vm/report/output.h"

#define X(name) &name##_command,
static const Command *const commands[] = {COMMANDS(X)};
#undef X

static void show_help(void) {
    puts("Usage: pram-vm [run] PROGRAM [SCRIPT | -] [OPTION]...\n"
         "       pram-vm COMMAND [ARGUMENT]...\n"
         "Compile, run and analyse parallel programs for a PRAM.\n\nCommands:");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        printf("  %-8s %s\n", commands[i]->name, commands[i]->summary);
    puts("\n'pram-vm COMMAND --help' lists a command's options, and 'pram-vm --version' shows the\n"
         "version. To begin: pram-vm run lce/lce.pram\n\n"
         "Exit codes: 0 done, 1 wrong answer or unproved claim, 2 usage, file, compile or script\n"
         "error, 3 memory conflict, 4 fault, 5 limit.");
}

static bool is(const char *argument, const char *spelling) {
    return strcmp(argument, spelling) == 0;
}

static int dispatch(int argc, char **argv) {
    if (argc < 2)
        usage_error("expected a program or a command");
    if (is(argv[1], "help") && argc == 3)
        return dispatch(argc, (char *[]){argv[0], argv[2], "--help", NULL});
    if (is(argv[1], "--help") || is(argv[1], "-h") || is(argv[1], "help")) {
        show_help();
        return STATUS_DONE;
    }
    if (is(argv[1], "--version")) {
        puts(PACKAGE_STRING);
        return STATUS_DONE;
    }
    Suggestion suggestion = suggestion_for(argv[1]);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (is(argv[1], commands[i]->name))
            return commands[i]->run(argc - 1, argv + 1);
        suggestion_offer(&suggestion, commands[i]->name);
    }
    if (argv[1][0] != '-' && !strpbrk(argv[1], "./") && access(argv[1], F_OK) != 0)
        usage_error("'%s' is neither a command nor a file%s", argv[1], suggestion.hint);
    return run_command.run(argc, argv);
}

int main(int argc, char **argv) {
    /* A failed write is noticed where it happens, so that files can still be closed properly. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    set_last_words((LastWords){report_out_of_memory, NULL});
    /* Usage errors are JSON too, wherever on the line --json stands. */
    for (int i = 1; i < argc; i++)
        json_output |= is(argv[i], "--json");
    return finish_output(dispatch(argc, argv));
}
