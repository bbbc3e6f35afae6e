/* Chrome's trace event format, which Perfetto opens. One step is shown as one microsecond. */
#include <stdlib.h>

#include "vm/trace/read/reports.h"

enum { ACTIVE, RESERVED, COUNTERS };

typedef struct {
    FILE *out;
    uint64_t events;
    Figure now; /* the end of what has been shown */
    bool in_call, stepped;
    const TraceProc *proc; /* the innermost with an open slice, or the op */
    Figure counters[COUNTERS];
} Export;

/* Perfetto renumbers thread 0, so the one thread is 1. Other readers match the end of a slice to
 * its beginning by name and category, so every event has both. */
static JsonWriter begin_event(Export *export, const char *phase, const char *name) {
    fputs(export->events++ ? "," : "", export->out);
    JsonWriter json = json_begin_line(export->out);
    json_put_text(&json, "ph", phase);
    json_put_text(&json, "name", name);
    json_put_text(&json, "cat", "pram");
    json_put_figure(&json, "ts", export->now);
    json_put_word(&json, "pid", 1);
    json_put_word(&json, "tid", 1);
    return json;
}

static JsonWriter begin_arguments(Export *export, const char *phase, const char *name) {
    JsonWriter json = begin_event(export, phase, name);
    json_open_object(&json, "args");
    return json;
}

static void put_event(Export *export, const char *phase, const char *name) {
    JsonWriter json = begin_event(export, phase, name);
    json_end_line(&json);
}

static void put_note(Export *export, const char *phase, const char *name, const char *key,
                     const char *text) {
    JsonWriter json = begin_arguments(export, phase, name);
    json_put_text(&json, key, text);
    json_end_line(&json);
}

static void set_counters(Export *export, Figure active, Figure reserved) {
    static const char *const names[COUNTERS] = {"active", "reserved"};
    const Figure values[COUNTERS] = {active, reserved};
    for (int i = 0; i < COUNTERS; i++) {
        if (values[i] == export->counters[i])
            continue;
        JsonWriter json = begin_arguments(export, "C", names[i]);
        json_put_figure(&json, "processors", values[i]);
        json_end_line(&json);
        export->counters[i] = values[i];
    }
}

static size_t depth_of(const TraceProc *proc) {
    return proc ? proc->depth : 0;
}

/* Ends and begins slices until those of `target` and its callers are the open ones. */
static void move_to(Export *export, const TraceProc *target) {
    const TraceProc **entered = NULL, *from = export->proc, *to = target;
    size_t count = 0;
    while (from != to && (depth_of(from) || depth_of(to))) {
        if (depth_of(from) >= depth_of(to)) {
            put_event(export, "E", from->name);
            from = from->caller;
        } else {
            APPEND(entered, count, to);
            to = to->caller;
        }
    }
    while (count)
        put_event(export, "B", entered[--count]->name);
    free(entered);
    export->proc = target;
}

/* Nothing is known of the time that is skipped, so no proc and no processor is shown in it. */
static void advance_to(Export *export, Figure time) {
    if (time <= export->now)
        return;
    move_to(export, NULL);
    set_counters(export, 0, 0);
    export->now = time;
}

static void begin_call(Export *export, const TraceCall *call) {
    advance_to(export, (Figure)call->start);
    JsonWriter json = begin_arguments(export, "B", call->op);
    json_put_count(&json, "call", call->number);
    json_put_text(&json, "text", call->text);
    json_end_line(&json);
    export->in_call = true;
    export->stepped = false;
}

static void put_step(Export *export, const TraceCall *call, const TraceStep *step) {
    advance_to(export, (Figure)call->start + (Figure)step->number - 1);
    move_to(export, step->instr->proc);
    set_counters(export, (Figure)step->active, step->reserved);
    export->now++;
    export->stepped = true;
}

/* `record` is the call's return, if it has one. */
static void end_call(Export *export, const TraceCall *call, json_t *record) {
    move_to(export, NULL);
    JsonWriter json = (record ? begin_arguments : begin_event)(export, "E", call->op);
    json_put_members(&json, record, "type");
    json_end_line(&json);
    export->in_call = false;
}

/* A call without steps shows its largest counts throughout. */
static void put_return(Export *export, const Trace *trace) {
    const Cost *cost = &trace->call.cost;
    if (!export->stepped) {
        set_counters(export, (Figure)cost->active, cost->processors);
        export->now += (Figure)cost->time;
    }
    advance_to(export, (Figure)trace->call.start + (Figure)cost->time);
    end_call(export, &trace->call, trace->record);
}

static void mark(Export *export, json_t *subject, const char *title) {
    put_note(export, "i", title, "message", text_at(subject, "message"));
}

void export_perfetto(Report *report) {
    Trace *trace = report->trace;
    Export export = {.out = report->out};
    fprintf(report->out, "{\"otherData\":{\"version\":\"pram-vm trace %d\"},\"traceEvents\":[\n",
            TRACE_VERSION);
    put_note(&export, "M", "process_name", "name", text_at(trace->header, "program"));
    put_note(&export, "M", "thread_name", "name", "ops and procs");
    while (!ferror(report->out) && trace_next(trace)) {
        if (trace->kind == RECORD_CALL)
            begin_call(&export, &trace->call);
        else if (trace->kind == RECORD_STEP)
            put_step(&export, &trace->call, &trace->step);
        else if (trace->kind == RECORD_RETURN)
            put_return(&export, trace);
        else if (trace->kind == RECORD_CUT)
            mark(&export, trace->record, "cut");
    }
    json_t *cause = json_object_get(trace->end, "error");
    if (cause)
        mark(&export, cause, json_string_value(json_object_get(cause, "kind")));
    if (export.in_call)
        end_call(&export, &trace->call, NULL);
    set_counters(&export, 0, 0);
    fputs("]}\n", report->out);
}
