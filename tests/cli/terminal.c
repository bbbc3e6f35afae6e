/* pram-vm among other processes: terminals, signals, pipes and full disks. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/shell.h"

static const char program[] = "op one()\n  return 1\nend\n"
                              "op spin()\n  while 1\n  end\nend\n"
                              "scenario forever\n  while one()\n  end\nend\n";

#define ENDLESS "--max-steps 2^60 --max-operations 2^60"

/* A running pram-vm, whose standard output and error both lead to `from`. */
typedef struct {
    pid_t pid;
    int to, from;
    char seen[1 << 16];
    size_t length;
} Child;

static Child child;

static void open_terminal(int ends[2]) {
    ends[0] = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(ends[0] >= 0 && grantpt(ends[0]) == 0 && unlockpt(ends[0]) == 0);
    ends[1] = open(ptsname(ends[0]), O_RDWR | O_NOCTTY);
}

static void start(bool on_terminal, const char *environment, const char *arguments) {
    write_file("p.pram", program);
    int in[2], out[2];
    ck_assert_int_eq(pipe(in), 0);
    if (on_terminal)
        open_terminal(out);
    else
        ck_assert_int_eq(pipe(out), 0);
    const char *line = format_text("unset NO_COLOR; export TERM=xterm %s; exec pram-vm p.pram %s",
                                   environment, arguments);
    child = (Child){.pid = fork(), .to = in[1], .from = out[0]};
    if (child.pid == 0) {
        dup2(in[0], STDIN_FILENO);
        dup2(out[1], STDOUT_FILENO);
        dup2(out[1], STDERR_FILENO);
        close(in[1]);
        close(out[0]);
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    close(in[0]);
    close(out[1]);
}

/* A terminal can report its end while the last words are still on their way through the kernel.
 * By then all is written, so the next read has them. */
static bool read_more(void) {
    ssize_t got = 0;
    for (int tries = 0; tries < 2 && got <= 0; tries++)
        got = read(child.from, child.seen + child.length, sizeof child.seen - 1 - child.length);
    child.length += got > 0 ? (size_t)got : 0;
    return got > 0;
}

static void await(const char *text) {
    while (!contains(child.seen, text))
        EXPECT(read_more(), "no \"%s\" in:\n%.2000s", text, child.seen);
}

static void type(const char *text) {
    ck_assert_int_eq(write(child.to, text, strlen(text)), (ssize_t)strlen(text));
}

/* The exit code, or -1 after a deadly signal. */
static int finish(void) {
    while (read_more())
        continue;
    int status;
    ck_assert_int_eq(waitpid(child.pid, &status, 0), child.pid);
    close(child.to);
    close(child.from);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static const struct {
    const char *environment;
    bool on_terminal, coloured;
} screens[] = {{"", true, true},
               {"NO_COLOR=", true, true},
               {"NO_COLOR=1", true, false},
               {"TERM=dumb", true, false},
               {"", false, false}};

START_TEST(colour_only_where_it_is_wanted) {
    start(screens[_i].on_terminal, screens[_i].environment, "-e 'one => 2' -e two");
    ck_assert_int_eq(finish(), 2);
    EXPECT_TEXT(child.seen, "there is no op 'two'");
    ck_assert_int_eq(contains(child.seen, "\033["), screens[_i].coloured);
}
END_TEST

/* Progress begins after a second, most of which the run here spends stopped. */
static void spin_for_a_while(bool on_terminal) {
    start(on_terminal, "", "-e 'one => 1' -e spin " ENDLESS);
    await("one ");
    kill(child.pid, SIGSTOP);
    usleep(1100000);
    kill(child.pid, SIGCONT);
}

START_TEST(progress_on_a_terminal) {
    spin_for_a_while(true);
    await("call 2 (spin), step ");
    kill(child.pid, SIGINT);
    ck_assert_int_eq(finish(), 130);
    EXPECT_TEXT(child.seen, "\r\033[K");
}
END_TEST

START_TEST(no_progress_elsewhere_and_a_summary_after_a_signal) {
    spin_for_a_while(false);
    usleep(50000);
    kill(child.pid, _i ? SIGTERM : SIGINT);
    ck_assert_int_eq(finish(), 130);
    ck_assert(!contains(child.seen, "\r"));
    EXPECT_TEXT(child.seen, "space: 0 shared words");
    EXPECT_TEXT(child.seen, "error: interrupted");
}
END_TEST

START_TEST(answers_stream_while_the_input_is_open) {
    start(false, "", "- --json");
    type("one\n");
    await("\"result\":1");
    type("one => 2\n");
    await("mismatch");
    close(child.to);
    child.to = -1;
    ck_assert_int_eq(finish(), 1);
}
END_TEST

START_TEST(ctrl_c_while_waiting_for_input) {
    start(false, "", "- --json");
    type("one\n");
    await("\"result\":1");
    usleep(50000);
    kill(child.pid, SIGINT);
    await("interrupted");
    ck_assert_int_eq(finish(), 130);
    EXPECT_TEXT(child.seen, "{\"summary\":{\"one\":");
}
END_TEST

START_TEST(a_closed_pipe_ends_the_run_quietly) {
    write_file("p.pram", program);
    Outcome outcome = shell("(pram-vm p.pram " ENDLESS "; echo $? >&2) | head -n 2");
    EXPECT_TEXT(outcome.out, "\none ");
    ck_assert_str_eq(outcome.err, "2\n");
}
END_TEST

START_TEST(a_full_disk_is_reported) {
    static const char *const commands[] = {"p.pram " ENDLESS,
                                           "p.pram --json " ENDLESS,
                                           "p.pram -e one --summary",
                                           "check p.pram",
                                           "disasm p.pram",
                                           "bound p.pram",
                                           "--help",
                                           "run --help"};
    write_file("p.pram", program);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        Outcome outcome = shell("pram-vm %s >/dev/full", commands[i]);
        EXPECT_STATUS(outcome, 2);
        ck_assert_str_eq(outcome.err,
                         "pram-vm: error: cannot write the output: No space left on device\n");
    }
    Outcome outcome = shell("ulimit -f 4; pram-vm p.pram " ENDLESS " >rows");
    EXPECT_STATUS(outcome, 2);
    EXPECT_TEXT(outcome.err, "cannot write the output: File too large");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, colour_only_where_it_is_wanted, 0, COUNT_OF(screens));
    tcase_add_test(tests, progress_on_a_terminal);
    tcase_add_loop_test(tests, no_progress_elsewhere_and_a_summary_after_a_signal, 0, 2);
    tcase_add_test(tests, answers_stream_while_the_input_is_open);
    tcase_add_test(tests, ctrl_c_while_waiting_for_input);
    tcase_add_test(tests, a_closed_pipe_ends_the_run_quietly);
    tcase_add_test(tests, a_full_disk_is_reported);
}
