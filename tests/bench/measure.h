/* Timing one contestant of the benchmark in a process of its own. */
#ifndef PRAM_BENCH_MEASURE_H
#define PRAM_BENCH_MEASURE_H

#include "vm/engine/machine.h"

typedef struct {
    const char *name; /* of a program, model or script, as the contestant needs */
    Word n;
    int threads;
    bool once; /* a contestant that would take its best run makes only one */
} Setting;

typedef struct {
    double seconds, query_seconds, load_seconds;
    double wall_seconds;    /* `seconds` by the time of day */
    double process_seconds; /* CPU time of the whole process, from its start to its end */
    Word answer;            /* a checksum, to compare between contestants */
    double peak_bytes;
    bool skipped;
} Result;

typedef Result Contestant(Setting setting);

/* Ends the benchmark if the contestant fails. */
Result measure(Contestant *contestant, Setting setting);

/* This process's time on a processor, which other processes disturb least; and the time of day, for
 * threads. */
double cpu_seconds(void);
double wall_seconds(void);
/* The CPU time of the child processes that have ended. */
double children_seconds(void);

Word checksum(const Word *words, size_t count);

_Noreturn void give_up(const char *format, ...) PRINTF_LIKE(1, 2);

typedef struct {
    Program *program;
    Machine *machine;
} Subject;

/* `path` is in the source tree; MODEL_COUNT stands for the program's own model. */
Subject subject_start(const char *path, Word n, Model model, int threads);

/* The result lasts until the next call. */
const Value *subject_call(Subject subject, const char *op, const Value *arguments);

#endif
