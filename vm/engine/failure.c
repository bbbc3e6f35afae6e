/* Describing why a run stopped. None of this has to be fast. */
#include <inttypes.h>
#include <stdlib.h>

#include "compiler/support/text.h"
#include "vm/engine/inspect.h"
#include "vm/engine/state.h"

#define X(name, reason, kind, status) {reason, kind, status},
const FailureInfo failure_info[] = {FAILURES(X)};
#undef X

void failure_free(Failure *failure) {
    free(failure->message);
    free(failure->call);
    free(failure->cell);
    free(failure->own_sites);
    for (int i = 0; i < failure->party_count; i++)
        free(failure->parties[i].indices);
    *failure = (Failure){0};
}

char *call_text(const Call *call) {
    enum { LIST_WIDTH = 20 };
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    fputs(call->routine->name, out);
    for (int i = 0; i < call->routine->parameter_count; i++) {
        char *argument = value_text(&call->arguments[i], LIST_WIDTH, true);
        fprintf(out, " %s", argument);
        free(argument);
    }
    close_text(out);
    return text;
}

bool record_failure(Machine *machine, Failure failure) {
    if (machine->call) {
        failure.call = call_text(machine->call);
        failure.call_place = machine->call->place;
    }
    failure_free(&machine->failure);
    machine->failure = failure;
    for (size_t i = 0; i < machine->observer_count && !machine->viewing; i++)
        if (machine->observers[i].failed)
            machine->observers[i].failed(machine->observers[i].context, machine, &machine->failure);
    return false;
}

static Failure failure_at(const Run *run, const Instr *instr, FailureKind kind) {
    Site *sites = sites_in_run(run, instr);
    return (Failure){.kind = kind,
                     .place = instr->place,
                     .site = sites ? sites : instr->site,
                     .instr = instr,
                     .own_sites = sites,
                     .routine = run->routine,
                     .step = run->call ? run->call->cost.time : run->cost->time};
}

static void add_party(const Run *run, Failure *failure, size_t lane, Word value) {
    failure->parties[failure->party_count++] =
        (Party){inspect_indices(run->machine, lane), lane, value};
}

bool fail(Run *run, const Instr *instr, FailureKind kind, ptrdiff_t lane, const char *format, ...) {
    Failure failure = failure_at(run, instr, kind);
    va_list args;
    va_start(args, format);
    failure.message = xvprintf(format, args);
    va_end(args);
    if (lane != NO_LANE)
        add_party(run, &failure, (size_t)lane, 0);
    return record_failure(run->machine, failure);
}

bool fail_outside(Machine *machine, FailureKind kind, Place place, const char *format, ...) {
    Failure failure = {.kind = kind, .place = place};
    va_list args;
    va_start(args, format);
    failure.message = xvprintf(format, args);
    va_end(args);
    return record_failure(machine, failure);
}

bool fail_bounds(Run *run, const Instr *instr) {
    const Machine *machine = run->machine;
    const Array *array = instr->array;
    size_t lane = 0;
    while (lane + 1 < run->frame->count && inspect_access(machine, instr, lane).cell)
        lane++;
    Access access = inspect_access(machine, instr, lane);
    char *cell = cell_name(array, access.indices, array->rank);
    char *whole = cell_name(array, machine->storage[array->id].extent, array->rank);
    fail(run, instr, FAILURE_BOUNDS, (ptrdiff_t)lane, "%s is out of bounds; the array is %s", cell,
         whole);
    free(cell);
    free(whole);
    return false;
}

#define OVER_MEMORY_LIMIT "this needs more than the memory limit of %" PRIu64 " MiB (--max-memory)"

bool fail_memory_outside(Machine *machine, Place place) {
    return fail_outside(machine, FAILURE_MEMORY, place, OVER_MEMORY_LIMIT,
                        machine->budget.limit >> 20);
}

const Failure *machine_abandon(Machine *machine) {
    static const char message[] = "this needs more memory than the host has left for pram-vm";
    Run *run = machine->run;
    machine->observer_count = 0; /* they could not look at a step that is half done */
    if (run && run->step)
        fail(run, run->step->instr, FAILURE_MEMORY, NO_LANE, message);
    else
        fail_outside(machine, FAILURE_MEMORY, run ? run->routine->place : (Place){0}, message);
    return &machine->failure;
}

bool fail_memory(Run *run, const Instr *instr) {
    if (instr->op == OP_LOCAL && !run->machine->storage[instr->array->id].cells)
        return fail(run, instr, FAILURE_MEMORY, NO_LANE,
                    "the host cannot map %.0Lf words for the local '%s'",
                    array_words(instr->array) * (Figure)run->frame->count, instr->array->name);
    return fail(run, instr, FAILURE_MEMORY, NO_LANE, OVER_MEMORY_LIMIT,
                run->machine->budget.limit >> 20);
}

bool fail_conflict(Run *run, const Instr *instr, FailureKind kind, const Variable *variable,
                   const size_t lanes[2], const Column *values) {
    Failure failure = failure_at(run, instr, kind);
    if (variable) {
        failure.cell = xstrdup(variable->name ? variable->name : "a value of their parent");
    } else {
        Access access = inspect_access(run->machine, instr, lanes[0]);
        failure.cell = cell_name(instr->array, access.indices, instr->array->rank);
    }
    const char *model = model_names[run->model];
    if (kind == FAILURE_READ_CONFLICT)
        failure.message =
            xprintf("two processors read %s in one step%s; %s forbids concurrent reads",
                    failure.cell, variable ? ", and it depends on memory" : "", model);
    else if (run->model == MODEL_COMMON)
        failure.message = xprintf("two processors write different values to %s in one step; %s "
                                  "allows concurrent writes only of one value",
                                  failure.cell, model);
    else
        failure.message = xprintf("two processors write to %s in one step; %s forbids concurrent "
                                  "writes",
                                  failure.cell, model);
    for (int i = 0; i < 2; i++)
        add_party(run, &failure, lanes[i], column_at(values, lanes[i]));
    return record_failure(run->machine, failure);
}

char *format_message(const Machine *machine, const char *text, const Operand **operands,
                     size_t lane) {
    char *message;
    size_t length;
    FILE *out = open_text(&message, &length);
    for (; *text && *text != '\n'; text++) {
        if (*text == SHOW_NUMBER) {
            fprintf(out, "%" PRId64, inspect_operand(machine, (*operands)++, lane));
        } else if (*text == SHOW_CHARACTER) {
            enum { CONTROL_PICTURES = 0x2400 };
            Word code = inspect_operand(machine, (*operands)++, lane);
            char encoded[5];
            utf8_encode(code >= 0 && code < ' ' ? CONTROL_PICTURES + code : code, encoded);
            fputs(encoded, out);
        } else {
            fputc(*text, out);
        }
    }
    close_text(out);
    return message;
}
