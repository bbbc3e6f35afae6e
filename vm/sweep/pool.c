#include "vm/sweep/pool.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "compiler/support/alloc.h"

enum { PATIENCE_MS = 200 };

typedef struct {
    pid_t pid; /* 0 if it is free */
    size_t job;
} Worker;

static _Noreturn void work(const Pool *pool, size_t job, int answer, pid_t parent) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    bool sent = getppid() == parent &&
                json_dumpfd(pool->work(pool->context, job), answer, JSON_COMPACT) == 0;
    _exit(!sent); /* the buffers of the streams are the parent's */
}

static bool start(const Pool *pool, size_t job, Worker *worker, struct pollfd *answer) {
    int ends[2];
    if (pipe(ends) != 0)
        return pool->finished(pool->context, job, NULL, strerror(errno));
    fflush(NULL);
    pid_t parent = getpid(), pid = fork();
    if (pid == 0)
        work(pool, job, ends[1], parent);
    int cause = errno;
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return pool->finished(pool->context, job, NULL, strerror(cause));
    }
    *worker = (Worker){pid, job};
    answer->fd = ends[0];
    return true;
}

/* Returns the status that waitpid() gives. */
static int reap(Worker *worker, struct pollfd *answer) {
    int status = 0;
    close(answer->fd);
    while (waitpid(worker->pid, &status, 0) < 0 && errno == EINTR) {
    }
    worker->pid = 0;
    answer->fd = -1;
    return status;
}

static size_t read_some(void *buffer, size_t size, void *answer) {
    ssize_t count;
    do
        count = read(((struct pollfd *)answer)->fd, buffer, size);
    while (count < 0 && errno == EINTR);
    return (size_t)count;
}

/* A worker writes only when it is done, so reading to the end does not hold up the others. */
static bool collect(const Pool *pool, Worker *worker, struct pollfd *answer) {
    json_t *result = json_load_callback(read_some, answer, 0, NULL);
    int status = reap(worker, answer);
    const char *trouble = WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it gave no result";
    bool going = pool->finished(pool->context, worker->job, result, result ? NULL : trouble);
    json_decref(result);
    return going;
}

bool pool_run(const Pool *pool) {
    size_t size = pool->worker_count, next = 0;
    Worker *workers = xcalloc(size, sizeof *workers);
    struct pollfd *answers = xcalloc(size, sizeof *answers);
    for (size_t i = 0; i < size; i++)
        answers[i] = (struct pollfd){.fd = -1, .events = POLLIN};
    bool going = true;
    while (going && !*pool->interrupt) {
        size_t busy = 0;
        for (size_t i = 0; i < size; i++) {
            while (going && !workers[i].pid && next < pool->job_count)
                going = start(pool, next++, &workers[i], &answers[i]);
            busy += workers[i].pid != 0;
        }
        if (!busy)
            break;
        bool ready = poll(answers, size, PATIENCE_MS) > 0;
        for (size_t i = 0; ready && going && !*pool->interrupt && i < size; i++)
            if (answers[i].revents)
                going = collect(pool, &workers[i], &answers[i]);
        pool->waiting(pool->context);
    }
    for (size_t i = 0; i < size; i++) {
        if (workers[i].pid) {
            kill(workers[i].pid, SIGKILL);
            reap(&workers[i], &answers[i]);
        }
    }
    free(workers);
    free(answers);
    return going && !*pool->interrupt;
}
