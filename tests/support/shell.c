#include "tests/support/shell.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char *folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void remove_folder(void) {
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void enter_folder(void) {
    if (folder)
        return;
    const char *parent = getenv("TMPDIR"), *path = getenv("PATH");
    folder = xprintf("%s/pram-test-XXXXXX", parent ? parent : "/tmp");
    EXPECT(mkdtemp(folder) && chdir(folder) == 0, "cannot make %s", folder);
    atexit(remove_folder);
    setenv("PATH", format_text("%s:%s", BUILD_TREE, path ? path : ""), 1);
    setenv("SRC", SOURCE_TREE, 1);
}

void write_bytes(const char *name, const void *bytes, size_t length) {
    enter_folder();
    FILE *file = fopen(name, "wb");
    EXPECT(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0, "cannot write %s",
           name);
}

void write_file(const char *name, const char *text) {
    write_bytes(name, text, strlen(text));
}

static void redirect(int descriptor, const char *path, int flags) {
    int opened = open(path, flags, 0600);
    dup2(opened, descriptor);
    close(opened);
}

Outcome shell(const char *format, ...) {
    enter_folder();
    va_list args;
    va_start(args, format);
    char *line = xvprintf(format, args);
    va_end(args);
    pid_t child = fork();
    if (child == 0) {
        redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
        redirect(STDOUT_FILENO, ".stdout", O_WRONLY | O_CREAT | O_TRUNC);
        redirect(STDERR_FILENO, ".stderr", O_WRONLY | O_CREAT | O_TRUNC);
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    EXPECT(child > 0 && waitpid(child, &status, 0) == child, "cannot run %s", line);
    Outcome outcome = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                       read_text(".stdout"), read_text(".stderr")};
    /* A sanitizer exits with 1, which is also an exit code of ours. */
    EXPECT(!contains(outcome.err, "Sanitizer") && !contains(outcome.err, "runtime error"),
           "%.300s:\n%.3000s", line, outcome.err);
    free(line);
    return outcome;
}

json_t *json_lines(const char *text) {
    json_t *lines = json_array();
    while (*text) {
        size_t length = strcspn(text, "\n");
        json_t *line = json_loadb(text, length, 0, NULL);
        EXPECT(line && text[length], "not a whole line of JSON: %.200s", text);
        json_array_append_new(lines, line);
        text += length + 1;
    }
    return lines;
}

bool contains(const char *text, const char *part) {
    return strstr(text, part) != NULL;
}
