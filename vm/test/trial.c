/* Trying one case, call by call: the reference goes first, and says whether the call is valid and
 * what its answer is. */
#include "vm/engine/inspect.h"
#include "vm/test/rig.h"

/* What things add to Rig.effort; an operation adds 2. The cost of unmeasured code is not told, but
 * it ticks every few thousand operations. */
enum {
    MACHINE_EFFORT = 10000,
    ARRAY_EFFORT = 300,
    CALL_EFFORT = 2000,
    STEP_EFFORT = 100,
    TICK_EFFORT = 30000
};

/* So many other seeds must give the same answer before it counts as the only right one. */
enum { SECOND_OPINIONS = 48 };

static void charge(Rig *rig, const Call *call) {
    rig->effort += CALL_EFFORT + STEP_EFFORT * call->cost.time + 2 * call->cost.operations;
}

static bool charge_call(void *context, Machine *machine, const Call *call) {
    (void)machine;
    charge(context, call);
    return true;
}

static void charge_failure(void *context, Machine *machine, const Failure *failure) {
    (void)failure;
    charge(context, inspect_call(machine) ? inspect_call(machine) : &(Call){0});
}

static void charge_tick(void *context, Machine *machine) {
    if (!inspect_call(machine))
        ((Rig *)context)->effort += TICK_EFFORT;
}

Machine *trial_machine(Rig *rig, const Side *side, uint64_t seed, bool invariants) {
    MachineOptions options = side->options;
    options.seed = seed;
    options.invariants = invariants;
    Machine *machine = machine_new(side->program, &options);
    machine_observe(machine, (Observer){rig, .end = charge_call, .failed = charge_failure,
                                        .tick = charge_tick});
    rig->effort += MACHINE_EFFORT + (uint64_t)ARRAY_EFFORT * side->program->array_count;
    return machine;
}

static bool note_step(void *context, Machine *machine, const Instr *instr) {
    (void)machine;
    ((bool *)context)[instr->id] = true;
    return true;
}

static Status status_of(const Side *side) {
    return failure_info[machine_failure(side->machine)->kind].status;
}

static bool start(Rig *rig, Side *side) {
    side->machine =
        trial_machine(rig, side, rig->accepted.seed, side == rig->judge || !rig->hurried);
    if (side == rig->judge)
        side->undo = undo_new_latest(side->machine);
    if (side == &rig->tested)
        machine_observe(side->machine, (Observer){rig->ran, .step = note_step});
    return machine_start(side->machine);
}

void trial_end(Rig *rig) {
    Side *sides[] = {&rig->tested, &rig->reference};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        undo_free(sides[i]->undo);
        machine_free(sides[i]->machine);
        sides[i]->undo = NULL;
        sides[i]->machine = NULL;
    }
}

/* Whether the judge's failure ends the search. If not, its input is skipped. */
static bool judge_has_failed(const Rig *rig) {
    const TestOptions *options = rig->options;
    const Failure *failure = machine_failure(rig->judge->machine);
    return failure->kind == FAILURE_INTERRUPTED ||
           (rig->judge == &rig->tested && !is_refusal(failure) &&
            (!options->wanted || options->wanted(options->context, failure)));
}

bool trial_begin(Rig *rig, uint64_t seed) {
    trial_end(rig);
    case_free(&rig->accepted);
    rig->accepted = (Case){.setting = rig->setting, .seed = seed};
    rig->status = rig->waiting = STATUS_DONE;
    Side *tested = &rig->tested, *judge = rig->judge;
    if (!start(rig, judge)) {
        if (judge_has_failed(rig))
            rig->status = status_of(judge);
        return false;
    }
    if (tested->program->error_count)
        rig->waiting = STATUS_ERROR;
    else if (judge != tested && !start(rig, tested))
        rig->waiting = status_of(tested);
    return true;
}

static bool make_call(Machine *machine, const Side *side, const CaseCall *wanted, Value *answer) {
    Call call = {.routine = side->ops[wanted->op], .arguments = wanted->arguments};
    bool done = machine_call(machine, &call);
    value_free(answer);
    *answer = call.result;
    return done;
}

/* Whether the judge gives another answer to the latest call under one of so many other seeds. */
static bool answer_is_open(Rig *rig, uint64_t seeds) {
    const Case *accepted = &rig->accepted;
    bool open = false;
    for (uint64_t other = 1; rig->judge->by_chance && other <= seeds && !open; other++) {
        Machine *machine = trial_machine(rig, rig->judge, accepted->seed + other, false);
        Value answer = {0};
        bool going = machine_start(machine);
        for (size_t i = 0; going && i < accepted->count; i++)
            going = make_call(machine, rig->judge, &accepted->calls[i], &answer);
        open = !going || !values_equal(&answer, &accepted->calls[accepted->count - 1].answer);
        value_free(&answer);
        machine_free(machine);
    }
    return open;
}

/* Makes the call that the reference has just accepted. */
static Status compare_with_reference(Rig *rig, const CaseCall *call) {
    if (rig->waiting)
        return rig->waiting;
    Value answer = {0};
    bool done = make_call(rig->tested.machine, &rig->tested, call, &answer);
    bool differs = call->answer.kind != VALUE_NONE && !values_equal(&answer, &call->answer);
    value_free(&answer);
    if (!done || !differs)
        return status_of(&rig->tested);
    if (!answer_is_open(rig, SECOND_OPINIONS))
        return STATUS_WRONG;
    rig->result->open_answers++;
    rig->result->ops[call->op].open++;
    return STATUS_DONE;
}

bool trial_call(Rig *rig, const CaseCall *call) {
    Side *judge = rig->judge;
    uint64_t before = rig->effort;
    Value answer = {0};
    if (!make_call(judge->machine, judge, call, &answer)) {
        if (!judge_has_failed(rig)) {
            rig->result->reference_failures +=
                judge != &rig->tested && !is_refusal(machine_failure(judge->machine));
            undo_failure(judge->undo);
            value_free(&answer);
            return false;
        }
        rig->status = status_of(judge);
    }
    CaseCall *kept = case_add(&rig->accepted, call->op, call->arguments, call->argument_count);
    kept->answer = answer;
    if (!rig->status && judge != &rig->tested)
        rig->status = compare_with_reference(rig, kept);
    else if (!rig->status && !rig->result->seed_matters && answer.kind != VALUE_NONE)
        rig->result->seed_matters = answer_is_open(rig, 1);
    if (rig->effort - before > rig->dearest_call)
        rig->dearest_call = rig->effort - before;
    return true;
}

Status trial_run(Rig *rig, const Case *tried) {
    if (!rig_set(rig, &tried->setting))
        return STATUS_DONE;
    bool begun = trial_begin(rig, tried->seed);
    for (size_t i = 0; begun && i < tried->count && !rig->status; i++)
        trial_call(rig, &tried->calls[i]);
    return rig->status;
}
