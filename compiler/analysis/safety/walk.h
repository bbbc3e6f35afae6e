/* A walk runs a routine on terms, for one processor that stands for all. Whatever could go wrong on
 * the way becomes an obligation, which is then assumed, since a run stops at its first failure.
 *
 * A value is a term in the indices of the enclosing forks, so binding them gives the value of any
 * other processor. Execution is in lock step, so memory has one state at each instruction, and a
 * conflict is between two processors at the same instruction in the same round. */
#ifndef PRAM_SAFETY_WALK_H
#define PRAM_SAFETY_WALK_H

#include "compiler/analysis/safety/prove.h"
#include "compiler/analysis/safety/query.h"

/* In a routine of more instructions, terms of more nodes are abridged. That hides cues, so it is
 * done only where the whole terms would be too much for the solver. */
enum { LONG_ROUTINE = 400, LONG_TERM = 32 };

/* A value. The term and its range are right for the active processors, and may be anything for the
 * others. */
typedef struct {
    const Term *term;
    Figure low, high;
} Known;

/* An array, or a variable while children can assign to it. */
typedef struct {
    const Function *contents; /* of its owner's indices and then a cell's; NULL while all is zero */
    int owners;               /* how many forks lead to the processor that has it */
    const Array *array;       /* NULL for a variable */
    const char *name;
    bool is_open; /* of a variable: its value is here, and not in Walk.values */
} Store;

/* Processors on their way to the end of `target`, or of the routine if that is NULL. */
typedef struct {
    const Instr *target;
    const Term *path;
    Known *values;
} Exit;

typedef struct {
    Check check;
    Question question; /* whether it can fail */
    unsigned tried;    /* a bit for each effort */
    bool is_stated;    /* it is in an invariant, so no ordinary run would stop at it */
} Obligation;

/* Values that a loop compares with and sizes that it uses, from which its bounds are guessed. */
typedef struct {
    TermList limits, sizes;
} Scout;

typedef struct {
    const Program *program;
    Reasoner reasoner;
    Terms *terms;
    Model model;
    FreeSizes sizes;
    struct StaticValue *statics; /* by id */
    struct Hindsight *hindsight; /* by instruction: the guesses that have failed for a loop */
    struct Record *records;      /* of how questions have fared */
    const Instr *instr;          /* whose checks these are */
    const char *invariant;       /* the one that is being walked, or NULL */
    const Routine *kept;         /* the same, if it is one between calls */
    const struct Loop *loop;     /* the innermost */
    Scout *scout;                /* if set, nothing is asked and the results are thrown away */
    bool abandoned;   /* it was too long for the budget, so its results are not to be used */
    bool was_hurried; /* it left questions unasked, for the sake of the budget */
    size_t length;    /* how many instructions the routine has */
    size_t first_id, latest_id; /* of its first, and of those walked */
    int forks;
    const Term *indices[MOST_FORKS], *counts[MOST_FORKS];
    size_t recent, line_start; /* as in a Question; the same for the current line */
    const Term *path;          /* exactly those processors are active for which it holds */
    const Term *root_path;     /* in a fork: the path that led to the outermost one */
    const Fact *facts;
    Known *values;    /* by slot */
    Store *slots;     /* by slot */
    int slot_count;   /* of the blocks that are open */
    Store *arrays;    /* by id */
    TermList lengths; /* of the lists that the op takes */
    Exit *exits;
    size_t exit_count;
    Obligation *obligations;
    size_t obligation_count;
} Walk;

/* walk.c: instructions in sequence, branches and forks. */
void open_block(Walk *walk, const Block *block);
/* Goes through an open block from `first` on. */
void walk_instrs(Walk *walk, const Instr *first);
void walk_invariant(Walk *walk, const char *name, const Block *block);
Known *save_values(const Walk *walk);
void restore_values(Walk *walk, const Known *saved);
/* Lets the exits from number `first` on that lead to `target` join the active processors. `entered`
 * is the path into the target. */
