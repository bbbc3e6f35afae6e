#include "vm/script/cells.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "compiler/support/literal.h"
#include "compiler/support/text.h"

#define CELL_ENDS ",;\"\n" BLANKS

static bool is_one_of(const char *word, size_t length, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strlen(names[i]) == length && strncasecmp(word, names[i], length) == 0)
            return true;
    return false;
}

/* A spreadsheet's error would pass for a comment. In any language it is one word in capitals, such
 * as #DIV/0!, #¿NOMBRE? or #Н/Д, and but for a few it has one of those marks. */
static bool is_spreadsheet_error(const char *text) {
    static const char *const unmarked[] = {
        "#NV", "#NB", "#YOK", "#HIÁNYZIK", "#GETTING_DATA", "#NEDOSTUPNÝ", "#NENÍ_K_DISPOZICI"};
    if (*text != '#')
        return false;
    size_t length = strcspn(text, CELL_ENDS);
    const char *after = skip_blanks(text + length);
    for (size_t i = 1; i < length; i++)
        if (islower((unsigned char)text[i]))
            return false;
    if (length > 3 && strchr("!?", text[length - 1]))
        return true;
    return !isalpha((unsigned char)*after) && !isdigit((unsigned char)text[1]) &&
           ((length > 3 && text[1] != '/' && memchr(text, '/', length)) ||
            is_one_of(text, length, unmarked, COUNT_OF(unmarked)));
}

/* A '#' that fills a cell in the middle of a row, as in 1,####,3, begins no comment. */
static bool begins_comment(const char *line, const char *at) {
    char after = at[strcspn(at, CELL_ENDS)];
    bool enclosed = at > line && strchr(",;", at[-1]) && after == at[-1];
    return !enclosed && !is_spreadsheet_error(at);
}

Row row_at(const char *line) {
    Row row = {line, line, false, 0, 0};
    for (bool quoted = false; *row.end && *row.end != '\n'; row.end++) {
        quoted ^= *row.end == '"';
        if (!quoted && *row.end == '#' && begins_comment(line, row.end))
            break;
        /* The rest of a word is not looked at again, so a long one takes linear time. */
        if (!quoted && *row.end == '#')
            row.end += strcspn(row.end, CELL_ENDS) - 1;
        row.punctuated |= !quoted && (*row.end == ',' || *row.end == ';');
    }
    for (Cell cell = {0}; next_cell(&row, &cell); row.cells++)
        row.filled += cell.start < cell.end;
    return row;
}

static bool divides(const Row *row, char c) {
    return row->punctuated ? c == ',' || c == ';' : c == '\t';
}

bool next_cell(const Row *row, Cell *cell) {
    const char *at = cell->column ? cell->end : row->start;
    if (cell->column) {
        while (at < row->end && !divides(row, *at))
            at++;
        if (at++ == row->end)
            return false;
    }
    while (at < row->end && strchr(BLANKS, *at) && !divides(row, *at))
        at++;
    *cell = (Cell){at, at, cell->column + 1};
    for (bool quoted = false; at < row->end && (quoted || !divides(row, *at)); at++) {
        quoted ^= *at == '"';
        cell->end = *at == ' ' || *at == '\t' ? cell->end : at + 1;
    }
    return true;
}

int shown_length(Cell cell) {
    enum { MOST_SHOWN = 40 };
    size_t length = (size_t)(cell.end - cell.start);
    return (int)(length <= MOST_SHOWN ? length : whole_characters(cell.start, MOST_SHOWN));
}

/* What programs write where a number is missing. */
static bool is_missing_value(const char *text) {
    static const char *const names[] = {"NA",   "N/A", "NaN",      "null", "none",  "nil",
                                        "n.a.", "inf", "infinity", "true", "false", "missing"};
    return is_one_of(text, strcspn(text, CELL_ENDS), names, COUNT_OF(names));
}

/* Past ASCII, all but the signs and digits that can begin a number are taken for letters. */
static bool is_letter(int32_t code) {
    static const int32_t others[][2] = {{0x80, 0xBF},   {0x660, 0x669},   {0x6F0, 0x6F9},
                                        {0x966, 0x96F}, {0x2000, 0x3000}, {0xFE00, 0xFFFF}};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (code >= others[i][0] && code <= others[i][1])
            return false;
    return code >= 0x80 || isalpha(code) || code == '_';
}

/* As in "total 12", "EUR 12" or "Err:502", which are no headings if they are all that a row has. */
static bool holds_number(Cell cell) {
    for (const char *at = cell.start + 1; at < cell.end; at++)
        if (isdigit((unsigned char)*at) && strchr(" :=+-", at[-1]))
            return true;
    return false;
}

