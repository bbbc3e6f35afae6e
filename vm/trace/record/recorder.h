/* The recorder: an observer that writes a run to a trace file. */
#ifndef PRAM_TRACE_RECORDER_H
#define PRAM_TRACE_RECORDER_H

#include "vm/trace/format.h"

enum { DEFAULT_TRACE_LIMIT = 256 << 20, DEFAULT_TRACE_INTERVALS = 4000 };

typedef struct {
    const char *path; /* gzipped if it ends in .gz */
    TraceLevel level;
    TraceFilter filter;
    uint64_t limit;     /* bytes before compression */
    uint64_t intervals; /* the most in one drawing of a view; 0 runs no views */
} RecorderOptions;

typedef struct Recorder Recorder;

/* Starts the file and observes the machine. NULL, with errno set, if it cannot be created. */
Recorder *recorder_open(const RecorderOptions *options, const Program *program, Machine *machine,
                        const MachineOptions *machine_options);

typedef struct {
    int error;    /* an errno if the file could not be written, which also stops the run */
    bool full;    /* the size limit was reached */
    bool thinned; /* a budget ran out, so some detail is missing */
} Recorded;

/* Ends the trace with the exit code and the cause, if there is one. */
Recorded recorder_close(Recorder *recorder, Status status, const Problem *cause);

#endif
