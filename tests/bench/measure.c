#include "tests/bench/measure.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "compiler/compile.h"
#include "vm/report/describe.h"

void give_up(const char *format, ...) {
    va_list args;
    va_start(args, format);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
    exit(EXIT_FAILURE);
}

static double rusage_seconds(const struct rusage *usage) {
    return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
           (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1e6;
}

double children_seconds(void) {
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return rusage_seconds(&usage);
}

Result measure(Contestant *contestant, Setting setting) {
    int ends[2], status;
    Result result;
    fflush(stdout);
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child == 0) {
        result = contestant(setting);
        _exit(write(ends[1], &result, sizeof result) != sizeof result);
    }
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0 ||
        read(ends[0], &result, sizeof result) != sizeof result)
        give_up("a contestant failed");
    close(ends[0]);
    close(ends[1]);
    result.peak_bytes = 1024.0 * (double)usage.ru_maxrss;
    result.process_seconds = rusage_seconds(&usage);
    return result;
}

static double seconds_on(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

double cpu_seconds(void) {
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

double wall_seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

Word checksum(const Word *words, size_t count) {
    Word sum = 0;
    for (size_t i = 0; i < count; i++)
        sum = (31 * sum + words[i]) % 1000000007;
    return sum;
}

static _Noreturn void stop_at_failure(const Machine *machine) {
    print_failure(stderr, machine_failure(machine), false);
    exit(EXIT_FAILURE);
}

Subject subject_start(const char *path, Word n, Model model, int threads) {
    const char *library = SOURCE_TREE "/pram-programs";
    char *full = xprintf(SOURCE_TREE "/%s", path);
    Program *program = compile(&(CompileOptions){.path = full,
                                                 .defines = &(Define){"n", n},
                                                 .define_count = 1,
                                                 .folders = &library,
                                                 .folder_count = 1});
    free(full);
    if (program->error_count)
        give_up("%s: %s", path, program->errors[0].message);
    MachineOptions options = {.model = model == MODEL_COUNT ? program->model : model,
                              .threads = threads};
    Machine *machine = machine_new(program, &options);
    if (!machine_start(machine))
        stop_at_failure(machine);
    return (Subject){program, machine};
}

const Value *subject_call(Subject subject, const char *op, const Value *arguments) {
    static Call call;
    value_free(&call.result);
    call =
        (Call){.routine = program_routine(subject.program, ROUTINE_OP, op), .arguments = arguments};
    if (!machine_call(subject.machine, &call))
        stop_at_failure(subject.machine);
    call.arguments = NULL;
    return &call.result;
}
