/* Runs one stage of the work on all cores. A worker is a copy of this process, so it can send back
 * structs whole, with their pointers into the program and to constants. */
#ifndef PRAM_SAFETY_JOBS_H
#define PRAM_SAFETY_JOBS_H

#include "vm/safety/safety.h"

typedef struct {
    const char *name; /* for the progress line */
    size_t job_count;
    void *context;
    void (*work)(void *context, size_t job, FILE *answer);
    /* The answer, or NULL and why there is none. */
    void (*finished)(void *context, size_t job, const char *answer, const char *trouble);
} Stage;

/* False if it was interrupted. */
bool run_stage(const Stage *stage, const SafetyOptions *options);

/* An answer is text, so bytes go in hex. Receiving moves `*answer` on. */
void send_bytes(FILE *answer, const void *bytes, size_t count);
void receive_bytes(const char **answer, void *bytes, size_t count);
void send_text(FILE *answer, const char *text);
/* The result is on the heap. */
char *receive_text(const char **answer);

#endif
