#include "vm/sweep/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool journal_has_content(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

bool journal_append(FILE *journal, const json_t *line) {
    /* In ASCII, a line that is cut off cannot end inside a character. */
    return json_dumpf(line, journal, JSON_COMPACT | JSON_ENSURE_ASCII) == 0 &&
           fputc('\n', journal) != EOF && fflush(journal) == 0;
}

static FILE *abandon(FILE *file) {
    int cause = errno;
    if (file)
        fclose(file);
    errno = cause;
    return NULL;
}

/* Workers do not inherit this kind of lock. A file system without locks is no reason to stop. */
static FILE *locked(FILE *file) {
    if (!file || lockf(fileno(file), F_TLOCK, 0) == 0 || (errno != EACCES && errno != EAGAIN))
        return file;
    errno = EBUSY;
    return abandon(file);
}

static FILE *filled(FILE *file, const Results *results) {
    json_t *lines = results_lines(results);
    for (size_t i = 0; file && i < json_array_size(lines); i++)
        if (!journal_append(file, json_array_get(lines, i)))
            file = abandon(file);
    json_decref(lines);
    return file;
}

static FILE *replacement(const char *path, mode_t mode, const Results *results) {
    char *draft = xprintf("%s.XXXXXX", path);
    int descriptor = mkstemp(draft);
    FILE *file = descriptor < 0 ? NULL : filled(locked(fdopen(descriptor, "w")), results);
    if (file && (fchmod(descriptor, mode) != 0 || rename(draft, path) != 0))
        file = abandon(file);
    if (!file && descriptor >= 0)
        unlink(draft);
    free(draft);
    return file;
}

FILE *journal_open(const char *path, const Results *results) {
    FILE *old = locked(fopen(path, "a"));
    if (!old || !journal_has_content(path))
        return filled(old, results);
    struct stat status;
    char *target = stat(path, &status) == 0 ? realpath(path, NULL) : NULL;
    FILE *file = target ? replacement(target, status.st_mode & ACCESSPERMS, results) : NULL;
    free(target);
    abandon(old);
    return file;
}
