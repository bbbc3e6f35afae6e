/* Forks, branches and loops: the instructions that change which processors are active. The first
 * step of each has been counted before it gets here. */
#include <inttypes.h>

#include "vm/engine/state.h"

/* What the host needs for a processor, with the few columns that one step makes. */
enum { BYTES_PER_PROCESSOR = 24 };

/* Runs a block on some of the current lanes. It takes over `lanes`. */
static bool run_on(Run *run, const Block *block, Column lanes, size_t count) {
    push_frame(run, lanes, count, NULL);
    bool going = run_block(run, block);
    pop_frame(run);
    return going;
}

bool run_branch(Run *run, const Instr *instr) {
    Column room;
    const Column *condition = read_operand(run, instr->operands, &room);
    size_t count = run->frame->count, zeroes = column_count_equal(run->shop, condition, count, 0);
    if (zeroes == 0 || zeroes == count) {
        retire_operands(run, instr);
        const Block *block = &instr->blocks[zeroes != 0];
        return !block->first || run_block(run, block);
    }
    size_t counts[] = {count - zeroes, zeroes};
    Column sides[] = {uniform(0), uniform(0)};
    for (int i = 0; i < 2; i++)
        if (instr->blocks[i].first)
            sides[i] = column_select(run->shop, condition, count, i == 0, counts[i]);
    retire_operands(run, instr);
    bool going = true;
    for (int i = 0; i < 2; i++) {
        if (going && instr->blocks[i].first)
            going = run_on(run, &instr->blocks[i], sides[i], counts[i]);
        else
            column_drop(run->shop, &sides[i]);
    }
    return going;
}

/* The first operand, safe from later assignments and writes. */
static Column hold_operand(Run *run, const Instr *instr) {
    Column room;
    const Column *operand = read_operand(run, instr->operands, &room);
    return is_borrowed(operand) ? column_copy(run->shop, operand, run->frame->count)
                                : column_share(operand);
}

bool run_switch(Run *run, const Instr *instr) {
    size_t count = run->frame->count;
    Column selector = hold_operand(run, instr);
    bool going = true;
    for (size_t lane = 0; lane < count && going; lane++) {
        Word number = column_at(&selector, lane);
        if (number < 0 || number >= instr->block_count)
            going = fail(run, instr, FAILURE_BOUNDS, (ptrdiff_t)lane,
                         "there is no number %" PRId64 " among the %d to choose from", number,
                         instr->block_count);
    }
    for (int i = 0; i < instr->block_count && going; i++) {
        size_t chosen = column_count_equal(run->shop, &selector, count, i);
        if (chosen == count) {
            going = run_block(run, &instr->blocks[i]);
        } else if (chosen) {
            Column number = uniform(i);
            Column here = column_compute(run->shop, OP_EQ, &selector, &number, count, NULL);
            column_set(run->shop, &here, column_select(run->shop, &here, count, true, chosen));
            going = run_on(run, &instr->blocks[i], here, chosen);
        }
    }
    column_drop(run->shop, &selector);
    return going;
}

/* The total is UINT64_MAX if it may be more. */
static Extremes survey(Workshop *shop, const Column *counts, size_t lanes) {
    Word each = is_uniform(counts) && counts->base > 0 ? counts->base : 0;
    Extremes found = {each, each, (uint64_t)each * lanes};
    if (!is_uniform(counts)) {
        Column dense = column_dense(shop, counts, lanes);
        found = shop->kernels->extremes(dense.words, lanes);
        column_drop(shop, &dense);
    }
    uint64_t most_total;
    if (__builtin_mul_overflow((uint64_t)found.most, lanes, &most_total))
        found.total = UINT64_MAX;
    return found;
}

/* The counts of a fork or loop. A static one is not wrapped to 64 bits. */
static Column hold_counts(Run *run, const Instr *instr) {
    const Operand *count = instr->operands;
    return count->variable ? hold_operand(run, instr) : uniform(static_clamped(count->constant));
}

static bool check_cap(Run *run, const Instr *instr, const Column *counts, Word most) {
    Word cap = instr->cap ? static_clamped(instr->cap) : INT64_MAX;
    if (most <= cap || most == 0)
        return true;
    size_t lane = 0;
    while (column_at(counts, lane) <= (cap > 0 ? cap : 0))
        lane++;
    return fail(run, instr, FAILURE_CAP, (ptrdiff_t)lane,
                "this '%s' has a count of %" PRId64 ", above its cap of %" PRId64,
                opcodes[instr->op].mnemonic, column_at(counts, lane), cap);
}

static void set_index(Run *run, const Instr *instr, Column index) {
    run->slots[instr->dest->slot] = (Slot){.value = index, .home = run->frame};
}

static void push_children(Run *run, const Instr *instr, const Column *counts, Extremes survey) {
    size_t parents = run->frame->count, total = (size_t)survey.total;
    Column up = uniform(0), index = lane_numbers(total);
    if ((size_t)survey.most == total) { /* one parent has them all */
        while (column_at(counts, (size_t)up.base) <= 0)
            up.base++;
    } else if (survey.least == 1 && survey.most == 1) {
        up = lane_numbers(total);
        index = uniform(0);
    } else {
        bool same = survey.least == survey.most;
        Column dense = same ? uniform(0) : column_dense(run->shop, counts, parents);
        up = column_new(run->shop, total);
        index = column_new(run->shop, total);
        run->shop->kernels->spread(up.words, index.words, same ? &survey.most : dense.words, !same,
                                   parents);
        column_drop(run->shop, &dense);
    }
    push_frame(run, up, total, instr);
    set_index(run, instr, index);
}

