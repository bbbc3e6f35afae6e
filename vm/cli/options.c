#include "vm/cli/options.h"

#include <ctype.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/suggest.h"
#include "vm/report/output.h"

enum { FIRST_LONG = 256, HELP_COLUMN = 28, MOST_OPTIONS = 40 };

static const Command *current;
static Arena kept; /* the lists */

void usage_error(const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *message = xvprintf(format, args);
    va_end(args);
    report_error("usage", (Place){0}, "%s", message);
    free(message);
    fprintf(stderr, "Try 'pram-vm %s%s--help'.\n", current ? current->name : "",
            current ? " " : "");
    exit(finish_output(STATUS_ERROR));
}

static bool parse_size(const char *text, uint64_t *bytes) {
    static const char units[] = "KMGT";
    char *end;
    double size = strtod(text, &end);
    if (!isdigit((unsigned char)*text) || size <= 0)
        return false;
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        size *= (double)(UINT64_C(1024) << 10 * (unit - units));
        end += 1 + (end[1] == 'i');
    }
    end += *end == 'B' || *end == 'b';
    *bytes = size < 0x1p63 ? (uint64_t)size : UINT64_C(1) << 63;
    return !*end && *bytes > 0;
}

static void add_item(TextList *list, const char *item, int most) {
    if (!list->items)
        list->items = arena_alloc(&kept, (size_t)most + 1, sizeof *list->items);
    list->items[list->count++] = item;
}

static void store(const Option *option, const char *argument, int argc) {
    const char *rest = argument;
    int64_t number;
    if (option->flag)
        *option->flag = true;
    else if (option->text)
        *option->text = argument;
    else if (option->list)
        add_item(option->list, argument, argc);
    else if (option->size && !parse_size(argument, option->size))
        usage_error("--%s needs a size such as 512M or 4G, not '%s'", option->name, argument);
    else if (option->size)
        return;
    else if (!parse_number(&rest, &number) || *rest || number < (option->count != NULL))
        usage_error("--%s needs a whole number from %d up, such as 8 or 2^20, not '%s'",
                    option->name, option->count != NULL, argument);
    else
        *(option->count ? option->count : option->number) = (uint64_t)number;
}

static _Noreturn void show_help(const Command *command, const Option *options) {
    printf("Usage: pram-vm %s [OPTION]...%s%s\n%s.\n", command->name, *command->operands ? " " : "",
           command->operands, command->summary);
    if (command->details)
        printf("\n%s", command->details);
    puts("\nOptions:");
    for (const Option *option = options; option->name; option++) {
        int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
        width += printf("--%s %s", option->name, option->argument ? option->argument : "");
        printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", option->help);
    }
    printf("%-*sshow this help\n", HELP_COLUMN, "  -h, --help");
    exit(finish_output(STATUS_DONE));
}

static _Noreturn void reject_option(const Option *options, const char *typed) {
    if (optopt && optopt < FIRST_LONG && strncmp(typed, "--", 2) != 0)
        usage_error("unknown option '-%c'", optopt);
    char name[SUGGEST_LONGEST], offered[SUGGEST_LONGEST];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(typed, "="), typed);
    if (optopt)
        usage_error("'%s' takes no argument", name);
    Suggestion suggestion = suggestion_for(name);
    for (const Option *option = options; option->name; option++) {
        snprintf(offered, sizeof offered, "--%s", option->name);
        suggestion_offer(&suggestion, offered);
    }
    usage_error("unknown option '%s'%s", name, suggestion.hint);
}

TextList parse_command_line(const Command *command, const Option *options, int argc, char **argv) {
    current = command;
    struct option names[MOST_OPTIONS + 2] = {{"help", no_argument, NULL, 'h'}};
    char letters[2 * MOST_OPTIONS + 4] = "-:h", *end = letters + 3;
    for (int i = 0; i < MOST_OPTIONS && options[i].name; i++) {
        const Option *option = &options[i];
        names[i + 1] = (struct option){option->name, option->flag ? no_argument : required_argument,
                                       NULL, FIRST_LONG + i};
        if (option->letter)
            end += sprintf(end, option->flag ? "%c" : "%c:", option->letter);
    }
    TextList operands = {0};
    for (int found; (found = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        const Option *option = found >= FIRST_LONG ? &options[found - FIRST_LONG] : options;
        while (found < FIRST_LONG && option->name && option->letter != found)
            option++;
        if (found == 1)
            add_item(&operands, optarg, argc);
        else if (found == 'h')
            show_help(command, options);
        else if (found == ':')
            usage_error("'%s' needs an argument", argv[optind - 1]);
        else if (option->name)
            store(option, optarg, argc);
        else
            reject_option(options, argv[optind - 1]);
    }
    while (optind < argc)
        add_item(&operands, argv[optind++], argc);
    if (operands.count < (size_t)command->least)
        usage_error("'%s' needs %s", command->name, command->operands);
    if (operands.items && operands.count > (size_t)command->most)
        usage_error("unexpected argument '%s'", operands.items[command->most]);
    return operands;
}
