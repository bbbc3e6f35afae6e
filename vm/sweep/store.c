#include "vm/sweep/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool store_has_content(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

bool store_append(FILE *store, const json_t *line) {
    return print_result_line(store, line, true) && fflush(store) == 0;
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
    return file && print_results(file, results, true) && fflush(file) == 0 ? file : abandon(file);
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

FILE *store_open(const char *path, const Results *results) {
    FILE *old = locked(fopen(path, "a"));
    if (!old || !store_has_content(path))
        return filled(old, results);
    struct stat status;
    char *target = stat(path, &status) == 0 ? realpath(path, NULL) : NULL;
    FILE *file = target ? replacement(target, status.st_mode & ACCESSPERMS, results) : NULL;
    free(target);
    abandon(old);
    return file;
}
