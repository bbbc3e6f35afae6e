/* Showing where the run stands: frames, source lines and expressions. */
#include "vm/debug/session.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/program/disasm.h"
#include "compiler/support/text.h"
#include "vm/engine/inspect.h"
#include "vm/report/describe.h"

enum { LISTED_LINES = 10, ARGUMENT_WORDS = 4, RESULT_WIDTH = 200 };

static void print_text(const char *text) {
    text_print(stdout, text, strlen(text));
}

bool need_frame(Debugger *d) {
    if (!d->instr)
        refuse(d, "no op is running; 'step' enters the next call");
    return d->instr;
}

void show_call(const Call *call, bool done) {
    char *text = call_text(call), *result = value_text(&call->result, RESULT_WIDTH, false);
    fputs(text, stdout);
    if (done && call->result.kind != VALUE_NONE)
        printf(" => %s", result);
    if (done)
        printf(" (time %" PRIu64 ", processors %s)", call->cost.time,
               figure_text(call->cost.processors).text);
    putchar('\n');
    free(text);
    free(result);
}

void show_source_line(Place place, bool current) {
    size_t bytes = 0;
    const char *line = place_line(place, &bytes);
    bool bold = current && wants_colour(stdout);
    printf("%s%c%4d |%s", bold ? "\033[1m" : "", current ? '>' : ' ', place.line, bytes ? " " : "");
    text_print(stdout, line, bytes);
    puts(bold ? "\033[0m" : "");
}

void show_instruction(const Debugger *d) {
    char *text = instr_text(d->instr);
    fputs("        ", stdout);
    print_text(text);
    putchar('\n');
    free(text);
}

/* The parameters are the names that a frame declares first. */
static const Symbol *last_parameter(const Debugger *d, StackFrame frame) {
    if (frame.site)
        return frame.site->parameters;
    int later = -current_routine(d)->parameter_count;
    for (const Symbol *symbol = frame.symbols; symbol && !symbol->global; symbol = symbol->earlier)
        later++;
    const Symbol *symbol = frame.symbols;
    for (; symbol && later > 0; later--)
        symbol = symbol->earlier;
    return symbol;
}

/* Whether this is where the names of some caller begin. A lambda's list goes on with those. */
static bool belongs_to_caller(const Site *site, const Symbol *symbol) {
    while (site && site->symbols != symbol)
        site = site->caller;
    return site;
}

const Symbol **frame_symbols(const Debugger *d, int depth, bool parameters, size_t *count) {
    StackFrame frame = stack_frame(d->instr, depth);
    const Symbol *last = last_parameter(d, frame), **symbols = NULL;
    bool is_parameter = false;
    *count = 0;
    for (const Symbol *name = frame.symbols; name && !name->global; name = name->earlier) {
        is_parameter = (is_parameter || name == last) && !belongs_to_caller(frame.site, name);
        bool hidden = !parameters && find_symbol(frame.symbols, name->name) != name;
        if (is_parameter == parameters && !hidden)
            APPEND(symbols, *count, name);
    }
    return symbols;
}

static void show_frame(const Debugger *d, int depth) {
    StackFrame frame = stack_frame(d->instr, depth);
    printf("%s%s(", frame.site ? frame.site->name : current_routine(d)->name,
           frame.site && frame.site->is_use ? ".init" : "");
    size_t count;
    const Symbol **parameters = frame_symbols(d, depth, true, &count);
    for (size_t i = count; i-- > 0;) {
        printf("%s%s=", i + 1 < count ? ", " : "", parameters[i]->name);
        print_briefly(stdout, parameters[i], frame_viewpoint(d, depth), ARGUMENT_WORDS);
    }
    free(parameters);
    fputs(") at ", stdout);
    print_text(file_name(frame.place.source));
    printf(":%d\n", frame.place.line);
}

static void show_display(const Debugger *d, const Display *display) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    char *error = print_query(out, &display->query, frame_viewpoint(d, d->selected), d->limit);
    close_text(out);
    if (!error)
        printf("%d: %s", display->number, text);
    free(error);
    free(text);
}

static void show_place(Debugger *d) {
    StackFrame frame = stack_frame(d->instr, d->selected);
    if (d->shown_call != d->now.call + 1 || d->shown.site != frame.site)
        show_frame(d, d->selected);
    size_t lanes = inspect_lanes(d->timeline.machine);
    printf("[call %zu, %sstep %" PRIu64 ", %zu processor%s]\n", d->now.call + 1,
           d->now.depth == AFTER_STEP ? "after " : "", d->now.step, lanes, lanes == 1 ? "" : "s");
    show_source_line(frame.place, true);
    if (d->motion.stride == STRIDE_STEP || d->motion.heedless)
        show_instruction(d);
    d->shown = frame;
}

