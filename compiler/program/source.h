/* Source texts, places in them, and how a message points at one. */
#ifndef PRAM_SOURCE_H
#define PRAM_SOURCE_H

#include <stdbool.h>
#include <stdio.h>

typedef struct Source {
    const char *path;
    const char *text;
    int first_line; /* the number of the first line of `text`: 1, unless it is part of a stream */
    int id;         /* its index in Program.sources */
} Source;

/* Lines and columns count from 1, columns in characters. A NULL source means nowhere. */
typedef struct {
    const Source *source;
    int line, column;
} Place;

/* One link of the chain of calls and `use` lines that led to some code. */
typedef struct Site {
    const struct Site *caller;
    Place place;       /* of the call or the `use` */
    const char *name;  /* what was called, such as "text.insert", or the instance */
    const char *sizes; /* of a version of a recursive proc, such as "m = 4"; otherwise NULL */
    bool is_use;
    /* Of a call (symbols.h): the names that the caller sees, and the callee's parameters. */
    const struct Symbol *symbols, *parameters;
} Site;

/* The text of the place's line, without its newline; NULL if there is none. */
const char *place_line(Place place, size_t *bytes);

/* Prints "file:line:column: label: message", then the line with a caret. */
void print_message(FILE *to, Place place, const char *label, const char *message, bool colour);

/* Prints one line for each link, innermost first. */
void print_sites(FILE *out, const Site *site);

/* Whether `out` is a terminal whose user has not set NO_COLOR. */
bool wants_colour(FILE *out);

#endif
