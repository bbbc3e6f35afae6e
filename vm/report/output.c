#include "vm/report/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool json_output;
static int write_error;
static ProblemListener *problem_listener;
static void *listener_context;

void listen_to_problems(ProblemListener *listener, void *context) {
    problem_listener = listener;
    listener_context = context;
}

void report_problem(Problem problem) {
    if (problem_listener)
        problem_listener(listener_context, &problem);
    if (json_output)
        print_json_problem(stdout, &problem);
    flush_output();
    print_problem(stderr, &problem, wants_colour(stderr));
}

void report_error(const char *kind, Place place, const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *message = xvprintf(format, args);
    va_end(args);
    report_problem((Problem){kind, message, place, NULL, NULL});
    free(message);
}

void report_compile_errors(const Program *program) {
    for (size_t i = 0; i < program->error_count; i++)
        report_problem(problem_of_compiling(program, i));
    if (program->error_count == MAX_ERRORS)
        fprintf(stderr, "pram-vm: stopped after %d errors\n", MAX_ERRORS);
}

Status report_failure(const Failure *failure) {
    /* An observer that stops the run says why itself. */
    if (failure->kind != FAILURE_STOPPED)
        report_problem(problem_of(failure));
    return failure_info[failure->kind].status;
}

void report_out_of_memory(void *machine) {
    if (machine)
        report_failure(machine_abandon(machine));
    else
        report_error("limit", (Place){0}, "out of memory");
}

bool flush_output(void) {
    int earlier = errno;
    bool flushed = fflush(stdout) == 0;
    if (!write_error && (!flushed || ferror(stdout)))
        write_error = !flushed ? errno : earlier ? earlier : EIO;
    return !write_error;
}

int finish_output(int status) {
    if (flush_output())
        return status;
    /* A reader that has seen enough, such as `head`, is nothing to complain about. */
    if (write_error != EPIPE)
        fprintf(stderr, "pram-vm: error: cannot write the output: %s\n", strerror(write_error));
    return status > STATUS_ERROR ? status : STATUS_ERROR;
}
