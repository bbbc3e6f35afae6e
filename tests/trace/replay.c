/* A trace of accesses tells the whole story: replaying it gives the machine's memory and costs. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/compile.h"
#include "tests/oracle/generator.h"
#include "tests/trace/records.h"
#include "vm/engine/inspect.h"
#include "vm/trace/record/recorder.h"

typedef struct {
    const json_t *declared;
    Word *cells; /* NULL for an argument before its call has used it */
    size_t size;
} Memory;

typedef struct {
    Memory *arrays;
    size_t array_count;
    const json_t *instrs, *call, *instr;
    Word steps, operations, active, reserved, clock;
    uint64_t writes;
} Replay;

static Word item(const json_t *record, const char *key, size_t index) {
    const json_t *value = json_array_get(json_object_get(record, key), index);
    EXPECT(json_is_integer(value), "no item %zu in \"%s\"", index, key);
    return json_integer_value(value);
}

static void clear(Memory *memory, size_t size) {
    free(memory->cells);
    memory->cells = xcalloc(size, sizeof(Word));
    memory->size = size;
}

static void zero_copies(Memory *memory, size_t copies) {
    for (size_t i = 0; i < json_array_size(json_object_get(memory->declared, "shape")); i++)
        copies *= (size_t)item(memory->declared, "shape", i);
    clear(memory, copies);
}

static Memory *array_of_step(const Replay *replay) {
    size_t id = (size_t)number_at(replay->instr, "array");
    EXPECT(id < replay->array_count, "array %zu is not declared", id);
    return &replay->arrays[id];
}

static Memory *memory_of_step(const Replay *replay) {
    Memory *memory = array_of_step(replay);
    if (memory->cells)
        return memory;
    const json_t *list = json_array_get(json_object_get(replay->call, "args"),
                                        (size_t)number_at(memory->declared, "parameter"));
    clear(memory, json_array_size(list));
    for (size_t i = 0; i < memory->size; i++)
        memory->cells[i] = json_integer_value(json_array_get(list, i));
    return memory;
}

static void begin_call(Replay *replay, const json_t *call) {
    EXPECT(number_at(call, "start") == replay->clock, "a call starts at the wrong time");
    replay->call = call;
    replay->steps = replay->operations = replay->active = replay->reserved = 0;
    for (size_t i = 0; i < replay->array_count; i++) {
        if (json_object_get(replay->arrays[i].declared, "parameter")) {
            free(replay->arrays[i].cells);
            replay->arrays[i].cells = NULL;
        }
    }
}

static void take_step(Replay *replay, const json_t *step) {
    EXPECT(number_at(step, "step") == ++replay->steps, "step %" PRId64 " is missing",
           replay->steps);
    replay->instr = json_array_get(replay->instrs, (size_t)number_at(step, "instr"));
    Word active = number_at(step, "active"), reserved = number_at(step, "reserved");
    replay->operations += active;
    replay->active = active > replay->active ? active : replay->active;
    replay->reserved = reserved > replay->reserved ? reserved : replay->reserved;
    if (strcmp(string_at(replay->instr, "op"), "local") == 0)
        zero_copies(array_of_step(replay), (size_t)number_at(step, "copies"));
}

static size_t lane_count(const json_t *record) {
    return json_array_size(json_object_get(record, "processors"));
}

static Word *cell_of(const Replay *replay, const json_t *record, size_t lane) {
    Memory *memory = memory_of_step(replay);
    size_t cell = (size_t)item(record, "cells", lane);
    EXPECT(cell < memory->size, "cell %zu is outside its array", cell);
    return &memory->cells[cell];
}

static void expect_cells(const Replay *replay, const json_t *record, const char *column) {
    for (size_t lane = 0; lane < lane_count(record); lane++)
        EXPECT(*cell_of(replay, record, lane) == item(record, column, lane),
               "step %" PRId64 " (%s) has the wrong %s", replay->steps,
               string_at(replay->instr, "text"), column);
}

/* A wide write takes several records, all of which show memory as it was before the step. */
static size_t apply_write(Replay *replay, const json_t *records, size_t first) {
    size_t end = first;
    for (; has_type(json_array_get(records, end), "write"); end++)
        expect_cells(replay, json_array_get(records, end), "old");
    for (size_t i = first; i < end; i++) {
        const json_t *record = json_array_get(records, i);
        for (size_t lane = 0; lane < lane_count(record) && json_object_get(record, "new"); lane++) {
            *cell_of(replay, record, lane) = item(record, "new", lane);
            replay->writes++;
        }
    }
    return end - 1;
}

static void end_call(Replay *replay, const json_t *cost) {
    EXPECT(replay->steps == number_at(cost, "time"), "the steps are not the time");
    EXPECT(replay->operations == number_at(cost, "operations"), "the operations differ");
    EXPECT(replay->active == number_at(cost, "active"), "the active processors differ");
    EXPECT(replay->reserved == number_at(cost, "processors"), "the reserved processors differ");
    replay->clock += replay->steps;
}

