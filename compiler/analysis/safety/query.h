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
    const Term *subject;     /* the part of it that makes it worth using */
    const Term *const *cues; /* the unknowns in that part */
    size_t cue_count;
    bool general; /* it is also used for processors other than those that a question is about */
    const struct Fact *next;
} Fact;

const Fact *fact_new(const Term *formula, const Term *subject, bool general, const Fact *next);

/* What there was when a fork began. */
typedef struct {
    size_t first_new; /* the number of the next function */
    const Fact *facts;
} Moment;

typedef struct {
    const Term *formula; /* it has no variables */
    const Fact *facts;
    /* It speaks of the first processor, in this many forks. It may also speak of the second, whose
     * first `common_forks` indices are the same; if not, that equals `forks`. */
    int forks, common_forks;
    /* If there are two: */
    Moment parting;     /* of the first fork in which they can differ */
    const Term *sketch; /* a shorter formula, which follows from the whole one */
} Question;

typedef enum {
    /* For two processors: */
    EFFORT_SKETCH,  /* only the sketch, with no facts */
    EFFORT_FOCUSED, /* only what has happened since they parted */
    /* For any question: */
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

/* A term for the first processor, or for the second. */
const Term *for_first(const Reasoner *reasoner, const Term *term);
const Term *for_second(const Reasoner *reasoner, const Term *term, int common_forks);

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
