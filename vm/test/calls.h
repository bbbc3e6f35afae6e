/* The arguments of calls: all small ones in turn, or random ones that follow from the calls before.
 */
#ifndef PRAM_CALLS_H
#define PRAM_CALLS_H

#include "vm/test/lists.h"
#include "vm/test/rig.h"

/* A small call at size k has words from -1 to k, and lists of at most this many. */
enum { LONGEST_SMALL_LIST = 4 };

/* How many there are, of all ops. */
Figure count_small_calls(const Rig *rig, Word size);

/* The one of that number. */
CaseCall small_call(const Rig *rig, Word size, uint64_t number);

/* A call to follow those that the rig has accepted. Its lists mostly have the style. After so many
 * refusals its words are more often positions in what the program seems to hold, and ever lower. */
CaseCall roll_call(Dice *dice, const Rig *rig, size_t op, Style style, int refusals);

#endif
