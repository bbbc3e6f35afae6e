/* Breakpoints and watchpoints: setting them, and telling when they are met. */
#include "vm/debug/session.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/engine/inspect.h"

enum { MOST_CHANGES_SHOWN = 8, MOST_WRITERS_SHOWN = 4 };

static const char *kind_of(const Breakpoint *point) {
    return point->cells.array ? "Watchpoint" : "Breakpoint";
}

static void free_breakpoint(Breakpoint *point) {
    free(point->name);
    free(point->function);
    expression_free(point->condition);
}

static void remove_breakpoint(Debugger *d, size_t index) {
    Breakpoint *point = &d->breakpoints[index];
    free_breakpoint(point);
    memmove(point, point + 1, (--d->breakpoint_count - index) * sizeof *point);
}

void free_breakpoints(Debugger *d) {
    do_delete(d, "");
    free(d->breakpoints);
    free(d->writes);
}

static void add_breakpoint(Debugger *d, Breakpoint point) {
    point.number = ++d->breakpoints_made;
    APPEND(d->breakpoints, d->breakpoint_count, point);
    printf("%s %d at %s.\n", kind_of(&point), point.number, point.name);
}

static char *parse_breakpoint(const Debugger *d, const char *argument, Breakpoint *point) {
    const char *test = strncmp(argument, "if ", 3) == 0 ? argument : strstr(argument, " if ");
    size_t length = test ? (size_t)(test - argument) : strlen(argument);
    while (length && argument[length - 1] == ' ')
        length--;
    char *where = xprintf("%.*s", (int)length, argument);
    char *error = NULL;
    if (!*where && d->instr)
        point->place = stack_frame(d->instr, d->selected).place;
    else
        error = parse_location(d, where, point);
    free(where);
    if (!error && !point->function && !snap_to_code(d->program, &point->place))
        error = xprintf("no op takes a step on line %d of %s, or below it", point->place.line,
                        file_name(point->place.source));
    if (!error && test)
        point->condition = expression_parse(strchr(test + 1, ' '), &error);
    return error;
}

static void set_breakpoint(Debugger *d, const char *argument, bool temporary) {
    Breakpoint point = {.temporary = temporary};
    if (refuse_with(d, parse_breakpoint(d, argument, &point))) {
        free_breakpoint(&point);
        return;
    }
    point.name = point.function ? xstrdup(point.function)
                                : xprintf("%s:%d", file_name(point.place.source), point.place.line);
    add_breakpoint(d, point);
}

void do_break(Debugger *d, const char *argument) {
    set_breakpoint(d, argument, false);
}

void do_tbreak(Debugger *d, const char *argument) {
    set_breakpoint(d, argument, true);
}

static char *cells_name(const Datum *cells) {
    char *name = cell_name(cells->array, cells->index, cells->indexed);
    if (!datum_is_array(cells))
        return name;
    char *range = xprintf("%s[%" PRId64 " : %" PRId64 "]", name, cells->from, cells->to);
    free(name);
    return range;
}

void do_watch(Debugger *d, const char *argument) {
    char *error = NULL;
    Expression *expression = expression_parse(argument, &error);
    if (refuse_with(d, error))
        return;
    Viewpoint at = frame_viewpoint(d, d->selected);
    Datum cells = evaluate(expression, &at);
    expression_free(expression);
    if (*cells.problem)
        refuse(d, "%s", cells.problem);
    else if (!cells.array)
        refuse(d, "'%s' is not in memory; for a variable, use 'break LINE if CONDITION'", argument);
    else
        add_breakpoint(d, (Breakpoint){.name = cells_name(&cells), .cells = cells});
}

typedef enum { CHANGE_DELETE, CHANGE_DISABLE, CHANGE_ENABLE } Change;

static void change_breakpoint(Debugger *d, size_t index, Change change) {
    if (change == CHANGE_DELETE)
        remove_breakpoint(d, index);
    else
        d->breakpoints[index].disabled = change == CHANGE_DISABLE;
}

static void change_breakpoints(Debugger *d, const char *argument, Change change) {
    for (size_t i = d->breakpoint_count; !*argument && i-- > 0;)
        change_breakpoint(d, i, change);
    for (uint64_t number; *argument && take_number(d, &argument, 1, &number);) {
        size_t i = 0;
        while (i < d->breakpoint_count && (uint64_t)d->breakpoints[i].number != number)
            i++;
        if (i < d->breakpoint_count)
            change_breakpoint(d, i, change);
        else
            refuse(d, "there is no breakpoint %" PRIu64, number);
    }
}

void do_delete(Debugger *d, const char *argument) {
    change_breakpoints(d, argument, CHANGE_DELETE);
}

void do_disable(Debugger *d, const char *argument) {
    change_breakpoints(d, argument, CHANGE_DISABLE);
}

void do_enable(Debugger *d, const char *argument) {
    change_breakpoints(d, argument, CHANGE_ENABLE);
}

void info_breakpoints(Debugger *d, const char *argument) {
    (void)argument;
    if (!d->breakpoint_count)
        puts("There are no breakpoints.");
    for (size_t i = 0; i < d->breakpoint_count; i++) {
        const Breakpoint *point = &d->breakpoints[i];
        printf("%s %d at %s", kind_of(point), point->number, point->name);
        if (point->condition)
            printf(" if %s", expression_text(point->condition));
        printf("; stopped %" PRIu64 " time%s%s%s\n", point->hits, point->hits == 1 ? "" : "s",
               point->temporary ? "; temporary" : "", point->disabled ? "; disabled" : "");
    }
}

