/* Rows, cells and numbers, as spreadsheets and other programs write them. */
#ifndef PRAM_CELLS_H
#define PRAM_CELLS_H

#include "vm/script/formats.h"

/* Without the blanks around it, so it is empty if `start == end`. */
typedef struct {
    const char *start, *end;
    size_t column; /* from 1 */
} Cell;

/* One line, up to its comment. Commas and semicolons divide it into cells, or else tabs do. */
typedef struct {
    const char *start, *end;
    bool punctuated; /* by commas or semicolons */
    size_t cells, filled;
} Row;

Row row_at(const char *line);

/* Moves to the row's next cell, or from a zeroed Cell to its first; false after the last. */
bool next_cell(const Row *row, Cell *cell);

/* For printing the start of a cell with "%.*s". */
int shown_length(Cell cell);

/* For a row before the first number: makes it the heading, which starts zeroed, if it names
 * columns. An earlier one must be narrower, and was then a title. */
bool take_heading(Row *heading, const Row *row);

/* Reads a whole number, which a blank or the cell's end must follow, and moves past it. Returns
 * NULL or a heap message. */
char *read_whole(const DataFile *file, Cell cell, const char **cursor, Word *word);

#endif
