#include "vm/safety/safety.h"

#include <stdlib.h>

Safety check_safety(const SafetyOptions *options) {
    const Program *program = options->program;
    Safety safety = {0};
    safety.ops = arena_alloc(&safety.arena, program->routine_count, sizeof(OpSafety));
    safety.invariants = arena_alloc(&safety.arena, program->routine_count, sizeof(bool));
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        safety.invariants[i] = routine->kind == ROUTINE_INVARIANT;
        if (routine->kind == ROUTINE_OP || routine->kind == ROUTINE_INIT)
            safety.ops[safety.count++] = (OpSafety){routine, .verdict = VERDICT_UNPROVED};
    }
    safety.interrupted = !prove_all(&safety, options) || !refute_the_rest(&safety, options);
    return safety;
}

void safety_free(Safety *safety) {
    for (size_t i = 0; i < safety->count; i++) {
        proof_free(&safety->ops[i].proof);
        replay_free(&safety->ops[i].replay);
        free(safety->ops[i].promises);
    }
    arena_free(&safety->arena);
}

bool is_worth_showing(const OpSafety *op) {
    return routine_is_measured(op->routine) || op->verdict != VERDICT_PROVED;
}
