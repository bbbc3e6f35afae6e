/* Names for the disassembly. Inlining and modules bring many things of one name into one file, so
 * each gets a spelling of its own. Where a function takes NULL for `names`, it uses the names of
 * the source. */
#ifndef PRAM_SPELLING_H
#define PRAM_SPELLING_H

#include "compiler/program.h"

typedef struct Spelling Spelling;

Spelling *spelling_new(const Program *program);
void spelling_free(Spelling *names);

/* Prints the params, and a const for each static value that has a name. */
void print_definitions(FILE *out, const Spelling *names);

/* Names the variables and arrays of a routine, which is printed next. */
void spell_routine(Spelling *names, const Routine *routine);

/* False for a variable that nothing uses, or that a parameter, loop or array declares. */
bool needs_declaration(const Spelling *names, const Variable *variable);

const char *routine_spelling(Spelling *names, const Routine *routine);
const char *array_spelling(const Spelling *names, const Array *array);
void print_variable(FILE *out, const Spelling *names, const Variable *variable);
void print_static(FILE *out, const Spelling *names, const Static *value);

/* Like print_static(), but without the outermost brackets of a claim. */
void print_formula(FILE *out, const Spelling *names, const Static *value);

#endif
