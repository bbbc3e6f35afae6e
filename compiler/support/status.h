/* The exit codes of pram-vm. */
#ifndef PRAM_STATUS_H
#define PRAM_STATUS_H

typedef enum {
    STATUS_DONE = 0,
    STATUS_WRONG = 1,    /* a wrong answer, or a claim that was not proved */
    STATUS_ERROR = 2,    /* usage, file, compile or script error */
    STATUS_CONFLICT = 3, /* the memory model was broken */
    STATUS_FAULT = 4,    /* bounds, division, cap, require, assert, invariant */
    STATUS_LIMIT = 5,    /* step or memory limit */
    STATUS_INTERRUPTED = 130,
} Status;

#endif
