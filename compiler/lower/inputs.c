/* Which arguments of a recursive proc stay static. Each set of static values costs a copy of the
 * body, so only the sizes do, and what caps, consts and sizes of arrays are made of. An offset that
 * differs in every call is passed at run time. */
#include "compiler/lower/recursion.h"

#include <string.h>

/* Whether an argument shrinks is tried with these values, so that the answer is the same at all n.
 * versions.c checks the real ones. */
static const Word LARGE = INT64_C(1) << 60, MIDDLE = 1 << 30, SMALL = 4, SAMPLE_N = 16;

static const Static *passed(const Instr *call, const Input *input) {
    return call->arguments[input->parameter].operands->constant;
}

static bool is_fixed(const Draft *draft, const Input *input) {
    for (size_t i = 0; i < draft->call_count; i++)
        if (passed(draft->calls[i], input) != input->inside.constant)
            return false;
    return !input->first.constant->open;
}

static const Static *sampled(Lowering *l, const Draft *draft, const Static *value,
                             const Input *tried, Word with, Word others) {
    Renaming sample = {.arena = &l->scratch};
    for (size_t i = 0; i < l->program->param_count; i++)
        if (strcmp(l->program->params[i]->name, "n") == 0)
            *renamed(&sample, l->program->params[i]) = (void *)literal(l, SAMPLE_N).constant;
    for (const Input *input = draft->inputs; input < draft->inputs + draft->input_count; input++) {
        if (input->mode != MODE_OPEN)
            continue;
        const Static *stand_in = input != tried && is_fixed(draft, input)
                                     ? renamed_static(l, &sample, input->first.constant, true)
                                     : literal(l, input == tried ? with : others).constant;
        *renamed(&sample, input->inside.constant) = (void *)stand_in;
    }
    value = renamed_static(l, &sample, value, true);
    renaming_free(&sample);
    return value;
}

/* A flag is no size, and neither is a value that only follows other arguments or grows with them.
 */
static bool shrinks_in(Lowering *l, const Draft *draft, const Input *input, const Instr *call) {
    const Static *large = sampled(l, draft, passed(call, input), input, LARGE, SMALL);
    const Static *small = sampled(l, draft, passed(call, input), input, SMALL, SMALL);
    const Static *among_large = sampled(l, draft, passed(call, input), input, MIDDLE, LARGE);
    return !large->fault && !large->unwrapped && large->word > 1 && large->word < LARGE &&
           (small->fault || small->word != large->word) && among_large->exact <= (Figure)MIDDLE;
}

/* Whether a static condition in the block depends on what the map replaces. */
static bool is_tested(Lowering *l, const Block *block, Renaming *input) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        const Static *condition = instr->op == OP_IF ? instr->operands[0].constant : NULL;
        if (renamed_static(l, input, condition, false) != condition)
            return true;
        for (int i = 0; i < instr->block_count; i++)
            if (is_tested(l, &instr->blocks[i], input))
                return true;
    }
    return false;
}

/* How well an input serves as the size. One size is enough, and `verify` can use no more. */
typedef enum { FIT_NOT, FIT_SOME_CALLS, FIT_ALL_CALLS, FIT_ALL_AND_TESTED } Fit;

static Fit fit_of(Lowering *l, const Draft *draft, const Input *input, size_t shrinking_calls) {
    if (shrinking_calls < draft->call_count || !shrinking_calls)
        return shrinking_calls ? FIT_SOME_CALLS : FIT_NOT;
    Renaming alone = {.arena = &l->scratch};
    *renamed(&alone, input->inside.constant) = (void *)literal(l, SMALL).constant;
    bool tested = is_tested(l, &draft->recursion->body, &alone);
    renaming_free(&alone);
    return tested ? FIT_ALL_AND_TESTED : FIT_ALL_CALLS;
}

/* The sizes are the inputs that fit best. */
static const Instr *find_sizes(Lowering *l, Draft *draft) {
    size_t *counts = arena_alloc(&l->scratch, draft->input_count, sizeof *counts);
    for (size_t k = 0; k < draft->call_count; k++) {
        bool some = false;
        for (size_t i = 0; i < draft->input_count; i++) {
            const Input *input = &draft->inputs[i];
            bool shrinks = input->mode == MODE_OPEN && shrinks_in(l, draft, input, draft->calls[k]);
            counts[i] += shrinks;
            some |= shrinks;
        }
        if (!some)
            return draft->calls[k];
    }
    Fit *ranks = arena_alloc(&l->scratch, draft->input_count, sizeof *ranks), best = FIT_SOME_CALLS;
    for (size_t i = 0; i < draft->input_count; i++) {
        ranks[i] = fit_of(l, draft, &draft->inputs[i], counts[i]);
        best = ranks[i] > best ? ranks[i] : best;
    }
    for (size_t i = 0; i < draft->input_count; i++)
        draft->inputs[i].shrinks = ranks[i] == best;
    return NULL;
}

const Instr *settle_inputs(Lowering *l, Draft *draft) {
    const Instr *endless = find_sizes(l, draft);
    if (endless)
        return endless;
    Input *end = draft->inputs + draft->input_count;
    for (size_t round = 0; round < draft->input_count; round++) {
        for (const Input *input = draft->inputs; input < end; input++) {
            if (input->mode != MODE_OPEN || !(input->shrinks || input->inside.constant->needed))
                continue;
            for (size_t k = 0; k < draft->call_count; k++)
                static_need(passed(draft->calls[k], input));
        }
    }
    for (Input *input = draft->inputs; input < end; input++) {
        if (input->mode != MODE_OPEN)
            continue;
        if (is_fixed(draft, input))
            input->mode = MODE_FIXED;
        else if (!input->inside.constant->needed)
            input->mode = MODE_VARIABLE;
    }
    return NULL;
}
