/* From a data file to a list: reading, unpacking and decoding it within the memory limit, and
 * choosing its reader. */
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "compiler/support/text.h"
#include "vm/script/formats.h"
#include "vm/script/gzip.h"

const char *const data_prefixes[DATA_FORMATS] = {
    "", "fasta:", "numbers:", "edges:", "weights:", "bytes:"};

char *problem_at(const DataFile *file, const char *at, const char *format, ...) {
    size_t line = 1;
    const char *start = file->text;
    for (const char *c = start; c < at; c++) {
        if (*c == '\n') {
            line++;
            start = c + 1;
        }
    }
    va_list args;
    va_start(args, format);
    char *message = xvprintf(format, args);
    va_end(args);
    char *problem = xprintf("%s:%zu:%zu: %s", file->path, line,
                            utf8_count(start, (size_t)(at - start)) + 1, message);
    free(message);
    return problem;
}

char *stray_character(const DataFile *file, const char *at, const char *expected) {
    char *what = explain_character(utf8_next(&(const char *){at}));
    char *problem = problem_at(file, at, "%s; %s", what, expected);
    free(what);
    return problem;
}

void add_word(DataFile *file, Word word) {
    /* A call copies its lists, so each word is held twice. */
    file->over_limit |= file->list.length >= file->room / (2 * sizeof word);
    if (!file->over_limit)
        APPEND(file->list.words, file->list.length, word);
}

/* The newlines that end a file are not part of its text, so an editor's habits do not matter. */
static char *parse_text(DataFile *file) {
    for (const char *at = file->text; *at;)
        add_word(file, utf8_next(&at));
    while (file->list.length && file->list.words[file->list.length - 1] == '\n')
        file->list.length--;
    return NULL;
}

static char *name_kind(const DataFile *file, const char *lead, const FileKind *kind) {
    return xprintf("%s %s %s; %s", file->path, lead, kind->name, kind->remedy);
}

/* A file in the wrong form is named as what it is, and not by the first character that is wrong. */
static void parse_decoded(DataFile *file) {
    static char *(*const readers[])(DataFile *) = {[DATA_TEXT] = parse_text,
                                                   [DATA_FASTA] = parse_fasta,
                                                   [DATA_NUMBERS] = parse_numbers,
                                                   [DATA_EDGES] = parse_edges,
                                                   [DATA_WEIGHTS] = parse_edges};
    file->error = readers[file->format](file);
    const FileKind *kind = recognise_text(file->text);
    if (!kind || kind->format == (file->format == DATA_WEIGHTS ? DATA_EDGES : file->format))
        return;
    if (file->error) {
        free(file->error);
        file->error = name_kind(file, "looks like", kind);
    } else if (file->format == DATA_TEXT) {
        file->warning = name_kind(file, "is read as plain text, but looks like", kind);
    }
}

/* Bytes are held twice while they are unpacked or decoded. */
static size_t most_bytes(const DataFile *file) {
    return file->room / 2 < MAX_DATA_BYTES ? (size_t)(file->room / 2) : MAX_DATA_BYTES;
}

/* Takes over the reason, which errno belongs to. */
static void refuse_unread(DataFile *file, char *why) {
    file->over_limit = errno == EFBIG && most_bytes(file) < MAX_DATA_BYTES;
    file->error = xprintf("cannot read %s: %s", file->path, why);
    free(why);
}

/* Any bytes can begin as gzip does, so for DATA_BYTES the name must say so too. */
static bool is_gzipped(const DataFile *file, const char *bytes, size_t length) {
    const char *ending = strrchr(file->path, '.');
    return length >= 3 && memcmp(bytes, "\x1F\x8B\x08", 3) == 0 &&
           (file->format != DATA_BYTES || (ending && strcasecmp(ending, ".gz") == 0));
}

/* NULL after an error. */
static char *decode(DataFile *file, const char *bytes, size_t length) {
    char *why = NULL, *text = text_decode(bytes, length, &why);
    const FileKind *kind = text ? NULL : recognise_bytes(bytes, length);
    if (kind)
        file->error = name_kind(file, "looks like", kind);
    else if (!text)
        file->error = xprintf("cannot read %s: %s%s", file->path, why,
                              file->format == DATA_TEXT ? "; @bytes: reads any file" : "");
    free(why);
    return text;
}

static void conclude(DataFile *file) {
    if (file->over_limit) {
        free(file->error);
        file->error = xprintf("%s does not fit in what is left of the memory limit (--max-memory)",
                              file->path);
    }
    if (file->error)
        value_free(&file->list);
    else
        file->list.kind = VALUE_ARRAY;
}

void parse_data(DataFile *file, char *bytes, size_t length) {
    char *why = NULL, *text = NULL;
    if (is_gzipped(file, bytes, length)) {
        char *packed = bytes;
        bytes = gunzip(packed, &length, most_bytes(file), &why);
        if (!bytes)
            refuse_unread(file, why);
        free(packed);
    }
    if (bytes && file->format != DATA_BYTES)
        text = decode(file, bytes, length);
    for (size_t i = 0; bytes && file->format == DATA_BYTES && i < length; i++)
        add_word(file, (unsigned char)bytes[i]);
    free(bytes);
    file->text = text;
    if (text)
        parse_decoded(file);
    file->text = NULL;
    free(text);
    conclude(file);
}

void read_data_file(DataFile *file) {
    size_t length = 0;
    char *why = NULL, *bytes = bytes_read_file(file->path, most_bytes(file), &length, &why);
    if (bytes) {
        parse_data(file, bytes, length);
    } else {
        refuse_unread(file, why);
        conclude(file);
    }
}
