/* What code can change, as far as its text tells. */
#include "compiler/analysis/safety/walk.h"

#include <stdlib.h>

typedef struct {
    Effects effects;
    int depth; /* of the body; what is declared there or deeper is its own */
    size_t *locals, local_count;
} Survey;

static bool is_among(size_t id, const size_t *ids, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (ids[i] == id)
            return true;
    return false;
}

static void note_slot(Effects *effects, int slot) {
    for (size_t i = 0; i < effects->slot_count; i++)
        if (effects->slots[i] == slot)
            return;
    APPEND(effects->slots, effects->slot_count, slot);
}

static void survey_block(Survey *survey, const Block *block) {
    Effects *effects = &survey->effects;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->dest && instr->dest->depth < survey->depth)
            note_slot(effects, instr->dest->slot);
        if (instr->op == OP_LOCAL)
            APPEND(survey->locals, survey->local_count, instr->array->id);
        if (instr->op == OP_WRITE &&
            !is_among(instr->array->id, survey->locals, survey->local_count) &&
            !is_among(instr->array->id, effects->arrays, effects->array_count))
            APPEND(effects->arrays, effects->array_count, instr->array->id);
        effects->leaves |=
            instr->op == OP_RETURN ||
            (instr->op == OP_LEAVE && instr->target->blocks[0].depth <= survey->depth);
        for (int i = 0; i < instr->block_count; i++)
            survey_block(survey, &instr->blocks[i]);
    }
}

Effects effects_of(const Instr *instr) {
    Survey survey = {.depth = instr->blocks[0].depth};
    survey_block(&survey, &instr->blocks[0]);
    free(survey.locals);
    return survey.effects;
}

void effects_free(Effects *effects) {
    free(effects->slots);
    free(effects->arrays);
}

size_t count_instrs(const Block *block) {
    size_t count = 0;
    for (const Instr *instr = block->first; instr; instr = instr->next, count++)
        for (int i = 0; i < instr->block_count; i++)
            count += count_instrs(&instr->blocks[i]);
    return count;
}

bool has_instr(const Block *block, Opcode op) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->op == op || (instr->facts && has_instr(instr->facts, op)))
            return true;
        for (int i = 0; i < instr->block_count; i++)
            if (has_instr(&instr->blocks[i], op))
                return true;
    }
    return false;
}

/* Marks the arrays that instructions of one kind use. */
static void mark_arrays(const Block *block, Opcode op, bool *marks) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->op == op)
            marks[instr->array->id] = true;
        for (int i = 0; i < instr->block_count; i++)
            mark_arrays(&instr->blocks[i], op, marks);
        if (instr->facts)
            mark_arrays(instr->facts, op, marks);
    }
}

/* Any other instruction might change anything. */
static bool is_understood(Opcode op) {
    static const Opcode others[] = {OP_MOV,    OP_READ,      OP_WRITE, OP_LOCAL,  OP_PAR,
                                    OP_REPEAT, OP_WHILE,     OP_IF,    OP_SWITCH, OP_INLINE,
                                    OP_SLICE,  OP_INVARIANT, OP_LEAVE, OP_RETURN, OP_REQUIRE,
                                    OP_ASSERT, OP_RANDOM};
    bool found = opcodes[op].form == FORM_ARITHMETIC;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        found |= op == others[i];
    return found;
}

bool can_break(const Program *program, const Routine *routine, const Routine *invariant) {
    bool *read = xcalloc(2 * program->array_count, sizeof(bool));
    bool *written = read + program->array_count, found = routine->kind == ROUTINE_INIT;
    for (Opcode op = 0; op < OPCODE_COUNT; op++)
        found = found || (!is_understood(op) && has_instr(&routine->body, op));
    mark_arrays(&invariant->body, OP_READ, read);
    mark_arrays(&routine->body, OP_WRITE, written);
    for (size_t i = 0; i < program->array_count; i++)
        found |= read[i] && written[i];
    free(read);
    return found;
}
