#include "vm/engine/inspect.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/engine/state.h"

const Call *inspect_call(const Machine *machine) {
    return machine->run ? machine->run->call : NULL;
}

size_t inspect_lanes(const Machine *machine) {
    return machine->run ? machine->run->frame->count : 0;
}

Figure inspect_reserved(const Machine *machine) {
    return machine->run ? machine->run->reserved : 0;
}

const Block *inspect_block(const Machine *machine, int depth) {
    const Run *run = machine->run;
    return run && depth <= run->depth ? run->open[depth].block : NULL;
}

int inspect_forks(const Machine *machine, const Variable *variable) {
    const Run *run = machine->run;
    return (variable ? run->open[variable->depth].frame : run->frame)->generation;
}

static size_t lane_in(const Machine *machine, const Frame *home, size_t lane) {
    for (const Frame *frame = machine->run->frame; frame != home; frame = frame->parent)
        lane = (size_t)column_at(&frame->up, lane);
    return lane;
}

/* The index variable may be dead, but a child's index is its distance from its first sibling. */
static uint64_t child_index(const Frame *frame, size_t lane) {
    Word parent = column_at(&frame->up, lane);
    size_t first = 0;
    for (size_t end = lane; first < end;) {
        size_t middle = first + (end - first) / 2;
        if (column_at(&frame->up, middle) < parent)
            first = middle + 1;
        else
            end = middle;
    }
    return frame->skipped + (lane - first);
}

char *inspect_indices(const Machine *machine, size_t lane) {
    char *text = xstrdup("");
    for (const Frame *frame = machine->run->frame; frame->parent; frame = frame->parent) {
        if (frame->fork) {
            char *longer = xprintf("%s=%" PRIu64 "%s%s", frame->fork->dest->name,
                                   child_index(frame, lane), *text ? ", " : "", text);
            free(text);
            text = longer;
        }
        lane = (size_t)column_at(&frame->up, lane);
    }
    return text;
}

Word inspect_variable(const Machine *machine, const Variable *variable, size_t lane) {
    const Slot *slot = &machine->run->slots[variable->slot];
    if (slot->copy)
        return column_at(&slot->copy->column, lane_in(machine, slot->copy->frame, lane));
    return slot->home ? column_at(&slot->value, lane_in(machine, slot->home, lane)) : 0;
}

Word inspect_operand(const Machine *machine, const Operand *operand, size_t lane) {
    return operand->variable ? inspect_variable(machine, operand->variable, lane)
                             : operand->constant->word;
}

Word inspect_extent(const Machine *machine, const Array *array, int dimension) {
    const Storage *storage = &machine->storage[array->id];
    return storage->cells ? storage->extent[dimension] : 0;
}

static size_t owner_of(const Machine *machine, const Storage *storage, size_t lane) {
    return storage->cells && storage->home ? lane_in(machine, storage->home, lane) : 0;
}

const Word *inspect_cell(const Machine *machine, const Array *array, size_t lane,
                         const Word *indices) {
    const Storage *storage = &machine->storage[array->id];
    size_t offset = owner_of(machine, storage, lane) * storage->words;
    for (int i = 0; i < array->rank; i++) {
        if (indices[i] < 0 || indices[i] >= storage->extent[i])
            return NULL;
        offset += (size_t)indices[i] * (size_t)storage->scale[i];
    }
    return storage->cells ? storage->cells + offset : NULL;
}

const Array *inspect_followed(const Machine *machine, const Routine *view, int parameter) {
    const char *name = view->parameters[parameter].name, *dot = strrchr(view->name, '.');
    const Run *run = machine->run;
    for (int depth = run && run->call ? run->depth : -1; depth >= 0; depth--)
        for (const Array *array = run->open[depth].block->arrays; array; array = array->next)
            if (machine->storage[array->id].cells && array->place.source == view->place.source &&
                strcmp(array->name, name) == 0)
                return array;
    size_t prefix = dot ? (size_t)(dot + 1 - view->name) : 0;
    for (size_t i = 0; i < machine->program->array_count; i++) {
        const Array *array = machine->program->arrays[i];
        if (array->kind == ARRAY_SHARED && machine->storage[i].cells &&
            strncmp(array->name, view->name, prefix) == 0 &&
            strcmp(array->name + prefix, name) == 0)
            return array;
    }
    return NULL;
}

Access inspect_access(const Machine *machine, const Instr *instr, size_t lane) {
    Access access = {.owner = owner_of(machine, &machine->storage[instr->array->id], lane)};
    for (int i = 0; i < instr->array->rank; i++)
        access.indices[i] = inspect_operand(machine, &instr->operands[i], lane);
    access.cell = inspect_cell(machine, instr->array, lane, access.indices);
    return access;
}

uint64_t inspect_tiled_forks(const Machine *machine) {
    return machine->tiled_forks;
}

char *cell_name(const Array *array, const Word *indices, int count) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    fputs(array->name, out);
    for (int i = 0; i < count; i++)
        fprintf(out, "[%" PRId64 "]", indices[i]);
    close_text(out);
    return text;
}
