/* The command `view`: what the program's views draw, row by row. */
#include "vm/debug/session.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <uthash.h>

#include "compiler/support/text.h"
#include "vm/engine/inspect.h"

typedef struct {
    const char *name;
    const char **intervals; /* as they are shown, up to the limit */
    size_t count;
    bool cut;
    UT_hash_handle hh;
} Row;

typedef struct {
    Row *rows;
    size_t limit;
    Arena arena;
} Drawing;

/* "[0 : 4]", "(3)", "(3 -> 4)" or "(3 -- 4)", and then the label. */
static const char *mark_text(Arena *arena, const Interval *interval) {
    Word from = interval->from, to = interval->to;
    const char *link = interval->mark == MARK_ARROW ? "->" : "--";
    const char *place = interval->mark == MARK_INTERVAL
                            ? arena_printf(arena, "[%" PRId64 " : %" PRId64 "]", from, to)
                        : interval->mark == MARK_NODE
                            ? arena_printf(arena, "(%" PRId64 ")", from)
                            : arena_printf(arena, "(%" PRId64 " %s %" PRId64 ")", from, link, to);
    return arena_printf(arena, " %s%s%s", place, *interval->label ? " " : "", interval->label);
}

static void add_interval(void *context, const Interval *interval) {
    Drawing *drawing = context;
    Row *row;
    HASH_FIND_STR(drawing->rows, interval->row, row);
    if (!row) {
        row = ARENA_NEW(&drawing->arena, Row);
        row->name = arena_printf(&drawing->arena, "%s", interval->row);
        HASH_ADD_KEYPTR(hh, drawing->rows, row->name, strlen(row->name), row);
    }
    row->cut = row->count == drawing->limit;
    if (!row->cut)
        APPEND(row->intervals, row->count, mark_text(&drawing->arena, interval));
}

static void print_row(const Row *row) {
    fputs("  ", stdout);
    text_print(stdout, row->name, strlen(row->name));
    putchar(':');
    for (size_t i = 0; i < row->count; i++)
        text_print(stdout, row->intervals[i], strlen(row->intervals[i]));
    puts(row->cut ? " ..." : "");
}

static void draw(Debugger *d, const Routine *view) {
    Drawing drawing = {.limit = d->limit};
    char *error = machine_run_view(d->timeline.machine, view, add_interval, &drawing);
    for (Row *row = drawing.rows; row; row = row->hh.next) {
        print_row(row);
        free(row->intervals);
    }
    HASH_CLEAR(hh, drawing.rows);
    arena_free(&drawing.arena);
    refuse_with(d, error);
}

static bool mark_array(void *used, const Instr *instr) {
    if (instr->array)
        ((bool *)used)[instr->array->id] = true;
    for (int i = 0; i < argument_count(instr); i++)
        if (instr->arguments[i].array)
            ((bool *)used)[instr->arguments[i].array->id] = true;
    return false;
}

/* For each array, whether the code of a call that has begun names it. The caller frees this. */
static bool *used_arrays(const Debugger *d) {
    bool *used = xcalloc(d->program->array_count, sizeof *used);
    bool *seen = xcalloc(d->program->routine_count, sizeof *seen);
    for (size_t i = 0; i < d->now.call + (d->instr != NULL); i++) {
        const Routine *routine = d->timeline.entries[i]->line.call.routine;
        if (!seen[routine->id])
            find_in_block(&routine->body, mark_array, used);
        seen[routine->id] = true;
    }
    free(seen);
    return used;
}

static bool reads_shared(void *used, const Instr *instr) {
    return instr->array && instr->array->kind == ARRAY_SHARED &&
           (!used || ((bool *)used)[instr->array->id]);
}

/* Why a view has nothing to show now, or NULL. */
static const char *why_idle(const Debugger *d, const Routine *view, bool *used) {
    bool reads = find_in_block(&view->body, reads_shared, NULL);
    bool in_use = find_in_block(&view->body, reads_shared, used);
    for (int i = 0; i < view->parameter_count; i++) {
        const Array *array = inspect_followed(d->timeline.machine, view, i);
        if (!array)
            return ": the arrays that it follows do not exist now";
        reads = true;
        in_use |= array->kind != ARRAY_SHARED || used[array->id];
    }
    return strchr(view->name, '.') && reads && !in_use ? ": no call so far uses its arrays" : NULL;
}

/* A module's rows may bear the names of the program's own arrays, so the heading says whose they
 * are. Those of a module that lies idle are drawn only on request. */
static void show_view(Debugger *d, const Routine *view, bool *used, bool requested) {
    const char *dot = strrchr(view->name, '.'), *idle = why_idle(d, view, used);
    printf("view %s", view->name);
    if (dot)
        printf(", of the module %.*s", (int)(dot - view->name), view->name);
    puts(idle ? idle : "");
    if (!idle || requested)
        draw(d, view);
}

void do_view(Debugger *d, const char *argument) {
    const Program *program = d->program;
    if (!program_routine(program, ROUTINE_VIEW, *argument ? argument : NULL)) {
        refuse_with(d, *argument ? program_explain_missing(program, ROUTINE_VIEW, argument)
                                 : xstrdup("the program has no view"));
        return;
    }
    bool *used = used_arrays(d);
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *view = program->routines[i];
        if (view->kind == ROUTINE_VIEW && (!*argument || strcmp(view->name, argument) == 0))
            show_view(d, view, used, *argument);
    }
    free(used);
}
