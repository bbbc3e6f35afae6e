/* Looking into a machine from an observer's hook. A lane is an active processor; lanes count from
 * 0 in the order of their indices. Nothing here changes the run. */
#ifndef PRAM_INSPECT_H
#define PRAM_INSPECT_H

#include "vm/engine/machine.h"

/* The measured call in progress, or NULL. */
const Call *inspect_call(const Machine *machine);

/* 0 if nothing is running. */
size_t inspect_lanes(const Machine *machine);

/* The product of the enclosing caps. */
Figure inspect_reserved(const Machine *machine);

/* The open blocks, from the routine's body at depth 0 inwards; NULL past the innermost. Their
 * variables and arrays are the ones that exist. */
const Block *inspect_block(const Machine *machine, int depth);

/* How many forks enclose a variable that exists or, for NULL, the running instruction. */
int inspect_forks(const Machine *machine, const Variable *variable);

/* The calls that have led to the running instruction, the innermost first. Outside a recursion
 * those are its own `site`, and the result is NULL. Otherwise it is a heap array of linked copies,
 * the last of which leads on to sites of the program. */
Site *inspect_sites(const Machine *machine, const Instr *instr);

/* "i=3, j=5", on the heap. */
char *inspect_indices(const Machine *machine, size_t lane);

/* Dead variables keep their values only while some observer has a `step` hook. */
Word inspect_variable(const Machine *machine, const Variable *variable, size_t lane);
Word inspect_operand(const Machine *machine, const Operand *operand, size_t lane);

/* The size of one dimension; 0 for an array that does not exist now. */
Word inspect_extent(const Machine *machine, const Array *array, int dimension);

/* The cell that `lane` means by array[indices]; NULL if there is none. Between calls, only shared
 * arrays exist, and `lane` does not matter for them. */
const Word *inspect_cell(const Machine *machine, const Array *array, size_t lane,
                         const Word *indices);

/* The array that a view's parameter means now: the innermost local array or argument of that name
 * from the view's file, or else the shared one of the view's instance. NULL if there is none. */
const Array *inspect_followed(const Machine *machine, const Routine *view, int parameter);

/* What one lane touches in a `read` or `write`. */
typedef struct {
    Word indices[MAX_RANK];
    size_t owner;     /* of a local array: which of its copies, in the order of their processors */
    const Word *cell; /* NULL if an index is out of bounds */
} Access;

Access inspect_access(const Machine *machine, const Instr *instr, size_t lane);

/* How many forks have run in tiles so far. */
uint64_t inspect_tiled_forks(const Machine *machine);

/* "t[2][5]", on the heap. */
char *cell_name(const Array *array, const Word *indices, int count);

#endif