static void replay_records(Replay *replay, const json_t *records) {
    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *record = json_array_get(records, i);
        if (has_type(record, "array")) {
            APPEND(replay->arrays, replay->array_count, (Memory){.declared = record});
            if (strcmp(string_at(record, "kind"), "shared") == 0)
                zero_copies(&replay->arrays[replay->array_count - 1], 1);
        } else if (has_type(record, "call")) {
            begin_call(replay, record);
        } else if (has_type(record, "step")) {
            take_step(replay, record);
        } else if (has_type(record, "read")) {
            expect_cells(replay, record, "values");
        } else if (has_type(record, "write")) {
            i = apply_write(replay, records, i);
        } else if (has_type(record, "return")) {
            end_call(replay, record);
        }
    }
}

/* Shared arrays are declared first, in the program's order. */
static void expect_final_memory(const Replay *replay, const Program *program,
                                const Machine *machine) {
    const Memory *memory = replay->arrays;
    for (size_t i = 0; i < program->array_count; i++) {
        const Array *array = program->arrays[i];
        if (array->kind != ARRAY_SHARED)
            continue;
        EXPECT(memory && (Figure)memory->size == array_words(array), "%s is missing", array->name);
        const Word *cells = inspect_cell(machine, array, 0, (Word[MAX_RANK]){0});
        EXPECT(!memory->size || memcmp(cells, memory->cells, memory->size * sizeof(Word)) == 0,
               "the replay ends with another %s", array->name);
        memory++;
    }
}

static bool add_time(void *context, Machine *machine, const Call *call) {
    (void)machine;
    *(Word *)context += (Word)call->cost.time;
    return true;
}

/* Returns how many writes were replayed. */
static uint64_t record_and_replay(const Program *program, const Routine *scenario, Model model) {
    MachineOptions options = {.model = model, .threads = 1};
    Machine *machine = machine_new(program, &options);
    Word time = 0;
    machine_observe(machine, (Observer){&time, .end = add_time});
    write_file("t.jsonl", "");
    Recorder *recorder =
        recorder_open(&(RecorderOptions){"t.jsonl", LEVEL_ACCESSES, .limit = UINT64_MAX}, program,
                      machine, &options);
    bool done = machine_start(machine) && machine_run_scenario(machine, scenario);
    EXPECT(!recorder_close(recorder, done ? STATUS_DONE : STATUS_FAULT, NULL).error, "no trace");

    json_t *records = json_lines(read_text("t.jsonl"));
    Replay replay = {.instrs = of_type(records, "instr")};
    replay_records(&replay, records);
    expect_final_memory(&replay, program, machine);
    EXPECT(replay.clock == time, "the trace has other steps than the meter counted");
    for (size_t i = 0; i < replay.array_count; i++)
        free(replay.arrays[i].cells);
    free(replay.arrays);
    json_decref(records);
    machine_free(machine);
    return replay.writes;
}

static const struct {
    const char *path;
    Word n;
} samples[] = {
    {"classic/prefix-sums.pram", 1500},
    {"classic/list-ranking.pram", 40},
    {"classic/matrix-product.pram", 4},
    {"classic/maximum.pram", 40},
    {"apps/dyck1.pram", 16},
    {"lce/lce.pram", 12},
};

START_TEST(library_programs_replay) {
    const char *folder = source_path("pram-programs");
    Program *program =
        compile(&(CompileOptions){.path = format_text("%s/%s", folder, samples[_i].path),
                                  .defines = &(Define){"n", samples[_i].n},
                                  .define_count = 1,
                                  .folders = &folder,
                                  .folder_count = 1});
    ck_assert_uint_eq(program->error_count, 0);
    bool textbook = contains(samples[_i].path, "classic/");
    const Routine *scenario = program_routine(program, ROUTINE_SCENARIO, textbook ? "sweep" : NULL);
    ck_assert_uint_ge(record_and_replay(program, scenario, program->model),
                      (uint64_t)samples[_i].n);
    program_free(program);
}
END_TEST

/* These also end in faults and conflicts, and combine their writes in every way. */
START_TEST(generated_programs_replay_under_every_model) {
    uint64_t writes = 0;
    for (uint64_t seed = 0; seed < 64; seed++) {
        char *text = generate_program(seed, 1 + draw(6));
        Program *program = compile(&(CompileOptions){.path = "generated.pram", .text = text});
        for (size_t i = 0; i < program->routine_count; i++)
            if (program->routines[i]->kind == ROUTINE_SCENARIO)
                writes += record_and_replay(program, program->routines[i], seed % MODEL_COUNT);
        program_free(program);
        free(text);
    }
    ck_assert_uint_gt(writes, 1000);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, library_programs_replay, 0, COUNT_OF(samples));
    tcase_add_test(tests, generated_programs_replay_under_every_model);
}
