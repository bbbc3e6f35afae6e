/* Names for the disassembly. Inlining and modules bring many things of one name into one file, so
 * each gets a spelling of its own. Where a function takes NULL for `names`, it uses the names of
 * the source. */
#ifndef PRAM_UNIQUE_NAMES_H
#define PRAM_UNIQUE_NAMES_H

#include "compiler/program/program.h"

typedef struct UniqueNames UniqueNames;

UniqueNames *unique_names_new(const Program *program);
void unique_names_free(UniqueNames *names);

/* Prints the params, and a const for each static value that has a name. */
void print_definitions(FILE *out, const UniqueNames *names);

/* Names the variables and arrays of a routine, which is printed next. */
void spell_routine(UniqueNames *names, const Routine *routine);

/* The same for a recursive proc, which also gets a name. */
void spell_recursion(UniqueNames *names, const Recursion *recursion);
const char *recursion_spelling(const UniqueNames *names, const Recursion *recursion);
/* Prints a const for each open value of the latest of those. */
void print_open_values(FILE *out, const UniqueNames *names);

/* False for a variable that nothing uses, or that a parameter, loop or array declares. */
bool needs_declaration(const UniqueNames *names, const Variable *variable);

const char *routine_spelling(UniqueNames *names, const Routine *routine);
const char *array_spelling(const UniqueNames *names, const Array *array);
void print_variable(FILE *out, const UniqueNames *names, const Variable *variable);
void print_static(FILE *out, const UniqueNames *names, const Static *value);

/* Like print_static(), but without the outermost brackets of a claim. */
void print_formula(FILE *out, const UniqueNames *names, const Static *value);

#endif
