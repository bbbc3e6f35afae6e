/* The PRAM's arrays, mapped lazily, and the limit on the host's memory. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "vm/engine/state.h"

enum {
    MOST_CLEARED_WORDS = 1 << 20, /* larger local arrays are mapped, and zeroed only where used */
    CELLS_BETWEEN_LOOKS = 1024,
};

/* Words; a small part of the address space of a 64-bit host. */
#define MOST_MAPPED_AHEAD 0x1p38L

static uint64_t resident_bytes(void) {
    char text[128] = "";
    int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        ssize_t length = read(file, text, sizeof text - 1);
        close(file);
        const char *second = length > 0 ? strchr(text, ' ') : NULL;
        if (second)
            return strtoull(second, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (uint64_t)usage.ru_maxrss;
#else
    return (uint64_t)usage.ru_maxrss * 1024;
#endif
}

void budget_begin(Machine *machine) {
    uint64_t limit = machine->options.max_memory;
    if (!limit)
        limit = (uint64_t)sysconf(_SC_PHYS_PAGES) / 4 * 3 * (uint64_t)sysconf(_SC_PAGESIZE);
    machine->budget = (Budget){limit, resident_bytes(), limit};
}

static void measure_room(Budget *budget) {
    uint64_t now = resident_bytes(), used = now > budget->baseline ? now - budget->baseline : 0;
    budget->room = used < budget->limit ? budget->limit - used : 0;
}

bool budget_allows(Machine *machine, Figure bytes) {
    Budget *budget = &machine->budget;
    if (bytes > (Figure)budget->room)
        measure_room(budget);
    if (bytes > (Figure)budget->room) {
        workshop_trim(&machine->shop);
        measure_room(budget);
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
    if (!storage->mapped || budget_allows(machine, (Figure)most))
        return true;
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

bool storage_open(Machine *machine, const Array *array, size_t copies) {
    Storage *storage = &machine->storage[array->id];
    size_t words = 1, total, bytes;
    bool empty = false, too_large = false;
    for (int i = array->rank - 1; i >= 0; i--) {
        Word extent = static_clamped(array->dims[i]);
        storage->extent[i] = extent > 0 ? extent : 0;
        storage->scale[i] = (Word)words;
        empty |= extent <= 0;
        too_large |= __builtin_mul_overflow(words, storage->extent[i], &words);
    }
    too_large |= __builtin_mul_overflow(words, copies, &total);
    too_large |= __builtin_mul_overflow(total, sizeof(Word), &bytes);
    if (too_large && !empty)
        return false;
    storage->words = words;
    storage->total = total;
    storage->mapped = total > (array->kind == ARRAY_SHARED ? WIDE : MOST_CLEARED_WORDS);
    if (storage->mapped) {
        void *cells = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        storage->cells = cells == MAP_FAILED ? NULL : cells; // NOLINT(performance-no-int-to-ptr)
    } else {
        storage->buffer = column_new(&machine->shop, total);
        storage->cells = memset(storage->buffer.words, 0, bytes);
    }
    return storage->cells != NULL;
}

static bool map_shared(Machine *machine, const Array *array) {
    if (!storage_open(machine, array, 1))
        return fail_outside(machine, FAILURE_MEMORY, array->place,
                            "the host cannot map %.0Lf words for '%s'; 'pram-vm bound' works at "
                            "any size",
                            array_words(array), array->name);
    return machine->storage[array->id].mapped ||
           budget_allows(machine, array_words(array) * sizeof(Word)) ||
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
        if (!array->copies && words > MOST_MAPPED_AHEAD)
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
        munmap(storage->cells, storage->total * sizeof(Word));
    column_set(&machine->shop, &storage->buffer, uniform(0));
    storage->cells = NULL;
}