void join_exits(Walk *walk, size_t first, const Instr *target, const Term *entered);
/* Forgets the exits from number `first` on. */
void drop_exits(Walk *walk, size_t first);
/* The count of a fork or `repeat`, checked against its cap. */
Known checked_count(Walk *walk, const Instr *instr);

/* obligations.c. Each speaks of the active processors. */
void assume(Walk *walk, const Term *claim, bool general);
/* Obliges, and then assumes. */
void demand(Walk *walk, CheckKind kind, const char *name, const Term *claim);
/* The question gets the walk's facts and forks. Without a formula, it stays open. */
void oblige(Walk *walk, CheckKind kind, const char *name, Question question);
/* Adds an obligation that stays open. */
void give_up(Walk *walk, const char *what);
/* If a claim that has been assumed orders the neighbours in a list, tries to conclude that it is
 * sorted. */
void extend_order(Walk *walk, const Term *claim);
/* Whether a claim can be proved now, for the processors on `path`. */
bool holds_on(Walk *walk, const Term *path, const Term *claim, Effort effort);
bool discharge(Walk *walk, Obligation *obligation, Effort effort);

/* pace.c. A question has the same topic in each copy of its line. */
typedef struct {
    Place place;
    enum { TOPIC_FITS, TOPIC_GUESS, TOPIC_CHECK, TOPIC_KINDS } kind;
    size_t number; /* among those of its kind at that place */
} Topic;

bool is_promising(Walk *walk, Topic topic);
/* Returns `proved`. */
bool note_outcome(Walk *walk, Topic topic, bool proved);
/* For a question that the walk can do without. The start of a routine may not use all the budget.
 */
bool may_ask(Walk *walk, Topic topic);
void forget_records(Walk *walk);

/* words.c: arithmetic. */
Known known_number(Terms *terms, Word number);
Known known_word(const Term *term);
/* A new unknown word, which depends on the first `forks` indices. */
const Term *fresh_word(Walk *walk, int forks);
Known known_either(const Term *condition, Known a, Known b);
/* op(a, b) without wrapping, for arithmetic and static functions; the term is NULL for others. */
Known unwrapped_result(Opcode op, Known a, Known b);
bool surely_fits(Known value);
/* Demands that op(_, b) is no fault. */
void demand_defined(Walk *walk, Opcode op, const Term *b);
Known word_result(Walk *walk, Opcode op, Known a, Known b);

/* sizes.c: static values, as functions of the free sizes. */
void open_statics(Walk *walk);
/* As an operand, and as a size, count or cap. */
Known static_word(Walk *walk, const Static *value);
Known static_size(Walk *walk, const Static *value);

/* stores.c: memory and its models. */
const Term *extent_of(Walk *walk, const Array *array, int dimension);
const Term *read_store(const Walk *walk, const Store *store, const Term *const *cell);
void write_store(Walk *walk, Store *store, const Term *const *cell, Known value);
/* Gives it unknown contents, unless no processor is active. */
void forget_store(Walk *walk, Store *store);
/* Obliges the active processors to keep to the model; `value` is NULL for a read. */
void forbid_conflict(Walk *walk, const Store *store, const Term *const *cell, const Term *value);
Known read_variable(Walk *walk, const Variable *variable);
/* An instruction's operand, which under `erew` can be a conflict. */
Known operand_value(Walk *walk, const Operand *operand);

/* effects.c: what a fork or loop can change outside itself. */
typedef struct {
    int *slots; /* heap lists, without repeats */
    size_t *arrays;
    size_t slot_count, array_count;
    bool leaves; /* some processor may leave it early */
} Effects;

Effects effects_of(const Instr *instr);
void effects_free(Effects *effects);
size_t count_instrs(const Block *block);
bool has_instr(const Block *block, Opcode op);

/* loops.c */
void walk_loop(Walk *walk, const Instr *instr);
/* After a fork in a loop: notes which of the loop's guesses about the arrays that it changed still
 * hold, so that no later proof has to go back through all the writes of the round. */
void renew_guesses(Walk *walk, const Effects *fork);

#endif
