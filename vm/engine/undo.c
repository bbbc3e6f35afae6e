#include "vm/engine/undo.h"

#include <stdlib.h>

#include "vm/engine/chance.h"
#include "vm/engine/inspect.h"
#include "vm/engine/state.h"

enum { SHORTEST_THINNED = 1 << 16 };

typedef struct {
    Word *cell;
    Word old;
} Change;

typedef struct {
    Change *changes;
    size_t count;
    size_t distinct; /* so many of the first changes are to different cells */
} Log;

struct UndoLog {
    Machine *machine;
    Log *logs; /* one for each call that has begun */
    size_t log_count;
    size_t forgotten; /* so many of the first logs are gone */
    uint64_t room;    /* for more changes */
    size_t step_from; /* where the current step begins in the last log */
    bool latest_only;
};

static void clear_log(UndoLog *undo, Log *log) {
    undo->room += log->count;
    free(log->changes);
    *log = (Log){0};
}

static bool begin_log(void *context, Machine *machine, const Call *call) {
    (void)machine, (void)call;
    UndoLog *undo = context;
    while (undo->latest_only && undo->forgotten < undo->log_count)
        clear_log(undo, &undo->logs[undo->forgotten++]);
    APPEND(undo->logs, undo->log_count, (Log){0});
    return true;
}

/* Keeps only the first change to each cell, so that an endless loop does not fill the memory. */
static void thin_log(UndoLog *undo, Log *log) {
    size_t slots = 2 * log->count, kept = 0;
    Word **seen = xcalloc(slots, sizeof *seen);
    for (size_t i = 0; i < log->count; i++) {
        Word *cell = log->changes[i].cell;
        size_t slot = (size_t)(scramble((uintptr_t)cell) % slots);
        while (seen[slot] && seen[slot] != cell)
            slot = (slot + 1) % slots;
        if (!seen[slot])
            log->changes[kept++] = log->changes[i];
        seen[slot] = cell;
    }
    free(seen);
    undo->room += log->count - kept;
    log->count = log->distinct = kept;
}

/* The log that the instruction's changes go to, or NULL. */
static Log *log_for(const UndoLog *undo, const Instr *instr) {
    bool lasts = instr->op == OP_WRITE && instr->array->kind == ARRAY_SHARED;
    return lasts && undo->forgotten < undo->log_count ? &undo->logs[undo->log_count - 1] : NULL;
}

static bool note_cells(void *context, Machine *machine, const Instr *instr) {
    UndoLog *undo = context;
    size_t lanes = inspect_lanes(machine);
    while (log_for(undo, instr) && undo->room < lanes)
        clear_log(undo, &undo->logs[undo->forgotten++]);
    Log *log = log_for(undo, instr);
    if (!log)
        return true;
    undo->step_from = log->count;
    for (size_t lane = 0; lane < lanes; lane++) {
        Word *cell = (Word *)inspect_access(machine, instr, lane).cell;
        if (cell)
            APPEND(log->changes, log->count, ((Change){cell, *cell}));
    }
    undo->room -= log->count - undo->step_from;
    return true;
}

static bool drop_unchanged(void *context, Machine *machine, const Instr *instr) {
    (void)machine;
    UndoLog *undo = context;
    Log *log = log_for(undo, instr);
    if (!log)
        return true;
    size_t kept = undo->step_from;
    for (size_t i = kept; i < log->count; i++)
        if (*log->changes[i].cell != log->changes[i].old)
            log->changes[kept++] = log->changes[i];
    undo->room += log->count - kept;
    log->count = kept;
    if (kept >= SHORTEST_THINNED && kept >= 2 * log->distinct)
        thin_log(undo, log);
    return true;
}

/* A log may have been far longer for one step, and it grows no more. */
static bool trim_log(void *context, Machine *machine, const Call *call) {
    (void)machine, (void)call;
    UndoLog *undo = context;
    Log *log = &undo->logs[undo->log_count - 1];
    if (log->changes)
        log->changes = xrealloc(log->changes, log->count, sizeof(Change));
    return true;
}

UndoLog *undo_new(Machine *machine, uint64_t bytes) {
    UndoLog *undo = xcalloc(1, sizeof *undo);
    *undo = (UndoLog){.machine = machine, .room = bytes / sizeof(Change)};
    Observer observer = {undo, .begin = begin_log, .end = trim_log};
    /* Watching each step is slow, and without shared memory there is nothing to see. */
    for (size_t i = 0; i < machine->program->array_count; i++) {
        if (machine->program->arrays[i]->kind == ARRAY_SHARED) {
            observer.step = note_cells;
            observer.wrote = drop_unchanged;
        }
    }
    machine_observe(machine, observer);
    return undo;
}

UndoLog *undo_new_latest(Machine *machine) {
    UndoLog *undo = undo_new(machine, UINT64_MAX);
    undo->latest_only = true;
    return undo;
}

void undo_free(UndoLog *undo) {
    if (!undo)
        return;
    for (size_t i = 0; i < undo->log_count; i++)
        free(undo->logs[i].changes);
    free(undo->logs);
    free(undo);
}

bool undo_calls(UndoLog *undo, uint64_t calls) {
    if (calls < undo->forgotten)
        return false;
    while (undo->log_count > calls) {
        Log *log = &undo->logs[--undo->log_count];
        for (size_t i = log->count; i-- > 0;)
            *log->changes[i].cell = log->changes[i].old;
        clear_log(undo, log);
    }
    /* The number of a call decides who wins under `arbitrary`. */
    undo->machine->calls = calls;
    return true;
}

void undo_failure(UndoLog *undo) {
    Machine *machine = undo->machine;
    if (machine->failure.call)
        undo_calls(undo, machine->calls - 1);
    failure_free(&machine->failure);
}
