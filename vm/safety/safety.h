/* Gives each op a verdict on its safety: proved by compiler/analysis/safety/, refuted by a run that
 * has been replayed, or neither. The work is done in processes of its own, and the result does not
 * depend on how many. */
#ifndef PRAM_SAFETY_H
#define PRAM_SAFETY_H

#include "compiler/analysis/growth/verdict.h"
#include "compiler/analysis/safety/prove.h"
#include "vm/test/counterexample.h"

/* For each op, in millions of the solver's steps. */
enum { DEFAULT_SAFETY_BUDGET = 40 };

typedef struct {
    const Program *program;
    Subject subject;  /* the same program, at any params */
    Model model;      /* MODEL_COUNT for the program's own */
    uint64_t budget;  /* 0 for the default */
    unsigned longest; /* as in ProofOptions */
    const volatile sig_atomic_t *interrupt;
    /* If not NULL, called a few times a second. */
    void (*progress)(void *context, const char *stage, size_t done, size_t total);
    void *context;
} SafetyOptions;

static inline Model model_in_force(const SafetyOptions *options) {
    return options->model == MODEL_COUNT ? options->program->model : options->model;
}

typedef struct {
    const Routine *routine;
    Verdict verdict;
    Proof proof;
    FreeSizes sizes;        /* that the proof speaks of */
    const bool *invariants; /* by routine: those that it relies on, all of them proved */
    const char *trouble;    /* why there is no proof at all, or NULL */
    /* The promises that the proof rests on, its own and those of the calls before it. */
    Check *promises;
    size_t promise_count;
    Counterexample counterexample; /* if it is refuted, with: */
    Replay replay;
} OpSafety;

typedef struct {
    OpSafety *ops; /* `init` and then the ops */
    size_t count;
    bool interrupted; /* if so, nothing else here counts */
    Arena arena;
} Safety;

/* prover_missing() must have been asked. */
Safety check_safety(const SafetyOptions *options);
void safety_free(Safety *safety);

/* Whether it deserves a row: an empty `init` has none unless it fails an invariant. */
bool is_worth_showing(const OpSafety *op);

/* The stages of check_safety(). Those in proofs.c and refutations.c are false if interrupted. */
Safety list_ops(const Program *program);
bool prove_all(Safety *safety, const SafetyOptions *options, const FreeSizes *sizes);
bool refute_the_rest(Safety *safety, const SafetyOptions *options);

/* The params that a proof for these sizes takes as fixed, on the heap, with room for the others. */
Define *fixed_params(const Program *program, const FreeSizes *sizes, size_t *count);

/* Whether it is a conflict or a fault in a call of the op, or in an invariant straight after one.
 */
bool is_unsafety_of(const Routine *op, const Failure *failure);

#endif
