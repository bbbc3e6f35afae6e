/* The recorder's hooks: which calls, steps and accesses go into the trace. */
#include <inttypes.h>
#include <stdlib.h>

#include "vm/engine/inspect.h"
#include "vm/trace/recording.h"

enum {
    /* Each op's share at LEVEL_AUTO. A call's steps are begun only while half of the share is left,
     * so that a profile is of whole calls unless they are very long. */
    AUTO_STEPS = 100000,
    AUTO_LANES = 50000,
    DRAWINGS = 100, /* views are run until they have emitted this many full drawings' worth */
    MOST_LISTED_WORDS = 4096,
    MOST_CALLERS = 64,
};

static bool healthy(const Recorder *recorder) {
    return !recorder->outcome.error;
}

static bool recording(const Recorder *recorder) {
    return recorder->call && !recorder->outcome.full;
}

/* A list is clipped to what is left of `*room`. */
static json_t *json_clipped_value(Value value, size_t *room) {
    value.length = value.length < *room ? value.length : *room;
    *room -= value.length;
    return json_value(&value);
}

static void put_call(Recorder *recorder, const Call *call) {
    json_t *arguments = json_array(), *lengths = json_array();
    size_t room = MOST_LISTED_WORDS;
    for (int i = 0; i < call->routine->parameter_count; i++) {
        const Value *value = &call->arguments[i];
        json_array_append_new(arguments, json_clipped_value(*value, &room));
        json_array_append_new(lengths, json_integer((json_int_t)value->length));
    }
    char *text = call_text(call);
    put_record(recorder, RECORD_CALL,
               json_pack("{sI so so so sO* sI}", "call", (json_int_t)call->number, "op",
                         json_clipped(call->routine->name), "text", json_clipped(text), "args",
                         arguments, "lengths", room ? NULL : lengths, "start",
                         (json_int_t)recorder->clock));
    json_decref(lengths);
    free(text);
}

static void put_return(Recorder *recorder, const Call *call) {
    size_t room = MOST_LISTED_WORDS;
    Call clipped = *call;
    clipped.routine = &(Routine){.name = ""};
    clipped.result = (Value){0};
    json_t *fields = json_call(&clipped);
    json_object_del(fields, "op");
    json_object_del(fields, "args");
    json_object_set_new(fields, "result", json_clipped_value(call->result, &room));
    if (!room)
        json_object_set_new(fields, "length", json_integer((json_int_t)call->result.length));
    put_record(recorder, RECORD_RETURN, fields);
}

static Share *share_of(const Recorder *recorder) {
    return &recorder->shares[recorder->call->routine->id];
}

static void cut_share(Recorder *recorder, const char *what, uint64_t step) {
    put_cut(recorder, what,
            "the %s of %s are left out from call %" PRIu64 ", step %" PRIu64
            " on (--trace-level %s)",
            what, recorder->call->routine->name, recorder->call->number, step, what);
}

static void cut_steps_below(Recorder *recorder, uint64_t needed, uint64_t step) {
    Share *share = share_of(recorder);
    if (!share->steps_cut && share->steps < needed) {
        share->steps_cut = true;
        cut_share(recorder, "steps", step);
    }
}

static bool note_begin(void *context, Machine *machine, const Call *call) {
    (void)machine;
    Recorder *recorder = context;
    const TraceFilter *filter = &recorder->options.filter;
    bool wanted =
        names_hold(filter->ops, call->routine->name) && range_holds(filter->calls, call->number);
    recorder->call = wanted ? call : NULL;
    recorder->calls = call->number;
    recorder->operations = 0;
    if (recording(recorder)) {
        put_call(recorder, call);
        cut_steps_below(recorder, AUTO_STEPS / 2, 1);
    }
    return healthy(recorder);
}

static void put_step(Recorder *recorder, const Machine *machine, const Instr *instr,
                     uint64_t active) {
    Figure reserved = inspect_reserved(machine);
    json_t *copies = NULL;
    if (instr->op == OP_LOCAL) {
        Figure words = array_words(instr->array);
        reserved *= words > 1 ? words : 1;
        copies = json_integer((json_int_t)inspect_lanes(machine));
    }
    put_record(recorder, RECORD_STEP,
               json_pack("{sI sI sI so so*}", "step", (json_int_t)recorder->call->cost.time,
                         "instr", (json_int_t)declare_instr(recorder, instr), "active",
                         (json_int_t)active, "reserved", json_figure(reserved), "copies", copies));
}

