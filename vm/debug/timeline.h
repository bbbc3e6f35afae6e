/* The calls of a run, and a machine that can be put before any of them. */
#ifndef PRAM_TIMELINE_H
#define PRAM_TIMELINE_H

#include "vm/engine/undo.h"
#include "vm/script/line.h"

typedef struct {
    ScriptLine line; /* with the result and the cost, once it has been made */
    bool typed;      /* at the prompt */
} Entry;

typedef struct {
    const Program *program;
    MachineOptions options;
    uint64_t undo_bytes;
    Observer observer;
    /* Set by the functions below. */
    Entry **entries; /* in order; `init` is the first, if it does anything */
    size_t count, done;
    Machine *machine;
    UndoLog *undo;
    bool starting;
} Timeline;

/* Maps shared memory. If that fails, the machine's failure says why. */
bool timeline_open(Timeline *timeline);
void timeline_close(Timeline *timeline);

/* It takes over the line. The index is not below `done`. */
void timeline_insert(Timeline *timeline, size_t index, Entry entry);
void timeline_remove(Timeline *timeline, size_t index);

/* Makes the next call. After false, only a rewind or the end may follow. */
bool timeline_advance(Timeline *timeline);

/* Goes back to where at most `calls` calls are done: just so many if the undo log reaches that far,
 * and otherwise none, on a new machine. It fails as timeline_open() does. */
bool timeline_rewind(Timeline *timeline, size_t calls);

#endif
