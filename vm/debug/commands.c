/* The table of commands, which also gives `help` and completion, and the loop that obeys them. */
#include "vm/debug/session.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/literal.h"
#include "compiler/support/suggest.h"

#define NO_BREAK_SPACE "\xC2\xA0"

enum { HELP_COLUMN = 34 };

/* What an empty line does after the command. */
typedef enum { ONCE, AGAIN, ONWARD /* again, without the argument */ } Repetition;

typedef struct {
    const char *name;
    const char *aliases; /* separated by blanks; any prefix that is unique works as well */
    const char *argument, *summary;
    Handler *handler;
    Repetition repetition;
    const char *heading; /* of the part of `help` that it begins */
} Verb;

static Handler do_info, do_set, do_help, do_quit;

// clang-format off
static const Verb commands[] = {
    {"run", "r", "", "run from the beginning", do_run, ONCE, "Forwards"},
    {"start", "", "", "go to the first line of the run", do_start, ONCE, NULL},
    {"continue", "c", "[N]", "run to the next breakpoint, or the Nth", do_continue, AGAIN, NULL},
    {"step", "s", "[N]", "run one line, into procs", do_step, AGAIN, NULL},
    {"next", "n", "[N]", "run one line, over procs", do_next, AGAIN, NULL},
    {"stepi", "si", "[N]", "run one step of the machine", do_stepi, AGAIN, NULL},
    {"finish", "fin", "", "run until this proc or op returns", do_finish, AGAIN, NULL},
    {"call", "", "OP ARGS", "call an op, as a script would", do_call, ONCE, NULL},

    {"back", "reverse-step rs", "[N]", "undo 'step'", do_back, AGAIN, "Backwards"},
    {"backi", "reverse-stepi rsi bi", "[N]", "undo 'stepi'", do_backi, AGAIN, NULL},
    {"reverse-next", "rn", "[N]", "undo 'next'", do_reverse_next, AGAIN, NULL},
    {"reverse-continue", "rc", "[N]", "go back to the latest breakpoint or watched change",
     do_reverse_continue, AGAIN, NULL},
    {"goto", "", "CALL [STEP]", "go to that step, earlier or later", do_goto, ONCE, NULL},

    {"break", "b", "[PLACE [if COND]]", "stop at a LINE, a FILE:LINE, an op or a proc", do_break,
     ONCE, "Stopping"},
    {"tbreak", "", "[PLACE [if COND]]", "the same, once", do_tbreak, ONCE, NULL},
    {"watch", "", "CELLS", "stop when a cell, slice or array changes", do_watch, ONCE, NULL},
    {"delete", "d", "[N]...", "delete these breakpoints, or all", do_delete, ONCE, NULL},
    {"disable", "", "[N]...", "switch them off", do_disable, ONCE, NULL},
    {"enable", "", "[N]...", "switch them on", do_enable, ONCE, NULL},

    {"print", "p", "EXPR [where COND]", "show a value on each processor; also print/x, print/c",
     do_print, AGAIN, "Looking"},
    {"display", "", "[EXPR [where COND]]", "print it at every stop", do_display, ONCE, NULL},
    {"undisplay", "", "[N]", "end that display, or all", do_undisplay, ONCE, NULL},
    {"backtrace", "bt where", "", "show the calls that led here", do_backtrace, AGAIN, NULL},
    {"frame", "f", "[N]", "select one of them", do_frame, AGAIN, NULL},
    {"up", "", "[N]", "select the caller", do_up, AGAIN, NULL},
    {"down", "", "[N]", "select the callee", do_down, AGAIN, NULL},
    {"list", "l", "[PLACE | -]", "show the source", do_list, ONWARD, NULL},
    {"view", "", "[NAME]", "show what the program's views draw", do_view, AGAIN, NULL},
    {"info", "i", "TOPIC", "'help info' lists the topics", do_info, AGAIN, NULL},

    {"set", "", "limit N", "show up to N words in a row, and N rows", do_set, ONCE, "Other"},
    {"help", "h ?", "[COMMAND]", "describe the commands, or one", do_help, ONCE, NULL},
    {"quit", "q exit", "", "leave the debugger", do_quit, ONCE, NULL},
    {0},
};

