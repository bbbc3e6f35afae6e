/* A trace as text, step by step, and the history of one cell. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/literal.h"
#include "compiler/support/suggest.h"
#include "compiler/support/text.h"
#include "vm/trace/read/reports.h"

char *short_place(Place place) {
    const char *path = place.source->path, *slash = strrchr(path, '/');
    return xprintf("%s:%d", slash ? slash + 1 : path, place.line);
}

static const char *text_of(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static void print_processor(FILE *out, const char *indices) {
    fputs(*indices ? "processor " : "the root processor", out);
    text_print(out, indices, strlen(indices));
}

/* The script is not embedded, so a place in it has no text. */
static void print_cause(const Report *report, const json_t *cause) {
    const Trace *trace = report->trace;
    int line = (int)(word_at(cause, "line") & INT32_MAX);
    Source source = {.path = text_of(cause, "file"), .text = "", .first_line = line};
    for (size_t i = 0; source.path && i < trace->source_count; i++)
        if (strcmp(trace->sources[i]->source.path, source.path) == 0 &&
            source_has_line(trace->sources[i], line))
            source = trace->sources[i]->source;
    Place place = {source.path ? &source : NULL, line,
                   (int)(word_at(cause, "column") & UINT16_MAX)};
    char *kind = printable(text_of(cause, "kind"));
    print_message(report->out, place, kind, text_of(cause, "message"), false);
    free(kind);
    const json_t *parties = json_object_get(cause, "processors");
    for (size_t i = 0; i < json_array_size(parties); i++) {
        const json_t *party = json_array_get(parties, i);
        bool clashes = json_object_get(party, "value");
        fputs(clashes ? "  " : "  on ", report->out);
        print_processor(report->out, text_of(party, "indices"));
        if (clashes)
            fprintf(report->out, " has the value %" PRId64, word_at(party, "value"));
        fputc('\n', report->out);
    }
    if (json_object_get(cause, "op"))
        fprintf(report->out, "  in call %" PRId64 ", step %" PRId64 "\n",
                word_at(trace->end, "calls"), word_at(cause, "step"));
}

void print_ending(const Report *report) {
    const Trace *trace = report->trace;
    for (size_t i = 0; i < trace->cut_count; i++)
        fprintf(report->out, "cut: %s\n", trace->cuts[i]);
    if (!trace->end)
        return;
    const json_t *cause = json_object_get(trace->end, "error");
    Word status = word_at(trace->end, "status");
    fprintf(report->out, "the run ended with exit code %" PRId64 "%s\n", status,
            cause                    ? ":"
            : status == STATUS_WRONG ? ": an expected answer was wrong"
                                     : "");
    if (cause)
        print_cause(report, cause);
}

/* Returns which copy of a local array the cell is in. */
static Word split_cell(const TraceArray *array, Word cell, Word *indices) {
    for (int i = array->rank - 1; i >= 0; i--) {
        Word extent = array->shape[i] ? array->shape[i] : 1;
        indices[i] = cell % extent;
        cell /= extent;
    }
    return cell;
}

static char *cell_text(const TraceArray *array, Word cell) {
    Word indices[MAX_RANK], copy = split_cell(array, cell, indices);
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    fputs(array->name, out);
    for (int i = 0; i < array->rank; i++)
        fprintf(out, "[%" PRId64 "]", indices[i]);
    if (copy)
        fprintf(out, " (copy %" PRId64 ")", copy);
    close_text(out);
    return text;
}

/* Begins a line with the members that say which call the latest record belongs to. */
static JsonWriter begin_call_line(const Report *report) {
    JsonWriter json = json_begin_line(report->out);
    json_put_count(&json, "call", report->trace->call.number);
    json_put_text(&json, "op", report->trace->call.op);
    return json;
}

static JsonWriter begin_step_line(const Report *report) {
    const TraceStep *step = &report->trace->step;
    JsonWriter json = begin_call_line(report);
    json_put_count(&json, "step", step->number);
    json_put_text(&json, "file", step->instr->place.source->path);
    json_put_word(&json, "line", step->instr->place.line);
    json_put_text(&json, "proc", step->instr->proc->name);
    return json;
}

