/* Forks, branches and loops: the instructions that change which processors are active. The first
 * step of each has been counted before it gets here. */
#include <inttypes.h>

#include "vm/engine/tiling.h"

/* Runs a block on some of the current lanes. It takes over `lanes`. */
static bool run_on(Run *run, const Body *body, Column lanes, size_t count) {
    push_frame(run, lanes, count, NULL);
    bool going = run_block(run, body);
    pop_frame(run);
    return going;
}

bool run_branch(Run *run, const Step *step) {
    const Column *condition = read_operand(run, step, 0);
    size_t count = run->frame->count, zeroes = column_count_equal(run->shop, condition, count, 0);
    if (zeroes == 0 || zeroes == count) {
        retire_operands(run, step);
        const Body *body = &step->bodies[zeroes != 0];
        return is_empty(body) || run_block(run, body);
    }
    size_t counts[] = {count - zeroes, zeroes};
    Column sides[] = {uniform(0), uniform(0)};
    for (int i = 0; i < 2; i++)
        if (!is_empty(&step->bodies[i]))
            sides[i] = column_select(run->shop, condition, count, i == 0, counts[i]);
    retire_operands(run, step);
    bool going = true;
    for (int i = 0; i < 2; i++) {
        if (going && !is_empty(&step->bodies[i]))
            going = run_on(run, &step->bodies[i], sides[i], counts[i]);
        else
            column_drop(run->shop, &sides[i]);
    }
    return going;
}

/* The first operand, safe from later assignments and writes. */
static Column hold_operand(Run *run, const Step *step) {
    const Column *operand = read_operand(run, step, 0);
    return is_borrowed(operand) ? column_copy(run->shop, operand, run->frame->count)
                                : column_share(operand);
}

bool run_switch(Run *run, const Step *step) {
    size_t count = run->frame->count;
    int cases = step->instr->block_count;
    Column selector = hold_operand(run, step);
    bool going = true;
    for (size_t lane = 0; lane < count && going; lane++) {
        Word number = column_at(&selector, lane);
        if (number < 0 || number >= cases)
            going =
                fail(run, step->instr, FAILURE_BOUNDS, (ptrdiff_t)lane,
                     "there is no number %" PRId64 " among the %d to choose from", number, cases);
    }
    for (int i = 0; i < cases && going; i++) {
        size_t chosen = column_count_equal(run->shop, &selector, count, i);
        if (chosen == count) {
            going = run_block(run, &step->bodies[i]);
        } else if (chosen) {
            Column number = uniform(i);
            Column here = column_compute(run->shop, OP_EQ, &selector, &number, count, NULL);
            column_set(run->shop, &here, column_select(run->shop, &here, count, true, chosen));
            going = run_on(run, &step->bodies[i], here, chosen);
        }
    }
    column_drop(run->shop, &selector);
    return going;
}

static bool check_cap(Run *run, const Step *step, const Column *counts, Word most) {
    Word cap = step->bodies->cap;
    if (most <= cap || most == 0)
        return true;
    size_t lane = 0;
    while (column_at(counts, lane) <= (cap > 0 ? cap : 0))
        lane++;
    return fail(run, step->instr, FAILURE_CAP, (ptrdiff_t)lane,
                "this '%s' has a count of %" PRId64 ", above its cap of %" PRId64,
                opcodes[step->op].mnemonic, column_at(counts, lane), cap);
}

static void spread_children(Workshop *shop, const Column *counts, size_t parents, Extremes children,
                            Column *up, Column *index) {
    size_t total = (size_t)children.total;
    bool same = children.least == children.most;
    Column listed = same ? uniform(0) : column_listed(shop, counts, parents);
    column_halve(shop, &listed, parents);
    bool halves = (same || is_halves(&listed)) && fits_halves(parents, total);
    if (!same && !halves)
        column_set(shop, &listed, column_dense(shop, &listed, parents));
    *up = column_for(shop, halves ? parents - 1 : UINT64_MAX, total);
    *index = column_for(shop, halves ? (uint64_t)children.most - 1 : UINT64_MAX, total);
    kernels_for(shop, up)->spread(up->listed, index->listed, same ? NULL : listed.listed,
                                  children.most, parents);
    column_drop(shop, &listed);
}