bool run_fork(Run *run, const Instr *instr) {
    Column counts = hold_counts(run, instr);
    Extremes children = survey(run->shop, &counts, run->frame->count);
    bool going = check_cap(run, instr, &counts, children.most);
    if (going && children.total >= WIDE &&
        !budget_allows(run->machine, (Figure)children.total * BYTES_PER_PROCESSOR))
        going =
            fail(run, instr, FAILURE_MEMORY, NO_LANE,
                 "%" PRIu64 " or more active processors do not fit in the memory limit of %" PRIu64
                 " MiB (--max-memory)",
                 children.total, run->machine->budget.limit >> 20);
    retire_operands(run, instr);
    if (going && children.most)
        push_children(run, instr, &counts, children);
    column_drop(run->shop, &counts);
    if (!going || !children.most)
        return going;

    Figure outside = run->reserved;
    uint64_t before = run->cost->time;
    run->reserved *= instr->cap ? instr->cap->exact : (Figure)children.most;
    going = run_block(run, &instr->blocks[0]);
    if (run->cost->time > before && run->reserved > run->cost->processors)
        run->cost->processors = run->reserved;
    run->reserved = outside;
    pop_frame(run);
    return going;
}

/* A loop or inline that can be left keeps a column that says which lanes have. */
static void begin_leavable(Run *run, const Instr *instr) {
    if (instr->left_slot >= 0)
        run->slots[instr->left_slot].home = run->frame;
}

static void end_leavable(Run *run, const Instr *instr) {
    if (instr->left_slot >= 0)
        clear_slot(run, &run->slots[instr->left_slot]);
}

void run_leave(Run *run, const Instr *instr) {
    for (const Instr *left = instr->enclosing;; left = left->enclosing) {
        set_slot_within(run, &run->slots[left->left_slot], uniform(1));
        if (left == instr->target)
            break;
    }
}

/* Keeps the lanes where `column` is zero, or where it is not; false if there are none. If `base` is
 * given, the new frame replaces any frame above it, so that a long loop builds no chain. */
static bool narrow(Run *run, const Column *column, bool nonzero, const Frame *base) {
    size_t count = run->frame->count, zeroes = column_count_equal(run->shop, column, count, 0);
    size_t kept = nonzero ? count - zeroes : zeroes;
    if (kept == 0 || kept == count)
        return kept != 0;
    Column lanes = column_select(run->shop, column, count, nonzero, kept);
    if (base && run->frame != base) {
        column_set(run->shop, &lanes, column_gather(run->shop, &run->frame->up, &lanes, kept));
        pop_frame(run);
    }
    push_frame(run, lanes, kept, NULL);
    return true;
}

bool drop_leavers(Run *run, const Instr *construct) {
    return narrow(run, read_slot(run, &run->slots[construct->left_slot]), false, NULL);
}

bool run_inline(Run *run, const Instr *instr) {
    begin_leavable(run, instr);
    bool going = run_block(run, &instr->blocks[0]);
    end_leavable(run, instr);
    return going;
}

/* Keeps the lanes whose count is above `round`, and finds the least of those counts. */
static bool keep_unfinished(Run *run, const Frame *base, const Column *counts, Extremes *rounds,
                            Word round) {
    if (round >= rounds->most)
        return false;
    Column now = uniform(round);
    Column left = column_gather(run->shop, counts, map_to(run, base), run->frame->count);
    column_set(run->shop, &left,
               column_compute(run->shop, OP_GT, &left, &now, run->frame->count, NULL));
    bool some = narrow(run, &left, true, base);
    column_set(run->shop, &left,
               column_gather(run->shop, counts, map_to(run, base), run->frame->count));
    *rounds = survey(run->shop, &left, run->frame->count);
    column_drop(run->shop, &left);
    return some;
}

bool run_loop(Run *run, const Instr *instr) {
    const Frame *base = run->frame;
    bool counted = instr->op == OP_REPEAT;
    Column room, counts = counted ? hold_counts(run, instr) : uniform(0);
    Extremes rounds = survey(run->shop, &counts, base->count);
    bool going = check_cap(run, instr, &counts, rounds.most);
    begin_leavable(run, instr);
    for (Word round = 0; going; round++) {
        if (counted ? round >= rounds.least && !keep_unfinished(run, base, &counts, &rounds, round)
                    : !narrow(run, read_operand(run, instr->operands, &room), true, base))
            break;
        if (counted)
            set_index(run, instr, uniform(round));
        going = run_block(run, &instr->blocks[0]);
        if (!going || (instr->left_slot >= 0 &&
                       !narrow(run, read_slot(run, &run->slots[instr->left_slot]), false, base)))
            break;
        going = take_step(run, instr, run->frame->count) &&
                (counted || !run->checks_reads || check_operand_reads(run, instr));
    }
    if (run->frame != base)
        pop_frame(run);
    end_leavable(run, instr);
    column_drop(run->shop, &counts);
    return going;
}
