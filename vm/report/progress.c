#include "vm/report/progress.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

Progress progress_begin(void) {
    const char *terminal = getenv("TERM");
    bool enabled = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    return (Progress){.enabled = enabled, .start = now(), .next = now() + 1};
}

bool progress_due(Progress *progress) {
    if (!progress->enabled || now() < progress->next)
        return false;
    progress->next = now() + 0.2;
    return true;
}

void progress_show(Progress *progress, const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *text = xvprintf(format, args);
    va_end(args);
    fprintf(stderr, "\r[%.0f s] %.64s\033[K", now() - progress->start, text);
    free(text);
    progress->shown = true;
}

void progress_clear(Progress *progress) {
    if (progress->shown)
        fputs("\r\033[K", stderr);
    progress->shown = false;
}
