/* A claim is first tried with all sizes growing freely. If that proves nothing, curves are searched
 * for a refutation. If there is none, and only the estimates stand in the way, as few sizes as
 * possible are held fixed. A size that the claim does not name may also follow its default, such as
 * m = 2 * n, and one that a `require` keeps below a constant may be held. The finding says which.
 */
#include "compiler/analysis/growth/verdict.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/growth/dominance.h"
#include "compiler/analysis/growth/summation.h"
#include "compiler/analysis/growth/trial.h"

/* With more sizes, there are too many sets of them to try. */
enum { MOST_SIZES_TO_HOLD = 6 };

static const SizeSet MAIN_SIZE = 1;

const char *const verdict_names[VERDICT_COUNT] = {"proved", "unproved", "refuted", "unclaimed"};

typedef struct {
    const Program *program;
    Sizes sizes;
    Trial *trial; /* in which every size grows that can */
    bool everything;
    Findings *findings;
} Verifier;

static const char *kept(Verifier *verifier, const char *text) {
    return arena_strndup(&verifier->findings->arena, text, strlen(text));
}

static const char *text_of(Verifier *verifier, Trial *trial, Envelope bound, Side side) {
    if (envelope_is_unbounded(bound))
        return NULL;
    bound = envelope_simplified(&trial->arena, bound);
    return kept(verifier, envelope_text((Rounding){&trial->arena, side}, bound));
}

static const Role *roles_in(Verifier *verifier, Trial *trial) {
    const Program *program = verifier->program;
    Role *roles = arena_alloc(&verifier->findings->arena, program->param_count, sizeof *roles);
    for (size_t i = 0; i < program->param_count; i++) {
        const Formula *value = formula_of(&trial->upper, program->params[i]);
        roles[i] = value->size ? ROLE_FOLLOWS : ROLE_FIXED;
        for (int k = 0; k < verifier->sizes.count && value->size; k++)
            if (verifier->sizes.params[k] == program->params[i])
                roles[i] = trial->growing >> k & 1 ? ROLE_SIZE : ROLE_TIED;
    }
    return roles;
}

static void describe(Verifier *verifier, Trial *trial, Finding *finding) {
    const Routine *routine = finding->routine;
    Measure measure = finding->measure;
    finding->derived = text_of(verifier, trial, upper_bound(trial, routine, measure).bound, ABOVE);
    finding->lower = text_of(verifier, trial, lower_bound(trial, routine, measure), BELOW);
    finding->roles =
        trial == verifier->trial ? verifier->findings->roles : roles_in(verifier, trial);
    if (!routine)
        finding->scratch = text_of(verifier, trial, scratch_bound(trial), ABOVE);
}

static void find_blames(Verifier *verifier, Finding *finding) {
    Trial *trial = verifier->trial;
    const Cause *causes = upper_bound(trial, finding->routine, finding->measure).causes;
    size_t count = 0;
    for (const Cause *cause = causes; cause; cause = cause->next)
        count++;
    Blame *blames = arena_alloc(&verifier->findings->arena, count, sizeof *blames);
    Envelope *factors = arena_alloc(&trial->arena, count, sizeof *factors);
    for (const Cause *cause = causes; cause; cause = cause->next) {
        Envelope factor = peak(&trial->upper, cause->factor);
        if (envelope_is_constant(factor))
            continue;
        size_t at = finding->blame_count++;
        for (; at > 0 && !envelope_within(factor, factors[at - 1]); at--) {
            blames[at] = blames[at - 1];
            factors[at] = factors[at - 1];
        }
        factors[at] = factor;
        blames[at] = (Blame){cause->instr, cause->array, text_of(verifier, trial, factor, ABOVE),
                             cause->outgrows_cap};
    }
    finding->blames = blames;
}

/* The first curve on which the test holds, to be freed; or NULL. */
static Trial *find_curve(Verifier *verifier, SizeSet growing, const Claim *claim,
                         bool test(Trial *, const Claim *)) {
    for (int curve = 0; curve < curve_count(growing); curve++) {
        Trial *trial = trial_new(verifier->program, &verifier->sizes, growing, curve);
        if (test(trial, claim))
            return trial;
        trial_free(trial);
    }
    return NULL;
}

static bool refute(Verifier *verifier, Finding *finding) {
    SizeSet growing = verifier->trial->growing;
    if (__builtin_popcount(growing) <= 1)
        return is_refuted(verifier->trial, finding->claim);
    Trial *trial = find_curve(verifier, growing, finding->claim, is_refuted);
    if (!trial)
        return false;
    finding->curve = kept(verifier, trial->curve);
    finding->lower_on_curve =
        text_of(verifier, trial, lower_bound(trial, finding->routine, finding->measure), BELOW);
    trial_free(trial);
    return true;
}

static bool is_hopeless(Verifier *verifier, Trial *trial, const Claim *claim) {
    if (caps_outgrow(trial, claim))
        return true;
    Trial *curve = find_curve(verifier, trial->growing, claim, caps_outgrow);
    if (curve)
        trial_free(curve);
    return curve;
}

static bool is_open(Trial *trial, const Claim *claim) {
    return can_complete(trial, claim) && !is_proved(trial, claim, claim->measure);
}

