/* How every command reports errors and ends its output. */
#ifndef PRAM_OUTPUT_H
#define PRAM_OUTPUT_H

#include "vm/report/describe.h"

/* Set by --json: errors are then also printed on standard output, as {"error": ...}. */
extern bool json_output;

/* If not NULL, it hears of each problem that is reported. */
typedef void ProblemListener(void *context, const Problem *problem);
void listen_to_problems(ProblemListener *listener, void *context);

void report_problem(Problem problem);
/* `kind` is the JSON kind: "usage", "file", "script", "mismatch", "limit". */
void report_error(const char *kind, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void report_compile_errors(const Program *program);
/* Returns the exit code. */
Status report_failure(const Failure *failure);

/* Last words (alloc.h), for the machine that is running, or for NULL. */
void report_out_of_memory(void *machine);

/* Flushes standard output; false once a write to it has failed. */
bool flush_output(void);

/* The exit code: `status`, unless output was lost, which is then reported. */
int finish_output(int status);

#endif
