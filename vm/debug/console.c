/* Where commands come from: a terminal, through libedit, or any other standard input. */
#include "vm/debug/session.h"

#include <editline/readline.h>
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "compiler/support/text.h"

#define PROMPT "(pram) "

enum { HISTORY_LINES = 1000, MOST_BYTES = 64 << 20 };

volatile sig_atomic_t debugger_interrupted;

/* libedit's callbacks take no context, and a process has one standard input. */
static struct {
    Debugger *debugger;
    char *text; /* read and decoded, but not yet obeyed from `next` on */
    const char *next;
} console;

bool console_is_terminal(void) {
    return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
}

static void note_interrupt(int signal_number) {
    debugger_interrupted = signal_number;
}

/* Ctrl-C should cut short a wait for the terminal, and no other read or write. */
static void catch_interrupts(bool restarting) {
    struct sigaction action = {.sa_handler = note_interrupt,
                               .sa_flags = restarting ? SA_RESTART : 0};
    sigaction(SIGINT, &action, NULL);
}

/* As libedit takes them: their common beginning, then each, then NULL. */
typedef struct {
    const char *word;
    char **names;
    size_t count;
} Matches;

static void add_match(void *context, const char *name) {
    Matches *matches = context;
    bool wanted = strncmp(name, matches->word, strlen(matches->word)) == 0;
    for (size_t i = 1; wanted && i < matches->count; i++)
        wanted = strcmp(matches->names[i], name) != 0;
    if (!wanted)
        return;
    if (!matches->count)
        APPEND(matches->names, matches->count, xstrdup(name));
    APPEND(matches->names, matches->count, xstrdup(name));
    char *common = matches->names[0];
    for (; *common && *common == *name; name++)
        common++;
    *common = '\0';
}

static char **complete_word(const char *word, int start, int end) {
    (void)end;
    Matches matches = {.word = word};
    char *before = xprintf("%.*s", start, rl_line_buffer);
    complete(console.debugger, before, word, add_match, &matches);
    free(before);
    rl_attempted_completion_over = 1;
    if (!matches.count)
        return NULL;
    const char *common = matches.names[0];
    bool goes_on = *common && strchr(".:", common[strlen(common) - 1]);
    rl_completion_append_character = goes_on ? '\0' : ' ';
    APPEND(matches.names, matches.count, NULL);
    return matches.names;
}

/* Where the locale is unset, missing or "C", libedit drops all that is not ASCII. */
static void choose_locale(void) {
    static const char *const fallbacks[] = {"C.UTF-8", "en_US.UTF-8", "UTF-8"};
    const char *chosen = setlocale(LC_CTYPE, "");
    bool usable = chosen && strcmp(chosen, "C") != 0 && strcmp(chosen, "POSIX") != 0;
    for (size_t i = 0; !usable && i < COUNT_OF(fallbacks); i++)
        usable = setlocale(LC_CTYPE, fallbacks[i]);
}

void console_open(Debugger *d) {
    console.debugger = d;
    console.next = "";
    catch_interrupts(true);
    signal(SIGTERM, SIG_DFL);
    if (!console_is_terminal())
        return;
    choose_locale();
    rl_readline_name = "pram-vm";
    rl_basic_word_break_characters = " \t[](),+*/%&|^<>=!";
    rl_completer_word_break_characters = (char *)rl_basic_word_break_characters;
    rl_attempted_completion_function = complete_word;
    using_history();
    stifle_history(HISTORY_LINES);
    puts("Type 'help' for the commands. 'step' begins the run, and 'continue' goes to a "
         "breakpoint.");
}

void console_close(void) {
    free(console.text);
    console.text = NULL;
}

static char *read_terminal(void) {
    char *line;
    catch_interrupts(false);
    do {
        debugger_interrupted = 0;
        line = readline(PROMPT);
        if (!line)
            puts(debugger_interrupted ? "" : "quit");
    } while (!line && debugger_interrupted);
    catch_interrupts(true);
    const HIST_ENTRY *latest = history_get(history_base + history_length - 1);
    if (line && *line && (!latest || strcmp(latest->line, line) != 0))
        add_history(line);
    return line;
}

/* One line, so that a program can converse through a pipe; or all that is left if it is UTF-16,
 * where a newline is no single byte. A NUL elsewhere ends it too, and is then refused. */
static char *read_more(char **error) {
    char *bytes = NULL;
    size_t length = 0;
    bool wide = false;
    for (int c; length <= MOST_BYTES && (c = getchar()) != EOF;) {
        APPEND(bytes, length, (char)c);
        wide |= length == 2 && !console.text && text_is_utf16(bytes, length);
        if (!wide && (c == '\n' || (!c && length > 1)))
            break;
    }
    char *text = NULL;
    if (ferror(stdin))
        *error = xstrdup(strerror(errno));
    else if (length > MOST_BYTES)
        *error = xprintf("a line is longer than the limit of %d MiB", MOST_BYTES >> 20);
    else if (length)
        text = text_decode(bytes, length, error);
    free(bytes);
    return text;
}

static char *read_stream(void) {
    while (!*console.next) {
        char *error = NULL, *text = read_more(&error);
        if (error)
            refuse(console.debugger, "cannot read the commands: %s", error);
        free(error);
        if (!text)
            return NULL;
        free(console.text);
        console.next = console.text = text;
    }
    size_t length = strcspn(console.next, "\n");
    char *line = xprintf("%.*s", (int)length, console.next);
    console.next += length + (console.next[length] == '\n');
    if (console.debugger->setup->echo) {
        fputs(PROMPT, stdout);
        text_print(stdout, line, length);
        putchar('\n');
    }
    return line;
}

char *console_read(void) {
    if (fflush(stdout) != 0 || ferror(stdout))
        return NULL;
    return console_is_terminal() ? read_terminal() : read_stream();
}
