#include "vm/engine/describe.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"

FigureText figure_text(Figure figure) {
    FigureText shown = {"unbounded"};
    if (isfinite(figure))
        snprintf(shown.text, sizeof shown.text, figure < 0x1p63L ? "%.0Lf" : "%.3Le", figure);
    return shown;
}

static void print_parties(FILE *out, const Failure *failure) {
    for (int i = 0; i < failure->party_count; i++) {
        const Party *party = &failure->parties[i];
        if (failure->cell)
            fprintf(out, "  processor %s %s %" PRId64 "\n", party->indices,
                    failure->kind == FAILURE_READ_CONFLICT ? "reads" : "writes", party->value);
        else if (party->indices[0])
            fprintf(out, "  on processor %s\n", party->indices);
    }
}

void print_failure(FILE *out, const Failure *failure, bool colour) {
    const FailureInfo *info = &failure_info[failure->kind];
    bool plain = failure->kind == FAILURE_INTERRUPTED || failure->kind == FAILURE_STOPPED;
    print_message(out, failure->place, plain ? "error" : info->kind, failure->message, colour);
    print_parties(out, failure);
    print_sites(out, failure->site);
    const Routine *routine = failure->routine;
    if (routine && routine_is_measured(routine))
        fprintf(out, "  in step %" PRIu64 " of %s\n", failure->step, routine->name);
    else if (routine)
        fprintf(out, "  in %s %s\n", routine_keyword(routine->kind), routine->name);
    if (failure->call && failure->call_place.source) {
        char *note = xprintf("%s the call %s", failure->kind == FAILURE_INVARIANT ? "after" : "in",
                             failure->call);
        print_message(out, failure->call_place, "note", note, colour);
        free(note);
    }
}

json_t *json_text(const char *text) {
    if (!text)
        return json_null();
    char *clean = text_sanitize(text);
    json_t *json = json_string(clean);
    free(clean);
    return json;
}

json_t *json_figure(Figure figure) {
    if (!isfinite(figure))
        return json_null();
    return figure < 0x1p63L ? json_integer((json_int_t)figure)
                            : json_real((double)fminl(figure, DBL_MAX));
}

json_t *json_value(const Value *value) {
    if (value->kind != VALUE_ARRAY)
        return value->kind == VALUE_WORD ? json_integer(value->word) : json_null();
    json_t *list = json_array();
    for (size_t i = 0; i < value->length; i++)
        json_array_append_new(list, json_integer(value->words[i]));
    return list;
}

json_t *json_call(const Call *call) {
    json_t *arguments = json_array();
    for (int i = 0; i < call->routine->parameter_count; i++)
        json_array_append_new(arguments, json_value(&call->arguments[i]));
    const Cost *cost = &call->cost;
    return json_pack("{ss so so sI so sI so sI sI}", "op", call->routine->name, "args", arguments,
                     "result", json_value(&call->result), "time", (json_int_t)cost->time,
                     "processors", json_figure(cost->processors), "active",
                     (json_int_t)cost->active, "work", json_figure(cost_work(cost)), "operations",
                     (json_int_t)cost->operations, "scratch", (json_int_t)cost->scratch);
}

static json_t *add_place(json_t *object, Place place) {
    if (place.source)
        json_object_update_new(object,
                               json_pack("{so si si}", "file", json_text(place.source->path),
                                         "line", place.line, "column", place.column));
    return object;
}

json_t *json_error(const char *kind, const char *message, Place place, const Site *site) {
    json_t *error =
        add_place(json_pack("{ss so}", "kind", kind, "message", json_text(message)), place);
    json_t *calls = json_array();
    for (; site; site = site->caller)
        json_array_append_new(
            calls,
            add_place(json_pack("{ss}", site->is_use ? "use" : "call", site->name), site->place));
    json_object_set_new(error, "calls", calls);
    return error;
}

json_t *json_failure(const Failure *failure) {
    const FailureInfo *info = &failure_info[failure->kind];
    json_t *error = json_error(info->kind, failure->message, failure->place, failure->site);
    json_object_set_new(error, "reason", json_string(info->reason));
    if (failure->routine) {
        const Routine *routine = failure->routine;
        json_object_set_new(error,
                            routine_is_measured(routine) ? "op" : routine_keyword(routine->kind),
                            json_string(routine->name));
        json_object_set_new(error, "step", json_integer((json_int_t)failure->step));
    }
    if (failure->cell)
        json_object_set_new(error, "cell", json_string(failure->cell));
    json_t *parties = json_array();
    for (int i = 0; i < failure->party_count; i++) {
        const Party *party = &failure->parties[i];
        json_array_append_new(parties,
                              json_pack("{ss so*}", "indices", party->indices, "value",
                                        failure->cell ? json_integer(party->value) : NULL));
    }
    json_object_set_new(error, "processors", parties);
    if (failure->call)
        json_object_set_new(
            error, "script",
            add_place(json_pack("{so}", "call", json_text(failure->call)), failure->call_place));
    return error;
}

void print_json_line(FILE *out, json_t *json) {
    char *text = json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY);
    if (!text)
        out_of_memory();
    fputs(text, out);
    fputc('\n', out);
    free(text);
    json_decref(json);
}
