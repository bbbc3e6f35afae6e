/* The lines of a file, plain or gzipped, in bounded memory. */
#ifndef PRAM_TRACE_INPUT_H
#define PRAM_TRACE_INPUT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Input Input;

typedef enum { LINE_READ, LINE_NONE, LINE_TOO_LONG, LINE_UNREADABLE } LineStatus;

typedef struct {
    const char *text; /* not terminated; it lasts until the next line is read */
    size_t length;
    bool whole; /* a newline ends it */
} Line;

/* Takes over the file descriptor. */
Input *input_open(int descriptor);
void input_close(Input *input);

LineStatus input_next(Input *input, Line *line);

/* Why the latest line was unreadable. */
const char *input_problem(const Input *input);

#endif
