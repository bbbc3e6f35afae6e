#include "vm/engine/journal.h"

#include <stdlib.h>

#include "vm/engine/inspect.h"
#include "vm/engine/state.h"

typedef struct {
    Word *cell;
    Word old;
} Change;

typedef struct {
    Change *changes;
    size_t count;
} Log;

struct Journal {
    Machine *machine;
    Log *logs; /* one for each call that has begun */
    size_t log_count;
    size_t forgotten; /* so many of the first logs are gone */
    uint64_t room;    /* for more changes */
    size_t step_from; /* where the current step begins in the last log */
};

static void clear_log(Journal *journal, Log *log) {
    journal->room += log->count;
    free(log->changes);
    *log = (Log){0};
}

static bool begin_log(void *context, Machine *machine, const Call *call) {
    (void)machine, (void)call;
    Journal *journal = context;
    APPEND(journal->logs, journal->log_count, (Log){0});
    return true;
}

/* The log that the instruction's changes go to, or NULL. */
static Log *log_for(const Journal *journal, const Instr *instr) {
    bool lasts = instr->op == OP_WRITE && instr->array->kind == ARRAY_SHARED;
    return lasts && journal->forgotten < journal->log_count ? &journal->logs[journal->log_count - 1]
                                                            : NULL;
}

static bool note_cells(void *context, Machine *machine, const Instr *instr) {
    Journal *journal = context;
    size_t lanes = inspect_lanes(machine);
    while (log_for(journal, instr) && journal->room < lanes)
        clear_log(journal, &journal->logs[journal->forgotten++]);
    Log *log = log_for(journal, instr);
    if (!log)
        return true;
    journal->step_from = log->count;
    for (size_t lane = 0; lane < lanes; lane++) {
        Word *cell = (Word *)inspect_access(machine, instr, lane).cell;
        if (cell)
            APPEND(log->changes, log->count, ((Change){cell, *cell}));
    }
    journal->room -= log->count - journal->step_from;
    return true;
}

static bool drop_unchanged(void *context, Machine *machine, const Instr *instr) {
    (void)machine;
    Journal *journal = context;
    Log *log = log_for(journal, instr);
    if (!log)
        return true;
    size_t kept = journal->step_from;
    for (size_t i = kept; i < log->count; i++)
        if (*log->changes[i].cell != log->changes[i].old)
            log->changes[kept++] = log->changes[i];
    journal->room += log->count - kept;
    log->count = kept;
    return true;
}

/* A log may have been far longer for one step, and it grows no more. */
static bool trim_log(void *context, Machine *machine, const Call *call) {
    (void)machine, (void)call;
    Journal *journal = context;
    Log *log = &journal->logs[journal->log_count - 1];
    if (log->changes)
        log->changes = xrealloc(log->changes, log->count, sizeof(Change));
    return true;
}

Journal *journal_new(Machine *machine, uint64_t bytes) {
    Journal *journal = xcalloc(1, sizeof *journal);
    *journal = (Journal){.machine = machine, .room = bytes / sizeof(Change)};
    machine_observe(machine, (Observer){journal, .begin = begin_log, .step = note_cells,
                                        .wrote = drop_unchanged, .end = trim_log});
    return journal;
}

void journal_free(Journal *journal) {
    if (!journal)
        return;
    for (size_t i = 0; i < journal->log_count; i++)
        free(journal->logs[i].changes);
    free(journal->logs);
    free(journal);
}

bool journal_undo(Journal *journal, uint64_t calls) {
    if (calls < journal->forgotten)
        return false;
    while (journal->log_count > calls) {
        Log *log = &journal->logs[--journal->log_count];
        for (size_t i = log->count; i-- > 0;)
            *log->changes[i].cell = log->changes[i].old;
        clear_log(journal, log);
    }
    /* The number of a call decides who wins under `arbitrary`. */
    journal->machine->calls = calls;
    return true;
}
