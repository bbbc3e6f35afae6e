#include "vm/engine/fusion.h"

enum { TILE = 256 };

static Column add_link(Chain *chain, Link link) {
    chain->links[chain->length] = link;
    return (Column){.shape = SHAPE_PENDING, .base = chain->length++};
}

static Column as_input(Chain *chain, Workshop *shop, const Column *column, size_t count) {
    if (column->shape == SHAPE_EDGE)
        return column_copy(shop, column, count);
    if (column->shape == SHAPE_AFFINE && column->stride)
        return add_link(chain, (Link){shop->kernels->ramp, .x = column->base, .y = column->stride});
    return column_share(column);
}

Column chain_add(Chain *chain, Workshop *shop, Opcode op, const Column *a, const Column *b,
                 size_t count) {
    Column result;
    if (compute_without_kernel(op, a, b, count, &result))
        return result;
    Link link = {.inputs = {as_input(chain, shop, a, count)}};
    link.inputs[1] = a == b ? column_share(&link.inputs[0]) : as_input(chain, shop, b, count);
    link.kernel = choose_kernel(shop->kernels, op, a, b, &link.x);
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

static size_t run_tiles(const Job *job, size_t from, size_t to) {
    const Chain *chain = job->chain;
    alignas(64) Word scratch[MOST_LINKS][TILE];
    Word *results[MOST_LINKS];
    for (; from < to; from += TILE) {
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
            Job tile = {.out = results[i],
                        .a = inputs[0],
                        .b = inputs[1],
                        .x = WRAPPING(link->x, +, WRAPPING(link->y, *, from)),
                        .y = link->y};
            link->kernel(&tile, 0, to - from < TILE ? to - from : TILE);
        }
    }
    return 0;
}

void chain_run(Chain *chain, Workshop *shop, size_t count) {
    run_kernel(shop, run_tiles, &(Job){.chain = chain}, count);
    for (int i = 0; i < chain->length; i++) {
        column_drop(shop, &chain->links[i].inputs[0]);
        column_drop(shop, &chain->links[i].inputs[1]);
        column_drop(shop, &chain->links[i].output);
    }
    chain->length = 0;
}
