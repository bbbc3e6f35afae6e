#include "vm/engine/fusion.h"

#include <string.h>

enum { STRIP = 256 };

static Column add_link(Chain *chain, Link link) {
    chain->links[chain->length] = link;
    return (Column){.shape = SHAPE_PENDING, .base = chain->length++};
}

static Column as_input(Chain *chain, Workshop *shop, const Column *column, size_t count) {
    if (column->shape == SHAPE_EDGE)
        return column_copy(shop, column, count);
    if (column->shape == SHAPE_AFFINE && column->stride)
        return add_link(chain,
                        (Link){shop->kernels->lanes->ramp, .x = column->base, .y = column->stride});
    return column_share(column);
}

Column chain_add(Chain *chain, Workshop *shop, Opcode op, const Column *a, const Column *b,
                 size_t count) {
    Column result;
    if (compute_without_kernel(op, a, b, count, &result))
        return result;
    Link link = {.inputs = {as_input(chain, shop, a, count)}};
    link.inputs[1] = a == b ? column_share(&link.inputs[0]) : as_input(chain, shop, b, count);
    link.kernel = choose_kernel(shop->kernels->lanes, op, a, b, &link.x);
    return add_link(chain, link);
}

void chain_keep(Chain *chain, Workshop *shop, Column *column, size_t count) {
    if (column->shape != SHAPE_PENDING)
        return;
    Column *output = &chain->links[column->base].output;
    if (output->shape != SHAPE_DENSE)
        *output = column_new(shop, count);
    *column = column_share(output);
}

bool chain_aim(Chain *chain, const Workshop *shop, const Column *column, Word *target,
               size_t count) {
    bool below = false, above = false;
    uintptr_t place = (uintptr_t)target, bytes = count * sizeof(Word);
    for (int i = 0; i < 2 * chain->length; i++) {
        const Column *input = &chain->links[i / 2].inputs[i % 2];
        uintptr_t words = input->shape == SHAPE_DENSE ? (uintptr_t)input->words : place;
        below |= words < place && place - words < bytes;
        above |= words > place && words - place < bytes;
    }
    bool shared = count >= SHARED_LANES && shop->workers && workers_count(shop->workers) > 1;
    if ((below && above) || ((below || above) && shared))
        return false;
    chain->target = target;
    chain->aimed = (int)column->base;
    chain->downwards = below;
    return true;
}

static size_t run_strips(const Job *job, size_t first, size_t to) {
    const Chain *chain = job->chain;
    alignas(64) Word scratch[MOST_LINKS][STRIP];
    Word *results[MOST_LINKS];
    size_t strips = (to - first + STRIP - 1) / STRIP;
    for (size_t done = 0; done < strips; done++) {
        size_t from = first + STRIP * (chain->downwards ? strips - 1 - done : done);
        size_t lanes = to - from < STRIP ? to - from : STRIP;
        for (int i = 0; i < chain->length; i++) {
            const Link *link = &chain->links[i];
            const Word *inputs[2] = {NULL, NULL};
            for (int k = 0; k < 2; k++) {
                if (link->inputs[k].shape == SHAPE_DENSE)
                    inputs[k] = link->inputs[k].words + from;
                else if (link->inputs[k].shape == SHAPE_PENDING)
                    inputs[k] = results[link->inputs[k].base];
            }
            results[i] = link->output.shape == SHAPE_DENSE ? link->output.words + from : scratch[i];
            Job strip = {.out = results[i],
                         .a = inputs[0],
                         .b = inputs[1],
                         .x = WRAPPING(link->x, +, WRAPPING(link->y, *, from)),
                         .y = link->y};
            link->kernel(&strip, 0, lanes);
        }
        if (chain->target)
            memcpy(chain->target + from, results[chain->aimed], lanes * sizeof(Word));
    }
    return 0;
}

void chain_run(Chain *chain, Workshop *shop, size_t count) {
    run_kernel(shop, run_strips, &(Job){.chain = chain}, count);
    for (int i = 0; i < chain->length; i++) {
        column_drop(shop, &chain->links[i].inputs[0]);
        column_drop(shop, &chain->links[i].inputs[1]);
        column_drop(shop, &chain->links[i].output);
    }
    chain->length = 0;
    chain->target = NULL;
    chain->downwards = false;
}
