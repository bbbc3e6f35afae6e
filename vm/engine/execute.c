/* Runs the instructions of a block, one synchronous step after another. */
#include <inttypes.h>
#include <stdlib.h>

#include "vm/engine/tiling.h"

enum { CACHE_LINE = 64 };

static bool check_divisor_or_shift(Run *run, const Instr *instr, const Column *b) {
    size_t count = run->frame->count;
    bool divides = instr->op == OP_DIV || instr->op == OP_MOD;
    if (divides ? !column_count_equal(run->shop, b, count, 0)
                : column_within(run->shop, b, count, 63))
        return true;
    size_t lane = 0;
    while (!arithmetic_fault(instr->op, column_at(b, lane)))
        lane++;
    if (divides)
        return fail(run, instr, FAILURE_ARITHMETIC, (ptrdiff_t)lane, "division by zero");
    return fail(run, instr, FAILURE_ARITHMETIC, (ptrdiff_t)lane,
                "shift by %" PRId64 ", which is outside 0..63", column_at(b, lane));
}

static bool is_pending(const Run *run, int slot) {
    return run->slots[slot].value.shape == SHAPE_PENDING;
}

/* Whether a step can run while arithmetic is pending: it must not look at pending words, or assign
 * in another frame. A write ends the chain before it looks at its values or changes memory. */
static bool fits_chain(const Run *run, const Step *step) {
    if (step->op == OP_WRITE) {
        for (int i = 0; i < step->operand_count - 1; i++)
            if (run->slots[step->operands[i]].value.shape != SHAPE_AFFINE)
                return false;
        return run->frame->up.shape == SHAPE_AFFINE;
    }
    bool computes = step->op < ARITHMETIC_COUNT;
    if (!computes && step->op != OP_READ)
        return false;
    int first_seen = !computes ? 0 : can_fault(step->op) ? 1 : step->operand_count;
    for (int i = first_seen; i < step->operand_count; i++)
        if (is_pending(run, step->operands[i]))
            return false;
    const Frame *home = run->slots[step->dest].home;
    return (home ? home : run->open[step->dest_depth].frame) == run->frame &&
           chain_has_room(&run->machine->chain);
}

/* A chain holds on to its inputs, so it ends at a read that needed a buffer. */
static bool chain_goes_on(const Run *run, const Step *done, const Step *end) {
    const Column *result = &run->slots[done->dest].value;
    if (done->op == OP_READ && result->shape == SHAPE_DENSE && result->owner)
        return false;
    return done + 1 < end && fits_chain(run, done + 1);
}

void finish_chain(Run *run, const Step *end) {
    Machine *machine = run->machine;
    size_t count = run->frame->count;
    for (const Step *step = run->chain_start; step != end; step++)
        chain_keep(&machine->chain, run->shop, &run->slots[step->dest].value, count);
    chain_run(&machine->chain, run->shop, count);
    run->chain_start = NULL;
}

static bool starts_chain(const Run *run, const Step *step, const Step *end) {
    return !run->watched && step + 1 < end &&
           (step[1].op < ARITHMETIC_COUNT ||
            (step[1].op == OP_WRITE && fits_chain(run, step + 1))) &&
           fits_chain(run, step);
}

static inline __attribute__((always_inline)) bool run_arithmetic(Run *run, const Step *step,
                                                                 const Step *end) {
    const Column *a = read_operand(run, step, 0), *b = read_operand(run, step, 1);
    Opcode op = step->op;
    if (can_fault(op) && !(is_uniform(b) && !arithmetic_fault(op, b->base)) &&
        !check_divisor_or_shift(run, step->instr, b))
        return false;
    if (is_uniform(a) && is_uniform(b))
        return finish_step(run, step, uniform(arithmetic(op, a->base, b->base)));
    size_t count = run->frame->count;
    if (count >= FUSED_LANES) {
        if (!run->chain_start && starts_chain(run, step, end))
            run->chain_start = step;
        if (run->chain_start)
            return finish_step(run, step,
                               chain_add(&run->machine->chain, run->shop, op, a, b, count));
    }
    const Column *spare = run->watched                         ? NULL
                          : step->dying & 1 && is_exclusive(a) ? a
                          : step->dying & 2                    ? b
                                                               : NULL;
    Column result;
    if (compute_halves(run->shop, op, a, b, count, spare, &result))
        return finish_step(run, step, result);
    return finish_step(run, step, column_compute(run->shop, op, a, b, count, spare));
}

