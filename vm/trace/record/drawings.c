/* Runs the program's views after a call, and records those whose drawing has changed. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <uthash.h>

#include "compiler/support/text.h"
#include "vm/trace/record/state.h"

enum { INTERVALS_PER_RECORD = 256 };

typedef struct {
    char *name;
    size_t number; /* rows count in the order of their first interval */
    UT_hash_handle hh;
} Row;

typedef struct {
    Word from, to, colour;
    char *label;
    const Row *row;
    uint64_t order;
} Kept;

/* A drawing that is too large keeps its leftmost intervals, so its rows still line up. */
typedef struct {
    Row *rows;
    Kept *kept;
    size_t count;
    uint64_t most, emitted;
    Word horizon; /* an interval that starts after it cannot be among those kept */
} Drawing;

static int by_order(const void *left, const void *right) {
    const Kept *a = left, *b = right;
    return (a->order > b->order) - (a->order < b->order);
}

static int by_row(const void *left, const void *right) {
    const Kept *a = left, *b = right;
    return a->row == b->row ? by_order(a, b) : a->row->number < b->row->number ? -1 : 1;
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
        free(drawing->kept[--drawing->count].label);
    drawing->horizon = drawing->kept[drawing->count - 1].from;
}

/* Enough of a text for a record to show that it is cut. */
static char *copy_start(const char *text) {
    return xprintf("%.*s", (int)whole_characters(text, LONGEST_TEXT + sizeof(int32_t)), text);
}

static const Row *row_named(Drawing *drawing, const char *name) {
    Row *row;
    char *key = copy_start(name);
    HASH_FIND_STR(drawing->rows, key, row);
    if (row || HASH_COUNT(drawing->rows) >= drawing->most) {
        free(key);
        return row;
    }
    row = xcalloc(1, sizeof *row);
    row->name = key;
    row->number = HASH_COUNT(drawing->rows);
    HASH_ADD_KEYPTR(hh, drawing->rows, key, strlen(key), row);
    return row;
}

static void add_interval(void *context, const Interval *interval) {
    Drawing *drawing = context;
    drawing->emitted++;
    const Row *row = interval->from <= drawing->horizon ? row_named(drawing, interval->row) : NULL;
    if (!row)
        return;
    Kept kept = {interval->from,  interval->to, interval->colour, copy_start(interval->label), row,
                 drawing->emitted};
    APPEND(drawing->kept, drawing->count, kept);
    if (drawing->count / 2 >= drawing->most)
        trim(drawing);
}

/* Prints one record's worth of a row's intervals, and returns the first that is left. */
static const Kept *print_row(FILE *out, const Kept *first, const Kept *end) {
    JsonWriter json = json_begin_record(out, RECORD_ROW);
    json_put_text(&json, "name", first->row->name);
    json_open_list(&json, "intervals");
    const Kept *kept = first;
    for (; kept < end && kept->row == first->row && kept - first < INTERVALS_PER_RECORD; kept++) {
        json_open_list(&json, NULL);
        json_put_word(&json, NULL, kept->from);
        json_put_word(&json, NULL, kept->to);
        json_put_text(&json, NULL, kept->label);
        json_put_word(&json, NULL, kept->colour);
        json_close(&json);
    }
    json_end_line(&json);
    return kept;
}

static void print_drawing(FILE *out, Drawing *drawing, const char *name, const char *problem) {
    JsonWriter json = json_begin_record(out, RECORD_VIEW);
    json_put_text(&json, "name", name);
    json_put_count(&json, "omitted", drawing->emitted - drawing->count);
    if (problem)
        json_put_text(&json, "problem", problem);
    json_end_line(&json);
    if (!drawing->count)
        return;
    qsort(drawing->kept, drawing->count, sizeof *drawing->kept, by_row);
    for (const Kept *kept = drawing->kept, *end = kept + drawing->count; kept < end;)
        kept = print_row(out, kept, end);
}

static void free_drawing(Drawing *drawing) {
    Row *row = drawing->rows;
    HASH_CLEAR(hh, drawing->rows);
    for (Row *next; row; row = next) {
        next = row->hh.next;
        free(row->name);
        free(row);
    }
    for (size_t i = 0; i < drawing->count; i++)
        free(drawing->kept[i].label);
    free(drawing->kept);
}

/* The view's records, on the heap. */
static char *draw(Recorder *recorder, Machine *machine, const Routine *view) {
    Drawing drawing = {.most = recorder->options.intervals, .horizon = INT64_MAX};
    char *problem = machine_run_view(machine, view, add_interval, &drawing);
    trim(&drawing);
    uint64_t *left = &recorder->intervals_left;
    *left -= drawing.emitted < *left ? drawing.emitted : *left;
    char *records;
    size_t length;
    FILE *out = open_text(&records, &length);
    print_drawing(out, &drawing, view->name, problem);
    close_text(out);
    free_drawing(&drawing);
    free(problem);
    return records;
}

static void record_view(Recorder *recorder, Machine *machine, const Routine *view) {
    char *records = draw(recorder, machine, view), **latest = &recorder->drawings[view->id];
    if (!*latest || strcmp(records, *latest) != 0)
        for (const char *line = records; *line; line = strchr(line, '\n') + 1)
            put_line(recorder, line, strcspn(line, "\n") + 1);
    free(*latest);
    *latest = records;
}

void record_views(Recorder *recorder, Machine *machine) {
    if (!recorder->options.intervals || recorder->views_cut)
        return;
    recorder->views_cut = !recorder->intervals_left;
    if (recorder->views_cut)
        put_cut(recorder, "views",
                "views are left out from call %" PRIu64 " on (--trace-intervals, --trace-calls)",
                recorder->calls);
    for (size_t i = 0; i < recorder->view_count && !recorder->views_cut; i++)
        record_view(recorder, machine, recorder->views[i]);
}
