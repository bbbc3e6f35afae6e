/* The first processor on its own, outside any fork. Each of its columns is one word, so the usual
 * steps need no frames, buffers or checks for conflicts. The others, and any step that is about to
 * fault, take the general way. */
#include "vm/engine/state.h"

static inline Word word_of(const Slot *slots, const Step *step, int operand) {
    return slots[step->operands[operand]].value.base;
}

static inline bool assign(Run *run, Slot *slots, const Step *step, Word word) {
    slots[step->dest].value.base = word;
    slots[step->dest].home = run->frame;
    return true;
}

/* NULL if an index is out of bounds. */
static inline Word *cell_of(const Run *run, const Slot *slots, const Step *step, int rank) {
    const Storage *storage = &run->storage[step->array];
    Word *cell = storage->cells;
    for (int i = 0; i < rank; i++) {
        Word index = word_of(slots, step, i);
        if ((uint64_t)index >= (uint64_t)storage->extent[i])
            return NULL;
        cell += WRAPPING(index, *, storage->scale[i]);
    }
    return cell;
}

static inline __attribute__((always_inline)) bool run_steps(Run *run, const Body *body);

static bool run_rounds(Run *run, const Step *step) {
    Slot *slots = run->slots;
    const Body *body = step->bodies;
    bool counted = step->op == OP_REPEAT, going = true;
    Word count = word_of(slots, step, 0);
    if (counted && count > body->cap)
        return run_loop(run, step);
    begin_leavable(run, body);
    for (Word round = 0; going && (counted ? round < count : word_of(slots, step, 0)); round++) {
        if (counted)
            assign(run, slots, step, round);
        going = run_steps(run, body);
        if (!going || (body->left_slot >= 0 && slots[body->left_slot].value.base))
            break;
        going = take_step(run, step, 1);
    }
    end_leavable(run, body);
    return going;
}

static inline __attribute__((always_inline)) bool run_one(Run *run, Slot *slots, const Step *step) {
    if (!is_counted(step))
        return run_uncounted_step(run, step);
    if (!take_step(run, step, 1))
        return false;
    Word a = word_of(slots, step, 0), b = word_of(slots, step, 1), *cell;
    switch (step->op) {
#define X(name, mnemonic, symbol, result)                                                          \
    case OP_##name:                                                                                \
        if (arithmetic_fault(OP_##name, b))                                                        \
            break;                                                                                 \
        return assign(run, slots, step, result);
        BINARY_INSTRUCTIONS(X)
        UNARY_INSTRUCTIONS(X)
#undef X
    case OP_MOV:
        return assign(run, slots, step, a);
    case OP_READ:
        cell = cell_of(run, slots, step, step->operand_count);
        if (!cell)
            break;
        return assign(run, slots, step, *cell);
    case OP_WRITE:
        cell = cell_of(run, slots, step, step->operand_count - 1);
        if (!cell || run->watched)
            break;
        *cell = word_of(slots, step, step->operand_count - 1);
        return true;
    case OP_IF:
        return is_empty(&step->bodies[!a]) || run_alone(run, &step->bodies[!a]);
    case OP_REPEAT:
    case OP_WHILE:
        return run_rounds(run, step);
    default:
        break;
    }
    return run_counted_step(run, step);
}

static inline bool run_steps(Run *run, const Body *body) {
    Slot *slots = run->slots;
    open_block(run, body);
    bool going = true;
    for (const Step *step = body->first, *end = body->end; step < end; step++) {
        going = run_one(run, slots, step);
        if (!going || (step->escapes && slots[body->left_slot].value.base))
            break;
    }
    for (Slot *slot = slots + body->first_slot, *end = slots + body->end_slot; slot < end; slot++) {
        slot->value.base = 0;
        slot->home = NULL;
    }
    close_block(run, body);
    return going;
}

bool run_alone(Run *run, const Body *body) {
    return run_steps(run, body);
}
