/* What each kind of record must hold. Nothing that reads a trace has to check it again. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "vm/trace/read/reader.h"

static const char MALFORMED[] = "lacks a field, or has one of the wrong kind";
static const char UNDECLARED[] = "names something that was not declared";
static const char MISPLACED[] = "is out of order";

#define UNPACK(trace, ...) (json_unpack((trace)->record, __VA_ARGS__) == 0)

static const char *keep(Trace *trace, const char *text) {
    return arena_adopt(&trace->arena, printable(text));
}

static bool is_below(json_int_t id, size_t count) {
    return id >= 0 && (size_t)id < count;
}

/* Ids count up from 0. */
static bool has_id(const Trace *trace, size_t id) {
    const json_t *given = json_object_get(trace->record, "id");
    return json_is_integer(given) && json_integer_value(given) == (json_int_t)id;
}

static bool take_count(const Trace *trace, const char *key, uint64_t *count) {
    const json_t *json = json_object_get(trace->record, key);
    *count = (uint64_t)json_integer_value(json);
    return json_is_integer(json) && json_integer_value(json) >= 0;
}

static bool take_figure(const Trace *trace, const char *key, Figure *figure) {
    const json_t *json = json_object_get(trace->record, key);
    *figure = json_is_integer(json) ? (Figure)json_integer_value(json)
              : json_is_real(json)  ? (Figure)json_real_value(json)
                                    : INFINITY;
    return (json_is_number(json) || json_is_null(json)) && *figure >= 0;
}

static bool take_place(const Trace *trace, Place *place) {
    json_int_t source, line;
    if (!UNPACK(trace, "{sI sI}", "source", &source, "line", &line) ||
        !is_below(source, trace->source_count) || !source_has_line(trace->sources[source], line))
        return false;
    *place = (Place){&trace->sources[source]->source, (int)line, 1};
    return true;
}

static void extend_source(TraceSource *source, const char *text) {
    size_t added = strlen(text);
    char *longer = xrealloc((char *)source->source.text, source->length + added + 1, 1);
    memcpy(longer + source->length, text, added + 1);
    for (const char *at = text; (at = strchr(at, '\n')); at++)
        APPEND(source->starts, source->line_count, source->length + (size_t)(at - text) + 1);
    source->source.text = longer;
    source->length += added;
}

static const char *accept_source(Trace *trace) {
    const char *path, *text;
    if (!UNPACK(trace, "{ss ss}", "path", &path, "text", &text))
        return MALFORMED;
    if (has_id(trace, trace->source_count)) {
        TraceSource *source = ARENA_NEW(&trace->arena, TraceSource);
        source->source = (Source){keep(trace, path), NULL, 1, (int)trace->source_count};
        APPEND(trace->sources, trace->source_count, source);
        APPEND(source->starts, source->line_count, 0);
    } else if (!trace->source_count || !has_id(trace, trace->source_count - 1)) {
        return MISPLACED;
    }
    extend_source(trace->sources[trace->source_count - 1], text);
    return NULL;
}

static const char *accept_array(Trace *trace) {
    const char *name, *kind;
    json_t *shape;
    if (!UNPACK(trace, "{ss ss so}", "name", &name, "kind", &kind, "shape", &shape) ||
        !json_is_array(shape) || json_array_size(shape) > MAX_RANK)
        return MALFORMED;
    if (!has_id(trace, trace->array_count))
        return MISPLACED;
    TraceArray *array = ARENA_NEW(&trace->arena, TraceArray);
    *array = (TraceArray){keep(trace, name), .rank = (int)json_array_size(shape)};
    for (int i = 0; i < array->rank; i++) {
        const json_t *extent = json_array_get(shape, (size_t)i);
        array->shape[i] = json_integer_value(extent);
        if (!json_is_integer(extent) || array->shape[i] < 0)
            return MALFORMED;
    }
    APPEND(trace->arrays, trace->array_count, array);
    return NULL;
}

static const char *accept_proc(Trace *trace) {
    const char *name;
    json_int_t caller = 0;
    Place place;
    if (!UNPACK(trace, "{ss s?I}", "name", &name, "caller", &caller))
        return MALFORMED;
    bool called = json_object_get(trace->record, "caller");
    if (!take_place(trace, &place) || (called && !is_below(caller, trace->proc_count)))
        return UNDECLARED;
    if (!has_id(trace, trace->proc_count))
        return MISPLACED;
    TraceProc *proc = ARENA_NEW(&trace->arena, TraceProc);
    proc->name = keep(trace, name);
    proc->caller = called ? trace->procs[caller] : NULL;
    proc->depth = called ? proc->caller->depth + 1 : 0;
    APPEND(trace->procs, trace->proc_count, proc);
    return NULL;
}