static bool covers(const Datum *cells, const Word *indices) {
    if (memcmp(cells->index, indices, (size_t)cells->indexed * sizeof(Word)) != 0)
        return false;
    return !datum_is_array(cells) ||
           (cells->from <= indices[cells->indexed] && indices[cells->indexed] < cells->to);
}

void note_watched_writes(Debugger *d) {
    const Machine *machine = d->timeline.machine;
    d->write_count = 0;
    for (size_t i = 0; i < d->breakpoint_count && d->instr->op == OP_WRITE; i++) {
        const Breakpoint *point = &d->breakpoints[i];
        bool watching = point->cells.array == d->instr->array && !point->disabled;
        for (size_t lane = 0; watching && lane < inspect_lanes(machine); lane++) {
            Access access = inspect_access(machine, d->instr, lane);
            if (access.cell && covers(&point->cells, access.indices))
                APPEND(d->writes, d->write_count,
                       ((WatchedWrite){point->number, lane, access.cell, *access.cell}));
        }
    }
}

static bool changes(const WatchedWrite *write, const Breakpoint *point) {
    return write->breakpoint == point->number && *write->cell != write->old;
}

static bool begins_here(const Debugger *d, const Breakpoint *point, int depth) {
    StackFrame frame = stack_frame(d->instr, depth);
    if (point->function) {
        bool entered = !d->previous || depth > shared_depth(d->previous->site, d->instr->site);
        return entered &&
               names_function(point, frame.site ? frame.site->name : current_routine(d)->name);
    }
    if (!same_line(frame.place, point->place))
        return false;
    /* A lambda on this line is part of a line that has begun already. */
    for (const Site *site = frame.site; site; site = site->caller)
        if (same_line(site->place, point->place))
            return false;
    return true;
}

/* A condition that cannot be read stops the run too, and `*error` says why. */
static bool is_met(const Debugger *d, const Breakpoint *point, int depth, size_t *lane,
                   char **error) {
    if (point->disabled || (depth == AFTER_STEP) != (point->cells.array != NULL))
        return false;
    for (size_t i = 0; depth == AFTER_STEP && i < d->write_count; i++)
        if (changes(&d->writes[i], point))
            return true;
    if (depth == AFTER_STEP || !begins_here(d, point, depth))
        return false;
    Viewpoint at = frame_viewpoint(d, depth);
    bool found = find_processor(point->condition, &at, error);
    *lane = at.lane;
    return found || *error;
}

bool meets_breakpoint(const Debugger *d, int depth) {
    char *error = NULL;
    size_t lane, i = 0;
    while (i < d->breakpoint_count && !is_met(d, &d->breakpoints[i], depth, &lane, &error))
        i++;
    free(error);
    return i < d->breakpoint_count;
}

static void report_change(const Debugger *d, const Breakpoint *point, const WatchedWrite *first) {
    const Machine *machine = d->timeline.machine;
    const Instr *instr = d->instr;
    Access access = inspect_access(machine, instr, first->lane);
    char *name = cell_name(instr->array, access.indices, instr->array->rank);
    printf("Watchpoint %d: %s was %" PRId64 " and is now %" PRId64 "\n", point->number, name,
           first->old, *first->cell);
    free(name);
    size_t writers = 0;
    for (const WatchedWrite *write = first; write < d->writes + d->write_count; write++) {
        if (write->cell != first->cell || !changes(write, point) || ++writers > MOST_WRITERS_SHOWN)
            continue;
        char *indices = inspect_indices(machine, write->lane);
        if (*indices)
            printf("  processor %s wrote %" PRId64 "\n", indices,
                   inspect_operand(machine, &instr->operands[instr->array->rank], write->lane));
        free(indices);
    }
    if (writers > MOST_WRITERS_SHOWN)
        printf("  and so did %zu more\n", writers - MOST_WRITERS_SHOWN);
}

static void report_changes(const Debugger *d, const Breakpoint *point) {
    const Word *shown[MOST_CHANGES_SHOWN];
    size_t count = 0;
    for (const WatchedWrite *write = d->writes; write < d->writes + d->write_count; write++) {
        bool skipped = !changes(write, point);
        for (size_t i = 0; i < count; i++)
            skipped |= shown[i] == write->cell;
        if (skipped)
            continue;
        if (count == MOST_CHANGES_SHOWN) {
            printf("Watchpoint %d: more cells of %s have changed\n", point->number, point->name);
            return;
        }
        shown[count++] = write->cell;
        report_change(d, point, write);
    }
}

static void report_breakpoint(Debugger *d, const Breakpoint *point, size_t lane, char *error) {
    printf("Breakpoint %d at %s", point->number, point->name);
    if (point->condition && !error) {
        char *indices = inspect_indices(d->timeline.machine, lane);
        printf(": %s%s%s", expression_text(point->condition), *indices ? " holds first for " : "",
               indices);
        free(indices);
    }
    putchar('\n');
    if (error)
        refuse(d, "in the condition of breakpoint %d: %s", point->number, error);
    free(error);
}

void report_breakpoints(Debugger *d) {
    for (size_t i = 0; i < d->breakpoint_count; i++) {
        Breakpoint *point = &d->breakpoints[i];
        char *error = NULL;
        size_t lane = 0;
        if (!is_met(d, point, d->now.depth, &lane, &error))
            continue;
        point->hits++;
        if (point->cells.array)
            report_changes(d, point);
        else
            report_breakpoint(d, point, lane, error);
        if (point->temporary)
            remove_breakpoint(d, i--);
    }
}