/* Holding a size may make up for an estimate in several variables, but must not hide a claim that
 * is false. So the claim must be proved on every curve of the sizes that could have grown. */
static bool holds_on_curves(Verifier *verifier, SizeSet held, SizeSet tied, const Claim *claim) {
    const Sizes *sizes = &verifier->sizes;
    SizeSet excused = held & (tied | sizes->pinned | sizes->in_exponents);
    Trial *curve =
        held == excused ? NULL : find_curve(verifier, sizes->all & ~excused, claim, is_open);
    if (curve)
        trial_free(curve);
    return !curve;
}

/* Proved, unproved if the claim is hopeless while the other sizes grow, or else unclaimed. */
static Verdict try_holding(Verifier *verifier, SizeSet tied, SizeSet more, Finding *finding) {
    const Sizes *sizes = &verifier->sizes;
    SizeSet held = tied | more;
    Trial *trial = trial_new(verifier->program, sizes, sizes->all & ~held, FREELY);
    Verdict verdict = VERDICT_UNCLAIMED;
    if (!(sizes->pinned & ~held) && is_proved(trial, finding->claim, finding->measure) &&
        holds_on_curves(verifier, held, tied, finding->claim)) {
        describe(verifier, trial, finding);
        verdict = VERDICT_PROVED;
    } else if (is_hopeless(verifier, trial, finding->claim)) {
        verdict = VERDICT_UNPROVED;
    }
    trial_free(trial);
    return verdict;
}

/* Holds the tied sizes, and then more and more. The main size is held only if it is pinned. */
static bool prove_holding(Verifier *verifier, SizeSet tied, Finding *finding) {
    const Sizes *sizes = &verifier->sizes;
    SizeSet others = ((sizes->all & ~MAIN_SIZE) | sizes->pinned) & ~tied;
    Verdict verdict = tied | others ? try_holding(verifier, tied, 0, finding) : VERDICT_UNPROVED;
    if (verdict == VERDICT_UNCLAIMED && sizes->count > MOST_SIZES_TO_HOLD)
        verdict =
            try_holding(verifier, tied, others & (sizes->pinned | sizes->in_exponents), finding);
    for (int count = 1; count <= sizes->count && sizes->count <= MOST_SIZES_TO_HOLD; count++)
        for (SizeSet more = 1; more <= others && verdict == VERDICT_UNCLAIMED; more++)
            if (!(more & ~others) && __builtin_popcount(more) == count)
                verdict = try_holding(verifier, tied, more, finding);
    return verdict == VERDICT_PROVED;
}

static Verdict judge(Verifier *verifier, Finding *finding) {
    const Claim *claim = finding->claim;
    if (!verifier->sizes.pinned && is_proved(verifier->trial, claim, claim->measure))
        return VERDICT_PROVED;
    bool refuted = refute(verifier, finding);
    SizeSet following = following_sizes(verifier->program, &verifier->sizes, claim);
    SizeSet bounded = bounded_sizes(verifier->trial, claim);
    if (bounded & MAIN_SIZE)
        bounded = 0;
    if ((!refuted && prove_holding(verifier, bounded, finding)) ||
        (following && prove_holding(verifier, bounded | following, finding))) {
        finding->curve = NULL;
        return VERDICT_PROVED;
    }
    find_blames(verifier, finding);
    finding->holds_for_operations =
        claim->measure == MEASURE_WORK && is_proved(verifier->trial, claim, MEASURE_OPERATIONS);
    return refuted ? VERDICT_REFUTED : VERDICT_UNPROVED;
}

static void add_finding(Verifier *verifier, const Routine *routine, Measure measure,
                        const Claim *claim) {
    Finding finding = {.routine = routine, .measure = measure, .claim = claim};
    describe(verifier, verifier->trial, &finding);
    finding.verdict = claim ? judge(verifier, &finding) : VERDICT_UNCLAIMED;
    APPEND(verifier->findings->items, verifier->findings->count, finding);
}

static void add_findings(Verifier *verifier, const Routine *routine, Measure measure) {
    const Program *program = verifier->program;
    size_t before = verifier->findings->count;
    for (size_t i = 0; i < program->claim_count; i++)
        if (program->claims[i].routine == routine && program->claims[i].measure == measure)
            add_finding(verifier, routine, measure, &program->claims[i]);
    if (verifier->findings->count == before && verifier->everything && measure != MEASURE_WORK &&
        (!routine || routine_is_measured(routine)))
        add_finding(verifier, routine, measure, NULL);
}

Findings verify_program(const Program *program, bool everything) {
    Findings findings = {0};
    Verifier verifier = {program, program_sizes(program), NULL, everything, &findings};
    const Sizes *sizes = &verifier.sizes;
    verifier.trial = trial_new(program, sizes, sizes->all & ~sizes->pinned, FREELY);
    findings.roles = roles_in(&verifier, verifier.trial);
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        if (routine->kind == ROUTINE_OP || routine->kind == ROUTINE_INIT)
            for (Measure measure = 0; measure < MEASURE_SPACE; measure++)
                add_findings(&verifier, routine, measure);
    }
    add_findings(&verifier, NULL, MEASURE_SPACE);
    trial_free(verifier.trial);
    return findings;
}

void findings_free(Findings *findings) {
    free(findings->items);
    arena_free(&findings->arena);
}