static const char *accept_instr(Trace *trace) {
    const char *op, *text;
    json_int_t proc, array = 0, loops = 0;
    Place place;
    if (!UNPACK(trace, "{ss ss sI s?I s?I s?s}", "op", &op, "text", &text, "proc", &proc, "array",
                &array, "loops", &loops, "assigns", &op) ||
        !is_below(loops, INT16_MAX))
        return MALFORMED;
    bool has_array = json_object_get(trace->record, "array");
    if (!take_place(trace, &place) || !is_below(proc, trace->proc_count) ||
        (has_array && !is_below(array, trace->array_count)))
        return UNDECLARED;
    if (!has_id(trace, trace->instr_count))
        return MISPLACED;
    TraceInstr *instr = ARENA_NEW(&trace->arena, TraceInstr);
    *instr = (TraceInstr){trace->instr_count, keep(trace, text), place, trace->procs[proc],
                          has_array ? trace->arrays[array] : NULL};
    APPEND(trace->instrs, trace->instr_count, instr);
    return NULL;
}

static const char *accept_call(Trace *trace) {
    TraceCall call = {.open = true};
    const char *op, *text;
    json_t *arguments;
    if (!UNPACK(trace, "{ss ss so}", "op", &op, "text", &text, "args", &arguments) ||
        !json_is_array(arguments) || !take_count(trace, "call", &call.number) ||
        !take_count(trace, "start", &call.start))
        return MALFORMED;
    if (trace->call.open || call.number <= trace->call.number)
        return MISPLACED;
    free(trace->call.op);
    free(trace->call.text);
    call.op = printable(op);
    call.text = printable(text);
    trace->call = call;
    trace->step = (TraceStep){0};
    return NULL;
}

/* Each variable has one word, or a list of them. */
static bool has_sound_variables(const Trace *trace) {
    json_t *variables = json_object_get(trace->record, "variables"), *values;
    const char *name;
    json_object_foreach(variables, name, values) {
        size_t words = 0;
        while (json_is_integer(json_array_get(values, words)))
            words++;
        if (json_is_array(values) ? words < json_array_size(values) : !json_is_integer(values))
            return false;
    }
    return !variables || json_is_object(variables);
}

static const char *accept_step(Trace *trace) {
    TraceStep step;
    uint64_t instr;
    if (!take_count(trace, "step", &step.number) || !take_count(trace, "instr", &instr) ||
        !take_count(trace, "active", &step.active) ||
        !take_figure(trace, "reserved", &step.reserved) || !has_sound_variables(trace))
        return MALFORMED;
    if (instr >= trace->instr_count)
        return UNDECLARED;
    if (!trace->call.open || step.number <= trace->step.number)
        return MISPLACED;
    step.instr = trace->instrs[instr];
    trace->step = step;
    return NULL;
}

/* Whether the column has an item of that type, or of the other, for each processor. */
static bool has_column(const Trace *trace, const char *key, json_type type, json_type other) {
    const json_t *column = json_object_get(trace->record, key);
    size_t count = trace_access_count(trace);
    if (!json_is_array(column) || json_array_size(column) != count)
        return false;
    for (size_t i = 0; i < count; i++) {
        json_type found = json_typeof(json_array_get(column, i));
        if (found != type && found != other)
            return false;
    }
    return true;
}

static bool has_words(const Trace *trace, const char *key) {
    return has_column(trace, key, JSON_INTEGER, JSON_INTEGER);
}

static const char *accept_lanes(const Trace *trace) {
    if (!trace->call.open || !trace->step.instr)
        return MISPLACED;
    if (!has_column(trace, "processors", JSON_STRING, JSON_STRING))
        return MALFORMED;
    if (trace->kind == RECORD_COMPUTE)
        return has_column(trace, "values", JSON_INTEGER, JSON_NULL) ? NULL : MALFORMED;
    if (!trace->step.instr->array)
        return MISPLACED;
    bool sound = has_words(trace, "cells") && has_words(trace, "values") &&
                 (trace->kind == RECORD_READ || has_words(trace, "old")) &&
                 (!json_object_get(trace->record, "new") || has_words(trace, "new"));
    return sound ? NULL : MALFORMED;
}

