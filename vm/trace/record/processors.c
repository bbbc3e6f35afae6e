/* What each processor reads, writes or computes in a step. */
#include <stdlib.h>
#include <string.h>

#include "compiler/program/symbols.h"
#include "vm/engine/inspect.h"
#include "vm/trace/record/state.h"

enum {
    LANES_PER_RECORD = 1024,
    MOST_COMPUTING = 64, /* processors whose variables and results are recorded */
    MOST_VARIABLES = 12,
};

static bool is_access(const Instr *instr) {
    return instr->op == OP_READ || instr->op == OP_WRITE;
}

size_t lanes_to_record(const Recorder *recorder, const Machine *machine, const Instr *instr) {
    Names arrays = recorder->options.filter.arrays;
    size_t lanes = inspect_lanes(machine);
    if (is_access(instr))
        return names_hold(arrays, instr->array->name) ? lanes : 0;
    if (arrays.count)
        return 0;
    return lanes < MOST_COMPUTING || outer_forks(machine, instr) >= 0 ? lanes : MOST_COMPUTING;
}

static void put_variable(JsonWriter *json, const Machine *machine, const Symbol *symbol) {
    Word values[MOST_COMPUTING] = {0};
    size_t count = 0;
    bool equal = true;
    for (; count < inspect_lanes(machine) && count < MOST_COMPUTING; count++) {
        values[count] = inspect_operand(machine, &symbol->word, count);
        equal &= values[count] == values[0];
    }
    if (equal)
        json_put_word(json, symbol->name, values[0]);
    else
        json_put_words(json, symbol->name, values, count);
}

void put_variables(JsonWriter *json, const Machine *machine, const Instr *instr) {
    const Symbol *seen[MOST_VARIABLES];
    size_t count = 0;
    for (const Symbol *symbol = instr->symbols; symbol && !symbol->global && count < MOST_VARIABLES;
         symbol = symbol->earlier) {
        bool wanted = (symbol->word.variable || symbol->word.constant) &&
                      strlen(symbol->name) <= LONGEST_TEXT;
        for (size_t i = 0; i < count && wanted; i++)
            wanted = strcmp(seen[i]->name, symbol->name) != 0;
        if (wanted)
            seen[count++] = symbol;
    }
    json_open_object(json, "variables");
    while (count)
        put_variable(json, machine, seen[--count]);
    json_close(json);
}

static void put_processor(JsonWriter *json, const Machine *machine, size_t lane) {
    char *indices = inspect_indices(machine, lane);
    json_put_text(json, NULL, indices);
    free(indices);
}

/* Cells count row by row, and the copies of a local array lie end to end. */
static Word cell_number(const Machine *machine, const Array *array, const Access *access) {
    Word number = (Word)access->owner;
    for (int i = 0; i < array->rank; i++)
        number = number * inspect_extent(machine, array, i) + access->indices[i];
    return number;
}

/* The columns of one record: an entry for each lane whose cell exists. */
typedef struct {
    size_t count, lanes[LANES_PER_RECORD];
    Word cells[LANES_PER_RECORD], values[LANES_PER_RECORD];
    Word old[LANES_PER_RECORD], new[LANES_PER_RECORD];
} Accesses;

static void add_access(const Recorder *recorder, Accesses *found, const Machine *machine,
                       const Instr *instr, size_t lane) {
    Access access = inspect_access(machine, instr, lane);
    if (!access.cell)
        return;
    size_t at = found->count++;
    found->lanes[at] = lane;
    found->cells[at] = cell_number(machine, instr->array, &access);
    found->values[at] = found->new[at] = *access.cell;
    if (instr->op == OP_WRITE) {
        found->values[at] = inspect_operand(machine, &instr->operands[instr->array->rank], lane);
        found->old[at] = recorder->old[lane];
    }
}

static void put_accesses(Recorder *recorder, const Accesses *found, const Machine *machine,
                         bool writes, bool done) {
    JsonWriter json = begin_record(recorder, writes ? RECORD_WRITE : RECORD_READ);
    json_open_list(&json, "processors");
    for (size_t i = 0; i < found->count; i++)
        put_processor(&json, machine, found->lanes[i]);
    json_close(&json);
    json_put_words(&json, "cells", found->cells, found->count);
    json_put_words(&json, "values", found->values, found->count);
    if (writes)
        json_put_words(&json, "old", found->old, found->count);
    if (writes && done)
        json_put_words(&json, "new", found->new, found->count);
    end_record(recorder, &json);
}

static void record_accesses(Recorder *recorder, const Machine *machine, const Instr *instr,
                            size_t count, bool done) {
    for (size_t first = 0; first < count && !recorder->outcome.full; first += LANES_PER_RECORD) {
        Accesses found;
        found.count = 0;
        for (size_t lane = first; lane < count && lane < first + LANES_PER_RECORD; lane++)
            add_access(recorder, &found, machine, instr, lane);
        if (found.count)
            put_accesses(recorder, &found, machine, instr->op == OP_WRITE, done);
    }
}

/* The result that the lane assigns, or the condition or count that it tests, if there is one. */
static bool find_computed(const Machine *machine, const Instr *instr, size_t lane, Word *value) {
    if (!instr->operand_count || instr->array || instr->op == OP_REPEAT)
        return false;
    *value = inspect_operand(machine, &instr->operands[0], lane);
    if (opcodes[instr->op].form != FORM_ARITHMETIC)
        return true;
    Word b = inspect_operand(machine, &instr->operands[instr->operand_count - 1], lane);
    if (arithmetic_fault(instr->op, b))
        return false;
    *value = arithmetic(instr->op, *value, b);
    return true;
}

static void record_computing(Recorder *recorder, const Machine *machine, const Instr *instr,
                             size_t first, size_t end) {
    JsonWriter json = begin_record(recorder, RECORD_COMPUTE);
    json_open_list(&json, "processors");
    for (size_t lane = first; lane < end; lane++)
        put_processor(&json, machine, lane);
    json_close(&json);
    json_open_list(&json, "values");
    for (size_t lane = first; lane < end; lane++) {
        Word value;
        if (find_computed(machine, instr, lane, &value))
            json_put_word(&json, NULL, value);
        else
            json_put_null(&json, NULL);
    }
    end_record(recorder, &json);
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
        for (size_t first = 0; first < count && !recorder->outcome.full; first += LANES_PER_RECORD)
            record_computing(recorder, machine, instr, first,
                             count - first < LANES_PER_RECORD ? count : first + LANES_PER_RECORD);
}