static void put_lanes(Recorder *recorder, const Machine *machine, const Instr *instr) {
    Share *share = share_of(recorder);
    size_t count = share->lanes_cut ? 0 : lanes_to_record(recorder, machine, instr);
    if (count > share->lanes) {
        count = share->lanes;
        share->lanes_cut = true;
        cut_share(recorder, "accesses", recorder->call->cost.time);
    }
    share->lanes -= count;
    if (count)
        record_lanes(recorder, machine, instr, count);
}

static bool note_step(void *context, Machine *machine, const Instr *instr) {
    Recorder *recorder = context;
    if (!recording(recorder))
        return true;
    const Cost *cost = &recorder->call->cost;
    uint64_t active = cost->operations - recorder->operations;
    recorder->operations = cost->operations;
    if (!range_holds(recorder->options.filter.steps, cost->time))
        return true;
    cut_steps_below(recorder, 1, cost->time);
    if (share_of(recorder)->steps_cut)
        return healthy(recorder);
    share_of(recorder)->steps--;
    put_step(recorder, machine, instr, active);
    if (recorder->options.level >= LEVEL_ACCESSES)
        put_lanes(recorder, machine, instr);
    return healthy(recorder);
}

static bool note_written(void *context, Machine *machine, const Instr *instr) {
    (void)instr;
    finish_write(context, machine, true);
    return healthy(context);
}

static void note_failure(void *context, Machine *machine, const Failure *failure) {
    (void)failure;
    finish_write(context, machine, false);
}

static bool note_end(void *context, Machine *machine, const Call *call) {
    Recorder *recorder = context;
    recorder->clock += call->cost.time;
    if (recording(recorder)) {
        record_views(recorder, machine);
        put_return(recorder, call);
    }
    recorder->call = NULL;
    return healthy(recorder);
}

static void deal_shares(Recorder *recorder) {
    size_t count = recorder->program->routine_count;
    bool budgeted = recorder->options.level == LEVEL_AUTO;
    recorder->shares = xcalloc(count, sizeof *recorder->shares);
    for (size_t i = 0; i < count; i++)
        recorder->shares[i] = (Share){.steps = budgeted ? AUTO_STEPS : UINT64_MAX,
                                      .lanes = budgeted ? AUTO_LANES : UINT64_MAX};
    if (__builtin_mul_overflow(recorder->options.intervals, DRAWINGS, &recorder->intervals_left))
        recorder->intervals_left = UINT64_MAX;
}

Recorder *recorder_open(const RecorderOptions *options, const Program *program, Machine *machine,
                        const MachineOptions *machine_options) {
    Recorder opened = {.options = *options, .program = program};
    if (!writer_open(&opened))
        return NULL;
    Recorder *recorder = xcalloc(1, sizeof *recorder);
    *recorder = opened;
    recorder->drawings = xcalloc(program->routine_count, sizeof *recorder->drawings);
    deal_shares(recorder);
    declare_program(recorder, machine_options);
    bool stepping = options->level != LEVEL_OPS;
    machine_observe(machine, (Observer){recorder, note_begin, stepping ? note_step : NULL,
                                        stepping ? note_written : NULL, note_end, note_failure,
                                        .tick = NULL});
    return recorder;
}

/* Keeps the closing record within the length that a reader takes. */
static void clip_cause(json_t *cause) {
    json_t *calls = json_object_get(cause, "calls");
    while (json_array_size(calls) > MOST_CALLERS)
        json_array_remove(calls, json_array_size(calls) - 1);
    const char *message = json_string_value(json_object_get(cause, "message"));
    if (message)
        json_object_set_new(cause, "message", json_clipped(message));
}

Recorded recorder_close(Recorder *recorder, Status status, json_t *cause) {
    clip_cause(cause);
    put_record_always(recorder, RECORD_END,
                      json_pack("{si sI so*}", "status", (int)status, "calls",
                                (json_int_t)recorder->calls, "error", cause));
    writer_close(recorder);
    Recorded outcome = recorder->outcome;
    forget_declarations(recorder);
    for (size_t i = 0; i < recorder->program->routine_count; i++)
        json_decref(recorder->drawings[i]);
    free(recorder->drawings);
    free(recorder->shares);
    free(recorder->old);
    free(recorder);
    return outcome;
}
