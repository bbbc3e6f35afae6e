/* Undoing whole calls. Only shared memory lasts from one call to the next, so it is enough to keep
 * the old value of each shared cell that a call changes. */
#ifndef PRAM_JOURNAL_H
#define PRAM_JOURNAL_H

#include "vm/engine/machine.h"

typedef struct Journal Journal;

/* Observes the machine, which has made no call yet. It forgets the oldest calls rather than keep
 * more than about `bytes`. */
Journal *journal_new(Machine *machine, uint64_t bytes);
void journal_free(Journal *journal);

/* Between calls: puts the machine back to where it had begun only `calls` calls. False, with
 * nothing changed, if that is forgotten. */
bool journal_undo(Journal *journal, uint64_t calls);

#endif
