#include "compiler/analysis/growth/verdict.h"

#include <stdlib.h>

const char *const verdict_names[VERDICT_COUNT] = {"proved", "unproved", "refuted", "unclaimed"};

typedef struct {
    const Program *program;
    Estimator proving, refuting;
    bool everything;
    Findings *findings;
} Verifier;

/* A claim is only as large as its own lower bound, and only as small as its upper bound. */
static Verdict judge(Verifier *verifier, const Claim *claim, const Derived *derived) {
    const Series *least = &estimate(&verifier->proving, claim->bound)->low;
    if (series_sign(least) > 0 && order_compare(&derived->upper.order, &least->terms[0].order) <= 0)
        return VERDICT_PROVED;
    Order most = series_order(&estimate(&verifier->refuting, claim->bound)->high);
    return order_compare(&derived->lower, &most) > 0 ? VERDICT_REFUTED : VERDICT_UNPROVED;
}

static void add_findings(Verifier *verifier, const Routine *routine, Measure measure,
                         const Derived *derived) {
    const Program *program = verifier->program;
    Findings *findings = verifier->findings;
    Finding finding = {routine, measure, NULL, *derived, VERDICT_UNCLAIMED};
    for (size_t i = 0; i < program->claim_count; i++) {
        if (program->claims[i].routine != routine || program->claims[i].measure != measure)
            continue;
        finding.claim = &program->claims[i];
        finding.verdict = judge(verifier, finding.claim, derived);
        APPEND(findings->items, findings->count, finding);
    }
    if (!finding.claim && verifier->everything && measure != MEASURE_WORK &&
        (!routine || routine_is_measured(routine)))
        APPEND(findings->items, findings->count, finding);
}

Findings verify_program(const Program *program, bool everything) {
    Findings findings = {0};
    Verifier verifier = {program, estimator_new(program, POLYLOG_SOME, &findings.arena),
                         estimator_new(program, POLYLOG_EVERY, &findings.arena), everything,
                         &findings};
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        if (routine->kind != ROUTINE_OP && routine->kind != ROUTINE_INIT)
            continue;
        RoutineGrowth growth = derive_routine(&verifier.proving, routine);
        add_findings(&verifier, routine, MEASURE_TIME, &growth.time);
        add_findings(&verifier, routine, MEASURE_PROCESSORS, &growth.processors);
        add_findings(&verifier, routine, MEASURE_WORK, &growth.work);
    }
    Derived space = derive_space(&verifier.proving, program);
    add_findings(&verifier, NULL, MEASURE_SPACE, &space);
    return findings;
}

void findings_free(Findings *findings) {
    free(findings->items);
    arena_free(&findings->arena);
}