bool take_heading(Row *heading, const Row *row) {
    bool named = false;
    for (Cell cell = {0}; next_cell(row, &cell);) {
        const char *start = cell.start + (*cell.start == '"');
        if (cell.start == cell.end || (start > cell.start && *start == '"'))
            continue;
        if (is_missing_value(start) || !is_letter(utf8_next(&start)) ||
            (row->filled == 1 && holds_number(cell)))
            return false;
        named = true;
    }
    if (!named || row->filled <= heading->filled)
        return false;
    *heading = *row;
    return true;
}

/* Spreadsheets and NumPy write whole numbers as 12.0 or 1.20e+01. Returns what is wrong, or NULL.
 */
static const char *scan_whole_real(const char **cursor, bool negative, Word *word) {
    enum { MOST_DIGITS = 48 };
    static const char fractional[] = "a word is a whole number, and this has a fraction";
    const char *start = *cursor, *point = start + strspn(start, DIGITS);
    size_t decimals = *point == '.' ? strspn(point + 1, DIGITS) : 0;
    char *end = (char *)point + (decimals ? decimals + 1 : 0);
    size_t count = (size_t)(point - start) + decimals;
    long exponent = 0;
    bool scaled = *end == 'e' || *end == 'E';
    if (scaled && end[1] == '-')
        return fractional;
    if (scaled && isdigit((unsigned char)end[1 + (end[1] == '+')]))
        exponent = strtol(end + 1, &end, 10);
    else if (decimals == 3)
        return "this point may be a thousands separator; write whole numbers without one";
    if (end == point || count > MOST_DIGITS || exponent > MOST_DIGITS)
        return scan_integer(cursor, negative, word);
    if (decimals && (size_t)exponent > decimals)
        return "this number may have been rounded; write all its digits";
    char digits[2 * MOST_DIGITS + 1];
    memset(digits, '0', sizeof digits - 1);
    digits[sizeof digits - 1] = '\0';
    memcpy(digits, start, count - decimals);
    memcpy(digits + count - decimals, point + (decimals > 0), decimals);
    char *fraction = digits + (point - start) + exponent;
    if (fraction[strspn(fraction, "0")])
        return fractional;
    *fraction = '\0';
    const char *problem = scan_integer(&(const char *){digits}, negative, word);
    *cursor = problem ? start : end;
    return problem;
}

static char *explain_no_number(const DataFile *file, Cell cell, const char *at) {
    size_t length = strcspn(at, CELL_ENDS);
    int shown = shown_length((Cell){at, at + length, 0});
    if (*at == '#')
        return problem_at(file, at,
                          "a spreadsheet's error, %.*s, stands in column %zu in place of a number",
                          shown, at, cell.column);
    if (is_missing_value(at))
        return problem_at(file, at, "'%.*s' stands in column %zu in place of a number", shown, at,
                          cell.column);
    if (at >= cell.end || *at == '"')
        return problem_at(file, at, "a number is missing in column %zu", cell.column);
    return stray_character(file, at,
                           file->list.length || !is_letter(utf8_next(&(const char *){at}))
                               ? "expected a whole number"
                               : "expected a whole number; put '#' before a title or a note");
}

char *read_whole(const DataFile *file, Cell cell, const char **cursor, Word *word) {
    bool quoted = **cursor == '"';
    const char *at = *cursor + quoted;
    bool negative = *at == '-';
    at += negative || *at == '+';
    if (!isdigit((unsigned char)*at))
        return explain_no_number(file, cell, at);
    const char *wrong = scan_whole_real(&at, negative, word);
    if (!wrong && quoted && *at != '"')
        wrong = *at == ',' ? "this comma may be a decimal comma or a thousands separator; write "
                             "whole numbers without one"
                           : "quotes must hold one whole number";
    if (wrong)
        return problem_at(file, at, "%s", wrong);
    *cursor = at += quoted;
    if (at >= cell.end || strchr(BLANKS, *at))
        return NULL;
    const char *after = at;
    int32_t mark = utf8_next(&after);
    if ((mark == 0xA0 || mark == 0x202F || mark == '\'' || mark == 0x2019) &&
        strspn(after, DIGITS) == 3)
        return problem_at(file, at,
                          "this %s may be a thousands separator; write whole numbers without one",
                          mark == 0xA0 || mark == 0x202F ? "no-break space" : "apostrophe");
    return *at == '#' ? explain_no_number(file, cell, at)
                      : stray_character(file, at, "expected a space, a comma or a semicolon");
}
