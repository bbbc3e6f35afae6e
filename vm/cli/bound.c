/* pram-vm bound */
#include <string.h>

#include "compiler/analysis/bound.h"
#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/output.h"

#define ROW "%-*s %12s %20s %20s\n"

static void print_json_bound(const Routine *routine, Bound bound) {
    JsonWriter json = json_begin_line(stdout);
    json_put_text(&json, "op", routine->name);
    json_put_figure(&json, "time", bound.time);
    json_put_figure(&json, "processors", bound.processors);
    json_put_figure(&json, "scratch", bound.scratch);
    json_end_line(&json);
}

static void print_bounds(const Program *program) {
    int width = (int)strlen("op");
    for (size_t i = 0; i < program->routine_count; i++)
        if (routine_is_measured(program->routines[i]) &&
            (int)strlen(program->routines[i]->name) > width)
            width = (int)strlen(program->routines[i]->name);
    if (!json_output)
        printf(ROW, width, "op", "time", "processors", "scratch");
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        if (!routine_is_measured(routine))
            continue;
        Bound bound = routine_bound(routine);
        if (json_output)
            print_json_bound(routine, bound);
        else
            printf(ROW, width, routine->name, figure_text(bound.time).text,
                   figure_text(bound.processors).text, figure_text(bound.scratch).text);
    }
    if (json_output) {
        JsonWriter json = json_begin_line(stdout);
        json_put_figure(&json, "space", program_space(program));
        json_end_line(&json);
    } else {
        printf("\nspace: %s shared words\n", figure_text(program_space(program)).text);
    }
}

static int bound(int argc, char **argv) {
    ProgramArgs source = {0};
    const Option options[] = {PROGRAM_OPTIONS(source), JSON_OPTION, {0}};
    TextList operands = parse_command_line(&bound_command, options, argc, argv);
    Program *program = load_program(operands.items[0], &source, NULL);
    if (!program)
        return STATUS_ERROR;
    print_bounds(program);
    program_free(program);
    return STATUS_DONE;
}

const Command bound_command = {
    "bound",
    "PROGRAM",
    "Print each op's worst-case time and processors, and the space",
    "The figures come from the caps in the program's text. Nothing is run or allocated, so any n\n"
    "will do.\n",
    1,
    1,
    bound,
};
