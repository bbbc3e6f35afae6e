/* Finds the values that depend on memory. Under `erew`, children may all read a variable of their
 * parent only if it does not: each could have computed it alone, so nothing is broadcast.
 *
 * A value depends on memory if it was read, computed from such a value, written by a child, or
 * assigned under a condition that depends on memory. */
#include "compiler/lower/passes.h"

#include <stdlib.h>

enum { MOST_PASSES = 50 };

typedef struct {
    bool *now;    /* by variable: at the instruction being visited */
    bool *always; /* by variable: it comes to depend on memory in a loop, so in every round */
    bool *left;   /* by instruction: a loop that memory decides to leave */
    bool changed;
    bool give_up; /* count everything that a loop assigns, which ends the search */
} Dependence;

/* Each field is the depth of the innermost enclosing block of its kind, or 0. A variable of smaller
 * depth is assigned from inside that block. */
typedef struct {
    int depth;
    int decided; /* entered because of memory, or by children */
    int loop;
} Control;

static bool depends(const Dependence *state, const Variable *variable) {
    return variable && (state->now[variable->id] || state->always[variable->id]);
}

static void note_assignment(Dependence *state, const Variable *dest, bool from_memory, Control at) {
    from_memory |= dest->depth < at.decided;
    if (dest->depth == at.depth)
        state->now[dest->id] = from_memory;
    else
        state->now[dest->id] |= from_memory;
    if ((from_memory || state->give_up) && dest->depth < at.loop && !state->always[dest->id])
        state->always[dest->id] = state->changed = true;
}

static int larger(int a, int b) {
    return a > b ? a : b;
}

/* Returns the depth of the deepest body that memory decides to leave from within `block`, or 0. */
static int visit_block(Dependence *state, Block *block, Control at) {
    int left = 0;
    for (const Variable *variable = block->variables; variable; variable = variable->next)
        state->now[variable->id] = false;
    for (Instr *instr = block->first; instr; instr = instr->next) {
        bool from_memory = instr->op == OP_READ;
        for (int i = 0; i < instr->operand_count; i++) {
            instr->operands[i].from_memory = depends(state, instr->operands[i].variable);
            from_memory |= instr->operands[i].from_memory;
        }
        if (instr->dest && !instr->block_count)
            note_assignment(state, instr->dest, from_memory, at);
        int leaves = 0;
        if (instr->op == OP_LEAVE && at.decided >= instr->target->blocks[0].depth)
            leaves = instr->target->blocks[0].depth;

        Control inside = {at.depth + 1, at.decided, at.loop};
        bool loops = instr->op == OP_REPEAT || instr->op == OP_WHILE;
        bool *broken = &state->left[instr->id];
        if (from_memory || instr->op == OP_PAR || *broken)
            inside.decided = inside.depth;
        if (loops)
            inside.loop = inside.depth;
        for (int i = 0; i < instr->block_count; i++) {
            int depth = visit_block(state, &instr->blocks[i], inside);
            if (depth && loops && !*broken)
                *broken = state->changed = true; /* its later rounds are decided by memory */
            leaves = larger(leaves, depth > at.depth ? 0 : depth);
        }
        /* Whether the rest of this block runs is now decided by memory. */
        at.decided = larger(at.decided, leaves);
        left = larger(left, leaves);
    }
    return left;
}

void trace_memory_dependence(Program *program) {
    Dependence state = {.now = xcalloc(program->variable_count, sizeof(bool)),
                        .always = xcalloc(program->variable_count, sizeof(bool)),
                        .left = xcalloc(program->instruction_count, sizeof(bool))};
    for (size_t i = 0; i < program->routine_count; i++) {
        state.changed = routine_is_measured(program->routines[i]);
        for (int pass = 0; state.changed; pass++) {
            state.changed = false;
            state.give_up = pass >= MOST_PASSES;
            visit_block(&state, &program->routines[i]->body, (Control){0});
        }
    }
    free(state.now);
    free(state.always);
    free(state.left);
}