static FailureKind check_failure(const Run *run, const Instr *instr) {
    if (run->routine->kind == ROUTINE_INVARIANT || (run->invariant && instr->op == OP_ASSERT))
        return FAILURE_INVARIANT;
    if (instr->op == OP_REQUIRE)
        return FAILURE_REQUIRE;
    return run->routine->kind == ROUTINE_SCENARIO ? FAILURE_EXPECTATION : FAILURE_ASSERT;
}

static bool run_check(Run *run, const Step *step) {
    const Instr *instr = step->instr;
    const Column *holds = read_operand(run, step, 0);
    if (!column_count_equal(run->shop, holds, run->frame->count, 0)) {
        retire_operands(run, step);
        return true;
    }
    size_t lane = 0;
    while (column_at(holds, lane))
        lane++;
    const Operand *shown = instr->operands + 1;
    char *text = format_message(run->machine, instr->text ? instr->text : "", &shown, lane);
    FailureKind kind = check_failure(run, instr);
    const char *colon = *text ? ": " : "";
    if (kind == FAILURE_INVARIANT)
        fail(run, instr, kind, (ptrdiff_t)lane, "invariant '%s' does not hold%s%s",
             run->invariant ? run->invariant->text : run->routine->name, colon, text);
    else
        fail(run, instr, kind, (ptrdiff_t)lane, "%s failed%s%s",
             kind == FAILURE_REQUIRE ? "requirement" : "assertion", colon, text);
    free(text);
    return false;
}

/* Zeroing k words is one step on k processors. */
static bool run_local(Run *run, const Step *step) {
    Storage *storage = &run->storage[step->array];
    if ((!storage->shaped && !storage_shape(storage, step->instr->array)) ||
        !storage_open(run->shop, storage, run->frame->count, MOST_CLEARED_WORDS))
        return take_step(run, step, run->frame->count) && fail_memory(run, step->instr);
    storage->home = run->frame;
    if (run->tiler && storage->mapped) {
        run->tiler->maps = true;
        run->tiler->next_look = 0;
    }
    note_scratch(run, storage->total);
    note_reserved(run, run->reserved * (Figure)storage->words);
    return take_step(run, step, storage->words ? storage->total : run->frame->count);
}

static bool run_slice(Run *run, const Step *step) {
    size_t count = run->frame->count;
    if (run->tiler && !note_tile_step(run, step, count))
        return false;
    const Column *from = read_operand(run, step, 0), *to = read_operand(run, step, 1);
    const Column *length = read_operand(run, step, 2);
    bool same = is_uniform(from) && is_uniform(to) && is_uniform(length);
    for (size_t lane = 0; lane < (same ? 1 : count); lane++) {
        Word first = column_at(from, lane), end = column_at(to, lane);
        if (first < 0 || first > end || end > column_at(length, lane))
            return fail(run, step->instr, FAILURE_BOUNDS, (ptrdiff_t)lane,
                        "[%" PRId64 " : %" PRId64 "] is no slice of an array of %" PRId64 " words",
                        first, end, column_at(length, lane));
    }
    retire_operands(run, step);
    return true;
}

bool run_uncounted_step(Run *run, const Step *step) {
    if (step->op == OP_INLINE)
        return run_inline(run, step);
    if (step->op == OP_YIELD) {
        run_yield(run, step);
        return true;
    }
    if (step->op == OP_INVARIANT)
        return run_invariant(run, step);
    return step->op == OP_LOCAL ? run_local(run, step) : run_slice(run, step);
}

