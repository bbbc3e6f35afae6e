/* @numbers: a list or a table of whole numbers, row by row. Most of this file refuses what could be
 * read in two ways. */
#include <ctype.h>

#include "vm/script/cells.h"

/* What has been seen of the file's shape. */
typedef struct {
    Row heading, first, latest; /* the last two have numbers */
    size_t rows, gapped;        /* with numbers, and those of them that have an empty cell */
    size_t continued;           /* rows that end in one comma or semicolon */
    bool ragged;                /* rows differ in their cells */
    bool aligned;               /* all rows but a short last one differ only in their empty cells */
    bool uneven;                /* rows differ in their filled cells */

    bool semicolons, blanks; /* which of these set numbers apart */
    const char *tight_comma; /* the first comma with a digit on each side */
    const char *padded;      /* the first of those that is followed by three digits such as 050 */

    /* Whether the file may be one column, whose numbers have commas in them. */
    bool wide;        /* some row cannot be one number */
    bool ungrouped;   /* some comma cannot be a thousands separator */
    bool short_lead;  /* some first comma has fewer than three digits before it */
    bool lone_within; /* a row with a single cell has another after it */

    /* The same for numbers with spaces in them. */
    const char *spaced; /* the first row like "1 500" */
    bool plain;         /* some row of several numbers is not like it */
    bool single;        /* some row has one number */
} Shape;

/* A text taken for one number with marks in it, such as -1,500,000. */
typedef struct {
    size_t lead, marks; /* `lead` counts the digits before the first mark */
    bool whole;         /* the text is nothing else */
    bool grouped;       /* as thousands are */
} Grouping;

static Grouping grouping_of(const char *start, const char *end, char mark) {
    const char *at = skip_blanks(start);
    at += *at == '-' || *at == '+';
    Grouping found = {.lead = strspn(at, DIGITS)};
    found.grouped = found.lead <= 3 && *at != '0';
    at += found.lead;
    for (size_t digits; *at == mark && (digits = strspn(at + 1, DIGITS)); at += 1 + digits) {
        found.marks++;
        found.grouped &= digits == 3;
    }
    if (found.marks && found.grouped && *at == '.')
        at += 1 + strspn(at + 1, DIGITS);
    found.whole = found.lead && skip_blanks(at) >= end;
    return found;
}

static void note_row(Shape *shape, const Row *row, size_t numbers) {
    if (!shape->rows++)
        shape->first = *row;
    bool short_end = shape->ragged && !shape->uneven && row->filled < shape->first.filled;
    shape->ragged |= row->cells != shape->first.cells;
    shape->uneven |= row->filled != shape->first.filled;
    shape->aligned = short_end || (shape->ragged && !shape->uneven);
    shape->gapped += row->filled < row->cells;
    shape->continued += row->punctuated && row->filled + 1 == row->cells;
    shape->lone_within |= (shape->rows > 1 ? shape->latest : shape->heading).cells == 1;
    shape->latest = *row;
    shape->blanks |= numbers > (row->punctuated ? row->filled : 1);
    shape->single |= numbers == 1;
    if (numbers > 1 || row->punctuated) {
        Grouping spaces = grouping_of(row->start, row->end, ' ');
        shape->plain |= !spaces.whole || !spaces.grouped;
        shape->spaced = !shape->spaced && spaces.lead < 3 ? row->start : shape->spaced;
        Grouping commas = grouping_of(row->start, row->end, ',');
        shape->wide |= !commas.whole || (commas.marks > 1 && !commas.grouped);
        shape->ungrouped |= !commas.grouped;
        shape->short_lead |= commas.lead < 3;
    }
}

static void note_separator(Shape *shape, Cell cell) {
    const char *mark = cell.end;
    shape->semicolons |= *skip_blanks(mark) == ';';
    if (*mark != ',' || !isdigit((unsigned char)mark[1]))
        return;
    if (!shape->tight_comma)
        shape->tight_comma = mark;
    if (!shape->padded && mark[1] == '0' && strspn(mark + 1, DIGITS) == 3)
        shape->padded = mark;
}

static char *refuse_empty(const DataFile *file, Cell cell) {
    return problem_at(
        file, cell.start,
        "a number is missing in column %zu; an empty cell would shift all that follow",
        cell.column);
}

/* In a row that something else divides, "1 500" is one cell. */
static char *check_spaces(const DataFile *file, const Row *row, Cell cell) {
    Grouping spaces = grouping_of(cell.start, cell.end, ' ');
    if (row->filled < 2 || !spaces.marks || !spaces.whole || !spaces.grouped || spaces.lead == 3)
        return NULL;
    return problem_at(
        file, cell.start,
        "the space in '%.*s' may be a thousands separator; write whole numbers without one",
        shown_length(cell), cell.start);
}

static char *parse_row(DataFile *file, Shape *shape, const Row *row) {
    size_t numbers = 0, filled = 0;
    char *problem = NULL;
    for (Cell cell = {0}; !problem && filled < row->filled && next_cell(row, &cell);) {
        if (cell.start == cell.end && row->punctuated)
            return refuse_empty(file, cell);
        size_t before = numbers;
        for (const char *at = cell.start; !problem && at < cell.end; at = skip_blanks(at)) {
            Word word = 0;
            problem = read_whole(file, cell, &at, &word);
            add_word(file, word);
            numbers++;
        }
        if (!problem && numbers > before + 1)
            problem = check_spaces(file, row, cell);
        if (numbers > before)
            note_separator(shape, cell);
        filled += numbers > before;
    }
    note_row(shape, row, numbers);
    return problem;
}

