/* Frames, and moving variables between them. */
#include <stdlib.h>
#include <utlist.h>

#include "vm/engine/state.h"

/* A map is made from its parent's, which is kept for later use, only this far up. */
enum { MOST_KEPT_MAPS = 12 };

Frame *push_frame(Run *run, Column up, size_t count, const Instr *fork) {
    Machine *machine = run->machine;
    Frame *frame = machine->free_frames, *parent = run->frame;
    if (frame)
        machine->free_frames = frame->parent;
    else
        frame = xcalloc(1, sizeof *frame);
    int generation = parent ? parent->generation + (fork != NULL) : 0;
    *frame = (Frame){parent, count, up, generation, fork, NULL, NULL, 0};
    return run->frame = frame;
}

static Copy *new_copy(Machine *machine, Column column, Frame *frame) {
    Copy *copy = machine->free_copies;
    if (copy)
        machine->free_copies = copy->next;
    else
        copy = xcalloc(1, sizeof *copy);
    copy->column = column;
    copy->frame = frame;
    return copy;
}

static void free_copy(Run *run, Copy *copy) {
    column_drop(run->shop, &copy->column);
    copy->next = run->machine->free_copies;
    run->machine->free_copies = copy;
}

void pop_frame(Run *run) {
    Frame *frame = run->frame;
    for (Copy *copy = frame->copies, *next; copy; copy = next) {
        next = copy->next;
        if (copy->is_newer && !copy->outer)
            save_slot(run, copy->slot);
        copy->slot->copy = copy->outer;
        free_copy(run, copy);
    }
    for (Copy *map = frame->maps, *next; map; map = next) {
        next = map->next;
        free_copy(run, map);
    }
    column_drop(run->shop, &frame->up);
    run->frame = frame->parent;
    frame->parent = run->machine->free_frames;
    run->machine->free_frames = frame;
}

void free_spare_frames(Machine *machine) {
    for (Frame *frame = machine->free_frames, *next; frame; frame = next) {
        next = frame->parent;
        free(frame);
    }
    for (Copy *copy = machine->free_copies, *next; copy; copy = next) {
        next = copy->next;
        free(copy);
    }
}

static const Column *known_map(const Frame *frame, const Frame *home) {
    if (frame->parent == home)
        return &frame->up;
    for (const Copy *map = frame->maps; map; map = map->next)
        if (map->frame == home)
            return &map->column;
    return NULL;
}

static const Column *find_map(Run *run, Frame *frame, const Frame *home, int kept) {
    const Column *known = known_map(frame, home);
    if (known)
        return known;
    Column map = column_share(&frame->up);
    for (Frame *outer = frame->parent; !known; outer = outer->parent) {
        /* The outer frame's own map serves its other branches too, but must not cost much more. */
        bool keep = kept < MOST_KEPT_MAPS && outer->count <= 2 * frame->count;
        known = keep ? find_map(run, outer, home, kept + 1) : known_map(outer, home);
        column_set(run->shop, &map,
                   column_gather(run->shop, known ? known : &outer->up, &map, frame->count));
    }
    Copy *entry = new_copy(run->machine, map, (Frame *)home);
    LL_PREPEND(frame->maps, entry);
    return &entry->column;
}

const Column *map_to(Run *run, const Frame *home) {
    static const Column first_lane = {0}, own_lanes = {.shape = SHAPE_AFFINE, .stride = 1};
    if (home->count == 1)
        return &first_lane;
    return home == run->frame ? &own_lanes : find_map(run, run->frame, home, 0);
}

static inline const Column *keep_copy(Run *run, Slot *slot, Column column, bool is_newer) {
    Copy *copy = new_copy(run->machine, column, run->frame);
    copy->slot = slot;
    copy->is_newer = is_newer;
    copy->outer = slot->copy;
    slot->copy = copy;
    DL_PREPEND(run->frame->copies, copy);
    return &copy->column;
}

const Column *gather_slot(Run *run, Slot *slot) {
    const Frame *frame = run->frame;
    const Copy *copy = slot->copy;
    bool is_newer = copy && copy->is_newer, near = copy && copy->frame == frame->parent;
    const Column *from = near || is_newer ? &copy->column : &slot->value;
    const Column *at = near ? &frame->up : map_to(run, is_newer ? copy->frame : slot->home);
    return keep_copy(run, slot, column_gather(run->shop, from, at, frame->count), is_newer);
}

void save_slot(Run *run, Slot *slot) {
    for (Copy *copy = slot->copy; copy && copy->is_newer; copy = copy->outer) {
        copy->is_newer = false;
        if (!copy->outer)
            column_scatter(run->shop, &slot->value, slot->home->count,
                           find_map(run, copy->frame, slot->home, 0), &copy->column,
                           copy->frame->count);
    }
}

void drop_copies(Run *run, Slot *slot) {
    while (slot->copy) {
        Copy *copy = slot->copy;
        slot->copy = copy->outer;
        DL_DELETE(copy->frame->copies, copy); // NOLINT(clang-analyzer-core.NullDereference)
        free_copy(run, copy);
    }
}

Word *open_slot(Run *run, Slot *slot) {
    save_slot(run, slot);
    drop_copies(run, slot);
    /* With one lane a column must stay uniform, so its word is changed where it is. */
    if (slot->home->count == 1)
        return &slot->value.base;
    if (!is_exclusive(&slot->value) || is_halves(&slot->value))
        column_set(run->shop, &slot->value,
                   column_copy(run->shop, &slot->value, slot->home->count));
    forget_facts(&slot->value, slot->home->count);
    return slot->value.words;
}

void set_slot_within(Run *run, Slot *slot, Column value) {
    Copy *copy = slot->copy;
    if (slot->home == run->frame) {
        column_set(run->shop, &slot->value, value);
    } else if (copy && copy->is_newer && !copy->outer && copy->frame == run->frame) {
        column_set(run->shop, &copy->column, value);
    } else if (!is_uniform(&value) || !is_uniform(&slot->value) || value.base != slot->value.base) {
        save_slot(run, slot);
        drop_copies(run, slot);
        keep_copy(run, slot, value, true);
        /* Whoever finds a formula there looks for no copy. */
        if (!is_listed(&slot->value))
            save_slot(run, slot);
    }
}

static void stop_borrowing(Run *run, Column *column, size_t count, const Storage *storage) {
    if (!is_borrowed(column))
        return;
    if ((uintptr_t)column->words - (uintptr_t)storage->cells < storage->total * sizeof(Word))
        *column = column_copy(run->shop, column, count);
    else
        run->borrowing = true;
}

void end_borrowing(Run *run, const Storage *storage) {
    run->borrowing = false;
    for (Slot *slot = run->slots; slot < run->slots + run->routine->slot_count; slot++) {
        if (slot->home)
            stop_borrowing(run, &slot->value, slot->home->count, storage);
        for (Copy *copy = slot->copy; copy; copy = copy->outer)
            stop_borrowing(run, &copy->column, copy->frame->count, storage);
    }
}
