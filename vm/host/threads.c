#include "vm/host/threads.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "compiler/support/alloc.h"

enum { PIECE = 1 << 14, MOST_BY_DEFAULT = 8, LOOKS_BEFORE_SLEEP = 300 };

struct Workers {
    int wanted, started; /* helpers, not counting the caller */
    pthread_t *threads;
    pthread_mutex_t lock;
    pthread_cond_t posted, finished;
    atomic_size_t round; /* counts jobs */
    bool open;           /* helpers may join the current job */
    bool quitting;
    atomic_int busy;
    size_t joined; /* helpers that have, which numbers them */
    ThreadTask task;
    void *context;
};

static void *help(void *argument) {
    Workers *workers = argument;
    pthread_mutex_lock(&workers->lock);
    for (size_t done = 0; !workers->quitting;) {
        if (!workers->open || workers->round == done) {
            pthread_cond_wait(&workers->posted, &workers->lock);
            continue;
        }
        done = workers->round;
        workers->busy++;
        size_t thread = ++workers->joined;
        pthread_mutex_unlock(&workers->lock);
        workers->task(workers->context, thread);
        pthread_mutex_lock(&workers->lock);
        if (--workers->busy == 0)
            pthread_cond_signal(&workers->finished);
        pthread_mutex_unlock(&workers->lock);
        /* One wide step mostly follows another, sooner than a sleeping thread wakes. */
        for (int look = 0; look < LOOKS_BEFORE_SLEEP && workers->round == done; look++)
            sched_yield();
        pthread_mutex_lock(&workers->lock);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

size_t host_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : (size_t)cores;
}

Workers *workers_new(int threads) {
    if (threads <= 0)
        threads = host_cores() > MOST_BY_DEFAULT ? MOST_BY_DEFAULT : (int)host_cores();
    Workers *workers = xcalloc(1, sizeof *workers);
    workers->wanted = threads - 1;
    workers->threads = xcalloc((size_t)threads, sizeof *workers->threads);
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->posted, NULL);
    pthread_cond_init(&workers->finished, NULL);
    return workers;
}

void workers_free(Workers *workers) {
    pthread_mutex_lock(&workers->lock);
    workers->quitting = true;
    pthread_cond_broadcast(&workers->posted);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->started; i++)
        pthread_join(workers->threads[i], NULL);
    pthread_cond_destroy(&workers->posted);
    pthread_cond_destroy(&workers->finished);
    pthread_mutex_destroy(&workers->lock);
    free(workers->threads);
    free(workers);
}

size_t workers_count(const Workers *workers) {
    return (size_t)workers->wanted + 1;
}

/* Whether the helpers have finished within a short while. The caller holds the lock. */
static bool await_helpers(Workers *workers) {
    enum { SECOND = 1000000000, WHILE = SECOND / 50 };
    if (!workers->busy)
        return true;
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + WHILE) / SECOND;
    until.tv_nsec = (until.tv_nsec + WHILE) % SECOND;
    pthread_cond_timedwait(&workers->finished, &workers->lock, &until);
    return !workers->busy;
}

void workers_share(Workers *workers, ThreadTask task, void *context) {
    while (workers->started < workers->wanted) {
        if (pthread_create(&workers->threads[workers->started], NULL, help, workers) == 0)
            workers->started++;
        else
            workers->wanted = workers->started;
    }
    pthread_mutex_lock(&workers->lock);
    workers->task = task;
    workers->context = context;
    workers->joined = 0;
    workers->round++;
    workers->open = true;
    pthread_cond_broadcast(&workers->posted);
    pthread_mutex_unlock(&workers->lock);

    task(context, 0);
    for (int look = 0; look < LOOKS_BEFORE_SLEEP && workers->busy; look++)
        sched_yield();

    pthread_mutex_lock(&workers->lock);
    workers->open = false;
    while (!await_helpers(workers))
        task(context, STILL_WAITING);
    pthread_mutex_unlock(&workers->lock);
}

typedef struct {
    JobPart part;
    const struct Job *job;
    size_t count;
    atomic_size_t next, result;
} Pieces;

/* A late or slow thread holds nobody up. */
static void take_pieces(void *context, size_t thread) {
    (void)thread;
    Pieces *pieces = context;
    size_t result = 0, count = pieces->count;
    for (size_t from; (from = atomic_fetch_add(&pieces->next, PIECE)) < count;)
        result += pieces->part(pieces->job, from, from + PIECE < count ? from + PIECE : count);
    atomic_fetch_add(&pieces->result, result);
}

size_t workers_run(Workers *workers, JobPart part, const struct Job *job, size_t count) {
    if (!workers->wanted)
        return part(job, 0, count);
    Pieces pieces = {.part = part, .job = job, .count = count};
    workers_share(workers, take_pieces, &pieces);
    return atomic_load(&pieces.result);
}
