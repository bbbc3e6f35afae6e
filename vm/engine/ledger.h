/* What the tiles of one fork have done, step by step.
 *
 * In lock step, all processors go through the steps of a block in order, and through the rounds of
 * a loop in order. So a step is known by its instruction and the rounds of the loops around it,
 * whichever tile takes it and when. The ledger has an entry for each such step. Read in order, the
 * entries that some tile has reached are exactly the steps of the run without tiles. */
#ifndef PRAM_LEDGER_H
#define PRAM_LEDGER_H

#include "vm/engine/code.h"
#include "vm/engine/marks.h"

/* The parts of a step, in the order in which they can fail. Stage i < MOST_OPERANDS is the reading
 * of operand i. */
enum { STAGE_FAULT = MOST_OPERANDS, STAGE_READ, STAGE_WRITE, STAGE_COUNT };

typedef struct {
    uint64_t active;
    uint64_t number;            /* the step's, as the previous pass found it; 0 in the first */
    Word most;                  /* of a fork: the largest count */
    struct Page *round;         /* of a loop's test: the round that follows it */
    Marks *marks;               /* a list, with at most one for each stage */
    uint8_t needs[STAGE_COUNT]; /* the weakest Model that allows each stage */
    bool closed;                /* the run ends before this step */
    bool consulted;             /* what happened depends on `number` */
} Entry;

/* The body of the fork, or one round of a loop in it. */
typedef struct Page {
    const Body *body;
    Entry entries[]; /* the test that follows the round, then one for each step in Body.reach */
} Page;

/* A zeroed Ledger is empty. */
typedef struct {
    Page *root;
    Arena pages, marks;
} Ledger;

Page *page_new(Ledger *ledger, const Body *body);
void ledger_free(Ledger *ledger);

/* A loop lies before its own body. */
static inline Entry *entry_of(Page *page, const Step *step) {
    return &page->entries[step < page->body->first ? 0 : 1 + (step - page->body->first)];
}

/* Whether the run without tiles counts a step for the entry. */
static inline bool is_taken(const Entry *entry, const Step *step) {
    return entry->active && takes_step(step->op);
}

/* Empties the entries for another pass, but for their numbers. */
void ledger_reopen(Ledger *ledger);

/* Adds the entries of `other`, which must then be freed no sooner. False if two of their marks
 * clash. */
bool ledger_merge(Ledger *ledger, Ledger *other);

/* Goes through the entries in the order of their steps. */
typedef struct Reader {
    /* Returns whether to go on. */
    bool (*visit)(struct Reader *reader, Entry *entry, const Step *step);
    /* Called where a block with local arrays ends; it may be NULL. */
    void (*leave)(struct Reader *reader, const Body *body);
    Figure reserved; /* the product of the caps around the step */
} Reader;

/* Returns whether it came to the end. */
bool ledger_read(const Ledger *ledger, Reader *reader);

#endif
