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

/* The sizes are those that shrink in all calls or, if there are none, in some. */
static const Instr *find_sizes(Lowering *l, Draft *draft) {
    size_t *counts = arena_alloc(&l->scratch, draft->input_count, sizeof *counts), least = 1;
    for (size_t k = 0; k < draft->call_count; k++) {
        bool some = false;
        for (size_t i = 0; i < draft->input_count; i++) {
            const Input *input = &draft->inputs[i];
            if (input->mode != MODE_OPEN || !shrinks_in(l, draft, input, draft->calls[k]))
                continue;
            some = true;
            least = ++counts[i] == draft->call_count ? draft->call_count : least;
        }
        if (!some)
            return draft->calls[k];
    }
    for (size_t i = 0; i < draft->input_count; i++)
        draft->inputs[i].shrinks = counts[i] >= least;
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
