/* Asks whether a formula can hold, given some facts.
 *
 * A fact holds for all values of its variables, but the solver gets no quantifier. It is given
 * instances of the facts, round after round, for the cells and processors that the formula and the
 * earlier instances mention. So "impossible" is a proof, and "possible" may only mean that the
 * right instance was not found. */
#ifndef PRAM_SAFETY_QUERY_H
#define PRAM_SAFETY_QUERY_H

#include "compiler/analysis/safety/axioms.h"
#include "compiler/analysis/safety/solver.h"

/* Lists of facts share their tails, so a pointer keeps what was known at one moment. */
typedef struct Fact {
    const Term *formula;
    const Term *abridged;    /* as queries use it */
    const Term *subject;     /* the part of it that makes it worth using */
    const Term *const *cues; /* the unknowns in that part */
    size_t cue_count;
    bool general; /* it is also used for processors other than those that a question is about */
    const struct Fact *next;
} Fact;

const Fact *fact_new(const Term *formula, const Term *subject, bool general, const Fact *next);

typedef struct {
    const Term *formula; /* it has no variables */
    const Term *crux;    /* NULL, or a conjunct of it that is looked into first */
    const Fact *facts;
    /* It speaks of the first processor, in this many forks. It may also speak of a second, which
     * has the same indices except for those that are `apart`. */
    int forks;
    VariableSet apart;
    size_t recent; /* the id of the first term that was made for the line of the innermost fork */
} Question;

typedef enum {
    EFFORT_SKETCH,  /* only the formula, with no facts */
    EFFORT_FOCUSED, /* only what is recent */
    EFFORT_GLANCE,
    EFFORT_SOME,
    EFFORT_MUCH,
    EFFORT_FULL,
} Effort;

typedef struct {
    Terms *terms;
    Solver *solver;
    const Term *first[VARIABLE_COUNT], *second[MOST_FORKS]; /* constants, for the variables */
    uint64_t budget; /* once reasoner_spent() has reached this, every answer is unknown */
    struct Note *term_notes, *function_notes;
    size_t term_room, function_room, queries;
} Reasoner;

Reasoner reasoner_new(void);
void reasoner_free(Reasoner *reasoner);
uint64_t reasoner_spent(const Reasoner *reasoner);

/* A term, abridged, for the first processor or for the second. */
const Term *for_first(const Reasoner *reasoner, const Term *term);
const Term *for_second(const Reasoner *reasoner, const Term *term, VariableSet apart);

/* Looks at a case that the solver finds possible. It is told the applications of unknown functions
 * that the solver knows of, and may assert more. */
typedef struct {
    void (*look)(void *context, Solver *solver, const TermList *unknowns);
    void *context;
} Onlooker;

/* `onlooker` may be NULL. */
Answer reasoner_ask(Reasoner *reasoner, const Question *question, Effort effort,
                    const Onlooker *onlooker);

#endif
