#include "compiler/analysis/growth/trial.h"

#include <stdlib.h>

#include "compiler/analysis/growth/conditions.h"
#include "compiler/analysis/growth/dominance.h"
#include "compiler/analysis/growth/magnitude.h"
#include "compiler/analysis/growth/summation.h"
#include "compiler/analysis/growth/unavoidable.h"

Trial *trial_new(const Program *program, const Sizes *sizes, SizeSet growing, int curve) {
    Trial *trial = xcalloc(1, sizeof *trial);
    Arena *arena = &trial->arena;
    bool one_variable = curve != FREELY || __builtin_popcount(growing) <= 1;
    trial->program = program;
    trial->growing = growing;
    trial->sizes = sizes;
    trial->upper = estimator_new(program, POLYLOG_SOME, one_variable, arena);
    trial->proving = estimator_new(program, POLYLOG_SOME, true, arena);
    trial->refuting = estimator_new(program, POLYLOG_EVERY, true, arena);
    trial->costs = arena_alloc(arena, program->routine_count, sizeof(Costs *));
    Estimator *all[] = {&trial->upper, &trial->proving, &trial->refuting};
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        if (curve == FREELY)
            grow_freely(all[i], sizes, growing);
        else
            trial->curve = grow_along(all[i], sizes, growing, curve);
    }
    return trial;
}

void trial_free(Trial *trial) {
    arena_free(&trial->arena);
    free(trial);
}

static const Costs *costs_of(Trial *trial, const Routine *routine) {
    if (!trial->costs[routine->id]) {
        Costs costs = derive_routine(&trial->upper, routine, ABOVE);
        trial->costs[routine->id] = arena_copy(&trial->arena, &costs, 1, sizeof costs);
    }
    return trial->costs[routine->id];
}

static Growth measured(Estimator *estimator, const Costs *costs, Measure measure) {
    if (measure == MEASURE_WORK)
        return growth_product(estimator, costs->processors, costs->time);
    return measure == MEASURE_TIME         ? costs->time
           : measure == MEASURE_PROCESSORS ? costs->processors
                                           : costs->operations;
}

Growth upper_bound(Trial *trial, const Routine *routine, Measure measure) {
    return routine ? measured(&trial->upper, costs_of(trial, routine), measure)
                   : derive_space(&trial->upper, ABOVE);
}

Envelope lower_bound(Trial *trial, const Routine *routine, Measure measure) {
    Estimator *estimator = &trial->refuting;
    if (!routine)
        return unavoidable_space(estimator);
    Unavoidable least = unavoidable_cost(estimator, routine);
    if (measure == MEASURE_WORK)
        return envelope_product(below(estimator), least.time, least.processors);
    return measure == MEASURE_TIME         ? least.time
           : measure == MEASURE_PROCESSORS ? least.processors
                                           : least.operations;
}

Envelope scratch_bound(Trial *trial) {
    Envelope most = envelope_zero;
    for (size_t i = 0; i < trial->program->routine_count; i++) {
        const Routine *routine = trial->program->routines[i];
        if (routine_is_measured(routine))
            most =
                envelope_max(above(&trial->upper), most, costs_of(trial, routine)->scratch.bound);
    }
    return most.count ? envelope_lifted(above(&trial->upper), most) : most;
}

/* What the static checks of `init` and of the claim's routine say of the sizes. */
static Envelope required(Trial *trial, const Claim *claim) {
    Estimator *estimator = &trial->upper;
    const Condition *known = with_requirements(estimator, NULL, trial->program->routines[0]);
    if (claim->routine)
        known = with_requirements(estimator, known, claim->routine);
    return given_by(estimator, known);
}

SizeSet bounded_sizes(Trial *trial, const Claim *claim) {
    Envelope given = required(trial, claim);
    SizeSet bounded = 0;
    for (int i = 0; i < trial->sizes->count; i++) {
        const Axis *axis = trial->curve ? &curve_axis : &trial->sizes->axes[i];
        Envelope size = envelope_in(&trial->arena, axis, order_of(FACTOR_N, number_of(1)));
        if (trial->growing >> i & 1 && is_dominated(&trial->arena, size, envelope_one, given))
            bounded |= UINT32_C(1) << i;
    }
    return bounded;
}

/* Nothing is given if the checks keep a size from growing, since any claim in it would follow. */
static Envelope given_for(Trial *trial, const Claim *claim) {
    return bounded_sizes(trial, claim) ? envelope_one : required(trial, claim);
}

/* A claim that grows counts as at least 1, also where a quotient of sizes is less. */
static Envelope least_claimed(Trial *trial, const Claim *claim) {
    Estimator *estimator = &trial->proving;
    const Magnitude *claimed = magnitude(estimator, formula_of(estimator, claim->bound));
    Envelope low = trough(estimator, claimed->low);
    if (!envelope_is_constant(low))
        return envelope_lifted(below(estimator), low);
    return claimed->positive ? low : envelope_zero;
}

static Envelope most_claimed(Trial *trial, const Claim *claim) {
    Estimator *estimator = &trial->refuting;
    const Magnitude *claimed = magnitude(estimator, formula_of(estimator, claim->bound));
    return envelope_lifted(above(estimator), peak(estimator, claimed->high));
}

bool is_proved(Trial *trial, const Claim *claim, Measure measure) {
    Envelope bound = upper_bound(trial, claim->routine, measure).bound;
    return !envelope_is_unbounded(bound) &&
           is_dominated(&trial->arena, bound, least_claimed(trial, claim), given_for(trial, claim));
}

bool can_complete(Trial *trial, const Claim *claim) {
    return !trial->curve || (!bounded_sizes(trial, claim) && !may_not_start(&trial->refuting));
}

bool is_refuted(Trial *trial, const Claim *claim) {
    return !envelope_within(lower_bound(trial, claim->routine, claim->measure),
                            most_claimed(trial, claim)) &&
           can_complete(trial, claim);
}

bool caps_outgrow(Trial *trial, const Claim *claim) {
    Estimator *estimator = &trial->refuting;
    if (!can_complete(trial, claim))
        return false;
    Costs costs = claim->routine ? derive_routine(estimator, claim->routine, BELOW) : (Costs){0};
    Growth caps = claim->routine ? measured(estimator, &costs, claim->measure)
                                 : derive_space(estimator, BELOW);
    return !is_dominated(&trial->arena, caps.bound, most_claimed(trial, claim),
                         given_for(trial, claim));
}