static const char *accept_view(const Trace *trace) {
    const char *name, *problem;
    uint64_t omitted;
    bool sound = UNPACK(trace, "{ss s?s}", "name", &name, "problem", &problem) &&
                 take_count(trace, "omitted", &omitted);
    return sound ? NULL : MALFORMED;
}

/* A row without a mark holds intervals. */
static bool has_known_mark(const Trace *trace) {
    const json_t *given = json_object_get(trace->record, "mark");
    for (Mark mark = MARK_NODE; json_is_string(given) && mark < MARK_COUNT; mark++)
        if (strcmp(json_string_value(given), mark_mnemonics[mark]) == 0)
            return true;
    return !given;
}

static const char *accept_row(const Trace *trace) {
    const char *text;
    json_t *intervals;
    json_int_t word;
    if (!UNPACK(trace, "{ss so}", "name", &text, "intervals", &intervals) ||
        !json_is_array(intervals) || !has_known_mark(trace))
        return MALFORMED;
    for (size_t i = 0; i < json_array_size(intervals); i++)
        if (json_unpack(json_array_get(intervals, i), "[IIsI]", &word, &word, &text, &word) != 0)
            return MALFORMED;
    return NULL;
}

static const char *accept_return(Trace *trace) {
    Cost *cost = &trace->call.cost;
    Figure work;
    if (!trace->call.open)
        return MISPLACED;
    trace->call.open = false;
    bool sound = json_object_get(trace->record, "result") &&
                 take_count(trace, "time", &cost->time) &&
                 take_figure(trace, "processors", &cost->processors) &&
                 take_count(trace, "active", &cost->active) && take_figure(trace, "work", &work) &&
                 take_count(trace, "operations", &cost->operations) &&
                 take_count(trace, "scratch", &cost->scratch);
    return sound ? NULL : MALFORMED;
}

static const char *accept_cut(Trace *trace) {
    const char *what, *message;
    if (!UNPACK(trace, "{ss ss}", "what", &what, "message", &message))
        return MALFORMED;
    if (trace->cut_count < MOST_CUTS)
        trace->cuts[trace->cut_count++] = keep(trace, message);
    if (strcmp(what, "views") != 0) {
        trace->lacks_accesses = true;
        trace->lacks_steps |= strcmp(what, "accesses") != 0;
    }
    return NULL;
}

static bool is_cause(json_t *cause) {
    const char *text;
    json_int_t number;
    json_t *parties = NULL;
    if (json_unpack(cause, "{ss ss s?s s?s s?I s?I s?o}", "kind", &text, "message", &text, "file",
                    &text, "cell", &text, "line", &number, "step", &number, "processors",
                    &parties) != 0)
        return false;
    for (size_t i = 0; i < json_array_size(parties); i++)
        if (json_unpack(json_array_get(parties, i), "{ss s?I}", "indices", &text, "value",
                        &number) != 0)
            return false;
    return !parties || json_is_array(parties);
}

static const char *accept_end(Trace *trace) {
    uint64_t status, calls;
    json_t *cause = json_object_get(trace->record, "error");
    if (!take_count(trace, "status", &status) || !take_count(trace, "calls", &calls) ||
        (cause && !is_cause(cause)))
        return MALFORMED;
    trace->end = json_incref(trace->record);
    return NULL;
}

const char *accept_record(Trace *trace) {
    switch (trace->kind) {
    case RECORD_SOURCE:
        return accept_source(trace);
    case RECORD_ARRAY:
        return accept_array(trace);
    case RECORD_PROC:
        return accept_proc(trace);
    case RECORD_INSTR:
        return accept_instr(trace);
    case RECORD_CALL:
        return accept_call(trace);
    case RECORD_STEP:
        return accept_step(trace);
    case RECORD_READ:
    case RECORD_WRITE:
    case RECORD_COMPUTE:
        return accept_lanes(trace);
    case RECORD_VIEW:
        return accept_view(trace);
    case RECORD_ROW:
        return accept_row(trace);
    case RECORD_RETURN:
        return accept_return(trace);
    case RECORD_CUT:
        return accept_cut(trace);
    case RECORD_END:
        return accept_end(trace);
    default:
        return MISPLACED;
    }
}
