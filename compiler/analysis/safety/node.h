/* A term with what term.c and rewrite.c keep beside it. */
#ifndef PRAM_SAFETY_NODE_H
#define PRAM_SAFETY_NODE_H

#include <uthash.h>

#include "compiler/analysis/safety/term.h"

typedef struct Node {
    Term term;
    size_t rewriting; /* the latest that met it, and what that made of it: */
    const Term *image;
    const Term *abridged, *defined; /* NULL until they are asked for */
    UT_hash_handle hh;
} Node;

#endif
