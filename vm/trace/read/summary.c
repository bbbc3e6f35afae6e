/* The overview of a trace: what ran, what each op cost, and how it ended. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <uthash.h>

#include "vm/report/tally.h"
#include "vm/trace/read/reports.h"

typedef struct {
    const char *name;
    Tally tally;
    UT_hash_handle hh;
} OpTally;

typedef struct {
    OpTally *ops;
    uint64_t calls, steps, reads, writes, drawings;
    TraceCall longest; /* its `op` is not kept */
    Arena arena;
} Summary;

static void count_call(Summary *summary, const TraceCall *call) {
    OpTally *op;
    HASH_FIND_STR(summary->ops, call->op, op);
    if (!op) {
        op = ARENA_NEW(&summary->arena, OpTally);
        op->name = arena_printf(&summary->arena, "%s", call->op);
        HASH_ADD_KEYPTR(hh, summary->ops, op->name, strlen(op->name), op);
    }
    tally_add(&op->tally, &call->cost);
    if (!summary->longest.text || call->cost.time > summary->longest.cost.time) {
        free(summary->longest.text);
        summary->longest =
            (TraceCall){.number = call->number, .text = xstrdup(call->text), .cost = call->cost};
    }
}

static void count_record(Summary *summary, const Trace *trace) {
    summary->calls += trace->kind == RECORD_CALL;
    summary->steps += trace->kind == RECORD_STEP;
    summary->drawings += trace->kind == RECORD_VIEW;
    if (trace->kind == RECORD_READ)
        summary->reads += trace_access_count(trace);
    else if (trace->kind == RECORD_WRITE)
        summary->writes += trace_access_count(trace);
    else if (trace->kind == RECORD_RETURN)
        count_call(summary, &trace->call);
}

static void print_json_summary(const Report *report, const Summary *summary) {
    const Trace *trace = report->trace;
    JsonWriter json = json_begin_line(report->out);
    json_open_object(&json, "summary");
    for (const OpTally *op = summary->ops; op; op = op->hh.next)
        json_put_tally(&json, op->name, &op->tally);
    json_close(&json);
    json_put_parsed(&json, "trace", trace->header);
    json_open_object(&json, "recorded");
    json_put_count(&json, "calls", summary->calls);
    json_put_count(&json, "steps", summary->steps);
    json_put_count(&json, "reads", summary->reads);
    json_put_count(&json, "writes", summary->writes);
    json_put_count(&json, "drawings", summary->drawings);
    json_close(&json);
    json_open_list(&json, "cuts");
    for (size_t i = 0; i < trace->cut_count; i++)
        json_put_text(&json, NULL, trace->cuts[i]);
    json_close(&json);
    json_put_parsed(&json, "end", trace->end);
    json_end_line(&json);
}

/* Prints each member of the object as ", key = value". */
static void print_settings(FILE *out, json_t *object) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        char *name = printable(key);
        fprintf(out, ", %s = ", name);
        json_dumpf(value, out, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
        free(name);
    }
}

static void print_heading(const Report *report, const Summary *summary) {
    const json_t *header = report->trace->header;
    FILE *out = report->out;
    char *program = printable(json_string_value(json_object_get(header, "program")));
    fprintf(out, "program:  %s under %s", program,
            json_string_value(json_object_get(header, "model")));
    free(program);
    print_settings(out, json_object_get(header, "params"));
    fprintf(out, "\nlevel:    %s", level_names[report->trace->level]);
    print_settings(out, json_object_get(header, "filter"));
    fprintf(out,
            "\nrecorded: calls %" PRIu64 ", steps %" PRIu64 ", reads %" PRIu64 ", writes %" PRIu64
            ", drawings %" PRIu64 "\n\n",
            summary->calls, summary->steps, summary->reads, summary->writes, summary->drawings);
}

static void print_tallies(FILE *out, const Summary *summary) {
    size_t width = strlen("op");
    for (const OpTally *op = summary->ops; op; op = op->hh.next)
        width = strlen(op->name) > width ? strlen(op->name) : width;
    width = width < LONGEST_TEXT ? width : LONGEST_TEXT;
    print_tally_heading(out, (int)width);
    for (const OpTally *op = summary->ops; op; op = op->hh.next)
        print_tally(out, op->name, (int)width, &op->tally);
    const TraceCall *longest = &summary->longest;
    fprintf(out, "\nthe longest is call %" PRIu64 " (%s), with time %" PRIu64 "\n", longest->number,
            longest->text, longest->cost.time);
}

void report_summary(Report *report) {
    Summary summary = {0};
    while (trace_next(report->trace))
        count_record(&summary, report->trace);
    if (report->json) {
        print_json_summary(report, &summary);
    } else {
        print_heading(report, &summary);
        if (summary.ops)
            print_tallies(report->out, &summary);
        print_ending(report);
    }
    HASH_CLEAR(hh, summary.ops);
    free(summary.longest.text);
    arena_free(&summary.arena);
}
