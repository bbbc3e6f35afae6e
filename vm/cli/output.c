#include "vm/cli/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool json_output;
static int write_error;

static void print_json_error(json_t *error) {
    if (json_output)
        print_json_line(stdout, json_pack("{so}", "error", error));
    else
        json_decref(error);
    flush_output();
}

void report_error(const char *kind, Place place, const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *message = xvprintf(format, args);
    va_end(args);
    print_json_error(json_error(kind, message, place, NULL));
    print_message(stderr, place, strcmp(kind, "mismatch") == 0 ? kind : "error", message,
                  wants_colour(stderr));
    free(message);
}

void report_compile_errors(const Program *program) {
    for (size_t i = 0; i < program->error_count; i++) {
        const CompileError *error = &program->errors[i];
        const char *kind = !program->source_count ? "file"
                           : error->place.source  ? "compile"
                                                  : "usage";
        print_json_error(json_error(kind, error->message, error->place, error->site));
        print_message(stderr, error->place, "error", error->message, wants_colour(stderr));
        print_sites(stderr, error->site);
    }
    if (program->error_count == MAX_ERRORS)
        fprintf(stderr, "pram-vm: stopped after %d errors\n", MAX_ERRORS);
}

Status report_failure(const Failure *failure) {
    /* An observer that stops the run says why itself. */
    if (failure->kind != FAILURE_STOPPED) {
        print_json_error(json_failure(failure));
        print_failure(stderr, failure, wants_colour(stderr));
    }
    return failure_info[failure->kind].status;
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
