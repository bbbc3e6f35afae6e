/* What the C files expect of POSIX and WASI lacks. The build includes this before each of them. */
#ifndef PRAM_WASM_SYSTEM_H
#define PRAM_WASM_SYSTEM_H

#include <stddef.h>

/* No signal ever comes: the page stops a run by ending its worker. */
struct sigaction {
    void (*sa_handler)(int);
    int sa_flags;
};

static inline int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
    (void)number;
    (void)action;
    (void)old;
    return 0;
}

/* It is asked only for the library's folder, which $PRAM_LIBRARY gives here. */
static inline char *realpath(const char *path, char *resolved) {
    (void)path;
    (void)resolved;
    return NULL;
}

#endif
