/* Finding and settling accesses of several lanes to one cell. `at` holds each lane's cell. */
#ifndef PRAM_COLLIDE_H
#define PRAM_COLLIDE_H

#include "vm/engine/column.h"

/* Whether two lanes have the same cell. All cells are below `span`. */
bool cells_repeat(Workshop *shop, const Column *at, size_t count, size_t span);

/* The slow search for a report: the first lane that shares a cell with an earlier one, and the
 * first lane at that cell. If `values` is given, only a lane with another value counts. */
bool find_clash(const Column *at, const Column *values, size_t count, size_t lanes[2]);

/* Writes the values if all lanes that share a cell agree; otherwise changes nothing. */
bool write_common(Workshop *shop, Word *words, const Column *at, const Column *values,
                  size_t count);

/* Each cell gets the OP_ADD, OP_MAX or OP_MIN of the values written to it; OP_MOV keeps the first.
 */
void write_combined(Opcode op, Word *words, const Column *at, const Column *values, size_t count);

/* Each cell gets the value of its lane with the highest ticket; tickets all differ. */
void write_by_ticket(Word *words, const Column *at, const Column *values, Column *tickets,
                     size_t count);

#endif
