/* The PRAM's arrays, mapped lazily, and the limit on the host's memory. */
#include <stdlib.h>
#include <string.h>

#include "vm/engine/state.h"

enum { CELLS_BETWEEN_LOOKS = 1024 };

/* Words; a small part of the address space of a 64-bit host. */
#define MOST_MAPPED_AHEAD 0x1p38L

bool budget_allows(Machine *machine, Figure bytes) {
    Budget *budget = &machine->budget;
    if (bytes > (Figure)budget->room)
        budget_measure(budget);
    if (bytes > (Figure)budget->room) {
        workshop_trim(&machine->shop);
        budget_measure(budget);
    }
    if (bytes > (Figure)budget->room)
        return false;
    budget->room -= (uint64_t)bytes;
    return true;
}

bool budget_allows_write(Machine *machine, const Storage *storage, Word *origin, const Column *at,
                         size_t count) {
    bool contiguous = at->shape == SHAPE_AFFINE && at->stride >= -1 && at->stride <= 1;
    uint64_t most = (uint64_t)count * (contiguous ? sizeof(Word) : PAGE_BYTES);
    if (most > storage->total * sizeof(Word))
        most = storage->total * sizeof(Word);
    if (!storage->mapped)
        return true;
    if (budget_allows(machine, (Figure)most)) {
        if (contiguous && at->stride == 1)
            host_will_fill(origin + at->base, count * sizeof(Word));
        return true;
    }
    /* The cells may or may not be on new pages, so touch them a few at a time and look. */
    for (size_t lane = 0; lane < count; lane++) {
        volatile Word *cell = &origin[column_at(at, lane)];
        *cell = *cell;
        uint64_t *room = &machine->budget.room;
        *room -= *room < PAGE_BYTES ? *room : PAGE_BYTES;
        if (lane % CELLS_BETWEEN_LOOKS == 0 && !budget_allows(machine, 1))
            return false;
    }
    return true;
}

/* A column may borrow the last cells, and kernels read past its end. */
static size_t mapped_bytes(const Storage *storage) {
    return (storage->total + OVERRUN) * sizeof(Word);
}

bool storage_shape(Storage *storage, const Array *array) {
    size_t words = 1;
    bool empty = false, too_large = false;
    for (int i = array->rank - 1; i >= 0; i--) {
        Word extent = static_clamped(array->dims[i]);
        storage->extent[i] = extent > 0 ? extent : 0;
        storage->scale[i] = (Word)words;
        empty |= extent <= 0;
        too_large |= __builtin_mul_overflow(words, storage->extent[i], &words);
    }
    storage->words = words;
    return storage->shaped = !too_large || empty;
}

bool storage_open(Workshop *shop, Storage *storage, size_t copies, size_t most_cleared) {
    size_t total, bytes;
    if (__builtin_mul_overflow(storage->words, copies, &total) ||
        __builtin_mul_overflow(total, sizeof(Word), &bytes) || bytes > PTRDIFF_MAX)
        return false;
    storage->total = total;
    storage->mapped = total > most_cleared;
    if (storage->mapped) {
        storage->cells = host_map(mapped_bytes(storage));
    } else {
        storage->buffer = column_new(shop, total);
        storage->cells = memset(storage->buffer.words, 0, bytes);
    }
    return storage->cells != NULL;
}

static bool map_shared(Machine *machine, const Array *array) {
    Storage *storage = &machine->storage[array->id];
    if (!storage_shape(storage, array) || !storage_open(&machine->shop, storage, 1, WIDE))
        return fail_outside(machine, FAILURE_MEMORY, array->place,
                            "the host cannot map %.0Lf words for '%s'; 'pram-vm bound' works at "
                            "any size",
                            array_words(array), array->name);
    return storage->mapped || budget_allows(machine, array_words(array) * sizeof(Word)) ||
           fail_outside(machine, FAILURE_MEMORY, array->place,
                        "shared memory is larger than the memory limit (--max-memory)");
}

bool map_shared_memory(Machine *machine) {
    const Program *program = machine->program;
    Figure words = 0;
    for (size_t i = 0; i < program->array_count; i++) {
        const Array *array = program->arrays[i];
        if (array->kind != ARRAY_SHARED)
            continue;
        /* The later members of a family that grows with n may never be used. */
        words += array_words(array);
        if (is_in_growing_family(array->membership) && words > MOST_MAPPED_AHEAD)
            machine->maps_on_demand = true;
        else if (!map_shared(machine, array))
            return false;
    }
    return true;
}

static bool map_if_needed(Machine *machine, const Array *array) {
    return !array || array->kind != ARRAY_SHARED || machine->storage[array->id].cells ||
           map_shared(machine, array);
}

bool map_arrays_of(Machine *machine, const Instr *instr) {
    for (int i = 0; instr->callee && i < instr->callee->parameter_count; i++)
        if (!map_if_needed(machine, instr->arguments[i].array))
            return false;
    return map_if_needed(machine, instr->array);
}

void storage_fill(Run *run, const Array *array, const Value *list) {
    size_t length = list->length;
    Column buffer = column_new(run->shop, length);
    if (length)
        memcpy(buffer.words, list->words, length * sizeof(Word));
    run->machine->storage[array->id] = (Storage){.cells = buffer.words,
                                                 .extent = {(Word)length},
                                                 .scale = {1},
                                                 .words = length,
                                                 .total = length,
                                                 .buffer = buffer};
    run->slots[array->length->slot] = (Slot){.value = uniform((Word)length), .home = run->frame};
}

void storage_close(Machine *machine, Storage *storage) {
    if (storage->mapped && storage->cells)
        host_unmap(storage->cells, mapped_bytes(storage));
    column_set(&machine->shop, &storage->buffer, uniform(0));
    storage->cells = NULL;
}