static void print_json_access(const Report *report, const TraceAccess *access, const char *cell,
                              bool reads) {
    JsonWriter json = begin_step_line(report);
    json_put_text(&json, "processor", access->processor);
    json_put_text(&json, "cell", cell);
    json_put_word(&json, reads ? "reads" : "writes", access->value);
    if (!reads) {
        json_put_word(&json, "old", access->old);
        if (access->done)
            json_put_word(&json, "new", access->new);
        else
            json_put_null(&json, "new");
    }
    json_end_line(&json);
}

static void print_access(const Report *report, const TraceAccess *access) {
    char *cell = cell_text(report->trace->step.instr->array, access->cell);
    bool reads = report->trace->kind == RECORD_READ;
    FILE *out = report->out;
    if (report->json) {
        print_json_access(report, access, cell, reads);
    } else {
        print_processor(out, access->processor);
        fprintf(out, reads ? " reads %" PRId64 " from %s" : " writes %" PRId64 " to %s",
                access->value, cell);
        if (access->done)
            fprintf(out, ": %" PRId64 " -> %" PRId64, access->old, access->new);
        fputs(reads || access->done ? "\n" : ", but the step fails\n", out);
    }
    free(cell);
}

#define STEP_ROW "%8s %10s %13s  %-26s %s\n"

static void print_step(const Report *report) {
    const TraceStep *step = &report->trace->step;
    if (report->json) {
        JsonWriter json = begin_step_line(report);
        json_put_text(&json, "instruction", step->instr->text);
        json_put_count(&json, "active", step->active);
        json_put_figure(&json, "reserved", step->reserved);
        json_end_line(&json);
        return;
    }
    char *place = short_place(step->instr->place);
    fprintf(report->out, STEP_ROW, figure_text((Figure)step->number).text,
            figure_text((Figure)step->active).text, figure_text(step->reserved).text, place,
            step->instr->text);
    free(place);
}

