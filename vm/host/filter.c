#include "vm/host/filter.h"

#include <errno.h>
#include <spawn.h>
#include <sys/wait.h>

enum { STANDARD_FILES = 3, KILLED_BY_SIGNAL = 128 };

extern char **environ; // NOLINT(readability-redundant-declaration): not every libc declares it

int host_filter(const char *const *arguments, FILE *in, FILE *out, FILE *errors) {
    FILE *files[STANDARD_FILES] = {in, out, errors};
    posix_spawn_file_actions_t actions;
    if (fflush(out) != 0 || fflush(in) != 0 || fseek(in, 0, SEEK_SET) != 0)
        return -1;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STANDARD_FILES; i++)
        posix_spawn_file_actions_adddup2(&actions, fileno(files[i]), i);
    pid_t child;
    int error = posix_spawnp(&child, arguments[0], &actions, NULL, (char **)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error) {
        errno = error;
        return -1;
    }
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : KILLED_BY_SIGNAL + WTERMSIG(status);
}
