/* The instructions that talk to the world outside the PRAM: return, call, random and emit. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/engine/chance.h"
#include "vm/engine/inspect.h"
#include "vm/engine/state.h"

/* Copies a word or a slice out of the only active processor. */
static bool take_value(Run *run, const Instr *instr, const Argument *argument, Value *value) {
    Machine *machine = run->machine;
    Word words[MAX_RANK + 1] = {0};
    for (int i = 0; i < argument->operand_count; i++)
        words[i] = inspect_operand(machine, &argument->operands[i], 0);
    const Array *array = argument->array;
    if (!array) {
        *value = argument->operand_count ? word_value(words[0]) : (Value){0};
        return true;
    }
    int last = array->rank - 1;
    for (int i = 0; i < last; i++)
        if (words[i] < 0 || words[i] >= inspect_extent(machine, array, i))
            return fail(run, instr, FAILURE_BOUNDS, NO_LANE, "'%s' has no row %" PRId64,
                        array->name, words[i]);
    Word from = words[last], to = words[last + 1], extent = inspect_extent(machine, array, last);
    if (from < 0 || from > to || to > extent)
        return fail(run, instr, FAILURE_BOUNDS, NO_LANE,
                    "the slice [%" PRId64 " : %" PRId64 "] is not within '%s', which has %" PRId64
                    " words",
                    from, to, array->name, extent);
    if (!budget_allows(machine, sizeof(Word) * (Figure)(to - from)))
        return fail_memory(run, instr);
    *value = array_value(inspect_cell(machine, array, 0, words), (size_t)(to - from));
    return true;
}

static bool run_call(Run *run, const Step *step) {
    const Instr *instr = step->instr;
    int count = instr->callee->parameter_count;
    Value *arguments = xcalloc((size_t)count, sizeof *arguments);
    Call call = {.routine = instr->callee, .arguments = arguments, .place = instr->place};
    bool going = true;
    for (int i = 0; i < count && going; i++)
        going = take_value(run, instr, &instr->arguments[i], &arguments[i]);
    settle_meter(run);
    going = going && call_op(run->machine, &call) &&
            (budget_allows(run->machine, sizeof(Word) * (Figure)call.result.length) ||
             fail_memory(run, instr));
    if (going && instr->array)
        storage_fill(run, instr->array, &call.result);
    else if (going && instr->dest)
        going = finish_step(run, step, uniform(call.result.word));
    value_free(&call.result);
    for (int i = 0; i < count; i++)
        value_free(&arguments[i]);
    free(arguments);
    return going;
}

static bool run_random(Run *run, const Step *step) {
    size_t count = run->frame->count;
    Machine *machine = run->machine;
    uint64_t seed = step_seed(machine->options.seed, machine->calls, run->cost->time);
    Column drawn = column_copy(run->shop, read_operand(run, step, 0), count);
    for (size_t lane = 0; lane < count; lane++) {
        Word limit = drawn.words[lane];
        if (limit < 1) {
            column_drop(run->shop, &drawn);
            return fail(run, step->instr, FAILURE_ARITHMETIC, (ptrdiff_t)lane,
                        "random(%" PRId64 ") has no number to draw", limit);
        }
        drawn.words[lane] = run->call ? lane_random(seed, lane, limit)
                                      : random_below(&machine->random_state, limit);
    }
    if (count == 1)
        column_set(run->shop, &drawn, uniform(drawn.words[0]));
    return finish_step(run, step, drawn);
}

static void run_emit(Run *run, const Instr *instr) {
    const Machine *machine = run->machine;
    for (size_t lane = 0; lane < run->frame->count; lane++) {
        const Operand *shown = instr->operands + 3;
        char *row = format_message(machine, instr->text, &shown, lane);
        char *label = format_message(machine, strchr(instr->text, '\n') + 1, &shown, lane);
        Interval interval = {row,
                             label,
                             inspect_operand(machine, &instr->operands[0], lane),
                             inspect_operand(machine, &instr->operands[1], lane),
                             inspect_operand(machine, &instr->operands[2], lane),
                             instr->mark};
        run->sink(run->sink_context, &interval);
        free(row);
        free(label);
    }
}

bool run_driver_step(Run *run, const Step *step) {
    const Instr *instr = step->instr;
    if (instr->op == OP_CALL)
        return run_call(run, step);
    if (instr->op == OP_RANDOM)
        return run_random(run, step);
    if (instr->op == OP_EMIT)
        run_emit(run, instr);
    else if (run->call)
        take_value(run, instr, &(Argument){instr->array, instr->operands, instr->operand_count},
                   &run->call->result);
    return instr->op != OP_RETURN;
}
