#include "vm/engine/code.h"

#include <stdlib.h>
#include <uthash.h>

typedef struct {
    Word word;
    int slot;
    UT_hash_handle hh;
} Constant;

typedef struct {
    size_t steps, bodies, arrays;
} Tally;

typedef struct {
    Code code;
    Tally given;
    Constant *constants;
    Arena arena;
} Packer;

static void count_block(const Block *block, Tally *tally) {
    tally->bodies++;
    for (const Array *array = block->arrays; array; array = array->next)
        tally->arrays++;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        tally->steps++;
        for (int i = 0; i < instr->block_count; i++)
            count_block(&instr->blocks[i], tally);
        if (instr->facts)
            count_block(instr->facts, tally);
    }
}

static int constant_slot(Packer *packer, Word word) {
    Constant *constant;
    HASH_FIND(hh, packer->constants, &word, sizeof word, constant);
    if (!constant) {
        APPEND(packer->code.constants, packer->code.constant_count, word);
        constant = ARENA_NEW(&packer->arena, Constant);
        *constant = (Constant){.word = word, .slot = -(int)packer->code.constant_count};
        HASH_ADD(hh, packer->constants, word, sizeof word, constant);
    }
    return constant->slot;
}

static void pack_operands(Packer *packer, Step *step, const Instr *instr) {
    int most = instr->op == OP_REQUIRE || instr->op == OP_ASSERT  ? 1
               : instr->op == OP_RECURSE || instr->op == OP_YIELD ? 0
                                                                  : MOST_OPERANDS;
    /* A static count is not wrapped to 64 bits. */
    bool counts = instr->op == OP_PAR || instr->op == OP_REPEAT;
    for (int i = 0; i < instr->operand_count && i < most; i++, step->operand_count++) {
        const Operand *operand = &instr->operands[i];
        if (operand->variable)
            step->operands[i] = operand->variable->slot;
        else
            step->operands[i] = constant_slot(packer, counts ? static_clamped(operand->constant)
                                                             : operand->constant->word);
        step->dying = (uint8_t)(step->dying | operand->last_use << i);
    }
    if (step->operand_count == 1)
        step->operands[1] = step->operands[0];
}

static void pack_block(Packer *packer, Body *body, const Block *block);

static void pack_inner_blocks(Packer *packer, Body *body, Step *step) {
    const Instr *instr = step->instr;
    Body *inner = &packer->code.bodies[packer->given.bodies];
    packer->given.bodies += (size_t)instr->block_count;
    step->bodies = inner;
    bool leavable = is_loop(step) || instr->op == OP_INLINE, forks = instr->op == OP_PAR;
    for (int i = 0; i < instr->block_count; i++, inner++) {
        inner->left_slot = leavable ? instr->left_slot : body->left_slot;
        inner->outer = leavable ? body : body->outer;
        inner->cap = instr->cap ? static_clamped(instr->cap) : INT64_MAX;
        inner->exact_cap = instr->cap ? instr->cap->exact : NAN;
        pack_block(packer, inner, &instr->blocks[i]);
        double offspring = inner->offspring * (forks && instr->cap ? (double)inner->cap : 1);
        body->offspring = offspring > body->offspring ? offspring : body->offspring;
        body->local_words += forks ? 0 : inner->local_words;
    }
}

static void pack_instr(Packer *packer, Body *body, Step *step, const Instr *instr) {
    *step = (Step){.op = (uint8_t)instr->op, .escapes = instr->escapes, .instr = instr};
    pack_operands(packer, step, instr);
    if (instr->dest) {
        step->dest = instr->dest->slot;
        step->dest_depth = instr->dest->depth;
    }
    if (instr->op == OP_LEAVE) {
        step->dest = instr->target->left_slot;
        step->bodies = body;
    } else if (instr->block_count) {
        pack_inner_blocks(packer, body, step);
    } else if (instr->version) {
        step->bodies = &packer->code.bodies[1 + instr->version->number];
    } else if (instr->facts) {
        Body *facts = &packer->code.bodies[packer->given.bodies++];
        facts->left_slot = -1;
        pack_block(packer, facts, instr->facts);
        step->bodies = facts;
    } else if (instr->array) {
        step->array = instr->array->id;
        Figure words = instr->op == OP_LOCAL ? array_words(instr->array) : 0;
        body->local_words += words < 0x1p64L ? (double)words : 0x1p64;
    }
}

static void pack_block(Packer *packer, Body *body, const Block *block) {
    size_t first = packer->given.steps;
    for (const Instr *instr = block->first; instr; instr = instr->next)
        packer->given.steps++;
    Step *step = &packer->code.steps[first];
    body->first = step;
    body->end = &packer->code.steps[packer->given.steps];
    body->depth = block->depth;
    body->first_slot = block->first_slot;
    body->end_slot = block->end_slot;
    body->arrays = &packer->code.arrays[packer->given.arrays];
    for (const Array *array = block->arrays; array; array = array->next)
        packer->code.arrays[packer->given.arrays++] = array->id;
    body->arrays_end = &packer->code.arrays[packer->given.arrays];
    body->block = block;
    body->offspring = 1;
    for (const Instr *instr = block->first; instr; instr = instr->next)
        pack_instr(packer, body, step++, instr);
    body->reach = packer->given.steps - first;
}

Code code_new(const Routine *routine) {
    Tally all = {.steps = STEPS_AHEAD};
    count_block(&routine->body, &all);
    for (size_t i = 0; i < routine->version_count; i++)
        count_block(&routine->versions[i]->body, &all);
    Packer packer = {{xcalloc(all.bodies, sizeof(Body)), xcalloc(all.steps, sizeof(Step)),
                      xcalloc(all.arrays, sizeof(size_t)), NULL, 0},
                     .given.bodies = 1 + routine->version_count};
    for (size_t i = 0; i <= routine->version_count; i++) {
        packer.code.bodies[i].left_slot = -1;
        pack_block(&packer, &packer.code.bodies[i],
                   i ? &routine->versions[i - 1]->body : &routine->body);
    }
    HASH_CLEAR(hh, packer.constants);
    arena_free(&packer.arena);
    return packer.code;
}

void code_free(Code *code) {
    free(code->bodies);
    free(code->steps);
    free(code->arrays);
    free(code->constants);
}
