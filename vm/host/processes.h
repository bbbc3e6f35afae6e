/* Runs jobs in processes of their own, a few at a time. A machine's memory limit measures its whole
 * process, and one job that is killed should not take the others with it. */
#ifndef PRAM_HOST_PROCESSES_H
#define PRAM_HOST_PROCESSES_H

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    size_t job_count, worker_count;
    void *context;
    /* In the worker: does the job, and only then writes its answer, which is text. */
    void (*work)(void *context, size_t job, FILE *answer);
    /* In the caller, as each job ends: its answer, or NULL and why there is none. False stops. */
    bool (*finished)(void *context, size_t job, const char *answer, const char *trouble);
    /* In the caller, a few times a second. */
    void (*waiting)(void *context);
    const volatile sig_atomic_t *interrupt;
} Pool;

/* Starts the jobs in their order. False if it was stopped or interrupted; no worker is left. */
bool pool_run(const Pool *pool);

/* In a worker whose answer is written: ends it, as returning from Pool.work would. */
_Noreturn void pool_end_worker(FILE *answer);

#endif