static const Verb topics[] = {
    {"args", "", "", "the arguments of the selected frame", info_args, ONCE, NULL},
    {"locals", "", "", "its variables, local arrays and consts", info_locals, ONCE, NULL},
    {"shared", "", "", "the params, consts and memory of its file", info_shared, ONCE, NULL},
    {"processors", "threads", "", "the active processors", info_processors, ONCE, NULL},
    {"step", "", "", "the instruction, and what each processor does in it", info_step, ONCE, NULL},
    {"calls", "", "[N]", "the latest calls, with their answers", info_calls, ONCE, NULL},
    {"breakpoints", "watchpoints", "", "breakpoints and watchpoints", info_breakpoints, ONCE, NULL},
    {"display", "", "", "the expressions that each stop shows", info_display, ONCE, NULL},
    {0},
};
// clang-format on

const char *command_name(size_t index) {
    return commands[index].name;
}

const char *topic_name(size_t index) {
    return topics[index].name;
}

void refuse(Debugger *d, const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *message = xvprintf(format, args);
    va_end(args);
    fflush(stdout);
    print_message(stderr, (Place){0}, "error", message, wants_colour(stderr));
    free(message);
    d->refused = true;
}

bool refuse_with(Debugger *d, char *error) {
    if (!error)
        return false;
    refuse(d, "%s", error);
    free(error);
    return true;
}

static const char *skip_blanks(const char *text) {
    return text + strspn(text, " ");
}

bool take_number(Debugger *d, const char **text, uint64_t least, uint64_t *number) {
    const char *end = *text;
    Word value = -1;
    if (*end < '0' || *end > '9' || scan_integer(&end, false, &value) || value < (Word)least ||
        (*end && *end != ' ')) {
        refuse(d, "expected a number from %" PRIu64 " up%s%s%s", least, **text ? ", not '" : "",
               *text, **text ? "'" : "");
        return false;
    }
    *number = (uint64_t)value;
    *text = skip_blanks(end);
    return true;
}

bool read_number_argument(Debugger *d, const char *argument, uint64_t least, uint64_t *number) {
    if (*argument && !take_number(d, &argument, least, number))
        return false;
    if (*argument)
        refuse(d, "unexpected '%s' after the number", argument);
    return !*argument;
}

static bool has_alias(const Verb *verb, const char *word) {
    for (const char *alias = verb->aliases; *alias;) {
        size_t length = strcspn(alias, " ");
        if (length == strlen(word) && strncmp(alias, word, length) == 0)
            return true;
        alias = skip_blanks(alias + length);
    }
    return false;
}

static bool abbreviates(const char *word, const Verb *verb) {
    return *word && strncmp(verb->name, word, strlen(word)) == 0;
}

/* A prefix of several names means the one that is a prefix of the others, as `ste` means `step`. */
static const Verb *match(const Verb *table, const char *word) {
    const Verb *found = NULL;
    bool ambiguous = false;
    for (const Verb *verb = table; verb->name; verb++) {
        if (strcmp(verb->name, word) == 0 || has_alias(verb, word))
            return verb;
        if (abbreviates(word, verb) && found)
            ambiguous |= !abbreviates(found->name, verb);
        else if (abbreviates(word, verb))
            found = verb;
    }
    return ambiguous ? NULL : found;
}

const char *command_called(const char *word) {
    const Verb *verb = match(commands, word);
    return verb ? verb->name : NULL;
}

static void refuse_word(Debugger *d, const Verb *table, const char *word) {
    Suggestion suggestion = suggestion_for(word);
    char *candidates;
    size_t length;
    FILE *out = open_text(&candidates, &length);
    for (const Verb *verb = table; verb->name; verb++) {
        suggestion_offer(&suggestion, verb->name);
        if (abbreviates(word, verb))
            fprintf(out, "%s%s", ftell(out) ? ", " : "", verb->name);
    }
    close_text(out);
    if (length)
        refuse(d, "'%s' is ambiguous: %s", word, candidates);
    else if (table == topics)
        refuse(d, "'info' has no topic '%s'%s", word, suggestion.hint);
    else if (program_routine(d->program, ROUTINE_OP, word))
        refuse(d, "'%s' is an op; write: call %s ...", word, word);
    else
        refuse(d, "unknown command '%s'%s", word,
               *suggestion.hint ? suggestion.hint : "; 'help' lists them");
    free(candidates);
}

