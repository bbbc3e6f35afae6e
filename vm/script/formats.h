/* The reader of each data format, and what those share. A reader adds the words of DataFile.text to
 * the list, and returns NULL or a heap message. */
#ifndef PRAM_FORMATS_H
#define PRAM_FORMATS_H

#include <string.h>

#include "vm/script/data.h"

#define DIGITS "0123456789"
#define BLANKS " \t"

static inline const char *skip_blanks(const char *at) {
    while (*at == ' ' || *at == '\t')
        at++;
    return at;
}

static inline const char *next_line(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

/* data.c */
void add_word(DataFile *file, Word word);
/* "path:line:column: message", on the heap. */
char *problem_at(const DataFile *file, const char *at, const char *format, ...) PRINTF_LIKE(3, 4);
char *stray_character(const DataFile *file, const char *at, const char *expected);

/* fasta.c, numbers.c and edges.c; the last reads DATA_WEIGHTS too. */
char *parse_fasta(DataFile *file);
char *parse_numbers(DataFile *file);
char *parse_edges(DataFile *file);

/* recognise.c: telling a file's kind from its beginning. */
typedef struct {
    const char *name;   /* as in "it looks like ..." */
    const char *remedy; /* what the user should do */
    DataFormat format;  /* that reads it; DATA_FORMATS if none does */
} FileKind;

/* Each gives NULL if it cannot tell. */
const FileKind *recognise_bytes(const char *bytes, size_t length);
const FileKind *recognise_text(const char *text);
/* The banner of a Matrix Market file after its percent signs, or NULL. */
const char *matrix_market_banner(const char *text);
bool is_dimacs(const char *text);

#endif
