/* The rig that cases are tried on: the program and its reference, compiled at one setting (rig.c),
 * and a machine for each (trial.c). */
#ifndef PRAM_RIG_H
#define PRAM_RIG_H

#include "vm/engine/undo.h"
#include "vm/test/case.h"
#include "vm/test/tester.h"

enum { MOST_CONSTANTS = 32 };

typedef struct {
    const Subject *subject;
    Program *plain;   /* at the pins alone */
    Program *program; /* at the rig's setting; it may have errors */
    Define *defines;  /* that gave it */
    size_t define_count;
    const Routine **ops; /* those of TestResult.ops */
    bool has_state;      /* there is shared memory */
    bool by_chance;      /* the seed can change what a call does */
    MachineOptions options;
    Machine *machine;
    UndoLog *undo;
} Side;

typedef struct {
    const TestOptions *options;
    TestResult *result;
    Side tested, reference;
    Side *judge; /* says which inputs are valid: the reference, or else the program */
    Setting setting;
    bool usable;                    /* the judge compiles at the setting */
    Word constants[MOST_CONSTANTS]; /* what the ops compare with */
    size_t constant_count;
    bool hurried; /* the invariants of a program that has a reference are left out */
    bool *ran;    /* by instruction of the tested program */
    /* Counted work, in about nanoseconds. The clock would give another search on every run. */
    uint64_t effort;
    uint64_t dearest_call; /* the effort of an accepted one, since this was last cleared */

    /* The case that is being tried. */
    Case accepted;  /* its calls so far, without those that were skipped */
    Status status;  /* of its failure; STATUS_DONE while there is none */
    Status waiting; /* of a failure at the start, which counts once a call is accepted */
} Rig;

/* rig.c */

/* False, with the result's problem set, if there can be no search. It is closed in either case. */
bool rig_open(Rig *rig, const TestOptions *options, TestResult *result);
void rig_close(Rig *rig);

/* Compiles both programs, unless they are at that setting. Returns Rig.usable. */
bool rig_set(Rig *rig, const Setting *setting);

bool is_pinned(const TestOptions *options, const char *name);

/* NULL if the program has no such param, or `name` is NULL. */
const Static *param_named(const Program *program, const char *name);

/* The most words that the judge's op takes for a parameter; `otherwise` if it has no cap. */
size_t rig_list_cap(const Rig *rig, size_t op, int parameter, size_t otherwise);

/* trial.c */

/* Begins a case. False if the judge cannot start. */
bool trial_begin(Rig *rig, uint64_t seed);

/* Whether the call was accepted. If not, it has left no mark. */
bool trial_call(Rig *rig, const CaseCall *call);

/* A whole case, at its own setting and up to its first failure. */
Status trial_run(Rig *rig, const Case *tried);

/* Frees the machines. */
void trial_end(Rig *rig);

/* A machine that adds to the rig's effort, and has not been started. */
Machine *trial_machine(Rig *rig, const Side *side, uint64_t seed, bool invariants);

/* coverage.c: adds Rig.ran to the result's lines. */
void note_coverage(const Rig *rig);

#endif
