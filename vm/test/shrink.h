/* Making a case that fails as small as it can be, while it keeps its exit code. */
#ifndef PRAM_SHRINK_H
#define PRAM_SHRINK_H

#include "vm/test/rig.h"

/* Takes over the case that has just failed on the rig, and returns the smallest that it finds
 * within so much effort. */
Case shrink_failure(Rig *rig, uint64_t effort);

#endif
