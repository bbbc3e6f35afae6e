/* What the tests of `verify` share: compiling a text, random expressions, and the values of bounds.
 */
#ifndef PRAM_TEST_CLAIMS_PROGRAMS_H
#define PRAM_TEST_CLAIMS_PROGRAMS_H

#include "compiler/analysis/growth/verdict.h"
#include "compiler/compile.h"
#include "tests/support/suite.h"

#define ANY(items) ((items)[draw(COUNT_OF(items))])

/* It can `use` the library. Errors are left in the program. */
Program *compile_text(const char *text);

/* Fails the test if the program has errors. */
Program *expect_compiled(Program *program, const char *text);

typedef struct {
    const char *const *leaves, *const *forms; /* each @ of a form is a smaller expression */
    Word leaf_count, form_count;
} Grammar;

#define GRAMMAR(leaves, forms) (&(Grammar){leaves, forms, COUNT_OF(leaves), COUNT_OF(forms)})

const char *expression(const Grammar *grammar, int depth);

/* A bound of a Finding, which may be NULL. */
const char *shown(const char *bound);

/* The value of a claim's formula in n and m, over the reals. A logarithm is at least 1. */
Figure formula_at(const Static *formula, Figure n, Figure m);

/* The same for a bound of a Finding. */
Figure bound_at(const char *bound, Figure n, Figure m);

#endif
