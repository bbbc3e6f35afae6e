/* Command lines: each command lists its options once, and that list also gives its --help. */
#ifndef PRAM_OPTIONS_H
#define PRAM_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "compiler/support/literal.h"

typedef struct {
    const char **items;
    size_t count;
} TextList;

/* Exactly one of the pointers is set, and says how the argument is read. */
typedef struct {
    const char *name; /* without "--"; NULL ends a list of options */
    char letter;      /* 0 if there is no short form */
    const char *argument, *help;
    bool *flag;
    const char **text;
    TextList *list;
    uint64_t *number; /* 0 or more, as parse_number() reads it */
    uint64_t *count;  /* the same, but at least 1 */
    uint64_t *size;   /* bytes, with K, M, G or T */
} Option;

/* It sets a flag of vm/report/output.h. */
#define JSON_OPTION                                                                                \
    { "json", 0, NULL, "print JSON Lines", .flag = &json_output }

typedef struct Command {
    const char *name;
    const char *operands; /* for the usage line: "PROGRAM [SCRIPT | -]" */
    const char *summary;  /* one line */
    const char *details;  /* paragraphs for --help, or NULL */
    int least, most;      /* operands */
    int (*run)(int argc, char **argv);
} Command;

/* Stores the options and returns the operands. After --help or a usage error it does not return.
 * Lists end with NULL, and live until the process ends. */
TextList parse_command_line(const Command *command, const Option *options, int argc, char **argv);

/* Reports the error, with a pointer to --help, and exits. */
_Noreturn void usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
