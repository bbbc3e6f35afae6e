/* Runs the program's views after a call, and records those whose drawing has changed. */
#include <inttypes.h>
#include <stdlib.h>

#include "vm/trace/recording.h"

enum { INTERVALS_PER_RECORD = 256 };

typedef struct {
    Word from;
    uint64_t order;
    json_t *row, *json;
} Kept;

/* A drawing that is too large keeps its leftmost intervals, so its rows still line up. */
typedef struct {
    json_t *rows; /* lists by name, in the order of their first interval */
    Kept *kept;
    size_t count;
    uint64_t most, emitted;
    Word horizon; /* an interval that starts after it cannot be among those kept */
} Drawing;

static int by_order(const void *left, const void *right) {
    const Kept *a = left, *b = right;
    return (a->order > b->order) - (a->order < b->order);
}

static int by_position(const void *left, const void *right) {
    const Kept *a = left, *b = right;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from) : by_order(a, b);
}

static void trim(Drawing *drawing) {
    if (drawing->count <= drawing->most)
        return;
    qsort(drawing->kept, drawing->count, sizeof *drawing->kept, by_position);
    while (drawing->count > drawing->most)
        json_decref(drawing->kept[--drawing->count].json);
    drawing->horizon = drawing->kept[drawing->count - 1].from;
}

static json_t *row_named(Drawing *drawing, const char *name) {
    json_t *key = json_clipped(name);
    json_t *row = json_object_get(drawing->rows, json_string_value(key));
    if (!row && json_object_size(drawing->rows) < drawing->most) {
        row = json_array();
        json_object_set_new(drawing->rows, json_string_value(key), row);
    }
    json_decref(key);
    return row;
}

static void add_interval(void *context, const Interval *interval) {
    Drawing *drawing = context;
    drawing->emitted++;
    json_t *row = interval->from <= drawing->horizon ? row_named(drawing, interval->row) : NULL;
    if (!row)
        return;
    Kept kept = {interval->from, drawing->emitted, row,
                 json_pack("[I I o I]", (json_int_t)interval->from, (json_int_t)interval->to,
                           json_clipped(interval->label), (json_int_t)interval->colour)};
    APPEND(drawing->kept, drawing->count, kept);
    if (drawing->count / 2 >= drawing->most)
        trim(drawing);
}

/* Returns {"head": the fields of the view's record, "rows": {...}}. */
static json_t *draw(Recorder *recorder, Machine *machine, const Routine *view) {
    Drawing drawing = {json_object(), .most = recorder->options.intervals, .horizon = INT64_MAX};
    char *problem = machine_run_view(machine, view, add_interval, &drawing);
    trim(&drawing);
    if (drawing.count)
        qsort(drawing.kept, drawing.count, sizeof *drawing.kept, by_order);
    for (size_t i = 0; i < drawing.count; i++)
        json_array_append_new(drawing.kept[i].row, drawing.kept[i].json);
    uint64_t *left = &recorder->intervals_left;
    *left -= drawing.emitted < *left ? drawing.emitted : *left;
    json_t *json = json_pack("{s{so sI so*} so}", "head", "name", json_clipped(view->name),
                             "omitted", (json_int_t)(drawing.emitted - drawing.count), "problem",
                             problem ? json_clipped(problem) : NULL, "rows", drawing.rows);
    free(drawing.kept);
    free(problem);
    return json;
}

static void put_row(Recorder *recorder, const char *name, const json_t *intervals) {
    size_t count = json_array_size(intervals);
    for (size_t first = 0; first < count; first += INTERVALS_PER_RECORD) {
        json_t *piece = json_array();
        for (size_t i = first; i < count && i < first + INTERVALS_PER_RECORD; i++)
            json_array_append(piece, json_array_get(intervals, i));
        put_record(recorder, RECORD_ROW, json_pack("{ss so}", "name", name, "intervals", piece));
    }
}

static void record_view(Recorder *recorder, Machine *machine, const Routine *view) {
    json_t *drawing = draw(recorder, machine, view), **latest = &recorder->drawings[view->id];
    if (!json_equal(drawing, *latest)) {
        put_record(recorder, RECORD_VIEW, json_incref(json_object_get(drawing, "head")));
        const char *name;
        json_t *intervals;
        json_object_foreach(json_object_get(drawing, "rows"), name, intervals)
            put_row(recorder, name, intervals);
    }
    json_decref(*latest);
    *latest = drawing;
}

void record_views(Recorder *recorder, Machine *machine) {
    const Program *program = recorder->program;
    if (!recorder->options.intervals || recorder->views_cut)
        return;
    recorder->views_cut = !recorder->intervals_left;
    if (recorder->views_cut)
        put_cut(recorder, "views",
                "views are left out from call %" PRIu64 " on (--trace-intervals, --trace-calls)",
                recorder->calls);
    for (size_t i = 0; i < program->routine_count && !recorder->views_cut; i++)
        if (program->routines[i]->kind == ROUTINE_VIEW)
            record_view(recorder, machine, program->routines[i]);
}
