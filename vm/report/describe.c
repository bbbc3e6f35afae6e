#include "vm/report/describe.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CUT_CALLS = 64 };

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
        bool after = routine && routine->kind == ROUTINE_INVARIANT;
        char *note = xprintf("%s the call %s", after ? "after" : "in", failure->call);
        print_message(out, failure->call_place, "note", note, colour);
        free(note);
    }
}

char *explain_mismatch(const Call *call, const Value *expected) {
    enum { WIDTH = 60 };
    const Value *result = &call->result;
    size_t same = 0;
    while (same < result->length && same < expected->length &&
           result->words[same] == expected->words[same])
        same++;
    char where[64] = "";
    if (expected->kind == VALUE_ARRAY)
        snprintf(where, sizeof where, "; they differ at index %zu", same);
    char *text = call_text(call);
    char *got = value_text(result, WIDTH, false), *wanted = value_text(expected, WIDTH, false);
    char *message = xprintf("%s gave %s, but %s was expected%s", text, got, wanted, where);
    free(text);
    free(got);
    free(wanted);
    return message;
}

void json_put_value(JsonWriter *json, const char *key, const Value *value) {
    if (value->kind == VALUE_ARRAY)
        json_put_words(json, key, value->words, value->length);
    else if (value->kind == VALUE_WORD)
        json_put_word(json, key, value->word);
    else
        json_put_null(json, key);
}

void json_put_cost(JsonWriter *json, const Cost *cost) {
    json_put_count(json, "time", cost->time);
    json_put_figure(json, "processors", cost->processors);
    json_put_count(json, "active", cost->active);
    json_put_figure(json, "work", cost_work(cost));
    json_put_count(json, "operations", cost->operations);
    json_put_count(json, "scratch", cost->scratch);
}

static void put_place(JsonWriter *json, Place place) {
    if (!place.source)
        return;
    json_put_text(json, "file", place.source->path);
    json_put_word(json, "line", place.line);
    json_put_word(json, "column", place.column);
}

static void put_failure(JsonWriter *json, const Failure *failure) {
    const Routine *routine = failure->routine;
    json_put_text(json, "reason", failure_info[failure->kind].reason);
    if (routine) {
        json_put_text(json, routine_is_measured(routine) ? "op" : routine_keyword(routine->kind),
                      routine->name);
        json_put_count(json, "step", failure->step);
    }
    if (failure->cell)
        json_put_text(json, "cell", failure->cell);
    json_open_list(json, "processors");
    for (int i = 0; i < failure->party_count; i++) {
        json_open_object(json, NULL);
        json_put_text(json, "indices", failure->parties[i].indices);
        if (failure->cell)
            json_put_word(json, "value", failure->parties[i].value);
        json_close(json);
    }
    json_close(json);
    if (failure->call) {
        json_open_object(json, "script");
        json_put_text(json, "call", failure->call);
        put_place(json, failure->call_place);
        json_close(json);
    }
}

Problem problem_of(const Failure *failure) {
    return (Problem){failure_info[failure->kind].kind, failure->message, failure->place,
                     failure->site, failure};
}

Problem problem_of_compiling(const Program *program, size_t index) {
    const CompileError *error = &program->errors[index];
    const char *kind = !program->source_count ? "file" : error->place.source ? "compile" : "usage";
    return (Problem){kind, error->message, error->place, error->site, NULL};
}

void print_problem(FILE *out, const Problem *problem, bool colour) {
    if (problem->failure) {
        print_failure(out, problem->failure, colour);
        return;
    }
    const char *kind = problem->kind;
    bool is_label =
        strcmp(kind, "mismatch") == 0 || (problem->place.source && strcmp(kind, "limit") == 0);
    print_message(out, problem->place, is_label ? kind : "error", problem->message, colour);
    print_sites(out, problem->site);
}

void json_put_problem(JsonWriter *json, const Problem *problem) {
    json_put_text(json, "kind", problem->kind);
    json_put_text(json, "message", problem->message);
    put_place(json, problem->place);
    json_open_list(json, "calls");
    size_t room = json->longest_text ? MOST_CUT_CALLS : SIZE_MAX;
    for (const Site *site = problem->site; site && room; site = site->caller, room--) {
        json_open_object(json, NULL);
        json_put_text(json, site->is_use ? "use" : "call", site->name);
        put_place(json, site->place);
        json_close(json);
    }
    json_close(json);
    if (problem->failure)
        put_failure(json, problem->failure);
}

void print_json_problem(FILE *out, const Problem *problem) {
    JsonWriter json = json_begin_line(out);
    json_open_object(&json, "error");
    json_put_problem(&json, problem);
    json_end_line(&json);
}
