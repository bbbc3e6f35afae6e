/* The state of the plain engine, and its memory models. */
#ifndef PRAM_TEST_PROCESSORS_H
#define PRAM_TEST_PROCESSORS_H

#include "tests/oracle/transcript.h"

typedef struct Memory {
    const Array *array;
    Word extent[MAX_RANK];
    size_t words;
    struct Memory *next;
    Word cells[];
} Memory;

/* What one processor has in one block. A child's first scope lies inside its parent's. */
typedef struct Scope {
    struct Scope *outer;
    const Block *block;
    Memory *arrays;
    Word variables[];
} Scope;

typedef struct Processor {
    const struct Processor *parent;
    const Instr *fork;
    Word index;
    Scope *scope;
    const Instr *leaving; /* it idles until this loop or inline ends */
} Processor;

/* The active processors, in the order of their indices. */
typedef struct {
    Processor **members;
    size_t count;
} Team;

typedef struct {
    const Program *program;
    const Trial *trial;
    FILE *out;
    Memory **shared; /* by array */
    uint64_t calls, random_state;
    Model weakest;
    bool failed;     /* in the current scenario */
    bool conflicted; /* ever, so that no model is the weakest */
} Pram;

/* One run of a routine. */
typedef struct {
    Pram *pram;
    const Routine *routine;
    Value result;
    Bill bill;
    Figure reserved;
    uint64_t scratch;
    bool over; /* it has returned or failed */
} Job;

/* What one processor reads or writes in a step. */
typedef struct {
    Word *cell;
    Word value;
    size_t lane;
} Touch;

enum { NOBODY = -1 };

Memory *new_memory(const Array *array, const Word *extent);
Memory *memory_of(const Job *job, const Processor *p, const Array *array);
Word *variable_of(const Processor *p, const Variable *variable);
Word value_of(const Processor *p, Operand operand);

/* Ends the job with a fault of one member of the team, or of NOBODY. */
void fault(Job *job, Team team, const Instr *instr, const char *reason, ptrdiff_t lane);

/* Each takes one touch for each member, of `variable` or else of the instruction's array, and ends
 * the job if the model forbids them. */
void read_together(Job *job, Team team, const Instr *instr, const Variable *variable,
                   const Touch *touches);
void write_together(Job *job, Team team, const Instr *instr, const Variable *variable,
                    const Touch *touches);

#endif
