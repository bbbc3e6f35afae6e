/* What each processor reads, writes or computes in a step. */
#include <stdlib.h>

#include "vm/engine/inspect.h"
#include "vm/trace/recording.h"

enum {
    LANES_PER_RECORD = 1024,
    MOST_COMPUTING = 64, /* registers are recorded for the picture, which holds no more */
};

static bool is_access(const Instr *instr) {
    return instr->op == OP_READ || instr->op == OP_WRITE;
}

size_t lanes_to_record(const Recorder *recorder, const Machine *machine, const Instr *instr) {
    Names arrays = recorder->options.filter.arrays;
    size_t lanes = inspect_lanes(machine);
    if (is_access(instr))
        return names_hold(arrays, instr->array->name) ? lanes : 0;
    return arrays.count ? 0 : lanes < MOST_COMPUTING ? lanes : MOST_COMPUTING;
}

/* Appends to a column of a record, which is made when it is first needed. */
static void add(json_t *fields, const char *column, json_t *value) {
    if (!json_object_get(fields, column))
        json_object_set_new(fields, column, json_array());
    json_array_append_new(json_object_get(fields, column), value);
}

static void add_processor(json_t *fields, const Machine *machine, size_t lane) {
    char *indices = inspect_indices(machine, lane);
    add(fields, "processors", json_clipped(indices));
    free(indices);
}

/* Cells count row by row, and the copies of a local array lie end to end. */
static Word cell_number(const Machine *machine, const Array *array, const Access *access) {
    Word number = (Word)access->owner;
    for (int i = 0; i < array->rank; i++)
        number = number * inspect_extent(machine, array, i) + access->indices[i];
    return number;
}

static void add_access(const Recorder *recorder, json_t *fields, const Machine *machine,
                       const Instr *instr, size_t lane, bool done) {
    Access access = inspect_access(machine, instr, lane);
    if (!access.cell)
        return;
    add_processor(fields, machine, lane);
    add(fields, "cells", json_integer(cell_number(machine, instr->array, &access)));
    if (instr->op == OP_READ) {
        add(fields, "values", json_integer(*access.cell));
        return;
    }
    const Operand *value = &instr->operands[instr->array->rank];
    add(fields, "values", json_integer(inspect_operand(machine, value, lane)));
    add(fields, "old", json_integer(recorder->old[lane]));
    if (done)
        add(fields, "new", json_integer(*access.cell));
}

static void record_accesses(Recorder *recorder, const Machine *machine, const Instr *instr,
                            size_t count, bool done) {
    for (size_t first = 0; first < count && !recorder->outcome.full; first += LANES_PER_RECORD) {
        json_t *fields = json_object();
        for (size_t lane = first; lane < count && lane < first + LANES_PER_RECORD; lane++)
            add_access(recorder, fields, machine, instr, lane, done);
        if (json_object_size(fields))
            put_record(recorder, instr->op == OP_READ ? RECORD_READ : RECORD_WRITE, fields);
        else
            json_decref(fields);
    }
}

/* The result that the lane assigns, or the condition or count that it tests; otherwise null. */
static json_t *json_computed(const Machine *machine, const Instr *instr, size_t lane) {
    if (!instr->operand_count || instr->array || instr->op == OP_REPEAT)
        return json_null();
    Word a = inspect_operand(machine, &instr->operands[0], lane);
    if (opcodes[instr->op].form != FORM_ARITHMETIC)
        return json_integer(a);
    Word b = inspect_operand(machine, &instr->operands[instr->operand_count - 1], lane);
    return arithmetic_fault(instr->op, b) ? json_null() : json_integer(arithmetic(instr->op, a, b));
}

static void record_computing(Recorder *recorder, const Machine *machine, const Instr *instr,
                             size_t count) {
    json_t *fields = json_object();
    for (size_t lane = 0; lane < count; lane++) {
        add_processor(fields, machine, lane);
        add(fields, "values", json_computed(machine, instr, lane));
    }
    put_record(recorder, RECORD_COMPUTE, fields);
}

static void begin_write(Recorder *recorder, const Machine *machine, const Instr *instr,
                        size_t count) {
    recorder->writing = instr;
    recorder->old = xrealloc(recorder->old, count, sizeof *recorder->old);
    recorder->old_count = count;
    for (size_t lane = 0; lane < count; lane++) {
        const Word *cell = inspect_access(machine, instr, lane).cell;
        recorder->old[lane] = cell ? *cell : 0;
    }
}

void finish_write(Recorder *recorder, const Machine *machine, bool done) {
    if (recorder->writing)
        record_accesses(recorder, machine, recorder->writing, recorder->old_count, done);
    recorder->writing = NULL;
}

void record_lanes(Recorder *recorder, const Machine *machine, const Instr *instr, size_t count) {
    if (instr->op == OP_WRITE)
        begin_write(recorder, machine, instr, count);
    else if (instr->op == OP_READ)
        record_accesses(recorder, machine, instr, count, true);
    else
        record_computing(recorder, machine, instr, count);
}
