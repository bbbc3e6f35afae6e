/* Proves the ops together with the invariants between calls. All invariants are assumed at first.
 * One that `init` or some op is not shown to keep is dropped, and the proofs are made again, until
 * what is assumed is also proved. */
#include <stdlib.h>

#include "vm/safety/jobs.h"

enum { MILLION = 1000000 };

typedef struct {
    Safety *safety;
    const SafetyOptions *options;
    const FreeSizes *sizes;
    bool *assumed; /* by routine */
    size_t *jobs;  /* the op of each */
    /* Open checks of the invariants that were dropped, by op. */
    Proof *unkept;
} Round;

static void prove_op(void *context, size_t job, FILE *answer) {
    const Round *round = context;
    const SafetyOptions *options = round->options;
    uint64_t budget = options->budget ? options->budget : DEFAULT_SAFETY_BUDGET;
    ProofOptions wanted = {model_in_force(options), *round->sizes,
                           (budget < UINT32_MAX ? budget : UINT32_MAX) * MILLION, round->assumed,
                           options->longest};
    Proof proof =
        prove_routine(options->program, round->safety->ops[round->jobs[job]].routine, &wanted);
    send_bytes(answer, &proof, sizeof proof);
    send_bytes(answer, proof.checks, proof.check_count * sizeof(Check));
    for (size_t i = 0; i < proof.suspect_count; i++) {
        send_bytes(answer, proof.suspects[i].sizes, sizeof proof.suspects[i].sizes);
        send_text(answer, proof.suspects[i].call);
    }
    proof_free(&proof);
}

static Proof receive_proof(const char *answer) {
    Proof sent, proof;
    receive_bytes(&answer, &sent, sizeof sent);
    proof = (Proof){.out_of_budget = sent.out_of_budget, .abandoned = sent.abandoned};
    for (size_t i = 0; i < sent.check_count; i++) {
        Check check;
        receive_bytes(&answer, &check, sizeof check);
        APPEND(proof.checks, proof.check_count, check);
    }
    for (size_t i = 0; i < sent.suspect_count; i++) {
        Suspect suspect;
        receive_bytes(&answer, suspect.sizes, sizeof suspect.sizes);
        suspect.call = receive_text(&answer);
        APPEND(proof.suspects, proof.suspect_count, suspect);
    }
    return proof;
}

static void take_proof(void *context, size_t job, const char *answer, const char *trouble) {
    Round *round = context;
    OpSafety *op = &round->safety->ops[round->jobs[job]];
    proof_free(&op->proof);
    op->proof = answer ? receive_proof(answer) : (Proof){0};
    op->trouble = !answer ? arena_printf(&round->safety->arena, "the prover stopped: %s", trouble)
                  : op->proof.abandoned ? "it is too long for the budget; raise --budget"
                                        : NULL;
}

/* Adds an open check for each invariant that the op can break, among those that are assumed or
 * among those that are not. */
static void leave_open(const Program *program, const Routine *op, const bool *assumed, bool which,
                       Proof *proof) {
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *invariant = program->routines[i];
        if (invariant->kind != ROUTINE_INVARIANT || assumed[i] != which ||
            !can_break(program, op, invariant))
            continue;
        Check check = {CHECK_KEPT, false, invariant->name, invariant->place, NULL, invariant};
        APPEND(proof->checks, proof->check_count, check);
    }
}

/* Drops the invariants that the op is not shown to keep, and says whether there were any. */
static bool drop_unkept(Round *round, size_t number) {
    const Program *program = round->options->program;
    OpSafety *op = &round->safety->ops[number];
    Proof *unkept = &round->unkept[number];
    bool *assumed = round->assumed, dropped = false;
    if (op->trouble)
        leave_open(program, op->routine, assumed, true, &op->proof);
    for (size_t i = 0; i < op->proof.check_count; i++) {
        const Check *check = &op->proof.checks[i];
        if (check->kind != CHECK_KEPT || check->proved)
            continue;
        APPEND(unkept->checks, unkept->check_count, *check);
        assumed[check->invariant->id] = false;
        dropped = true;
    }
    while (dropped && op->proof.suspect_count) {
        Suspect suspect = op->proof.suspects[--op->proof.suspect_count];
        APPEND(unkept->suspects, unkept->suspect_count, suspect);
    }
    return dropped;
}

