/* Runs the instructions of a block, one synchronous step after another. */
#include <inttypes.h>
#include <stdlib.h>

#include "vm/engine/state.h"

enum { CACHE_LINE = 64, LINES_PER_INSTR = 6, FETCH_AHEAD = 768 };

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

static bool is_pending(const Run *run, const Operand *operand) {
    return operand->variable && run->slots[operand->variable->slot].value.shape == SHAPE_PENDING;
}

/* Whether an instruction can run while arithmetic is pending: it must not look at pending words,
 * change memory, or assign in another frame. */
static bool fits_chain(const Run *run, const Instr *instr) {
    bool computes = (int)instr->op < ARITHMETIC_COUNT;
    if (!computes && instr->op != OP_READ)
        return false;
    int first_seen = !computes ? 0 : can_fault(instr->op) ? 1 : instr->operand_count;
    for (int i = first_seen; i < instr->operand_count; i++)
        if (is_pending(run, &instr->operands[i]))
            return false;
    const Frame *home = run->slots[instr->dest->slot].home;
    return (home ? home : run->open[instr->dest->depth].frame) == run->frame &&
           chain_has_room(&run->machine->chain);
}

/* A chain holds on to its inputs, so it ends at a read that needed a buffer. */
static bool chain_goes_on(const Run *run, const Instr *done) {
    const Column *result = &run->slots[done->dest->slot].value;
    if (done->op == OP_READ && result->shape == SHAPE_DENSE && result->owner)
        return false;
    return done->next && fits_chain(run, done->next);
}

/* Does the pending arithmetic of the instructions before `end`. */
static void finish_chain(Run *run, const Instr *end) {
    Machine *machine = run->machine;
    size_t count = run->frame->count;
    for (const Instr *instr = run->chain_start; instr != end; instr = instr->next)
        chain_keep(&machine->chain, run->shop, &run->slots[instr->dest->slot].value, count);
    chain_run(&machine->chain, run->shop, count);
    run->chain_start = NULL;
}

static inline bool run_arithmetic(Run *run, const Instr *instr) {
    const Operand *first = instr->operands, *second = first + instr->operand_count - 1;
    Column rooms[2];
    const Column *a = read_operand(run, first, &rooms[0]);
    const Column *b = first == second ? a : read_operand(run, second, &rooms[1]);
    Opcode op = instr->op;
    if (can_fault(op) && !check_divisor_or_shift(run, instr, b))
        return false;
    if (is_uniform(a) && is_uniform(b))
        return finish_step(run, instr, uniform(arithmetic(op, a->base, b->base)));
    size_t count = run->frame->count;
    if (count >= FUSED_LANES && !run->chain_start && !run->watched && instr->next &&
        (int)instr->next->op < ARITHMETIC_COUNT && fits_chain(run, instr))
        run->chain_start = instr;
    if (run->chain_start)
        return finish_step(run, instr, chain_add(&run->machine->chain, run->shop, op, a, b, count));
    const Column *spare = run->watched                         ? NULL
                          : first->last_use && is_exclusive(a) ? a
                          : second->last_use                   ? b
                                                               : NULL;
    return finish_step(run, instr, column_compute(run->shop, op, a, b, count, spare));
}

static bool run_move(Run *run, const Instr *instr) {
    Column room;
    return finish_step(run, instr, column_share(read_operand(run, instr->operands, &room)));
}

static FailureKind check_failure(const Run *run, const Instr *instr) {
    if (run->routine->kind == ROUTINE_INVARIANT)
        return FAILURE_INVARIANT;
    if (instr->op == OP_REQUIRE)
        return FAILURE_REQUIRE;
    return run->routine->kind == ROUTINE_SCENARIO ? FAILURE_EXPECTATION : FAILURE_ASSERT;
}

