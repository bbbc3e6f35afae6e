#include "vm/trace/read/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "vm/trace/format.h"

/* Small, since zlib withholds the whole of a read in which it meets damage. */
enum { PIECE = 1 << 14 };

struct Input {
    gzFile file;
    const char *problem;
    size_t start, scanned, end; /* in the buffer; no newline is in start .. scanned */
    char buffer[];
};

Input *input_open(int descriptor) {
    Input *input = xrealloc(NULL, 1, sizeof *input + LONGEST_RECORD + PIECE);
    *input = (Input){.file = gzdopen(descriptor, "rb")};
    if (!input->file)
        out_of_memory();
    return input;
}

void input_close(Input *input) {
    gzclose(input->file);
    free(input);
}

/* False at the end of the file. A gzip stream that breaks off just ends early. */
static bool refill(Input *input) {
    if (input->start)
        memmove(input->buffer, input->buffer + input->start, input->end - input->start);
    input->scanned = input->end -= input->start;
    input->start = 0;
    int got = gzread(input->file, input->buffer + input->end, PIECE), code = Z_OK;
    if (got > 0)
        input->end += (size_t)got;
    else
        gzerror(input->file, &code);
    if (code != Z_OK && code != Z_BUF_ERROR)
        input->problem = code == Z_ERRNO ? strerror(errno) : "its compressed data is damaged";
    return got > 0;
}

LineStatus input_next(Input *input, Line *line) {
    const char *newline;
    while (!(newline = memchr(input->buffer + input->scanned, '\n', input->end - input->scanned)))
        if (input->end - input->start > LONGEST_RECORD || !refill(input))
            break;
    const char *text = input->buffer + input->start;
    *line = (Line){text, newline ? (size_t)(newline - text) : input->end - input->start,
                   newline != NULL};
    input->scanned = input->start += line->length + line->whole;
    if (input->problem)
        return LINE_UNREADABLE;
    if (line->length > LONGEST_RECORD)
        return LINE_TOO_LONG;
    return line->length || line->whole ? LINE_READ : LINE_NONE;
}

const char *input_problem(const Input *input) {
    return input->problem;
}