static bool touches_any(const Program *program, const Routine *op, const bool *invariants) {
    for (size_t i = 0; i < program->routine_count; i++)
        if (invariants[i] && can_break(program, op, program->routines[i]))
            return true;
    return false;
}

/* Proves the ops first .. end - 1 until no invariant is dropped. An op that can break none waits
 * for the others, so that it is proved only once. */
static bool settle(Round *round, size_t first, size_t end) {
    for (bool breakers = true;;) {
        size_t count = 0;
        for (size_t i = first; i < end; i++)
            if (touches_any(round->options->program, round->safety->ops[i].routine,
                            round->assumed) == breakers)
                round->jobs[count++] = i;
        if (!run_stage(&(Stage){"proving", count, round, prove_op, take_proof}, round->options))
            return false;
        bool dropped = false;
        for (size_t job = 0; job < count; job++)
            dropped |= drop_unkept(round, round->jobs[job]);
        if (!breakers && !dropped)
            return true;
        breakers = dropped;
    }
}

static void add_promises(OpSafety *op, const Proof *proof) {
    for (size_t i = 0; i < proof->check_count; i++) {
        const Check *check = &proof->checks[i];
        bool is_new = check->kind == CHECK_PROMISE;
        for (size_t k = 0; is_new && k < op->promise_count; k++)
            is_new = op->promises[k].place.source != check->place.source ||
                     op->promises[k].place.line != check->place.line;
        if (is_new)
            APPEND(op->promises, op->promise_count, *check);
    }
}

static void judge(OpSafety *op, Proof *unkept) {
    for (size_t i = 0; i < unkept->check_count; i++)
        APPEND(op->proof.checks, op->proof.check_count, unkept->checks[i]);
    for (size_t i = 0; i < unkept->suspect_count; i++)
        APPEND(op->proof.suspects, op->proof.suspect_count, unkept->suspects[i]);
    unkept->suspect_count = 0;
    bool proved = !op->trouble;
    for (size_t i = 0; i < op->proof.check_count; i++)
        proved &= op->proof.checks[i].proved || op->proof.checks[i].kind == CHECK_PROMISE;
    op->verdict = proved ? VERDICT_PROVED : VERDICT_UNPROVED;
    add_promises(op, &op->proof);
}

bool prove_all(Safety *safety, const SafetyOptions *options, const FreeSizes *sizes) {
    const Program *program = options->program;
    Round round = {safety,
                   options,
                   sizes,
                   .jobs = arena_alloc(&safety->arena, safety->count, sizeof(size_t)),
                   .unkept = xcalloc(safety->count, sizeof(Proof)),
                   .assumed = arena_alloc(&safety->arena, program->routine_count, sizeof(bool))};
    for (size_t i = 0; i < program->routine_count; i++)
        round.assumed[i] = program->routines[i]->kind == ROUTINE_INVARIANT;
    /* `init` goes first, since it is quick to drop the invariants that are beyond the prover. It
     * assumes none, and those that it shows do hold after it, whatever is dropped later. */
    bool done = settle(&round, 0, 1);
    for (size_t i = 1; i < safety->count; i++)
        leave_open(program, safety->ops[i].routine, round.assumed, false, &round.unkept[i]);
    done = done && settle(&round, 1, safety->count);
    for (size_t i = 0; i < safety->count; i++) {
        safety->ops[i].sizes = *sizes;
        safety->ops[i].invariants = round.assumed;
        judge(&safety->ops[i], &round.unkept[i]);
        proof_free(&round.unkept[i]);
    }
    free(round.unkept);
    for (size_t i = 0; i < safety->count; i++)
        if (touches_any(program, safety->ops[i].routine, round.assumed))
            for (size_t k = 1; k < safety->count; k++)
                add_promises(&safety->ops[k], &safety->ops[i].proof);
    return done;
}
