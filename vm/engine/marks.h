/* The cells of one array or variable that tiles have touched in one step. Conflicts between tiles
 * are found here, and here a write waits until all tiles are done. */
#ifndef PRAM_MARKS_H
#define PRAM_MARKS_H

#include "compiler/program/program.h"
#include "vm/engine/column.h"

typedef struct Marks {
    struct Marks *next;
    int stage;
    Model rule;    /* for lanes that share a cell; MODEL_COMMON lets reads share */
    bool writes;   /* otherwise no values are kept */
    bool shared;   /* two lanes have had the same cell */
    bool disputed; /* and have written different values to it */
    size_t chunk_count;
    struct Chunk **chunks; /* NULL where no cell is marked */
} Marks;

/* For cells below `span`. All memory comes from the arena. */
Marks *marks_new(Arena *arena, int stage, Model rule, bool writes, size_t span);

/* The one in the list, or NULL. */
Marks *marks_of_stage(Marks *list, int stage);

/* Lanes that touch cell `origin + at`. Under `priority` and `arbitrary` the highest rank wins a
 * cell, and of equal ranks the one that came first. */
typedef struct {
    size_t origin, count;
    const Column *at, *values, *ranks;
} Touches;

/* Marks the cells in the order of the lanes. Returns the first lane that clashes with any earlier
 * one, or Touches.count. */
size_t marks_add(Marks *marks, Arena *arena, Workshop *shop, const Touches *touches);

/* False if a cell of `other` clashes. */
bool marks_merge(Marks *marks, const Marks *other);

/* Carries out the writes. */
void marks_store(const Marks *marks, Word *cells);

#endif