/* "1,5; 2,5" and "1,000 2,000" are not lists of four numbers, and 1,500 between 12 and 7 is not
 * two. But the last line of a wrapped list may well have a single number. */
static char *check_commas(const DataFile *file, const Shape *shape) {
    bool column = !shape->wide &&
                  (shape->lone_within || (shape->uneven && !shape->ungrouped && shape->short_lead));
    const char *comma = shape->padded ? shape->padded : shape->tight_comma;
    if (!comma || !(shape->padded || shape->semicolons || shape->blanks || column))
        return NULL;
    const char *start = comma;
    while (start > file->text && isdigit((unsigned char)start[-1]))
        start--;
    Cell cell = {start, comma + 1 + strspn(comma + 1, DIGITS), 0};
    return problem_at(
        file, comma,
        "this comma may be a decimal comma or a thousands separator, in '%.*s'; write "
        "whole numbers without one, or put a space after it",
        shown_length(cell), start);
}

/* The first empty cell of `row` that has a filled one in the same column of `other`, and, if
 * `inner` is set, filled ones on both sides. Its column is 0 if there is none. */
static Cell find_gap(const Row *row, const Row *other, bool inner) {
    size_t filled = 0;
    for (Cell cell = {0}, twin = {0}; next_cell(row, &cell) && next_cell(other, &twin);) {
        filled += cell.start < cell.end;
        if (cell.start == cell.end && twin.start < twin.end &&
            (!inner || (filled && filled < row->filled)))
            return cell;
    }
    return (Cell){0};
}

/* In a single row, a gap shows only against cells that have none between them. */
static Cell find_lone_gap(const Row *row) {
    Cell gap = {0};
    bool adjacent = false;
    size_t filled = 0, latest = 0;
    for (Cell cell = {0}; filled < row->filled && next_cell(row, &cell);) {
        if (cell.start < cell.end) {
            adjacent |= filled++ && latest + 1 == cell.column;
            latest = cell.column;
        } else if (filled && !gap.column) {
            gap = cell;
        }
    }
    return adjacent ? gap : (Cell){0};
}

/* Rows with equally many cells are a table, where each column must be full or empty. Otherwise a
 * comma at the end of a line only continues a list, and tabs may indent or align it. */
static Cell find_first_gap(const Shape *shape) {
    if (!shape->gapped || shape->aligned)
        return (Cell){0};
    Row above = shape->first;
    Cell gap = shape->rows == 1 ? find_lone_gap(&above) : (Cell){0};
    for (const char *line = next_line(above.start); *line && !gap.column; line = next_line(line)) {
        Row row = row_at(line);
        if (row.filled && row.punctuated == above.punctuated) {
            gap = find_gap(&above, &row, shape->ragged);
            gap = gap.column ? gap : find_gap(&row, &above, shape->ragged);
        }
        above = row.filled ? row : above;
    }
    return gap;
}

/* A wrapped list can have the shape of a table with a gap: if a comma ends each line but the last,
 * or if the last is padded. Those are read with a warning, which a space after the commas makes
 * needless, since no spreadsheet writes one. */
static char *check_gaps(DataFile *file, const Shape *shape) {
    Cell gap = find_first_gap(shape);
    if (!gap.column)
        return NULL;
    const Row *last = &shape->latest;
    bool continued =
        shape->continued + 1 == shape->rows && last->filled == last->cells && !shape->semicolons;
    bool padded = gap.start + strspn(gap.start, ",;" BLANKS) >= last->end;
    if (!continued && !padded)
        return refuse_empty(file, gap);
    if (padded || shape->tight_comma)
        file->warning = problem_at(file, gap.start,
                                   "this is read as a wrapped list; if it is a table, a number is "
                                   "missing in column %zu",
                                   gap.column);
    return NULL;
}

/* A heading of several columns says that the file is a table, and how wide. */
static char *check_columns(const DataFile *file, const Row *heading, const Row *row) {
    if (heading->filled < 2 && !heading->punctuated)
        return NULL;
    Cell name = {0}, cell = {0};
    next_cell(heading, &name);
    next_cell(row, &cell);
    if (heading->punctuated && name.end - name.start == (*name.start == '"' ? 2 : 0))
        return problem_at(file, name.start,
                          "column 1 has no heading, so it may hold the numbers of the rows; remove "
                          "it, or give it a heading");
    if (heading->filled < 2 || heading->filled == row->filled ||
        (!heading->punctuated && row->filled == 1 &&
         memchr(cell.start, ' ', (size_t)(cell.end - cell.start))))
        return NULL;
    Cell gap = find_gap(row, heading, false);
    return gap.column
               ? refuse_empty(file, gap)
               : problem_at(file, row->start, "this row has %zu cell%s, but the heading has %zu",
                            row->filled, row->filled == 1 ? "" : "s", heading->filled);
}

char *parse_numbers(DataFile *file) {
    Shape shape = {0};
    char *problem = NULL;
    for (const char *line = file->text; *line && !problem; line = next_line(line)) {
        Row row = row_at(line);
        /* A spreadsheet saves an empty row as its separators. */
        if (!row.filled || (!shape.rows && take_heading(&shape.heading, &row)))
            continue;
        problem = parse_row(file, &shape, &row);
        problem = problem ? problem : check_columns(file, &shape.heading, &row);
    }
    problem = problem ? problem : check_commas(file, &shape);
    problem = problem ? problem : check_gaps(file, &shape);
    if (!file->warning && shape.spaced && shape.single && !shape.plain)
        file->warning = problem_at(
            file, shape.spaced,
            "this line is read as several numbers; if its spaces separate thousands, remove them");
    return problem || shape.rows
               ? problem
               : xprintf("%s holds no number; write [] for an empty list", file->path);
}
