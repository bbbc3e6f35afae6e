/* Telling a file's kind from its beginning, so that one given in the wrong form is named. */
#include <strings.h>

#include "vm/script/formats.h"

#define BASES "ACGTUNacgtun"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define REPACK "unpack it, or pack it with gzip"

const FileKind *recognise_bytes(const char *bytes, size_t length) {
    static const struct {
        size_t offset;
        const char *mark;
        FileKind kind;
    } marks[] = {
        {0,
         "PK\3\4",
         {"a zip archive or a spreadsheet", "unpack it, or save it as CSV", DATA_FORMATS}},
        {0, "\xD0\xCF\x11\xE0", {"an Office document", "save it as CSV or as text", DATA_FORMATS}},
        {0, "%PDF-", {"a PDF", "save it as text, or read it with @bytes:", DATA_FORMATS}},
        {0, "BZh", {"a bzip2 file", REPACK, DATA_FORMATS}},
        {0, "\3757zXZ", {"an xz file", REPACK, DATA_FORMATS}},
        {0, "\x28\xB5\x2F\xFD", {"a zstd file", REPACK, DATA_FORMATS}},
        {257, "ustar", {"a tar archive", "unpack it, and name one of its files", DATA_FORMATS}},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        size_t count = strlen(marks[i].mark);
        if (length >= marks[i].offset + count &&
            memcmp(bytes + marks[i].offset, marks[i].mark, count) == 0)
            return &marks[i].kind;
    }
    return NULL;
}

static const char *first_word(const char *text) {
    return text + strspn(text, BLANKS "\n");
}

const char *matrix_market_banner(const char *text) {
    const char *start = first_word(text), *banner = start + strspn(start, "%" BLANKS);
    return *start == '%' && strncasecmp(banner, "MatrixMarket", strlen("MatrixMarket")) == 0
               ? banner
               : NULL;
}

/* After its comments comes a line such as "p edge 3 1". */
bool is_dimacs(const char *text) {
    const char *at = first_word(text);
    while (*at == 'c' || *at == '#' || *at == '%')
        at = first_word(next_line(at));
    if (*at != 'p' || !strspn(at + 1, BLANKS))
        return false;
    at = skip_blanks(at + 1);
    size_t letters = strspn(at, LETTERS);
    return letters && strspn(at + letters, BLANKS) && strspn(skip_blanks(at + letters), DIGITS);
}

/* A quotation in a mail begins with '>' too, so one short word after it is not enough. */
static bool is_sequence(const char *line) {
    enum { LONGEST_WORD = 20 };
    size_t length = strspn(line, LETTERS "*-");
    return length && strchr("\n", *skip_blanks(line + length)) &&
           (length > LONGEST_WORD || length == strspn(line, BASES));
}

const FileKind *recognise_text(const char *text) {
    static const FileKind fasta = {"FASTA", "@fasta: reads its sequence", DATA_FASTA},
                          fastq = {"FASTQ",
                                   "convert one of its reads to FASTA, which @fasta: reads",
                                   DATA_FORMATS},
                          genbank = {"a GenBank record", "save it as FASTA, which @fasta: reads",
                                     DATA_FORMATS},
                          matrix = {"a Matrix Market file", "@edges: reads its graph", DATA_EDGES},
                          dimacs = {"a DIMACS file", "@edges: reads its graph", DATA_EDGES};
    const char *first = first_word(text), *second = first_word(next_line(first));
    if (*first == '>' && is_sequence(second))
        return &fasta;
    if (*first == '@' && strspn(second, LETTERS) && *first_word(next_line(second)) == '+')
        return &fastq;
    if (strncmp(first, "LOCUS  ", strlen("LOCUS  ")) == 0)
        return &genbank;
    return matrix_market_banner(text) ? &matrix : is_dimacs(text) ? &dimacs : NULL;
}
