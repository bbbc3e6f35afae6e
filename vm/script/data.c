#include "vm/script/data.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/literal.h"
#include "compiler/support/text.h"

#define DIGITS "0123456789"

typedef struct {
    const char *path, *text, *at;
    Value *list;
    Allowance *allowance;
} Reader;

static char *problem_here(const Reader *reader, const char *message) {
    size_t line = 1;
    const char *start = reader->text;
    for (const char *c = start; c < reader->at; c++) {
        if (*c == '\n') {
            line++;
            start = c + 1;
        }
    }
    return xprintf("%s:%zu:%zu: %s", reader->path, line,
                   utf8_count(start, (size_t)(reader->at - start)) + 1, message);
}

static char *stray_character(const Reader *reader, const char *expected) {
    const char *at = reader->at;
    char *what = explain_character(utf8_next(&at)), *message = xprintf("%s; %s", what, expected);
    char *problem = problem_here(reader, message);
    free(what);
    free(message);
    return problem;
}

static void add_word(Reader *reader, Word word) {
    Allowance *allowance = reader->allowance;
    /* A call copies its lists, so each word is held twice. */
    allowance->exceeded |= reader->list->length >= allowance->room / (2 * sizeof word);
    if (!allowance->exceeded)
        APPEND(reader->list->words, reader->list->length, word);
}

static char *explain_excess(const char *path) {
    return xprintf("%s does not fit in what is left of the memory limit (--max-memory)", path);
}

static void skip_line(Reader *reader) {
    reader->at += strcspn(reader->at, "\n");
}

/* The newlines that end a file are not part of its text, so an editor's habits do not matter. */
static void parse_text(Reader *reader) {
    while (*reader->at)
        add_word(reader, utf8_next(&reader->at));
    while (reader->list->length && reader->list->words[reader->list->length - 1] == '\n')
        reader->list->length--;
}

static char *parse_fasta(Reader *reader) {
    for (bool named = false; *(reader->at += strspn(reader->at, " \t\n"));) {
        unsigned char c = (unsigned char)*reader->at;
        if (c == '>' && (named || reader->list->length))
            return problem_here(reader,
                                "a second record starts here; keep one sequence in the file");
        named |= c == '>';
        if (c == '>' || c == ';')
            skip_line(reader);
        else if ((c < 0x80 && isalpha(c)) || c == '*' || c == '-')
            add_word(reader, toupper(*(const unsigned char *)reader->at++));
        else
            return stray_character(reader, "a FASTA sequence is made of letters");
    }
    return NULL;
}

/* How the numbers of a file are set apart. */
typedef struct {
    bool semicolons, blanks;
    const char *tight_comma; /* the first comma with a digit on each side */
    const char *padded;      /* the first of those that is followed by three digits such as 050 */
} Separators;

/* "1,5; 2,5" and "1,000 2,000" are not lists of four numbers. */
static char *check_commas(Reader *reader, const Separators *seen) {
    if (!seen->padded && !(seen->tight_comma && (seen->semicolons || seen->blanks)))
        return NULL;
    reader->at = seen->padded ? seen->padded : seen->tight_comma;
    return problem_here(reader, "this comma may be a decimal comma or a thousands separator; "
                                "write whole numbers without one, or put a space after it");
}

static char *parse_separator(Reader *reader, Separators *seen) {
    const char *start = reader->at;
    reader->at += strspn(start, " \t");
    char mark = *reader->at;
    if (mark != ',' && mark != ';') {
        bool line_ends = strchr("\n#", mark);
        seen->blanks |= !line_ends;
        return line_ends || reader->at > start
                   ? NULL
                   : stray_character(reader, "expected a space, a comma or a semicolon");
    }
    seen->semicolons |= mark == ';';
    if (mark == ',' && reader->at == start && isdigit((unsigned char)start[1])) {
        if (!seen->tight_comma)
            seen->tight_comma = start;
        if (!seen->padded && start[1] == '0' && strspn(start + 1, DIGITS) == 3)
            seen->padded = start;
    }
    reader->at += 1 + strspn(reader->at + 1, " \t");
    const char *rest = reader->at + strspn(reader->at, ",; \t");
    if (rest > reader->at && !strchr("\n#", *rest))
        return problem_here(reader, "a number is missing between two separators");
    reader->at = rest;
    return NULL;
}