bool run_counted_step(Run *run, const Step *step) {
    switch (step->op) {
    case OP_MOV:
        return finish_step(run, step, column_share(read_operand(run, step, 0)));
    case OP_READ:
        return run_read(run, step);
    case OP_WRITE:
        return run_write(run, step);
    case OP_PAR:
        return run_fork(run, step);
    case OP_REPEAT:
    case OP_WHILE:
        return run_loop(run, step);
    case OP_IF:
        return run_branch(run, step);
    case OP_SWITCH:
        return run_switch(run, step);
    case OP_RECURSE:
        return run_recurse(run, step);
    case OP_LEAVE:
        run_leave(run, step);
        return true;
    case OP_REQUIRE:
    case OP_ASSERT:
        return run_check(run, step);
    default:
        return step->op < ARITHMETIC_COUNT ? run_arithmetic(run, step, step + 1)
                                           : run_driver_step(run, step);
    }
}

static inline __attribute__((always_inline)) bool run_step(Run *run, const Step *step,
                                                           const Step *end) {
    if (!is_counted(step))
        return run_uncounted_step(run, step);
    if (!take_step(run, step, run->frame->count) ||
        (run->checks_reads && !check_operand_reads(run, step)))
        return false;
    return step->op < ARITHMETIC_COUNT ? run_arithmetic(run, step, end)
                                       : run_counted_step(run, step);
}

void close_arrays(Run *run, const Body *body) {
    for (const size_t *id = body->arrays; id < body->arrays_end; id++) {
        Storage *storage = &run->storage[*id];
        if (!storage->cells)
            continue;
        if (run->borrowing)
            end_borrowing(run, storage);
        if (storage->home) /* it is local, and not passed */
            run->scratch -= storage->total;
        storage_close(run->machine, storage);
    }
}

/* Most steps run once in a call, and by then the columns have pushed them out of the cache. So they
 * are asked for early: the first of this block, of the first block in it, and of the one after it.
 */
static inline void fetch_neighbours(const Body *body) {
    __builtin_prefetch((const char *)body->first + CACHE_LINE);
    __builtin_prefetch((const char *)body->first + (size_t)2 * CACHE_LINE);
    __builtin_prefetch(body->end);
    __builtin_prefetch(body->first + body->reach);
}

/* The same for later steps, and for the array or the blocks of one. */
static inline void fetch_ahead(const Run *run, const Step *step) {
    const Step *soon = step + STEPS_AHEAD;
    const void *blocks = soon->bodies ? (const void *)soon->bodies : soon;
    bool has_array = soon->op == OP_READ || soon->op == OP_WRITE || soon->op == OP_LOCAL;
    const char *wanted = has_array ? &run->storage[soon->array] : blocks;
    __builtin_prefetch((const char *)soon + 2 * sizeof(Step));
    for (size_t line = 0; line < 3; line++)
        __builtin_prefetch(wanted + line * CACHE_LINE);
}

bool run_block(Run *run, const Body *body) {
    Frame *entry = run->frame;
    if (!entry->parent)
        return run_alone(run, body);
    open_block(run, body);
    fetch_neighbours(body);
    bool going = true;
    for (const Step *step = body->first, *end = body->end; step < end; step++) {
        fetch_ahead(run, step);
        going = run_step(run, step, end);
        if (run->chain_start && !(going && chain_goes_on(run, step, end)))
            finish_chain(run, step + 1);
        if (!going)
            break;
        if (step->escapes && step + 1 < end) {
            if (step->op == OP_LEAVE || !drop_leavers(run, body))
                break;
            run->open[body->depth].frame = run->frame;
        }
    }
    for (int slot = body->first_slot; slot < body->end_slot; slot++)
        if (run->slots[slot].home)
            clear_slot(run, &run->slots[slot]);
    close_block(run, body);
    while (run->frame != entry)
        pop_frame(run);
    return going;
}
