#include "vm/safety/safety.h"

#include <stdlib.h>

Safety list_ops(const Program *program) {
    Safety safety = {0};
    safety.ops = arena_alloc(&safety.arena, program->routine_count, sizeof(OpSafety));
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        if (routine->kind == ROUTINE_OP || routine->kind == ROUTINE_INIT)
            safety.ops[safety.count++] = (OpSafety){routine, .verdict = VERDICT_UNPROVED};
    }
    return safety;
}

/* What is unproved for all sizes may still be proved for the main one, with the others fixed. */
static bool try_main_size(Safety *safety, const SafetyOptions *options, FreeSizes sizes) {
    bool is_open = false;
    for (size_t i = 0; i < safety->count; i++)
        is_open |=
            safety->ops[i].verdict == VERDICT_UNPROVED && !safety->ops[i].proof.out_of_budget;
    if (!is_open || sizes.count < 2)
        return true;
    sizes.count = 1;
    Safety narrow = list_ops(options->program);
    bool done = prove_all(&narrow, options, &sizes);
    for (size_t i = 0; i < safety->count; i++) {
        OpSafety wide = safety->ops[i];
        if (wide.verdict != VERDICT_UNPROVED || narrow.ops[i].verdict != VERDICT_PROVED)
            continue;
        safety->ops[i] = narrow.ops[i];
        safety->ops[i].invariants = arena_copy(&safety->arena, narrow.ops[i].invariants,
                                               options->program->routine_count, sizeof(bool));
        narrow.ops[i] = wide;
    }
    safety_free(&narrow);
    return done;
}

Safety check_safety(const SafetyOptions *options) {
    Safety safety = list_ops(options->program);
    FreeSizes sizes = free_sizes(options->program);
    safety.interrupted = !prove_all(&safety, options, &sizes) ||
                         !refute_the_rest(&safety, options) ||
                         !try_main_size(&safety, options, sizes);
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
