/* Gives every variable a slot, and finds where variables die and where processors leave early. */
#include "compiler/lower/passes.h"

#include <limits.h>
#include <stdlib.h>

typedef struct {
    Routine *routine;
    Operand *
        *last_read; /* by variable; NULL if that read is in a loop that the variable outlives */
} Slots;

/* Where a block stands. */
typedef struct {
    int depth, first_slot;
    int loop_depth; /* of the innermost loop body that holds it */
    const Instr *enclosing;
} Position;

static void note_read(Slots *slots, Operand *operand, int loop_depth) {
    const Variable *variable = operand->variable;
    if (variable)
        slots->last_read[variable->id] = variable->depth < loop_depth ? NULL : operand;
}

static void note_reads(Slots *slots, Instr *instr, Position at) {
    int loop_depth = instr->op == OP_WHILE ? at.depth + 1 : at.loop_depth;
    for (int i = 0; i < instr->operand_count; i++)
        note_read(slots, &instr->operands[i], loop_depth);
    for (int i = 0; instr->callee && i < instr->callee->parameter_count; i++)
        for (int j = 0; j < instr->arguments[i].operand_count; j++)
            note_read(slots, &instr->arguments[i].operands[j], loop_depth);
}

static bool can_be_left(const Instr *instr) {
    return instr->op == OP_REPEAT || instr->op == OP_WHILE || instr->op == OP_INLINE;
}

static void place_below(Block *body, Position caller) {
    body->depth = body->depth > caller.depth ? body->depth : caller.depth;
    body->first_slot = body->first_slot > caller.first_slot ? body->first_slot : caller.first_slot;
}

/* Returns the depth of the outermost body that a LEAVE in `block` leaves, or INT_MAX. */
static int assign_block(Slots *slots, Block *block, Position at) {
    int slot = at.first_slot, outermost = INT_MAX;
    for (Variable *variable = block->variables; variable; variable = variable->next) {
        variable->depth = at.depth;
        variable->slot = slot++;
    }
    block->depth = at.depth;
    block->first_slot = at.first_slot;
    block->end_slot = slot;
    if (slots->routine->slot_count <= slot)
        slots->routine->slot_count = slot + 1;
    if (slots->routine->depth_count <= at.depth)
        slots->routine->depth_count = at.depth + 1;

    for (Instr *instr = block->first; instr; instr = instr->next) {
        note_reads(slots, instr, at);
        bool loops = instr->op == OP_REPEAT || instr->op == OP_WHILE;
        Position inside = {at.depth + 1, slot + can_be_left(instr),
                           loops ? at.depth + 1 : at.loop_depth,
                           can_be_left(instr) ? instr : at.enclosing};
        int left = instr->op == OP_LEAVE ? instr->target->blocks[0].depth : INT_MAX;
        for (int i = 0; i < instr->block_count; i++) {
            int depth = assign_block(slots, &instr->blocks[i], inside);
            left = depth < left ? depth : left;
        }
        if (instr->version)
            place_below(&instr->version->body, inside);
        if (entered_body(instr))
            assign_block(slots, (Block *)entered_body(instr),
                         (Position){inside.depth, slot, 0, NULL});
        if (instr->facts)
            assign_block(slots, instr->facts, inside);
        instr->enclosing = at.enclosing;
        instr->left_slot = can_be_left(instr) && left <= inside.depth ? slot : -1;
        instr->escapes = left <= at.depth;
        if (instr->escapes && left < outermost)
            outermost = left;
    }

    for (const Variable *variable = block->variables; variable; variable = variable->next)
        if (slots->last_read[variable->id])
            slots->last_read[variable->id]->last_use = true;
    return outermost;
}

void assign_slots(Program *program) {
    Slots slots = {.last_read = xcalloc(program->variable_count, sizeof(Operand *))};
    for (size_t i = 0; i < program->routine_count; i++) {
        slots.routine = program->routines[i];
        assign_block(&slots, &slots.routine->body, (Position){0});
        for (size_t k = slots.routine->version_count; k-- > 0;) {
            Block *body = &slots.routine->versions[k]->body;
            assign_block(&slots, body, (Position){body->depth, body->first_slot, 0, NULL});
        }
    }
    free(slots.last_read);
}