/* Finds the verb that the text begins with, and moves to its argument. NULL after refusing. */
static const Verb *take_verb(Debugger *d, const Verb *table, const char **text) {
    size_t length = 1 + strcspn(*text + 1, " /");
    char *word = xprintf("%.*s", (int)length, *text);
    const Verb *verb = match(table, word);
    if (!verb)
        refuse_word(d, table, word);
    free(word);
    *text = skip_blanks(*text + length);
    return verb;
}

static const Verb *obey(Debugger *d, const Verb *table, const char *text) {
    const Verb *verb = take_verb(d, table, &text);
    if (verb && *text && !*verb->argument)
        refuse(d, "'%s' takes no argument", verb->name);
    else if (verb)
        verb->handler(d, text);
    return verb;
}

static void describe(const Verb *verb, const char *prefix) {
    if (verb->heading && !*prefix)
        printf("%s:\n", verb->heading);
    int width = printf("  %s%s %s", prefix, verb->name, verb->argument);
    printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", verb->summary);
}

static void describe_topics(void) {
    for (const Verb *topic = topics; topic->name; topic++)
        describe(topic, "info ");
}

static void do_info(Debugger *d, const char *argument) {
    if (*argument)
        obey(d, topics, argument);
    else
        describe_topics();
}

static void do_help(Debugger *d, const char *argument) {
    if (!*argument) {
        for (const Verb *verb = commands; verb->name; verb++)
            describe(verb, "");
        puts("Commands can be cut short, and an empty line repeats the last one.\n"
             "Ctrl-C stops the program.");
        return;
    }
    const Verb *verb = take_verb(d, commands, &argument);
    if (verb && verb->handler == do_info)
        describe_topics();
    else if (verb)
        printf("%s%s%s: %s\n", verb->name, *verb->argument ? " " : "", verb->argument,
               verb->summary);
    if (verb && *verb->aliases)
        printf("Also written: %s\n", verb->aliases);
}

static void do_set(Debugger *d, const char *argument) {
    static const char setting[] = "limit ";
    uint64_t limit = d->limit;
    if (strncmp(argument, setting, strlen(setting)) != 0)
        refuse(d, "the one setting is 'set limit N'; only an op can change memory");
    else if (read_number_argument(d, skip_blanks(argument + strlen(setting)), 1, &limit))
        d->limit = (size_t)limit;
}

static void do_quit(Debugger *d, const char *argument) {
    (void)argument;
    d->quitting = true;
}

/* Cuts off a comment and the blanks at both ends, and makes all blanks outside quotes plain. */
static char *tidy(char *line) {
    char *end = line, quote = 0;
    for (; *end && (quote || *end != '#'); end++) {
        if (quote && *end == '\\' && end[1])
            end++;
        else if (quote ? *end == quote : *end == '"' || *end == '\'')
            quote = (char)(quote ? 0 : *end);
        else if (!quote && *end == '\t')
            *end = ' ';
        else if (!quote && strncmp(end, NO_BREAK_SPACE, 2) == 0)
            end[0] = end[1] = ' ';
    }
    while (end > line && end[-1] == ' ')
        end--;
    *end = '\0';
    return line + strspn(line, " ");
}

static void obey_line(Debugger *d, char *line) {
    bool empty = !line[strspn(line, " \t")];
    const char *text = empty && d->repeated ? d->repeated : tidy(line);
    if (!*text)
        return;
    const Verb *verb = obey(d, commands, text);
    char *repeated = !verb || verb->repetition == ONCE
                         ? NULL
                         : xstrdup(verb->repetition == AGAIN ? text : verb->name);
    free(d->repeated);
    d->repeated = repeated;
}

void prompt(Debugger *d) {
    d->moving = false;
    while (!d->moving && !d->quitting) {
        debugger_interrupted = 0;
        char *line = console_read();
        if (line)
            obey_line(d, line);
        else
            d->quitting = true;
        free(line);
    }
    fflush(stdout);
}
