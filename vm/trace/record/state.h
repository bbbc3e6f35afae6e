/* The inside of a recorder, shared by its files. */
#ifndef PRAM_RECORD_STATE_H
#define PRAM_RECORD_STATE_H

#include <zlib.h>

#include "vm/trace/record/recorder.h"

/* What is left of an op's share of the trace. */
typedef struct {
    uint64_t steps, lanes;
    bool steps_cut, lanes_cut;
} Share;

/* What is said of an instruction and, in a recursive proc, depends on its caller. */
typedef struct {
    int outer_forks, loops;
} Nesting;

struct Recorder {
    RecorderOptions options;
    const Program *program;
    Recorded outcome;

    gzFile file;
    uint64_t written;
    FILE *draft; /* the record that is being put together, in `line` */
    char *line;
    size_t line_length;

    /* Each id in the trace plus one, by the program's id; 0 until it is declared. */
    size_t *array_ids, *instr_ids;
    struct ProcId *proc_ids;
    size_t array_count, instr_count, proc_count;
    Nesting *nestings; /* by instruction: what it was last declared with */

    const Call *call; /* in progress, unless it is filtered out */
    Share *shares;    /* by routine */
    uint64_t calls, clock, operations;
    const Instr *latest;  /* of the call's latest recorded step */
    uint64_t latest_step; /* its number */

    /* A write is recorded once it is known what it has left in the cells. */
    const Instr *writing;
    Word *old;
    size_t old_count;

    const Routine **views;
    size_t view_count;
    char **drawings; /* the latest records of each view, by routine */
    uint64_t intervals_left;
    bool views_cut;
};

/* writer.c */
bool writer_open(Recorder *recorder);
/* Records are put together one at a time. Only the first way to end one heeds the size limit. */
JsonWriter begin_record(Recorder *recorder, RecordKind kind);
void end_record(Recorder *recorder, JsonWriter *json);
void end_record_always(Recorder *recorder, JsonWriter *json);
/* A record that was put together elsewhere, with its newline. */
void put_line(Recorder *recorder, const char *line, size_t length);
/* Says in the trace that `what` is missing from here on, and why. */
void put_cut(Recorder *recorder, const char *what, const char *format, ...) PRINTF_LIKE(3, 4);
void writer_close(Recorder *recorder);

/* declare.c: each part of the program is described once, before its first use. */
void declare_program(Recorder *recorder, const MachineOptions *options);
size_t declare_instr(Recorder *recorder, const Machine *machine, const Instr *instr);
/* If the running instruction assigns to the variable of an ancestor, which makes that a shared
 * cell: how many forks enclose the variable. Otherwise -1. */
int outer_forks(const Machine *machine, const Instr *instr);
void forget_declarations(Recorder *recorder);

/* processors.c: what each processor does in a step. */
/* How many lanes the step has to show. */
size_t lanes_to_record(const Recorder *recorder, const Machine *machine, const Instr *instr);
void record_lanes(Recorder *recorder, const Machine *machine, const Instr *instr, size_t count);
/* The values that the first processors have for the variables that the instruction's line sees. */
void put_variables(JsonWriter *json, const Machine *machine, const Instr *instr);
/* Records the pending write, if there is one; `done` says whether it has taken effect. */
void finish_write(Recorder *recorder, const Machine *machine, bool done);

/* drawings.c */
/* After a step that has written that array, or with NULL after a call. */
void record_views(Recorder *recorder, Machine *machine, const Array *written);

#endif
