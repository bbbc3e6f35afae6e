#include "vm/host/processes.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "compiler/support/alloc.h"

enum { PATIENCE_MS = 200 };

typedef struct {
    pid_t pid; /* 0 if it is free */
    size_t job;
} Worker;

void pool_end_worker(FILE *answer) {
    _exit(ferror(answer) || fclose(answer)); /* the buffers of the other streams are the parent's */
}

static _Noreturn void work(const Pool *pool, size_t job, int descriptor, pid_t parent) {
#ifdef PR_SET_PDEATHSIG
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    FILE *answer = fdopen(descriptor, "w");
    if (!answer || getppid() != parent)
        _exit(EXIT_FAILURE);
    pool->work(pool->context, job, answer);
    pool_end_worker(answer);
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

static char *read_all(int descriptor) {
    enum { PIECE = 1 << 16 };
    char *text = NULL;
    size_t length = 0;
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
        text = xrealloc(text, length + PIECE + 1, 1);
        count = read(descriptor, text + length, PIECE);
        length += count > 0 ? (size_t)count : 0;
    }
    text[length] = '\0';
    return text;
}

/* A worker writes only when it is done, so reading to the end does not hold up the others. */
static bool collect(const Pool *pool, Worker *worker, struct pollfd *answer) {
    char *text = read_all(answer->fd);
    int status = reap(worker, answer);
    const char *trouble = WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                          : status || !*text  ? "it gave no result"
                                              : NULL;
    bool going = pool->finished(pool->context, worker->job, trouble ? NULL : text, trouble);
    free(text);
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
