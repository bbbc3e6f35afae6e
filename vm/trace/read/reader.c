/* From lines to records: the header, the end of the file, and the filter. */
#include "vm/trace/read/reader.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

char *printable(const char *text) {
    const char *odd = text;
    while (*odd >= ' ' && *odd <= '~')
        odd++;
    if (!*odd)
        return xstrdup(text);
    char *copy;
    size_t length;
    FILE *out = open_text(&copy, &length);
    text_print(out, text, strlen(text));
    close_text(out);
    return copy;
}

static bool skip_prefix(Line *line, const char *prefix) {
    size_t length = strlen(prefix);
    if (line->length < length || memcmp(line->text, prefix, length) != 0)
        return false;
    line->text += length;
    line->length -= length;
    return true;
}

static bool is_blank(Line line) {
    while (skip_prefix(&line, " ") || skip_prefix(&line, "\t") || skip_prefix(&line, "\r"))
        continue;
    return !line.length;
}

/* RECORD_COUNT for a type that this version does not know, which is skipped. */
static RecordKind kind_named(const char *type) {
    RecordKind kind = 0;
    while (kind < RECORD_COUNT && strcmp(type, record_names[kind]) != 0)
        kind++;
    return kind;
}

static bool stop(Trace *trace, char *error) {
    free(trace->error);
    trace->error = error;
    return false;
}

/* A last line that breaks off is where the trace was cut, and no error. */
static bool read_record(Trace *trace) {
    json_decref(trace->record);
    trace->record = NULL;
    do {
        LineStatus status = input_next(trace->input, &trace->line);
        if (status == LINE_NONE)
            return false;
        if (++trace->line_number == 1)
            skip_prefix(&trace->line, BYTE_ORDER_MARK);
        if (status == LINE_UNREADABLE)
            return stop(trace, xprintf("cannot read it: %s", input_problem(trace->input)));
        if (status == LINE_TOO_LONG)
            return stop(trace, xprintf("this line is longer than %d MiB", LONGEST_RECORD >> 20));
    } while (is_blank(trace->line));
    json_error_t problem;
    trace->record = json_loadb(trace->line.text, trace->line.length, 0, &problem);
    if (!trace->record)
        return trace->line.whole && stop(trace, xprintf("this line is not JSON: %s", problem.text));
    const char *type = json_string_value(json_object_get(trace->record, "type"));
    if (!type)
        return stop(trace, xstrdup("this record has no \"type\""));
    trace->kind = kind_named(type);
    return true;
}

static char *explain_stranger(const Trace *trace) {
    Line line = trace->line;
    if (!trace->line_number)
        return xstrdup("it is empty, so it is not a pram-vm trace");
    if (text_is_utf16(line.text, line.length))
        return xstrdup("it is in UTF-16, but a pram-vm trace is in UTF-8");
    if (!line.whole && skip_prefix(&line, "{\"type\":\"trace\""))
        return xstrdup("the trace is cut off within its first line");
    return xstrdup("it is not a pram-vm trace; 'pram-vm run PROGRAM --trace FILE' writes one");
}

static char *accept_header(Trace *trace) {
    json_t *header = trace->record, *params, *filter;
    json_int_t version = json_integer_value(json_object_get(header, "version"));
    if (version > TRACE_VERSION)
        return xprintf("it is a trace of version %" JSON_INTEGER_FORMAT ", and this pram-vm reads "
                       "up to version %d; it needs a newer pram-vm",
                       version, TRACE_VERSION);
    const char *program, *model, *level;
    if (version < 1 ||
        json_unpack(header, "{ss ss ss so so}", "program", &program, "model", &model, "level",
                    &level, "params", &params, "filter", &filter) != 0 ||
        !json_is_object(params) || !json_is_object(filter) || model_named(model) == MODEL_COUNT ||
        level_named(level) == LEVEL_COUNT)
        return xstrdup("the header of the trace is damaged");
    trace->header = json_incref(header);
    trace->level = level_named(level);
    size_t filters = json_object_size(filter);
    trace->lacks_steps =
        trace->level < LEVEL_STEPS || filters > (json_object_get(filter, "arrays") != NULL);
    trace->lacks_accesses = trace->level < LEVEL_ACCESSES || filters > 0;
    return NULL;
}

Trace *trace_open(int descriptor, const char *name, const TraceFilter *filter) {
    Trace *trace = xcalloc(1, sizeof *trace);
    *trace = (Trace){.name = name, .filter = *filter, .input = input_open(descriptor)};
    if (read_record(trace) && trace->kind == RECORD_HEADER)
        stop(trace, accept_header(trace));
    else if (!input_problem(trace->input))
        stop(trace, explain_stranger(trace));
    return trace;
}

void trace_close(Trace *trace) {
    for (size_t i = 0; i < trace->source_count; i++) {
        free((char *)trace->sources[i]->source.text);
        free(trace->sources[i]->starts);
    }
    input_close(trace->input);
    json_decref(trace->header);
    json_decref(trace->end);
    json_decref(trace->record);
    free(trace->sources);
    free(trace->arrays);
    free(trace->procs);
    free(trace->instrs);
    free(trace->call.op);
    free(trace->call.text);
    free(trace->error);
    arena_free(&trace->arena);
    free(trace);
}

/* Views always pass, since a drawing stands until the next one replaces it. */
static bool is_wanted(const Trace *trace) {
    const TraceFilter *filter = &trace->filter;
    switch (trace->kind) {
    case RECORD_COMPUTE:
    case RECORD_READ:
    case RECORD_WRITE:
        if (trace->kind == RECORD_COMPUTE
                ? filter->arrays.count
                : !names_hold(filter->arrays, trace->step.instr->array->name))
            return false;
        /* fall through */
    case RECORD_STEP:
        if (!range_holds(filter->steps, trace->step.number))
            return false;
        /* fall through */
    case RECORD_CALL:
    case RECORD_RETURN:
        return names_hold(filter->ops, trace->call.op) &&
               range_holds(filter->calls, trace->call.number);
    default:
        return trace->kind != RECORD_COUNT;
    }
}

bool trace_next(Trace *trace) {
    while (!trace->error && read_record(trace)) {
        if (trace->end)
            return stop(trace, xstrdup("this record comes after the end of the trace"));
        const char *problem = trace->kind == RECORD_COUNT ? NULL : accept_record(trace);
        if (problem)
            return stop(trace,
                        xprintf("this \"%s\" record %s", record_names[trace->kind], problem));
        if (is_wanted(trace)) {
            trace->matched |= trace->kind == RECORD_CALL;
            return true;
        }
    }
    return false;
}

bool source_has_line(const TraceSource *source, Word line) {
    return line >= 0 && (uint64_t)line <= source->line_count;
}

const char *trace_line(const Trace *trace, Place place, size_t *bytes) {
    if (!place.line)
        return NULL;
    const TraceSource *source = trace->sources[place.source->id];
    const char *line = source->source.text + source->starts[place.line - 1];
    *bytes = strcspn(line, "\n");
    return line;
}

size_t trace_access_count(const Trace *trace) {
    return json_array_size(json_object_get(trace->record, "processors"));
}

TraceAccess trace_access(const Trace *trace, size_t index) {
#define ITEM(column) json_array_get(json_object_get(trace->record, column), index)
    return (TraceAccess){json_string_value(ITEM("processors")), json_integer_value(ITEM("cells")),
                         json_integer_value(ITEM("values")),    json_integer_value(ITEM("old")),
                         json_integer_value(ITEM("new")),       ITEM("new") != NULL};
#undef ITEM
}
