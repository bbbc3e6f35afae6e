/* Calls, costs and failures as text and as JSON, the same in every command and in traces. */
#ifndef PRAM_DESCRIBE_H
#define PRAM_DESCRIBE_H

#include <jansson.h>

#include "vm/engine/machine.h"

typedef struct {
    char text[32];
} FigureText;

/* All digits if it fits in a word, otherwise as 1.234e+25; "unbounded" if it is infinite. */
FigureText figure_text(Figure figure);

/* The whole report: the message with a caret, the processors, the calls and the script's line. */
void print_failure(FILE *out, const Failure *failure, bool colour);

/* Each returns a new reference. */

/* Any bytes; NULL gives null. */
json_t *json_text(const char *text);
/* An integer if it fits in a word, otherwise a real; null if it is infinite. */
json_t *json_figure(Figure figure);
json_t *json_value(const Value *value);
/* {"op", "args", "result", "time", "processors", "active", "work", "operations", "scratch"} */
json_t *json_call(const Call *call);
/* What stands under "error": {"kind", "message", "file", "line", "column", "calls"} */
json_t *json_error(const char *kind, const char *message, Place place, const Site *site);
json_t *json_failure(const Failure *failure);

/* Prints one line and takes over the reference. */
void print_json_line(FILE *out, json_t *json);

#endif
