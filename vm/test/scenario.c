#include "vm/test/scenario.h"

enum { OTHER_SEEDS = 16 };

typedef struct {
    const Rig *rig;
    const Side *side;
    Case calls;
    CaseCall *open; /* NULL during a call of an op that is not being tested */
    uint64_t until;
} Scribe;

static bool note_call(void *context, Machine *machine, const Call *call) {
    (void)machine;
    Scribe *scribe = context;
    scribe->open = NULL;
    if (scribe->rig->effort >= scribe->until)
        return false;
    for (size_t op = 0; op < scribe->rig->result->op_count; op++)
        if (scribe->side->ops[op] == call->routine)
            scribe->open =
                case_add(&scribe->calls, op, call->arguments, call->routine->parameter_count);
    return true;
}

static bool note_answer(void *context, Machine *machine, const Call *call) {
    (void)machine;
    Scribe *scribe = context;
    if (scribe->open)
        scribe->open->answer = value_copy(&call->result);
    return true;
}

Recording record_scenario(Rig *rig, const Side *side, const char *name, uint64_t seed,
                          uint64_t until) {
    Scribe scribe = {rig, side, {.setting = rig->setting, .seed = seed}, NULL, until};
    Machine *machine = trial_machine(rig, side, seed, false);
    machine_observe(machine, (Observer){&scribe, .begin = note_call, .end = note_answer});
    bool started = machine_start(machine);
    bool done = started && machine_run_scenario(
                               machine, program_routine(side->program, ROUTINE_SCENARIO, name));
    const Failure *failure = machine_failure(machine);
    Status status = failure_info[failure->kind].status;
    bool own = started && !failure->call && !is_refusal(failure) && status < STATUS_LIMIT;
    machine_free(machine);
    return (Recording){scribe.calls,
                       done  ? SCENARIO_COMPLETE
                       : own ? SCENARIO_FAILED
                             : SCENARIO_CUT,
                       status};
}

static bool begins_with(const Case *whole, const Case *start) {
    bool same = whole->count >= start->count;
    for (size_t i = 0; same && i < start->count; i++) {
        const CaseCall *a = &whole->calls[i], *b = &start->calls[i];
        same = a->op == b->op;
        for (int k = 0; same && k < a->argument_count; k++)
            same = values_equal(&a->arguments[k], &b->arguments[k]);
    }
    return same;
}

bool borrow_right_answer(Rig *rig, const char *name, Recording *failed) {
    if (!rig->tested.by_chance || !failed->calls.count || failed->status != STATUS_WRONG ||
        rig->options->op_count)
        return false;
    size_t last = failed->calls.count - 1;
    Value *answer = &failed->calls.calls[last].answer;
    bool borrowed = false;
    for (uint64_t seed = 0; seed < OTHER_SEEDS && !borrowed; seed++) {
        Recording other = record_scenario(rig, &rig->tested, name, seed, UINT64_MAX);
        borrowed = other.end == SCENARIO_COMPLETE && begins_with(&other.calls, &failed->calls) &&
                   !values_equal(&other.calls.calls[last].answer, answer);
        if (borrowed) {
            value_free(answer);
            *answer = value_copy(&other.calls.calls[last].answer);
        }
        case_free(&other.calls);
    }
    return borrowed;
}
