#include "vm/safety/jobs.h"

#include <string.h>

#include "vm/host/processes.h"
#include "vm/host/threads.h"

typedef struct {
    const Stage *stage;
    const SafetyOptions *options;
    size_t done;
} Running;

static void work(void *context, size_t job, FILE *answer) {
    const Stage *stage = ((Running *)context)->stage;
    set_last_words((LastWords){0}); /* only the parent reports */
    stage->work(stage->context, job, answer);
}

static bool finished(void *context, size_t job, const char *answer, const char *trouble) {
    Running *running = context;
    running->done++;
    running->stage->finished(running->stage->context, job, answer, trouble);
    return true;
}

static void waiting(void *context) {
    const Running *running = context;
    if (running->options->progress)
        running->options->progress(running->options->context, running->stage->name, running->done,
                                   running->stage->job_count);
}

bool run_stage(const Stage *stage, const SafetyOptions *options) {
    static const volatile sig_atomic_t never = 0;
    Running running = {stage, options, 0};
    return pool_run(&(Pool){stage->job_count, host_cores(), &running, work, finished, waiting,
                            options->interrupt ? options->interrupt : &never});
}

void send_bytes(FILE *answer, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        fprintf(answer, "%02x", ((const unsigned char *)bytes)[i]);
}

static int digit_at(const char **answer) {
    char digit = *(*answer)++;
    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

void receive_bytes(const char **answer, void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        int high = digit_at(answer);
        ((unsigned char *)bytes)[i] = (unsigned char)(16 * high + digit_at(answer));
    }
}

void send_text(FILE *answer, const char *text) {
    size_t length = strlen(text);
    send_bytes(answer, &length, sizeof length);
    send_bytes(answer, text, length);
}

char *receive_text(const char **answer) {
    size_t length;
    receive_bytes(answer, &length, sizeof length);
    char *text = xcalloc(length + 1, 1);
    receive_bytes(answer, text, length);
    return text;
}
