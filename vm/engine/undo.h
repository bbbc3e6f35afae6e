/* Undoing whole calls. Only shared memory lasts from one call to the next, so it is enough to keep
 * the old value of each shared cell that a call changes. */
#ifndef PRAM_UNDO_H
#define PRAM_UNDO_H

#include "vm/engine/machine.h"

typedef struct UndoLog UndoLog;

/* Observes the machine, which has made no call yet. It forgets the oldest calls rather than keep
 * more than about `bytes`. */
UndoLog *undo_new(Machine *machine, uint64_t bytes);
/* The same, but it keeps only the latest call, however much that changes. */
UndoLog *undo_new_latest(Machine *machine);
void undo_free(UndoLog *undo);

/* Between calls: puts the machine back to where it had begun only `calls` calls. False, with
 * nothing changed, if that is forgotten. */
bool undo_calls(UndoLog *undo, uint64_t calls);

/* After a failure: undoes the call that had it, if it was in one, and clears it. The log is from
 * undo_new_latest(). */
void undo_failure(UndoLog *undo);

#endif
