/* Showing values: one for all processors if they agree, and otherwise one for each. */
#ifndef PRAM_VALUES_H
#define PRAM_VALUES_H

#include "vm/debug/expression.h"

typedef struct {
    char letter;  /* 'd', 'x' or 'c' */
    size_t limit; /* the most words in a row, and the most rows */
} Format;

typedef struct {
    Expression *value;
    Expression *filter; /* the processors for which it is zero are left out; may be NULL */
    char letter;
} Query;

/* Reads "[/FORMAT] EXPRESSION [where CONDITION]". It returns NULL, or a heap message. */
char *query_parse(Query *query, const char *text);
void query_free(Query *query);

/* Prints the answer and returns NULL, or prints nothing and returns a heap message. */
char *print_query(FILE *out, const Query *query, Viewpoint at, size_t limit);

/* Part of a line: the value, or {1, 2, ...} with one for each processor if they differ. */
void print_briefly(FILE *out, const Symbol *symbol, Viewpoint at, size_t limit);

/* Narrows `at` to the first processor from at->lane on for which the condition holds; false if
 * there is none. A processor for which it has no value is passed over, but if its text is wrong,
 * `*error` is set to a heap message. */
bool find_processor(const Expression *condition, Viewpoint *at, char **error);

#endif