void push_children(Run *run, const Step *fork, const Column *counts, size_t parents,
                   Extremes children) {
    size_t total = (size_t)children.total;
    Column up = uniform(0), index = lane_numbers(total);
    if ((size_t)children.most == total) { /* one parent has them all */
        while (column_at(counts, (size_t)up.base) <= 0)
            up.base++;
    } else if (children.least == 1 && children.most == 1) {
        up = lane_numbers(total);
        index = uniform(0);
    } else {
        spread_children(run->shop, counts, parents, children, &up, &index);
    }
    push_frame(run, up, total, fork->instr);
    set_index(run, fork, index);
}

bool run_fork(Run *run, const Step *step) {
    Column counts = hold_operand(run, step);
    Extremes children = survey_counts(run->shop, &counts, run->frame->count);
    bool going = check_cap(run, step, &counts, children.most);
    if (run->tiler && children.most > run->tiler->entry->most)
        run->tiler->entry->most = children.most;
    if (going && children.most && !run->tiler &&
        (fork_weight(step, children.total) >= TILED_WEIGHT || run->machine->options.tile)) {
        Tiled outcome = run_in_tiles(run, step, &counts, children);
        if (outcome != NOT_TILED) {
            column_drop(run->shop, &counts);
            return outcome == TILED;
        }
    }
    if (going && children.total >= WIDE &&
        !budget_allows(run->machine, (Figure)children.total * BYTES_PER_PROCESSOR))
        going =
            fail(run, step->instr, FAILURE_MEMORY, NO_LANE,
                 "%" PRIu64 " or more active processors do not fit in the memory limit of %" PRIu64
                 " MiB (--max-memory)",
                 children.total, run->machine->budget.limit >> 20);
    retire_operands(run, step);
    if (going && children.most)
        push_children(run, step, &counts, run->frame->count, children);
    column_drop(run->shop, &counts);
    if (!going || !children.most)
        return going;

    Figure outside = run->reserved;
    uint64_t before = run->cost->time;
    run->reserved *= reserved_by(step, children.most);
    going = run_block(run, step->bodies);
    if (run->cost->time > before)
        note_reserved(run, run->reserved);
    run->reserved = outside;
    pop_frame(run);
    return going;
}

void run_leave(Run *run, const Step *step) {
    for (const Body *left = step->bodies;; left = left->outer) {
        set_slot_within(run, &run->slots[left->left_slot], uniform(1));
        if (left->left_slot == step->dest)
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

bool drop_leavers(Run *run, const Body *body) {
    return narrow(run, read_slot(run, &run->slots[body->left_slot]), false, NULL);
}

bool run_inline(Run *run, const Step *step) {
    begin_leavable(run, step->bodies);
    bool going = run_block(run, step->bodies);
    end_leavable(run, step->bodies);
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
    *rounds = survey_counts(run->shop, &left, run->frame->count);
    column_drop(run->shop, &left);
    return some;
}

bool run_loop(Run *run, const Step *step) {
    const Frame *base = run->frame;
    int left_slot = step->bodies->left_slot;
    Page *page = run->tiler ? run->tiler->page : NULL;
    bool counted = step->op == OP_REPEAT;
    Column counts = counted ? hold_operand(run, step) : uniform(0);
    Extremes rounds = survey_counts(run->shop, &counts, base->count);
    bool going = check_cap(run, step, &counts, rounds.most);
    begin_leavable(run, step->bodies);
    for (Word round = 0; going; round++) {
        if (counted ? round >= rounds.least && !keep_unfinished(run, base, &counts, &rounds, round)
                    : !narrow(run, read_operand(run, step, 0), true, base))
            break;
        if (counted)
            set_index(run, step, uniform(round));
        if (page)
            begin_round(run->tiler, step->bodies);
        going = run_block(run, step->bodies);
        if (!going ||
            (left_slot >= 0 && !narrow(run, read_slot(run, &run->slots[left_slot]), false, base)))
            break;
        going = take_step(run, step, run->frame->count) &&
                (counted || !run->checks_reads || check_operand_reads(run, step));
    }
    if (page)
        run->tiler->page = page;
    if (run->frame != base)
        pop_frame(run);
    end_leavable(run, step->bodies);
    column_drop(run->shop, &counts);
    return going;
}
