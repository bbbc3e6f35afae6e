/* The life of a machine, and of each routine that it runs. */
#include <inttypes.h>
#include <stdlib.h>

#include "vm/engine/inspect.h"
#include "vm/engine/state.h"

Machine *machine_new(const Program *program, const MachineOptions *options) {
    Machine *machine = xcalloc(1, sizeof *machine);
    machine->program = program;
    machine->options = *options;
    if (!options->max_steps)
        machine->options.max_steps = DEFAULT_MAX_STEPS;
    if (!options->max_operations)
        machine->options.max_operations = DEFAULT_MAX_OPERATIONS;
    machine->shop.kernels = choose_kernels();
    machine->shop.workers = workers_new(options->threads);
    machine->storage = xcalloc(program->array_count, sizeof *machine->storage);
    machine->code = xcalloc(program->routine_count, sizeof *machine->code);
    machine->random_state = options->seed;
    machine->budget = budget_new(options->max_memory);
    return machine;
}

void machine_free(Machine *machine) {
    if (!machine)
        return;
    for (size_t i = 0; i < machine->program->array_count; i++)
        storage_close(machine, &machine->storage[i]);
    for (size_t i = 0; i < machine->program->routine_count; i++)
        code_free(&machine->code[i]);
    workshop_trim(&machine->shop);
    workers_free(machine->shop.workers);
    free_spare_frames(machine);
    failure_free(&machine->failure);
    free(machine->storage);
    free(machine->code);
    free(machine->observers);
    free(machine);
}

void machine_observe(Machine *machine, Observer observer) {
    APPEND(machine->observers, machine->observer_count, observer);
}

static void pass_arguments(Run *run) {
    for (int i = 0; i < run->routine->parameter_count; i++) {
        const Parameter *parameter = &run->routine->parameters[i];
        const Value *value = &run->arguments[i];
        if (parameter->array)
            storage_fill(run, parameter->array, value);
        else
            run->slots[parameter->variable->slot] =
                (Slot){.value = uniform(value->word), .home = run->frame};
    }
}

void run_open(Run *run, Machine *machine, const Code *code) {
    run->machine = machine;
    run->shop = &machine->shop;
    run->storage = machine->storage;
    run->code = code;
    Slot *slots = xcalloc(code->constant_count + (size_t)run->routine->slot_count, sizeof *slots);
    for (size_t i = code->constant_count; i-- > 0;)
        slots++->value = uniform(code->constants[i]);
    run->slots = slots;
    run->open = xcalloc((size_t)run->routine->depth_count, sizeof *run->open);
    run->reserved = 1;
}

void run_close(Run *run) {
    while (run->frame)
        pop_frame(run);
    free(run->slots - run->code->constant_count);
    free(run->open);
}

/* The caller has set the routine, and the call or the sink if there is one. */
static bool run_routine(Machine *machine, Run run) {
    Cost unreported = {0};
    Model model = machine->options.model;
    Code *code = &machine->code[run.routine->id];
    if (!code->bodies)
        *code = code_new(run.routine);
    run_open(&run, machine, code);
    run.outer = machine->run;
    run.cost = run.call ? &run.call->cost : &unreported;
    /* Unmeasured code is not the algorithm, so it need not be exclusive. */
    run.model = run.call || model > MODEL_COMMON ? model : MODEL_COMMON;
    run.checks_reads = run.call && (model == MODEL_EREW ||
                                    (machine->options.classify && machine->weakest == MODEL_EREW));
    for (size_t i = 0; run.call && i < machine->observer_count; i++)
        run.watched |= machine->observers[i].step || machine->observers[i].wrote;

    machine->run = &run;
    push_frame(&run, uniform(0), 1, NULL);
    if (run.arguments)
        pass_arguments(&run);
    run_block(&run, code->bodies);
    settle_meter(&run);
    machine->run = run.outer;
    run_close(&run);
    return machine->failure.kind == FAILURE_NONE;
}

/* Each has the whole of the limits, and uses up none of the caller's. */
static bool run_aside(Machine *machine, Run run) {
    uint64_t steps = machine->steps, operations = machine->operations;
    machine->steps = machine->operations = 0;
    bool done = run_routine(machine, run);
    machine->steps = steps;
    machine->operations = operations;
    return done;
}

bool run_invariant(Run *run, const Step *step) {
    Machine *machine = run->machine;
    if (!machine->options.invariants)
        return true;
    settle_meter(run);
    const Run measured = *run;
    Cost unreported = *run->cost;
    uint64_t steps = machine->steps, operations = machine->operations;
    machine->steps = machine->operations = 0;
    run->invariant = step->instr;
    run->cost = &unreported;
    run->model = run->model > MODEL_COMMON ? run->model : MODEL_COMMON;
    run->watched = run->checks_reads = false;
    bool holds = run_block(run, step->bodies);
    settle_meter(run);
    bool borrowing = run->borrowing;
    *run = measured;
    run->borrowing = borrowing;
    machine->steps = steps;
    machine->operations = operations;
    return holds;
}

