/* What is done every so often rather than in every step: limits, interrupts and observers. */
#include <inttypes.h>

#include "vm/engine/state.h"

enum {
    OPERATIONS_BETWEEN = 1 << 14,
};

void settle_meter(Run *run) {
    Machine *machine = run->machine;
    uint64_t operations = run->cost->operations - run->checked_operations;
    machine->steps += run->cost->time - run->checked_steps;
    machine->operations += operations;
    run->checked_steps = run->cost->time;
    run->checked_operations = run->cost->operations;
    run->next_checkpoint = 0;
    uint64_t *room = &machine->budget.room;
    *room -= operations < *room / PAGE_BYTES ? operations * PAGE_BYTES : *room;
}

bool is_interrupted(const Machine *machine) {
    return machine->options.interrupt && *machine->options.interrupt;
}

bool check_limits(Run *run, const Instr *instr) {
    Machine *machine = run->machine;
    const MachineOptions *options = &machine->options;
    if (is_interrupted(machine))
        return fail(run, instr, FAILURE_INTERRUPTED, NO_LANE, "interrupted");
    if (machine->steps > options->max_steps)
        return fail(run, instr, FAILURE_STEPS, NO_LANE,
                    "still running after the limit of %" PRIu64 " steps (--max-steps)",
                    options->max_steps);
    if (machine->operations > options->max_operations)
        return fail(run, instr, FAILURE_OPERATIONS, NO_LANE,
                    "still running after the limit of %" PRIu64 " operations (--max-operations)",
                    options->max_operations);
    return budget_allows(machine, 1) || fail_memory(run, instr);
}

static bool tell_step(Run *run, const Instr *instr) {
    Machine *machine = run->machine;
    for (size_t i = 0; i < machine->observer_count; i++) {
        const Observer *observer = &machine->observers[i];
        if (observer->step && !observer->step(observer->context, machine, instr))
            return fail(run, instr, FAILURE_STOPPED, NO_LANE, "stopped");
    }
    return true;
}

void tell_tick(Machine *machine) {
    for (size_t i = 0; i < machine->observer_count; i++)
        if (machine->observers[i].tick)
            machine->observers[i].tick(machine->observers[i].context, machine);
}

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

bool checkpoint(Run *run, const Instr *instr, uint64_t active) {
    Machine *machine = run->machine;
    const MachineOptions *options = &machine->options;
    settle_meter(run);
    note_reserved(run, run->reserved);
    if (!check_limits(run, instr) || (machine->maps_on_demand && !map_arrays_of(machine, instr)))
        return false;
    tell_tick(machine);
    if (options->schedule)
        run->cost->scheduled += (active - 1) / options->schedule + 1;
    else if (!run->watched && !machine->maps_on_demand)
        /* A step is at least one operation, so the step limit cannot be passed unseen. */
        run->next_checkpoint = run->cost->operations + 1 +
                               least(least(options->max_steps - machine->steps,
                                           options->max_operations - machine->operations),
                                     OPERATIONS_BETWEEN);
    return !run->watched || tell_step(run, instr);
}
