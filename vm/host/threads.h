/* Threads that share a wide loop. */
#ifndef PRAM_HOST_THREADS_H
#define PRAM_HOST_THREADS_H

#include <stddef.h>

enum { MAX_THREADS = 256 };

/* How many cores this process may use. */
size_t host_cores(void);

/* The caller's own type, which the threads only pass on. */
struct Job;

/* Does items from .. to - 1 of a job. The results of the parts are added. */
typedef size_t (*JobPart)(const struct Job *job, size_t from, size_t to);

typedef struct Workers Workers;

/* `threads` counts the caller; 0 means one for each core. They start with the first job. */
Workers *workers_new(int threads);
void workers_free(Workers *workers);
size_t workers_count(const Workers *workers);

/* The threads take pieces of the job as they come free. */
size_t workers_run(Workers *workers, JobPart part, const struct Job *job, size_t count);

/* Calls the task once on the calling thread, whose number is 0, and once on each other thread that
 * wakes before that call returns. Then it waits for them all, and meanwhile calls the task with
 * STILL_WAITING many times a second. */
enum { STILL_WAITING = MAX_THREADS };
typedef void (*ThreadTask)(void *context, size_t thread);
void workers_share(Workers *workers, ThreadTask task, void *context);

#endif
