/* The recorder's hooks: which calls, steps and accesses go into the trace. */
#include <inttypes.h>
#include <stdlib.h>

#include "vm/engine/inspect.h"
#include "vm/trace/record/state.h"

enum {
    /* Each op's share at LEVEL_AUTO. A call's steps are begun only while half of the share is left,
     * so that a profile is of whole calls unless they are very long. */
    AUTO_STEPS = 100000,
    AUTO_LANES = 50000,
    DRAWINGS = 100, /* views are run until they have emitted this many full drawings' worth */
    MOST_LISTED_WORDS = 4096,
};

static bool healthy(const Recorder *recorder) {
    return !recorder->outcome.error;
}

static bool recording(const Recorder *recorder) {
    return recorder->call && !recorder->outcome.full;
}

/* A list is clipped to what is left of `*room`. */
static void put_clipped_value(JsonWriter *json, const char *key, Value value, size_t *room) {
    value.length = value.length < *room ? value.length : *room;
    *room -= value.length;
    json_put_value(json, key, &value);
}

static void put_call(Recorder *recorder, const Call *call) {
    size_t room = MOST_LISTED_WORDS;
    char *text = call_text(call);
    JsonWriter json = begin_record(recorder, RECORD_CALL);
    json_put_count(&json, "call", call->number);
    json_put_text(&json, "op", call->routine->name);
    json_put_text(&json, "text", text);
    json_open_list(&json, "args");
    for (int i = 0; i < call->routine->parameter_count; i++)
        put_clipped_value(&json, NULL, call->arguments[i], &room);
    json_close(&json);
    if (!room) {
        json_open_list(&json, "lengths");
        for (int i = 0; i < call->routine->parameter_count; i++)
            json_put_count(&json, NULL, call->arguments[i].length);
        json_close(&json);
    }
    json_put_count(&json, "start", recorder->clock);
    end_record(recorder, &json);
    free(text);
}

static void put_return(Recorder *recorder, const Call *call) {
    size_t room = MOST_LISTED_WORDS;
    JsonWriter json = begin_record(recorder, RECORD_RETURN);
    put_clipped_value(&json, "result", call->result, &room);
    json_put_cost(&json, &call->cost);
    if (!room)
        json_put_count(&json, "length", call->result.length);
    end_record(recorder, &json);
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
    recorder->operations = recorder->latest_step = 0;
    recorder->latest = NULL;
    if (recording(recorder)) {
        put_call(recorder, call);
        cut_steps_below(recorder, AUTO_STEPS / 2, 1);
    }
    return healthy(recorder);
}

static bool begins_line(const Recorder *recorder, const Instr *instr) {
    const Instr *latest = recorder->latest;
    return !latest || latest->site != instr->site || latest->place.source != instr->place.source ||
           latest->place.line != instr->place.line;
}

static void put_step(Recorder *recorder, const Machine *machine, const Instr *instr,
                     uint64_t active) {
    Figure reserved = inspect_reserved(machine);
    if (instr->op == OP_LOCAL && array_words(instr->array) > 1)
        reserved *= array_words(instr->array);
    size_t id = declare_instr(recorder, machine, instr);
    JsonWriter json = begin_record(recorder, RECORD_STEP);
    json_put_count(&json, "step", recorder->call->cost.time);
    json_put_count(&json, "instr", id);
    json_put_count(&json, "active", active);
    json_put_figure(&json, "reserved", reserved);
    if (instr->op == OP_LOCAL)
        json_put_count(&json, "copies", inspect_lanes(machine));
    if (recorder->options.level >= LEVEL_ACCESSES && !recorder->options.filter.arrays.count &&
        !share_of(recorder)->lanes_cut && begins_line(recorder, instr))
        put_variables(&json, machine, instr);
    end_record(recorder, &json);
    recorder->latest = instr;
    recorder->latest_step = recorder->call->cost.time;
}

static void put_lanes(Recorder *recorder, const Machine *machine, const Instr *instr) {
    Share *share = share_of(recorder);
    size_t count = share->lanes_cut ? 0 : lanes_to_record(recorder, machine, instr);
    if (count > share->lanes) {
        count = (size_t)share->lanes;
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
    Recorder *recorder = context;
    finish_write(recorder, machine, true);
    if (recording(recorder) && recorder->latest_step == recorder->call->cost.time)
        record_views(recorder, machine, instr->array);
    return healthy(recorder);
}

static void note_failure(void *context, Machine *machine, const Failure *failure) {
    (void)failure;
    finish_write(context, machine, false);
}

static bool note_end(void *context, Machine *machine, const Call *call) {
    Recorder *recorder = context;
    recorder->clock += call->cost.time;
    if (recording(recorder)) {
        record_views(recorder, machine, NULL);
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
    Recorder *recorder = xcalloc(1, sizeof *recorder);
    *recorder = (Recorder){.options = *options, .program = program};
    if (!writer_open(recorder)) {
        free(recorder);
        return NULL;
    }
    recorder->drawings = xcalloc(program->routine_count, sizeof *recorder->drawings);
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->kind == ROUTINE_VIEW)
            APPEND(recorder->views, recorder->view_count, program->routines[i]);
    deal_shares(recorder);
    declare_program(recorder, machine_options);
    bool stepping = options->level != LEVEL_OPS;
    machine_observe(machine, (Observer){recorder, note_begin, stepping ? note_step : NULL,
                                        stepping ? note_written : NULL, note_end, note_failure,
                                        .tick = NULL});
    return recorder;
}

Recorded recorder_close(Recorder *recorder, Status status, const Problem *cause) {
    JsonWriter json = begin_record(recorder, RECORD_END);
    json_put_word(&json, "status", status);
    json_put_count(&json, "calls", recorder->calls);
    if (cause) {
        json_open_object(&json, "error");
        json_put_problem(&json, cause);
    }
    end_record_always(recorder, &json);
    writer_close(recorder);
    Recorded outcome = recorder->outcome;
    forget_declarations(recorder);
    for (size_t i = 0; i < recorder->program->routine_count; i++)
        free(recorder->drawings[i]);
    free(recorder->drawings);
    free(recorder->views);
    free(recorder->shares);
    free(recorder->old);
    free(recorder);
    return outcome;
}