static bool check_invariants(Machine *machine) {
    const Program *program = machine->program;
    for (size_t i = 0; machine->options.invariants && i < program->routine_count; i++)
        if (program->routines[i]->kind == ROUTINE_INVARIANT &&
            !run_aside(machine, (Run){.routine = program->routines[i]}))
            return false;
    return true;
}

static bool check_arguments(Machine *machine, const Call *call) {
    for (int i = 0; i < call->routine->parameter_count; i++) {
        const Array *array = call->routine->parameters[i].array;
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): `init` has no parameters.
        size_t length = call->arguments[i].length;
        if (array && array->dims[0] && (Figure)length > array->dims[0]->exact)
            return fail_outside(machine, FAILURE_CAP, array->place,
                                "'%s' takes at most %" PRId64 " words, but got %zu", array->name,
                                static_clamped(array->dims[0]), length);
        if (array && !budget_allows(machine, (Figure)length * sizeof(Word)))
            return fail_memory_outside(machine, array->place);
    }
    return true;
}

static bool tell_observers(Machine *machine, const Call *call, bool ended) {
    for (size_t i = 0; i < machine->observer_count; i++) {
        const Observer *observer = &machine->observers[i];
        bool (*hook)(void *, Machine *, const Call *) = ended ? observer->end : observer->begin;
        if (hook && !hook(observer->context, machine, call))
            return fail_outside(machine, FAILURE_STOPPED, call->place, "stopped");
    }
    return true;
}

bool call_op(Machine *machine, Call *call) {
    call->number = ++machine->calls;
    call->result = (Value){0};
    call->cost = (Cost){0};
    machine->call = call;
    bool done =
        tell_observers(machine, call, false) && check_arguments(machine, call) &&
        run_routine(machine,
                    (Run){.routine = call->routine, .call = call, .arguments = call->arguments}) &&
        tell_observers(machine, call, true) && check_invariants(machine);
    machine->call = NULL;
    return done;
}

static void begin_from_outside(Machine *machine) {
    failure_free(&machine->failure);
    machine->steps = machine->operations = 0;
}

bool machine_call(Machine *machine, Call *call) {
    begin_from_outside(machine);
    return call_op(machine, call);
}

bool machine_start(Machine *machine) {
    const Program *program = machine->program;
    if (!map_shared_memory(machine))
        return false;
    Call init = {.routine = program->routines[0]};
    return routine_is_measured(init.routine) ? machine_call(machine, &init)
                                             : check_invariants(machine);
}

bool machine_run_scenario(Machine *machine, const Routine *scenario) {
    begin_from_outside(machine);
    return run_routine(machine, (Run){.routine = scenario});
}

/* Lends the view the first active processor's copy of each array that it follows. */
static bool find_followed(Machine *machine, const Routine *view, Value *arguments) {
    for (int i = 0; i < view->parameter_count; i++) {
        const Array *array = inspect_followed(machine, view, i);
        if (!array)
            return fail_outside(machine, FAILURE_BOUNDS, view->place,
                                "no array is named '%s' at this point", view->parameters[i].name);
        size_t words = machine->storage[array->id].words;
        if (!budget_allows(machine, (Figure)words * sizeof(Word)))
            return fail_memory_outside(machine, view->place);
        const Word *first = inspect_cell(machine, array, 0, (Word[MAX_RANK]){0});
        arguments[i] = (Value){.kind = VALUE_ARRAY, .words = (Word *)first, .length = words};
    }
    return true;
}

char *machine_run_view(Machine *machine, const Routine *view, IntervalSink *sink, void *context) {
    Failure pending = machine->failure;
    machine->failure = (Failure){0};
    machine->viewing = true;
    char *problem = NULL;
    Value *arguments = xcalloc((size_t)view->parameter_count, sizeof *arguments);
    Run run = {.routine = view, .arguments = arguments, .sink = sink, .sink_context = context};
    if (!find_followed(machine, view, arguments) || !run_aside(machine, run))
        problem = xprintf("%s:%d: %s", machine->failure.place.source->path,
                          machine->failure.place.line, machine->failure.message);
    free(arguments);
    machine->viewing = false;
    failure_free(&machine->failure);
    machine->failure = pending;
    return problem;
}

const Failure *machine_failure(const Machine *machine) {
    return &machine->failure;
}

Budget *machine_budget(Machine *machine) {
    return &machine->budget;
}

Model machine_weakest_model(const Machine *machine) {
    return machine->weakest;
}