static bool run_check(Run *run, const Instr *instr) {
    Column room;
    const Column *holds = read_operand(run, instr->operands, &room);
    if (!column_count_equal(run->shop, holds, run->frame->count, 0)) {
        retire_operands(run, instr);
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
             run->routine->name, colon, text);
    else
        fail(run, instr, kind, (ptrdiff_t)lane, "%s failed%s%s",
             kind == FAILURE_REQUIRE ? "requirement" : "assertion", colon, text);
    free(text);
    return false;
}

/* Zeroing k words is one step on k processors. */
static bool run_local(Run *run, const Instr *instr) {
    Machine *machine = run->machine;
    if (!storage_open(machine, instr->array, run->frame->count))
        return take_step(run, instr, run->frame->count) && fail_memory(run, instr);
    Storage *storage = &machine->storage[instr->array->id];
    storage->home = run->frame;
    run->scratch += storage->total;
    Cost *cost = run->cost;
    if (run->scratch > cost->scratch)
        cost->scratch = run->scratch;
    if (run->reserved * (Figure)storage->words > cost->processors)
        cost->processors = run->reserved * (Figure)storage->words;
    return take_step(run, instr, storage->words ? storage->total : run->frame->count);
}

static inline bool run_instr(Run *run, const Instr *instr) {
    Opcode op = instr->op;
    if (op == OP_INLINE)
        return run_inline(run, instr);
    if (op == OP_LOCAL)
        return run_local(run, instr);
    if (!take_step(run, instr, run->frame->count) ||
        (run->checks_reads && !check_operand_reads(run, instr)))
        return false;
    if ((int)op < ARITHMETIC_COUNT)
        return run_arithmetic(run, instr);
    switch (op) {
    case OP_MOV:
        return run_move(run, instr);
    case OP_READ:
        return run_read(run, instr);
    case OP_WRITE:
        return run_write(run, instr);
    case OP_PAR:
        return run_fork(run, instr);
    case OP_REPEAT:
    case OP_WHILE:
        return run_loop(run, instr);
    case OP_IF:
        return run_branch(run, instr);
    case OP_SWITCH:
        return run_switch(run, instr);
    case OP_LEAVE:
        run_leave(run, instr);
        return true;
    case OP_REQUIRE:
    case OP_ASSERT:
        return run_check(run, instr);
    default:
        return run_driver_instr(run, instr);
    }
}

static void close_arrays(Run *run, const Block *block) {
    for (const Array *array = block->arrays; array; array = array->next) {
        Storage *storage = &run->machine->storage[array->id];
        if (!storage->cells)
            continue;
        if (run->borrowing)
            end_borrowing(run, storage);
        if (array->kind == ARRAY_LOCAL)
            run->scratch -= storage->total;
        storage_close(run->machine, storage);
    }
}

bool run_block(Run *run, const Block *block) {
    Frame *entry = run->frame;
    int depth = run->depth = block->depth;
    run->open[depth].frame = entry;
    run->open[depth].block = block;
    bool going = true;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        /* Most instructions run once in a call, long after the columns have pushed them out of the
         * cache. The compiler allocates them in order, with their operands and variables. */
        for (int line = 0; line < LINES_PER_INSTR; line++)
            __builtin_prefetch((const char *)instr + FETCH_AHEAD + (ptrdiff_t)CACHE_LINE * line);
        going = run_instr(run, instr);
        if (run->chain_start && !(going && chain_goes_on(run, instr)))
            finish_chain(run, instr->next);
        if (!going || instr->op == OP_LEAVE)
            break;
        if (instr->escapes && instr->next) {
            if (!drop_leavers(run, instr->enclosing))
                break;
            run->open[depth].frame = run->frame;
        }
    }
    for (int slot = block->first_slot; slot < block->end_slot; slot++)
        if (run->slots[slot].home)
            clear_slot(run, &run->slots[slot]);
    close_arrays(run, block);
    while (run->frame != entry)
        pop_frame(run);
    run->depth = depth - 1;
    return going;
}