void show_stop(Debugger *d) {
    if (d->failure) {
        puts("Stopped, with the state as it was before the failure.");
    } else if (d->instr) {
        show_place(d);
    } else if (d->now.call) {
        printf("After call %zu: ", d->now.call);
        show_call(&d->timeline.entries[d->now.call - 1]->line.call, true);
    } else {
        puts("Before the first call.");
    }
    d->shown_call = d->instr && !d->failure ? d->now.call + 1 : 0;
    for (size_t i = 0; i < d->display_count; i++)
        show_display(d, &d->displays[i]);
}

void do_print(Debugger *d, const char *argument) {
    Query query;
    if (!refuse_with(d, query_parse(&query, argument)))
        refuse_with(d, print_query(stdout, &query, frame_viewpoint(d, d->selected), d->limit));
    query_free(&query);
}

void do_display(Debugger *d, const char *argument) {
    Query query;
    size_t first = *argument ? d->display_count : 0;
    if (*argument && !refuse_with(d, query_parse(&query, argument)))
        APPEND(d->displays, d->display_count, ((Display){++d->displays_made, query}));
    for (size_t i = first; i < d->display_count; i++) {
        printf("%d: ", d->displays[i].number);
        char *error =
            print_query(stdout, &d->displays[i].query, frame_viewpoint(d, d->selected), d->limit);
        if (error)
            printf("%s will be shown where it has a value; %s\n",
                   expression_text(d->displays[i].query.value), error);
        free(error);
    }
}

void do_undisplay(Debugger *d, const char *argument) {
    uint64_t number = 0;
    if (!read_number_argument(d, argument, 1, &number))
        return;
    size_t kept = 0;
    for (size_t i = 0; i < d->display_count; i++) {
        if (number && (uint64_t)d->displays[i].number != number)
            d->displays[kept++] = d->displays[i];
        else
            query_free(&d->displays[i].query);
    }
    if (number && kept == d->display_count)
        refuse(d, "there is no display %" PRIu64, number);
    d->display_count = kept;
}

void do_backtrace(Debugger *d, const char *argument) {
    (void)argument;
    if (!need_frame(d))
        return;
    for (int depth = shown_depth(d); depth >= 0; depth--) {
        printf("#%-2d ", shown_depth(d) - depth);
        show_frame(d, depth);
    }
    const Call *call = &d->timeline.entries[d->now.call]->line.call;
    printf("%s call %zu", current_routine(d) == call->routine ? "in" : "after", d->now.call + 1);
    if (call->place.source) {
        fputs(", from ", stdout);
        print_text(file_name(call->place.source));
        printf(":%d", call->place.line);
    }
    putchar('\n');
}

/* Users number the frames from the innermost. */
static void select_frame(Debugger *d, uint64_t number) {
    d->selected = shown_depth(d) - (int)number;
    d->listed = (Place){0};
    d->shown = stack_frame(d->instr, d->selected);
    printf("#%-2" PRIu64 " ", number);
    show_frame(d, d->selected);
    show_source_line(d->shown.place, true);
}

void do_frame(Debugger *d, const char *argument) {
    uint64_t number = (uint64_t)(shown_depth(d) - d->selected);
    if (!need_frame(d) || !read_number_argument(d, argument, 0, &number))
        return;
    if (number > (uint64_t)shown_depth(d))
        refuse(d, "the frames are 0 to %d", shown_depth(d));
    else
        select_frame(d, number);
}

static void climb(Debugger *d, const char *argument, bool up) {
    uint64_t count = 1;
    if (!need_frame(d) || !read_number_argument(d, argument, 1, &count))
        return;
    uint64_t number = (uint64_t)(shown_depth(d) - d->selected);
    uint64_t room = up ? (uint64_t)d->selected : number;
    count = count < room ? count : room;
    if (room)
        select_frame(d, up ? number + count : number - count);
    else
        refuse(d, "this is the %s frame", up ? "outermost" : "innermost");
}

void do_up(Debugger *d, const char *argument) {
    climb(d, argument, true);
}

void do_down(Debugger *d, const char *argument) {
    climb(d, argument, false);
}

static Place lines_above(Place place, int lines) {
    place.line = place.line > lines ? place.line - lines : 1;
    return place;
}

void do_list(Debugger *d, const char *argument) {
    Place here = d->instr ? stack_frame(d->instr, d->selected).place : (Place){0};
    Place from = d->listed;
    if (!from.source)
        from =
            d->instr ? lines_above(here, LISTED_LINES / 2) : (Place){d->program->sources[0], 1, 1};
    if (strcmp(argument, "-") == 0) {
        from = lines_above(from, d->listed.source ? 2 * LISTED_LINES : LISTED_LINES);
    } else if (*argument) {
        Breakpoint location = {0};
        if (refuse_with(d, parse_location(d, argument, &location)))
            return;
        from = lines_above(location.place, location.function ? 3 : LISTED_LINES / 2);
        free(location.function);
    }
    size_t bytes;
    int shown = 0;
    for (const char *line; shown < LISTED_LINES && (line = place_line(from, &bytes)) && *line;) {
        show_source_line(from, same_line(from, here));
        from.line++, shown++;
    }
    if (!shown)
        puts("The file ends here.");
    d->listed = from;
}
