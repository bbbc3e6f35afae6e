/* A routine in the form that the engine runs. Most instructions run once in a call, long after the
 * columns have pushed them out of the cache, so all that a step needs is packed into a few words,
 * and the steps of a block lie side by side. Reports go back to the Instr. */
#ifndef PRAM_CODE_H
#define PRAM_CODE_H

#include <math.h>

#include "compiler/program/program.h"

enum {
    MOST_OPERANDS = MAX_RANK + 1,
    STEPS_AHEAD = 2, /* so far past any step there are more, which may be empty */
};

/* An instruction. Variables and constants alike are slots; those of constants are negative. */
typedef struct {
    uint8_t op;
    uint8_t operand_count; /* without those that only a message shows */
    uint8_t dying;         /* a bit for each operand that is not read again */
    bool escapes;
    int dest; /* of a `leave`: the left_slot of its target */
    int dest_depth;
    int operands[MOST_OPERANDS]; /* a single one is also the second */
    union {
        const struct Body *bodies; /* of a `leave`: the one that it stands in */
        size_t array;
    };
    const Instr *instr;
} Step;

/* A block. */
typedef struct Body {
    const Step *first, *end;
    int depth, first_slot, end_slot;
    int left_slot; /* of the innermost loop or inline that it is in, or is the body of */
    const size_t *arrays, *arrays_end; /* the ids of those whose life ends with it */
    const Block *block;
    const struct Body *outer; /* the one in which the loop or inline of `left_slot` stands */
    Word cap;           /* of the fork or loop that it is the body of; INT64_MAX if there is none */
    Figure exact_cap;   /* NAN if there is none */
    double local_words; /* the most that one processor declares in it */
    double offspring;   /* the largest product of the caps of forks within it */
    size_t reach;       /* so many steps from `first` on are in it, or in the blocks within it */
} Body;

typedef struct {
    Body *bodies; /* the routine's own comes first, and then those of its versions */
    Step *steps;
    size_t *arrays;
    Word *constants; /* slot -1 holds the first */
    size_t constant_count;
} Code;

Code code_new(const Routine *routine);
void code_free(Code *code);

static inline bool is_empty(const Body *body) {
    return body->first == body->end;
}

/* What a fork multiplies the reserved processors by, if its largest count is `most`. */
static inline Figure reserved_by(const Step *fork, Word most) {
    return isnan(fork->bodies->exact_cap) ? (Figure)most : fork->bodies->exact_cap;
}

static inline bool is_loop(const Step *step) {
    return step->op == OP_REPEAT || step->op == OP_WHILE;
}

#endif
