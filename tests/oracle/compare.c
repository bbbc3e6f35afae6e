#include "tests/oracle/compare.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"
#include "compiler/compile.h"
#include "compiler/program/disasm.h"
#include "vm/engine/inspect.h"

typedef struct {
    FILE *out;
    const Trial *trial;
    bool conflicted;
} Scribe;

static bool note_call(void *context, Machine *machine, const Call *call) {
    (void)machine;
    FILE *out = ((Scribe *)context)->out;
    const Cost *cost = &call->cost;
    transcribe_call(out, call->routine, &call->result,
                    (Bill){cost->time, cost->active, cost->operations, cost->scratch,
                           cost->scheduled, cost->processors});
    Bound bound = routine_bound(call->routine);
    if ((Figure)cost->time > bound.time || cost->processors > bound.processors ||
        (Figure)cost->active > cost->processors || (Figure)cost->scratch > bound.scratch)
        fprintf(out, "above the bound of time %.0Lf, processors %.0Lf, scratch %.0Lf\n", bound.time,
                bound.processors, bound.scratch);
    return true;
}

static void note_failure(void *context, Machine *machine, const Failure *failure) {
    (void)machine;
    Scribe *scribe = context;
    scribe->conflicted |= failure->cell != NULL;
    Stop stop = {.reason = failure_info[failure->kind].reason,
                 .step = failure->step,
                 .place = failure->place,
                 .cell = failure->cell,
                 .party_count = failure->party_count};
    for (int i = 0; i < failure->party_count; i++) {
        stop.lanes[i] = failure->parties[i].lane;
        stop.indices[i] = failure->parties[i].indices;
        stop.values[i] = failure->parties[i].value;
    }
    transcribe_stop(scribe->out, scribe->trial, &stop);
}

static bool watch_step(void *context, Machine *machine, const Instr *instr) {
    (void)context, (void)instr;
    return inspect_lanes(machine) > 0;
}

char *run_fast(const Program *program, const Trial *trial) {
    char *text;
    size_t length;
    Scribe scribe = {open_text(&text, &length), trial, false};
    MachineOptions options = {.model = trial->model,
                              .seed = trial->seed,
                              .threads = trial->threads ? trial->threads : 1,
                              .classify = trial->classify,
                              .schedule = trial->schedule,
                              .max_steps = trial->max_steps,
                              .max_operations = trial->max_operations,
                              .tile = trial->tile};
    Machine *machine = machine_new(program, &options);
    machine_observe(machine, (Observer){&scribe, .end = note_call, .failed = note_failure,
                                        .step = trial->watched ? watch_step : NULL});
    bool going = machine_start(machine);
    for (size_t i = 0; going && i < program->routine_count; i++) {
        if (program->routines[i]->kind == ROUTINE_SCENARIO) {
            machine_run_scenario(machine, program->routines[i]);
            going = !trial->first_only;
        }
    }
    for (size_t i = 0; i < program->array_count; i++)
        if (program->arrays[i]->kind == ARRAY_SHARED)
            transcribe_array(scribe.out, trial, program->arrays[i],
                             inspect_cell(machine, program->arrays[i], 0, (Word[MAX_RANK]){0}));
    if (trial->classify && !scribe.conflicted)
        fprintf(scribe.out, "weakest: %s\n", model_names[machine_weakest_model(machine)]);
    if (trial->tiled_forks)
        *trial->tiled_forks += inspect_tiled_forks(machine);
    machine_free(machine);
    fclose(scribe.out);
    return text;
}

Program *reassemble(const Program *program) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    disassemble(out, program);
    fclose(out);
    Program *twin = compile(&(CompileOptions){.path = "disassembly.pram", .text = text});
    free(text);
    return twin;
}

char *first_difference(const char *got, const char *expected) {
    size_t line = 0;
    for (size_t i = 0; got[i] == expected[i]; i++) {
        if (!got[i])
            return NULL;
        line = got[i] == '\n' ? i + 1 : line;
    }
    return xprintf("     got: %.*s\nexpected: %.*s", (int)strcspn(got + line, "\n"), got + line,
                   (int)strcspn(expected + line, "\n"), expected + line);
}

static char *differs(const char *what, const Program *program, const Trial *trial,
                     const char *expected) {
    char *got = run_fast(program, trial), *difference = first_difference(got, expected);
    char *message = difference
                        ? xprintf("%s, under %s:\n%s", what, model_names[trial->model], difference)
                        : NULL;
    free(difference);
    free(got);
    return message;
}

char *find_disagreement(const Program *program, const Program *twin, Trial trial, FILE *seen) {
    /* A set that the host lacks falls back to the best that it has. */
    static const char *const kernels[] = {"portable", "avx2", "avx512"};
    char *expected = run_plainly(program, &trial), *message = NULL;
    if (seen)
        fputs(expected, seen);
    for (size_t i = 0; i < COUNT_OF(kernels) && !message; i++) {
        setenv("PRAM_ISA", kernels[i], 1);
        message = differs(kernels[i], program, &trial, expected);
    }
    unsetenv("PRAM_ISA");
    free(expected);
    if (message || !twin)
        return message;
    if (twin->error_count)
        return xprintf("line %d of the disassembly: %s", twin->errors[0].place.line,
                       twin->errors[0].message);
    trial.anonymous = true;
    expected = run_fast(program, &trial);
    trial.watched = !trial.watched;
    message = differs("after disasm", twin, &trial, expected);
    free(expected);
    return message;
}
