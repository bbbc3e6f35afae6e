/* Runs jobs in processes of their own, a few at a time. A machine's memory limit measures its whole
 * process, and one job that is killed should not take the others with it. */
#ifndef PRAM_SWEEP_POOL_H
#define PRAM_SWEEP_POOL_H

#include <jansson.h>
#include <signal.h>
#include <stdbool.h>

typedef struct {
    size_t job_count, worker_count;
    void *context;
    /* In the worker: does the job. */
    json_t *(*work)(void *context, size_t job);
    /* In the caller, as each job ends: its result, or NULL and why there is none. False stops. */
    bool (*finished)(void *context, size_t job, json_t *result, const char *trouble);
    /* In the caller, a few times a second. */
    void (*waiting)(void *context);
    const volatile sig_atomic_t *interrupt;
} Pool;

/* Starts the jobs in their order. False if it was stopped or interrupted; no worker is left. */
bool pool_run(const Pool *pool);

#endif
