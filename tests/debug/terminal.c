/* The debugger on a terminal: completion, history and Ctrl-C. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "tests/support/shell.h"

enum { HANG_MILLISECONDS = 120000 };

static const char program[] = "shared rounds\n"
                              "op spin(limit)\n"
                              "  while rounds != limit\n"
                              "    rounds += 1\n"
                              "  end\n"
                              "end\n"
                              "scenario endless_op\n"
                              "  spin(-1)\n"
                              "end\n"
                              "scenario endless_scenario\n"
                              "  spin(3)\n"
                              "  while 1\n"
                              "  end\n"
                              "end\n";

static int terminal;
static pid_t child;

/* Reads until the text has been shown. */
static void await(const char *text) {
    char seen[1 << 14] = "";
    for (size_t length = 0; !strstr(seen, text); length++) {
        struct pollfd ready = {terminal, POLLIN, 0};
        EXPECT(length + 1 < sizeof seen && poll(&ready, 1, HANG_MILLISECONDS) == 1 &&
                   read(terminal, seen + length, 1) == 1,
               "no \"%s\" in:\n%s", text, seen);
    }
}

/* libedit switches ICANON off for as long as it reads a line. */
static void await_mode(tcflag_t canonical) {
    struct termios modes;
    while (tcgetattr(terminal, &modes) == 0 && (modes.c_lflag & ICANON) != canonical)
        usleep(1000);
}

static void await_prompt(void) {
    await("(pram) ");
    await_mode(0);
}

static void press(const char *keys) {
    ck_assert_int_eq(write(terminal, keys, strlen(keys)), (ssize_t)strlen(keys));
}

static void converse(const char *keys, const char *reply) {
    press(keys);
    await(reply);
    await_prompt();
}

static void launch(const char *scenario) {
    write_file("p.pram", program);
    terminal = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    ioctl(terminal, TIOCSWINSZ, &(struct winsize){.ws_row = 24, .ws_col = 200});
    child = fork();
    if (child == 0) {
        setsid();
        int own = open(ptsname(terminal), O_RDWR);
        ioctl(own, TIOCSCTTY, 0);
        close(terminal);
        for (int stream = 0; stream < 3; stream++)
            dup2(own, stream);
        setenv("TERM", "dumb", 1);
        setenv("EDITRC", "/dev/null", 1);
        execlp("pram-vm", "pram-vm", "debug", "p.pram", "--scenario", scenario, "--max-steps=2^60",
               "--max-operations=2^60", (char *)NULL);
        _exit(127);
    }
    await_prompt();
}

static void leave_with(const char *keys) {
    int status;
    press(keys);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}

START_TEST(tab_completes_and_history_recalls) {
    launch("endless_op");
    converse("tbr\tsp\t\n", "Breakpoint 1 at spin.");
    converse("cont\t\n", "spin(limit=-1)");
    converse("p 2*li\t\n", "2*limit = -2");
    converse("i ar\t\n", "limit = -1");
    converse("\020\020\n", "2*limit = -2");
    converse("nonsense\n", "unknown command");
    leave_with("\004");
}

START_TEST(ctrl_c_stops_the_program_and_not_the_debugger) {
    launch(_i ? "endless_scenario" : "endless_op");
    converse("stepi 8\n", "step 8");
    press("continue\n");
    await_mode(ICANON);
    converse("\003", "Interrupted.");
    converse("print rounds > 0\n", "rounds > 0 = 1");
    converse("goto 1 1\n", "step 1,");
    converse("print rounds\n", "rounds = 0");
    leave_with("quit\n");
}

START_TEST(text_beyond_ascii_arrives_in_any_locale) {
    static const char *const locales[] = {NULL, "C", "xx_XX.UTF-8"};
    unsetenv("LC_ALL");
    unsetenv("LC_CTYPE");
    unsetenv("LANG");
    if (locales[_i])
        setenv("LANG", locales[_i], 1);
    launch("endless_op");
    converse("print 'é' + '€'\n", " = 8597");
    leave_with("quit\n");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, text_beyond_ascii_arrives_in_any_locale, 0, 3);
    tcase_add_test(tests, tab_completes_and_history_recalls);
    tcase_add_loop_test(tests, ctrl_c_stops_the_program_and_not_the_debugger, 0, 2);
}
