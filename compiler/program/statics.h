/* Making Static nodes: constant folding that remembers how each value came about. */
#ifndef PRAM_STATICS_H
#define PRAM_STATICS_H

#include "compiler/program/program.h"

typedef struct {
    Program *program;
    struct StaticEntry *entries;
} Statics;

/* The fault of a value that is needed, but lost. */
#define STATIC_TOO_LONG "a number is too long to be computed exactly"

const Static *static_literal(Statics *statics, Word value);

/* op(a, b, c), with NULL for unused arguments. A function of literals becomes a literal. */
const Static *static_apply(Statics *statics, Opcode op, const Static *a, const Static *b,
                           const Static *c);

/* The same, but kept as written, for claims. */
const Static *static_formula(Statics *statics, Opcode op, const Static *a, const Static *b,
                             const Static *c);

/* A parameter of the main file. If `value` is no literal, the parameter follows it. */
const Static *static_param(Statics *statics, const char *name, const Static *value);

/* The number of one instance in a family of `count`. */
const Static *static_member(Statics *statics, Word number, const Static *count);

/* A static parameter of a recursive proc. */
const Static *static_argument(Statics *statics, const char *name);

/* Notes that a value, which may be NULL, must stay static, and so all the arguments in it. */
void static_need(const Static *value);

/* Notes that the code was chosen by this value, and so by all that it is made of. */
void static_pin(const Static *value);

/* Names a value after the const that holds it, unless it is a literal or has a name. */
void static_christen(const Static *value, const char *name);

void statics_free(Statics *statics);

#endif
