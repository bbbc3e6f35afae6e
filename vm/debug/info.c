/* The topics of `info`. */
#include "vm/debug/session.h"

#include <inttypes.h>
#include <stdlib.h>

#include "vm/engine/inspect.h"
#include "vm/report/describe.h"

enum { MOST_BRIEF_WORDS = 16, CALLS_SHOWN = 10 };

static void show_symbol(const Debugger *d, const Symbol *symbol) {
    printf("%s = ", symbol->name);
    print_briefly(stdout, symbol, frame_viewpoint(d, d->selected),
                  d->limit < MOST_BRIEF_WORDS ? d->limit : MOST_BRIEF_WORDS);
    putchar('\n');
}

static void show_frame_symbols(Debugger *d, bool parameters) {
    if (!need_frame(d))
        return;
    size_t count;
    const Symbol **symbols = frame_symbols(d, d->selected, parameters, &count);
    if (!count)
        printf("There are no %s here.\n", parameters ? "arguments" : "locals");
    while (count)
        show_symbol(d, symbols[--count]);
    free(symbols);
}

void info_args(Debugger *d, const char *argument) {
    (void)argument;
    show_frame_symbols(d, true);
}

void info_locals(Debugger *d, const char *argument) {
    (void)argument;
    show_frame_symbols(d, false);
}

void info_shared(Debugger *d, const char *argument) {
    (void)argument;
    const Symbol **symbols = NULL, *symbol = frame_viewpoint(d, d->selected).symbols;
    size_t count = 0;
    for (; symbol; symbol = symbol->earlier)
        if (symbol->global)
            APPEND(symbols, count, symbol);
    while (count--) {
        if (!symbols[count]->members)
            show_symbol(d, symbols[count]);
        else if (symbols[count]->member_count > 1)
            printf("%s is a family of %zu\n", symbols[count]->name, symbols[count]->member_count);
        else
            printf("%s is a module\n", symbols[count]->name);
    }
    free(symbols);
}

static void show_lanes(const Debugger *d, void (*show_more)(const Debugger *d, size_t lane)) {
    size_t lanes = inspect_lanes(d->timeline.machine);
    for (size_t lane = 0; lane < lanes && lane < d->limit; lane++) {
        char *indices = inspect_indices(d->timeline.machine, lane);
        printf("  %s", *indices ? indices : "the first processor");
        free(indices);
        if (show_more)
            show_more(d, lane);
        putchar('\n');
    }
    if (lanes > d->limit)
        printf("  ... %zu more\n", lanes - d->limit);
}

void info_processors(Debugger *d, const char *argument) {
    (void)argument;
    if (!need_frame(d))
        return;
    const Machine *machine = d->timeline.machine;
    printf("%zu active, of %s reserved:\n", inspect_lanes(machine),
           figure_text(inspect_reserved(machine)).text);
    show_lanes(d, NULL);
}

static void show_operands(const Debugger *d, size_t lane) {
    const Machine *machine = d->timeline.machine;
    const Instr *instr = d->instr;
    if (instr->op != OP_READ && instr->op != OP_WRITE) {
        for (int i = 0; i < instr->operand_count; i++)
            printf("%s %" PRId64, i ? "," : " has",
                   inspect_operand(machine, &instr->operands[i], lane));
        return;
    }
    Access access = inspect_access(machine, instr, lane);
    char *name = cell_name(instr->array, access.indices, instr->array->rank);
    if (instr->op == OP_WRITE)
        printf(" writes %" PRId64 " to %s",
               inspect_operand(machine, &instr->operands[instr->array->rank], lane), name);
    else
        printf(" reads %s", name);
    free(name);
    if (access.cell)
        printf(", which holds %" PRId64, *access.cell);
    else
        fputs(", which is out of bounds", stdout);
}

void info_step(Debugger *d, const char *argument) {
    (void)argument;
    if (!need_frame(d))
        return;
    const Call *call = inspect_call(d->timeline.machine);
    if (call)
        printf("Step %" PRIu64 " of call %zu; with it, %" PRIu64
               " operations so far, and at most %" PRIu64 " active.\n",
               call->cost.time, d->now.call + 1, call->cost.operations, call->cost.active);
    show_source_line(d->instr->place, true);
    show_instruction(d);
    if (d->instr->operand_count || d->instr->op == OP_READ)
        show_lanes(d, show_operands);
}

void info_calls(Debugger *d, const char *argument) {
    uint64_t count = CALLS_SHOWN;
    if (!read_number_argument(d, argument, 1, &count))
        return;
    size_t done = d->now.call, end = done + (d->now.step || d->failure);
    if (!end)
        puts("No call has begun.");
    for (size_t i = end > count ? end - (size_t)count : 0; i < end; i++) {
        printf("%c%4zu  ", i == done ? '>' : ' ', i + 1);
        show_call(&d->timeline.entries[i]->line.call, i < done);
    }
}

void info_display(Debugger *d, const char *argument) {
    (void)argument;
    if (!d->display_count)
        puts("There are no displays.");
    for (size_t i = 0; i < d->display_count; i++)
        printf("%d: %s\n", d->displays[i].number, expression_text(d->displays[i].query.value));
}