static void print_return(const Report *report) {
    const Trace *trace = report->trace;
    const Cost *cost = &trace->call.cost;
    if (report->json) {
        JsonWriter json = begin_call_line(report);
        json_put_members(&json, trace->record, "type");
        json_end_line(&json);
        return;
    }
    const json_t *result = json_object_get(trace->record, "result");
    fputs("  ", report->out);
    if (!json_is_null(result)) {
        fputs("=> ", report->out);
        json_dumpf(result, report->out, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
        fputs(json_object_get(trace->record, "length") ? " (its start); " : "; ", report->out);
    }
    fprintf(report->out,
            "time %" PRIu64 ", processors %s, active %" PRIu64 ", operations %" PRIu64 "\n",
            cost->time, figure_text(cost->processors).text, cost->active, cost->operations);
}

static void list_accesses(const Report *report) {
    for (size_t i = 0; i < trace_access_count(report->trace); i++) {
        TraceAccess access = trace_access(report->trace, i);
        fputs(report->json ? "" : "            ", report->out);
        print_access(report, &access);
    }
}

void report_list(Report *report) {
    Trace *trace = report->trace;
    bool headed = false;
    while (!ferror(report->out) && trace_next(trace)) {
        if (trace->kind == RECORD_CALL && !report->json) {
            fprintf(report->out, "call %" PRIu64 ": %s\n", trace->call.number, trace->call.text);
            headed = false;
        } else if (trace->kind == RECORD_STEP) {
            if (!headed && !report->json)
                fprintf(report->out, STEP_ROW, "step", "active", "reserved", "line", "instruction");
            headed = true;
            print_step(report);
        } else if (trace->kind == RECORD_RETURN) {
            print_return(report);
        } else if (report->accesses &&
                   (trace->kind == RECORD_READ || trace->kind == RECORD_WRITE)) {
            list_accesses(report);
        }
    }
    if (report->accesses && trace->level < LEVEL_ACCESSES)
        report->warning = xstrdup("it holds no accesses; record it with --trace-level accesses");
    if (!report->json) {
        print_ending(report);
    } else if (trace->end) {
        JsonWriter json = json_begin_line(report->out);
        json_put_parsed(&json, "end", trace->end);
        json_end_line(&json);
    }
}

/* A name can hold brackets itself, as rung[2].size does, so the indices follow the last dot. */
bool parse_cell_name(const char *text, CellName *cell) {
    const char *dot = strrchr(text, '.'), *at = dot ? dot : text;
    at += strcspn(at, "[");
    int length = (int)(at - text);
    for (cell->rank = 0; *at == '[' && cell->rank < MAX_RANK; at++) {
        at += 1 + strspn(at + 1, " ");
        if (scan_integer(&at, false, &cell->indices[cell->rank++]))
            return false;
        at += strspn(at, " ");
        if (*at != ']')
            return false;
    }
    cell->name = *at || !length ? NULL : xprintf("%.*s", length, text);
    return cell->name != NULL;
}

static bool is_cell(const TraceArray *array, Word number, const CellName *cell) {
    Word indices[MAX_RANK];
    split_cell(array, number, indices);
    return memcmp(indices, cell->indices, (size_t)array->rank * sizeof(Word)) == 0;
}

static uint64_t list_writers(const Report *report) {
    const Trace *trace = report->trace;
    const TraceInstr *instr = trace->step.instr;
    if (strcmp(instr->array->name, report->cell.name) != 0 ||
        instr->array->rank != report->cell.rank)
        return 0;
    uint64_t found = 0;
    char *place = short_place(instr->place);
    for (size_t i = 0; i < trace_access_count(trace); i++) {
        TraceAccess access = trace_access(trace, i);
        if (!is_cell(instr->array, access.cell, &report->cell))
            continue;
        if (!report->json)
            fprintf(report->out,
                    "call %" PRIu64 " (%s), step %" PRIu64 ", %s: ", trace->call.number,
                    trace->call.text, trace->step.number, place);
        print_access(report, &access);
        found++;
    }
    free(place);
    return found;
}

static bool has_cell(const TraceArray *array, const CellName *cell) {
    bool inside = array->rank == cell->rank;
    for (int i = 0; i < cell->rank && inside; i++)
        inside = cell->indices[i] >= 0 && cell->indices[i] < array->shape[i];
    return inside;
}

/* NULL if there is such a cell. */
static char *explain_missing_cell(const Trace *trace, const CellName *cell) {
    Suggestion suggestion = suggestion_for(cell->name);
    const TraceArray *named = NULL;
    for (size_t i = 0; i < trace->array_count; i++) {
        suggestion_offer(&suggestion, trace->arrays[i]->name);
        if (strcmp(trace->arrays[i]->name, cell->name) != 0)
            continue;
        named = trace->arrays[i];
        if (has_cell(named, cell))
            return NULL;
    }
    if (!named)
        return xprintf("it has no array '%s'%s", cell->name, suggestion.hint);
    char shape[MAX_RANK * sizeof "[9223372036854775807]"] = "", *end = shape;
    for (int i = 0; i < named->rank; i++)
        end += sprintf(end, "[%" PRId64 "]", named->shape[i]);
    return xprintf("it has no such cell; the array is %s%s", named->name, shape);
}

void report_writers(Report *report) {
    Trace *trace = report->trace;
    if (trace->level < LEVEL_ACCESSES) {
        report->refusal = xstrdup("it holds no writes; record it with --trace-level accesses");
        return;
    }
    uint64_t found = 0;
    while (!ferror(report->out) && trace_next(trace))
        if (trace->kind == RECORD_WRITE)
            found += list_writers(report);
    if (!found)
        report->refusal = explain_missing_cell(trace, &report->cell);
    if (!found && !report->refusal && !report->json)
        fputs("no recorded step writes this cell\n", report->out);
    if (trace->lacks_accesses && !report->refusal)
        report->warning = xstrdup("it was filtered or cut, so writes to this cell may be missing");
}