/* Spreadsheets and NumPy write whole numbers as 12.0 or 1.20e+01. Returns what is wrong, or NULL.
 */
static const char *scan_whole_real(const char **cursor, bool negative, Word *word) {
    enum { MOST_DIGITS = 48 };
    const char *start = *cursor, *point = start + strspn(start, DIGITS);
    size_t decimals = *point == '.' ? strspn(point + 1, DIGITS) : 0;
    char *end = (char *)point + (decimals ? decimals + 1 : 0);
    size_t count = (size_t)(point - start) + decimals;
    long exponent = 0;
    if ((*end == 'e' || *end == 'E') && isdigit((unsigned char)end[1 + (end[1] == '+')]))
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
        return "a word is a whole number, and this has a fraction";
    *fraction = '\0';
    const char *problem = scan_integer(&(const char *){digits}, negative, word);
    *cursor = problem ? start : end;
    return problem;
}

static char *parse_cell(Reader *reader) {
    bool quoted = *reader->at == '"';
    reader->at += quoted;
    bool negative = *reader->at == '-';
    reader->at += negative || *reader->at == '+';
    if (!*reader->at)
        return problem_here(reader, "expected a whole number");
    if (!isdigit((unsigned char)*reader->at))
        return stray_character(reader, reader->list->length || !isalpha((unsigned char)*reader->at)
                                           ? "expected a whole number"
                                           : "expected a whole number; put '#' before a heading");
    Word word;
    const char *wrong = scan_whole_real(&reader->at, negative, &word);
    if (wrong || (quoted && *reader->at != '"'))
        return problem_here(reader, wrong ? wrong : "quotes must hold one whole number");
    reader->at += quoted;
    add_word(reader, word);
    return NULL;
}

/* Such as #DIV/0!, #NAME? or #N/A, which would pass for a comment. */
static bool is_spreadsheet_error(const char *text) {
    size_t length = *text == '#' ? 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") : 0;
    return (length > 3 && (text[length] == '!' || text[length] == '?')) ||
           strncmp(text, "#N/A", strlen("#N/A")) == 0;
}

static char *parse_numbers(Reader *reader) {
    Separators seen = {0};
    char *problem = NULL;
    while (!problem && *(reader->at += strspn(reader->at, " \t\n"))) {
        /* A spreadsheet saves an empty row as its separators. */
        const char *first = reader->at + strspn(reader->at, ",; \t");
        if (is_spreadsheet_error(first))
            problem =
                problem_here(reader, "a spreadsheet's error stands here in place of a number");
        else if (strchr("\n#", *first))
            skip_line(reader);
        else if (!(problem = parse_cell(reader)))
            problem = parse_separator(reader, &seen);
    }
    return problem ? problem : check_commas(reader, &seen);
}

char *parse_data(const char *path, const char *text, DataFormat format, Allowance *allowance,
                 Value *list) {
    *list = (Value){.kind = VALUE_ARRAY};
    Reader reader = {path, text, text, list, allowance};
    char *problem = NULL;
    if (format == DATA_TEXT)
        parse_text(&reader);
    else
        problem = format == DATA_FASTA ? parse_fasta(&reader) : parse_numbers(&reader);
    if (allowance->exceeded) {
        free(problem);
        problem = explain_excess(path);
    }
    if (!problem && !list->length && format != DATA_TEXT)
        problem = xprintf("%s holds no %s; write [] for an empty list", path,
                          format == DATA_FASTA ? "sequence" : "number");
    if (problem)
        value_free(list);
    return problem;
}

char *read_data_file(const char *path, DataFormat format, Allowance *allowance, Value *list) {
    /* The bytes are held twice while they are decoded. */
    size_t most =
        allowance->room / 2 < MAX_DATA_BYTES ? (size_t)allowance->room / 2 : MAX_DATA_BYTES;
    char *error = NULL, *text = text_read_file(path, most, &error);
    allowance->exceeded = !text && errno == EFBIG && most < MAX_DATA_BYTES;
    char *problem = text                  ? parse_data(path, text, format, allowance, list)
                    : allowance->exceeded ? explain_excess(path)
                                          : xprintf("cannot read %s: %s", path, error);
    free(error);
    free(text);
    return problem;
}
