/* Calls, costs and failures as text and as JSON, the same in every command and in traces. */
#ifndef PRAM_DESCRIBE_H
#define PRAM_DESCRIBE_H

#include "vm/engine/machine.h"
#include "vm/report/json.h"

typedef struct {
    char text[32];
} FigureText;

/* All digits if it fits in a word, otherwise as 1.234e+25; "unbounded" if it is infinite. */
FigureText figure_text(Figure figure);

/* The whole report: the message with a caret, the processors, the calls and the script's line. */
void print_failure(FILE *out, const Failure *failure, bool colour);

/* "f 1 gave 2, but 3 was expected", on the heap. */
char *explain_mismatch(const Call *call, const Value *expected);

void json_put_value(JsonWriter *json, const char *key, const Value *value);

/* The members "time", "processors", "active", "work", "operations" and "scratch". */
void json_put_cost(JsonWriter *json, const Cost *cost);

/* An error of any origin. */
typedef struct {
    const char *kind, *message;
    Place place;
    const Site *site;
    const Failure *failure; /* or NULL */
} Problem;

Problem problem_of(const Failure *failure);
/* One of the program's errors. */
Problem problem_of_compiling(const Program *program, size_t index);

/* The report that a person reads. */
void print_problem(FILE *out, const Problem *problem, bool colour);

/* The members "kind", "message", "file", "line", "column" and "calls", and those of a failure. A
 * writer that cuts texts also cuts the list of calls. */
void json_put_problem(JsonWriter *json, const Problem *problem);

/* The line {"error": {...}}. */
void print_json_problem(FILE *out, const Problem *problem);

#endif
