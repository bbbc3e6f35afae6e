/* What the solver is told about products and built-in functions, which it takes as unknown. Each
 * axiom is true of all integers, and speaks only of terms that a query has met. */
#ifndef PRAM_SAFETY_AXIOMS_H
#define PRAM_SAFETY_AXIOMS_H

#include "compiler/analysis/safety/term.h"

typedef struct {
    const Term **items;
    size_t count;
} TermList;

/* Appends the axioms of one term to `axioms`. */
void add_axioms(const Term *term, TermList *axioms);

/* The same for those that are many and seldom needed, most of which compare it with other terms.
 * `earlier` has those terms; it starts empty, and grows here. */
void add_finer_axioms(const Term *term, TermList *earlier, TermList *axioms);

#endif
