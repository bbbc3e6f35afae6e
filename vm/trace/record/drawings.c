/* Runs the program's views, and records those whose drawing has changed. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <uthash.h>

#include "compiler/support/text.h"
#include "vm/engine/inspect.h"
#include "vm/trace/record/state.h"

enum { INTERVALS_PER_RECORD = 256 };

typedef struct {
    char *name;
    size_t number; /* rows count in the order of their first interval */
    UT_hash_handle hh;
} Row;

typedef struct {
    Word from, to, colour;
    Mark mark;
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
    if (a->row != b->row)
        return a->row->number < b->row->number ? -1 : 1;
    return a->mark != b->mark ? (int)a->mark - (int)b->mark : by_order(a, b);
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
    Kept kept = {interval->from,
                 interval->to,
                 interval->colour,
                 interval->mark,
                 copy_start(interval->label),
                 row,
                 drawing->emitted};
    APPEND(drawing->kept, drawing->count, kept);
    if (drawing->count / 2 >= drawing->most)
        trim(drawing);
}

/* Prints one record's worth of a row's intervals, and returns the first that is left. */
static const Kept *print_row(FILE *out, const Kept *first, const Kept *end) {
    JsonWriter json = json_begin_record(out, RECORD_ROW);
    json_put_text(&json, "name", first->row->name);
    if (first->mark != MARK_INTERVAL)
        json_put_text(&json, "mark", mark_mnemonics[first->mark]);
    json_open_list(&json, "intervals");
    const Kept *kept = first;
    for (; kept < end && kept->row == first->row && kept->mark == first->mark &&
           kept - first < INTERVALS_PER_RECORD;
         kept++) {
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

/* The records of a drawing, on the heap. A step of 0 is left out. */
static char *records_of(const Drawing *drawing, const char *name, const char *problem,
                        uint64_t step) {
    char *records;
    size_t length;
    FILE *out = open_text(&records, &length);
    JsonWriter json = json_begin_record(out, RECORD_VIEW);
    json_put_text(&json, "name", name);
    json_put_count(&json, "omitted", drawing->emitted - drawing->count);
    if (problem)
        json_put_text(&json, "problem", problem);
    if (step)
        json_put_count(&json, "step", step);
    json_end_line(&json);
    for (size_t done = 0; done < drawing->count;)
        done = (size_t)(print_row(out, drawing->kept + done, drawing->kept + drawing->count) -
                        drawing->kept);
    close_text(out);
    return records;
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

static void record_view(Recorder *recorder, Machine *machine, const Routine *view, uint64_t step) {
    Drawing drawing = {.most = recorder->options.intervals, .horizon = INT64_MAX};
    char *problem = machine_run_view(machine, view, add_interval, &drawing);
    trim(&drawing);
    if (drawing.count)
        qsort(drawing.kept, drawing.count, sizeof *drawing.kept, by_row);
    uint64_t *left = &recorder->intervals_left;
    *left -= drawing.emitted < *left ? drawing.emitted : *left;
    char *plain = records_of(&drawing, view->name, problem, 0);
    char **latest = &recorder->drawings[view->id];
    if (!*latest || strcmp(plain, *latest) != 0) {
        char *records = records_of(&drawing, view->name, problem, step);
        for (const char *line = records; *line; line = strchr(line, '\n') + 1)
            put_line(recorder, line, strcspn(line, "\n") + 1);
        free(records);
    }
    free(*latest);
    *latest = plain;
    free_drawing(&drawing);
    free(problem);
}

/* Whether an array besides the parameters of views has the name, in whichever module. */
static bool is_declared(const Program *program, const char *name) {
    size_t count = 0;
    for (size_t i = 0; i < program->array_count; i++) {
        const char *full = program->arrays[i]->name, *dot = strrchr(full, '.');
        count += strcmp(dot ? dot + 1 : full, name) == 0;
    }
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *view = program->routines[i];
        for (int k = 0; view->kind == ROUTINE_VIEW && k < view->parameter_count; k++)
            count -= strcmp(view->parameters[k].name, name) == 0;
    }
    return count > 0;
}

/* A view waits for its arrays to exist. If one never will, a view of the main file is run so that
 * it says so. In a module that is no slip: an op that is called as a proc has no arguments. */
static bool is_due(const Recorder *recorder, const Machine *machine, const Routine *view,
                   const Array *written) {
    bool touched = !written, ready = true;
    for (int i = 0; i < view->parameter_count; i++) {
        const Array *array = inspect_followed(machine, view, i);
        if (!array && !written && !strchr(view->name, '.') &&
            !is_declared(recorder->program, view->parameters[i].name))
            return true;
        ready &= array != NULL;
        touched |= array == written;
    }
    return touched && ready;
}

void record_views(Recorder *recorder, Machine *machine, const Array *written) {
    if (!recorder->options.intervals || recorder->views_cut)
        return;
    bool spent = !recorder->intervals_left;
    for (size_t i = 0; i < recorder->view_count && !recorder->views_cut; i++) {
        const Routine *view = recorder->views[i];
        if (!is_due(recorder, machine, view, written))
            continue;
        recorder->views_cut = spent;
        if (spent)
            put_cut(recorder, "views",
                    "views are left out from call %" PRIu64
                    " on (--trace-intervals, --trace-calls)",
                    recorder->calls);
        else
            record_view(recorder, machine, view, written ? recorder->latest_step : 0);
    }
}
