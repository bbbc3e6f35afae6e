/* Runs a chain of wide arithmetic steps strip by strip, so that the values between them stay in the
 * first-level cache and those that die within the chain never reach memory.
 *
 * Each step is counted and checked in its turn; only its arithmetic waits. Its result is a column
 * of SHAPE_PENDING, which nothing but later steps of the chain may see. A chain that
 * ends in a write to consecutive cells stores each strip there at once. */
#ifndef PRAM_FUSION_H
#define PRAM_FUSION_H

#include "vm/engine/compute.h"

enum { MOST_LINKS = 32 };

/* One kernel of a chain. Each input is a dense column, an earlier link, or unused. */
typedef struct {
    Kernel kernel;
    Column inputs[2];
    Word x, y;
    Column output; /* dense if the result is wanted after the chain */
} Link;

typedef struct Chain {
    Link links[MOST_LINKS];
    int length;
    Word *target; /* memory that gets the result of link `aimed`, or NULL */
    int aimed;
    bool downwards; /* the last lanes come first */
} Chain;

/* Whether another step fits; it may need a link for each operand as well. */
static inline bool chain_has_room(const Chain *chain) {
    return chain->length + 3 <= MOST_LINKS;
}

/* Like column_compute(), but the result may be pending. */
Column chain_add(Chain *chain, Workshop *shop, Opcode op, const Column *a, const Column *b,
                 size_t count);

/* If the column is pending, makes it the dense column that chain_run() will fill. */
void chain_keep(Chain *chain, Workshop *shop, Column *column, size_t count);

/* Asks that the pending column be stored at `target`. False if no order of the strips would read
 * all inputs before they are overwritten, or if keeping to one would leave threads idle. */
bool chain_aim(Chain *chain, const Workshop *shop, const Column *column, Word *target,
               size_t count);

/* Does the arithmetic, and empties the chain. */
void chain_run(Chain *chain, Workshop *shop, size_t count);

#endif
