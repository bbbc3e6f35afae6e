/* Running a wide fork in tiles: short runs of its children, each taken through the whole body while
 * its columns are in cache. Nothing that can be observed differs from a run without tiles.
 *
 * - No tile may read what another writes, so plan.c admits only a body that never reads an outer
 *   array or variable after it has written to it. Such writes are held back (marks.h).
 * - A tile runs on the usual engine, but counts its steps in a ledger (tile.c, ledger.h).
 * - When all tiles are done, the machine takes the steps of the ledger in order, and carries out
 *   the writes of each (tiling.c). Until then it is unchanged, so tiles can start over or give up.
 *
 * Threads share the first pass over the tiles. What depends on the order of the lanes is left to
 * further passes, which one thread makes in that order: which failure comes first, who is named in
 * it, and who wins under `arbitrary`. */
#ifndef PRAM_TILING_H
#define PRAM_TILING_H

#include <stdatomic.h>

#include "vm/engine/ledger.h"
#include "vm/engine/state.h"

/* A fork that is to run in tiles. */
typedef struct {
    Run *run;
    const Step *fork;
    const Column *counts;
    uint64_t children;
    const Step **writes; /* the steps that write to an outer array or variable */
    size_t write_count;
    int *read_slots; /* the outer variables that it reads */
    size_t read_count;
    double most_held; /* bytes of marks, beyond which a run without tiles is the better one */
} Plan;

/* The caller sets the first four fields. Returns whether tiles are both right and worth it; the
 * plan must be freed either way. */
bool plan_tiles(Plan *plan);
void plan_free(Plan *plan);

/* Where a pass has failed. */
typedef struct {
    const Entry *entry; /* NULL if it has not */
    int stage;
    bool marked; /* it is a clash in marks, which do not remember the earlier party */
    size_t cell; /* of such a clash */
} Spot;

/* One pass over all tiles. */
typedef struct {
    const Plan *plan;
    size_t tilers; /* with only one, the tiles are taken in order */
    Spot sought;   /* the first lane to touch this cell is wanted */
    alignas(8) _Atomic uint64_t next_child;
    atomic_bool broken_off; /* it is of no use, and the threads stop */
    atomic_bool hopeless;   /* and so would another be */
} Pass;

/* One thread's part of a pass. It has a machine of its own, which sees the real one's memory. */
typedef struct Tiler {
    Pass *pass;
    size_t number;
    Ledger ledger;
    Spot spot;       /* the earliest failure so far */
    Failure failure; /* at that spot */
    Party found;     /* for Pass.sought */

    Machine machine;
    Run run;
    Cost cost;
    Slot *outer_slots;                        /* as each tile finds them */
    int generation;                           /* of the children */
    uint64_t allowance, last_look, next_look; /* values of cost.operations */
    size_t charged; /* bytes of the ledger that count towards the memory limit */
    bool maps;      /* some local array was too large to clear */
    bool on_caller; /* it runs on the thread that called the machine */

    size_t size;          /* of the next tile, at most */
    size_t parent;        /* of the tile's first child */
    uint64_t eldest;      /* the first child of that parent */
    uint64_t first_child; /* of the tile */
    Page *page;
    Spot now;
    Entry *entry;          /* of the latest step */
    uint64_t lanes_before; /* that earlier tiles have brought to it */
} Tiler;

/* tile.c */

/* Takes tiles until the pass has none left. The caller sets `pass`, `number` and `on_caller`, and
 * frees the ledger, the failure and the party. */
void take_tiles(Tiler *tiler);

/* Tells the observers that time passes, and breaks the pass off at Ctrl-C. Only the thread that
 * called the machine may. */
void heed_outside(Tiler *tiler);

/* These stand in for parts of the engine while it runs a tile; see also note_tile_step(). */

/* Moves on to the page of the round that follows the latest test. */
void begin_round(Tiler *tiler, const Body *body);

/* Whether what lives in that frame, or in none, is common to all tiles. */
static inline bool is_outer(const Run *run, const Frame *home) {
    return run->tiler && (!home || home->generation < run->tiler->generation);
}

/* Marks an access to the cells `origin + at` of something outer. Returns the first lane that
 * clashes with an earlier one of any tile, or the number of lanes. */
size_t mark_access(Run *run, int stage, size_t span, Touches touches);

#endif
