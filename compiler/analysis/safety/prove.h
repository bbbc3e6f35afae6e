/* Proves that no call of an op has a conflict or a fault, for every input and all sizes up to
 * LARGEST_SIZE. docs/safety.md gives the method.
 *
 * The files of this folder, each built on those before it:
 *   term.h     numbers and formulas        solver.h   Z3
 *   axioms.h   arithmetic for the solver   query.h    facts, and questions about them
 *   walk.h     from instructions to questions, one for each thing that could go wrong
 *   suspect.h  from the solver's model to a call that may fail */
#ifndef PRAM_SAFETY_PROVE_H
#define PRAM_SAFETY_PROVE_H

#include "compiler/program/program.h"

/* Of a size, and of a list that an op takes without a cap. */
enum { LARGEST_SIZE = 1 << 30 };

enum { MOST_FREE_SIZES = 8 };

/* The params that a proof takes as any numbers in 1 .. LARGEST_SIZE. The others keep their values,
 * or follow their defaults. */
typedef struct {
    const Static *params[MOST_FREE_SIZES];
    int count;
} FreeSizes;

/* The program's sizes, as `verify` defines them, unless they chose its code. The main one is first.
 */
FreeSizes free_sizes(const Program *program);

bool is_free_size(const FreeSizes *sizes, const Static *value);

/* Whether a value is one of them, or is computed from one. */
bool follows_sizes(const Program *program, const FreeSizes *sizes, const Static *value);

/* What must be shown at a place. Columns: name, JSON kind, what is shown, where %s is a name. */
#define CHECKS(X)                                                                                  \
    X(READ, "conflict", "that no two processors read one cell of '%s' in this step")               \
    X(WRITE, "conflict", "that no two processors clash in a write to '%s' in this step")           \
    X(INDEX, "bounds", "that this stays within '%s'")                                              \
    X(CHOICE, "bounds", "that this %s has a case for its number")                                  \
    X(CAP, "cap", "that this '%s' stays within its cap")                                           \
    X(DIVISOR, "arithmetic", "that the divisor of this '%s' is not zero")                          \
    X(SHIFT, "arithmetic", "that this '%s' shifts by 0 to 63")                                     \
    X(DRAW, "arithmetic", "that this '%s' has a number to draw")                                   \
    X(ASSERTION, "assert", "that this '%s' holds")                                                 \
    X(INVARIANT, "invariant", "that invariant '%s' holds here")                                    \
    X(KEPT, "invariant", "that invariant '%s' holds after the call")                               \
    X(UNMODELLED, "unmodelled", "anything about %s")                                               \
    X(PROMISE, "require", "the caller keeps invariant '%s'") /* never shown, but assumed */

typedef enum {
#define X(name, ...) CHECK_##name,
    CHECKS(X)
#undef X
} CheckKind;

/* Its pointers lead into the program or to constants. */
typedef struct {
    CheckKind kind;
    bool proved;
    const char *name;
    Place place;
    const Site *site;
    const Routine *invariant; /* of CHECK_KEPT */
} Check;

static inline bool is_conflict_site(const Check *check) {
    return check->kind == CHECK_READ || check->kind == CHECK_WRITE;
}

/* A call that fails in the solver's model. Only a run can tell whether it really does. */
typedef struct {
    Word sizes[MOST_FREE_SIZES];
    char *call; /* as in a script */
} Suspect;

typedef struct {
    Check *checks; /* each is shown on the condition that nothing before it has failed */
    size_t check_count;
    Suspect *suspects;
    size_t suspect_count;
    bool out_of_budget;
    bool abandoned; /* the budget did not even suffice to list the checks, so there are none */
} Proof;

typedef struct {
    Model model;
    FreeSizes sizes;
    uint64_t budget;     /* in the solver's steps */
    const bool *assumed; /* by routine: the invariants that hold between calls */
    unsigned longest;    /* for tests: if not 0, all terms of more nodes are abridged */
} ProofOptions;

/* NULL if the prover can work; otherwise what to install. It must be asked first. */
const char *prover_missing(void);

/* For an op, memory starts as anything that the assumed invariants allow; for `init`, as zero. The
 * checks include that those invariants hold afterwards. If one of these stays open, the assumption
 * was not justified, and no other checks are given. */
Proof prove_routine(const Program *program, const Routine *routine, const ProofOptions *options);
void proof_free(Proof *proof);

/* Whether the routine may write an array that the invariant reads. */
bool can_break(const Program *program, const Routine *routine, const Routine *invariant);

#endif
