#include "compiler/analysis/safety/prove.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "compiler/analysis/safety/suspect.h"

/* So many open obligations are searched for a failing call. */
enum { MOST_SUSPECTED = 4 };

const char *prover_missing(void) {
    return solver_missing();
}

static void open_routine(Walk *walk, const Routine *routine) {
    Arena *arena = &walk->terms->arena;
    walk->values = arena_alloc(arena, (size_t)routine->slot_count + 1, sizeof(Known));
    walk->slots = arena_alloc(arena, (size_t)routine->slot_count + 1, sizeof(Store));
    walk->slot_count = 0;
    walk->path = walk->terms->yes;
}

static void open_memory(Walk *walk, bool is_zero) {
    const Program *program = walk->program;
    walk->arrays = arena_alloc(&walk->terms->arena, program->array_count, sizeof(Store));
    for (size_t i = 0; i < program->array_count; i++) {
        const Array *array = program->arrays[i];
        Function *contents = NULL;
        if (array->kind == ARRAY_PASSED || (array->kind == ARRAY_SHARED && !is_zero)) {
            contents = function_new(walk->terms);
            contents->is_shared_at_start = array->kind == ARRAY_SHARED;
        }
        walk->arrays[i] = (Store){.contents = contents, .array = array, .name = array->name};
    }
}

/* Walks the assumed invariants; if `after` is given, only those that it can break. */
static void walk_invariants(Walk *walk, const bool *assumed, const Routine *after) {
    const Program *program = walk->program;
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *invariant = program->routines[i];
        if (!assumed[i] || (after && !can_break(program, after, invariant)))
            continue;
        open_routine(walk, invariant);
        walk->kept = invariant;
        walk_invariant(walk, invariant->name, &invariant->body);
        walk->kept = NULL;
    }
}

static Input *pass_arguments(Walk *walk, const Routine *routine) {
    Input *inputs =
        arena_alloc(&walk->terms->arena, (size_t)routine->parameter_count, sizeof(Input));
    for (int i = 0; i < routine->parameter_count; i++) {
        const Array *array = routine->parameters[i].array;
        const Term *word = inputs[i].word = fresh_word(walk, 0);
        if (!array) {
            walk->values[routine->parameters[i].variable->slot] = known_word(word);
            continue;
        }
        Known most = array->dims[0] ? static_size(walk, array->dims[0])
                                    : known_number(walk->terms, LARGEST_SIZE);
        assume(walk, term_and(term_at_least(word, 0), term_le(word, most.term)), true);
        walk->values[array->length->slot] = (Known){word, 0, fmaxl(most.high, 0)};
        inputs[i].contents = walk->arrays[array->id].contents;
        APPEND(walk->lengths.items, walk->lengths.count, word);
    }
    return inputs;
}

/* The program does not show where in the routine they run, so they must hold at all sizes. */
static void check_foldings(Walk *walk, const Routine *routine) {
    const Instr *outer = walk->instr;
    for (const Folding *folding = routine->foldings; folding; folding = folding->next) {
        const Fact *facts = walk->facts;
        walk->instr = &(Instr){.place = folding->place, .site = folding->site};
        demand_defined(walk, folding->value->op, static_size(walk, folding->value->args[1]).term);
        walk->facts = facts;
        walk->instr = outer;
    }
}

static const Input *walk_routine(Walk *walk, const Routine *routine, const bool *assumed) {
    const Instr *start =
        arena_copy(&walk->terms->arena, &(Instr){.place = routine->place}, 1, sizeof(Instr));
    open_statics(walk);
    open_memory(walk, routine->kind == ROUTINE_INIT);
    if (routine->kind != ROUTINE_INIT)
        walk_invariants(walk, assumed, NULL);
    walk->obligation_count = 0;

    walk->instr = start;
    walk->first_id = walk->latest_id = routine->body.first ? routine->body.first->id : 0;
    open_routine(walk, routine);
    check_foldings(walk, routine);
    open_block(walk, &routine->body);
    const Input *inputs = pass_arguments(walk, routine);
    walk_instrs(walk, routine->body.first);
    drop_exits(walk, 0);
    /* Writes are guarded by their paths, so memory is now as any `return` left it. */
    walk_invariants(walk, assumed, routine);
    return inputs;
}

static bool discharge_fully(Walk *walk, Obligation *obligation) {
    for (Effort effort = EFFORT_GLANCE; effort <= EFFORT_FULL; effort++)
        if (discharge(walk, obligation, effort))
            return true;
    return false;
}

/* An ordinary run stops at no stated fact, so what is shown with the help of an open one may be
 * false. */
static bool stated_facts_hold(Walk *walk) {
    for (size_t i = 0; i < walk->obligation_count; i++) {
        Obligation *obligation = &walk->obligations[i];
        CheckKind kind = obligation->check.kind;
        if (obligation->is_stated && kind != CHECK_KEPT && kind != CHECK_PROMISE &&
            !discharge_fully(walk, obligation))
            return false;
    }
    return true;
}

/* Whether the invariants between calls are kept. If not, only the first open obligation of each
 * that is lost remains. */
static bool keeps_invariants(Walk *walk) {
    size_t count = walk->obligation_count, lost = 0;
    if (!count || walk->obligations[count - 1].check.kind != CHECK_KEPT) /* those come last */
        return true;
    bool grounded = stated_facts_hold(walk);
    for (size_t i = 0; i < count; i++) {
        Obligation *obligation = &walk->obligations[i];
        const Routine *invariant = obligation->check.invariant;
        if (invariant && (!lost || walk->obligations[lost - 1].check.invariant != invariant) &&
            !(grounded && discharge_fully(walk, obligation)))
            walk->obligations[lost++] = *obligation;
    }
    if (lost)
        walk->obligation_count = lost;
    return !lost;
}

static void discharge_each(Walk *walk, bool conflicts, Effort effort, bool choosy) {
    for (size_t i = 0; i < walk->obligation_count; i++) {
        Obligation *obligation = &walk->obligations[i];
        const Check *check = &obligation->check;
        Topic topic = {check->place, TOPIC_CHECK, check->kind * (EFFORT_FULL + 1) + effort};
        if (is_conflict_site(check) != conflicts || check->proved ||
            obligation->tried & 1U << effort || (choosy && !is_promising(walk, topic)))
            continue;
        note_outcome(walk, topic, discharge(walk, obligation, effort));
        obligation->tried |= 1U << effort;
    }
}

/* Easy and promising obligations come first, so that a hard one cannot use up their budget.
 * Conflicts are what a run is least likely to show, so they are ahead. */
static void discharge_all(Walk *walk) {
    static const struct {
        bool conflicts;
        Effort effort;
    } turns[] = {{true, EFFORT_SKETCH}, {true, EFFORT_FOCUSED},  {false, EFFORT_SKETCH},
                 {true, EFFORT_SOME},   {false, EFFORT_FOCUSED}, {false, EFFORT_GLANCE},
                 {true, EFFORT_MUCH},   {false, EFFORT_SOME},    {true, EFFORT_FULL},
                 {false, EFFORT_MUCH},  {false, EFFORT_FULL}};
    for (int choosy = 1; choosy >= 0; choosy--)
        for (size_t i = 0; i < COUNT_OF(turns); i++)
            discharge_each(walk, turns[i].conflicts, turns[i].effort, choosy);
}

static void find_suspects(Walk *walk, const Routine *routine, const Input *inputs, Proof *proof) {
    for (size_t i = 0, tried = 0; i < walk->obligation_count && tried < MOST_SUSPECTED; i++) {
        const Obligation *obligation = &walk->obligations[i];
        if (!obligation->check.proved && obligation->question.formula) {
            add_suspects(walk, routine, inputs, &obligation->question, proof);
            tried++;
        }
    }
}

static Proof settle(Walk *walk, const Routine *routine, const Input *inputs, uint64_t budget) {
    Reasoner *reasoner = &walk->reasoner;
    Proof proof = {.out_of_budget =
                       walk->was_hurried || reasoner_spent(reasoner) >= reasoner->budget};
    reasoner->budget = budget;
    if (keeps_invariants(walk))
        discharge_all(walk);
    proof.out_of_budget |= reasoner_spent(reasoner) >= reasoner->budget;
    reasoner->budget = reasoner_spent(reasoner) + budget / 8;
    find_suspects(walk, routine, inputs, &proof);
    if (walk->program->shaped_by_n && routine_is_measured(routine)) {
        Check check = {CHECK_UNMODELLED, .place = routine->place,
                       .name = "any other n, since the program's instructions depend on n"};
        APPEND(proof.checks, proof.check_count, check);
    }
    for (size_t i = 0; i < walk->obligation_count; i++)
        APPEND(proof.checks, proof.check_count, walk->obligations[i].check);
    return proof;
}

Proof prove_routine(const Program *program, const Routine *routine, const ProofOptions *options) {
    Walk walk = {program, reasoner_new(), .model = options->model, .sizes = options->sizes};
    walk.terms = walk.reasoner.terms;
    walk.length = count_instrs(&routine->body);
    walk.terms->longest = options->longest             ? options->longest
                          : walk.length > LONG_ROUTINE ? LONG_TERM
                                                       : UINT_MAX;
    walk.reasoner.budget = options->budget / 2;
    const Input *inputs = walk_routine(&walk, routine, options->assumed);
    Proof proof = walk.abandoned ? (Proof){.out_of_budget = true, .abandoned = true}
                                 : settle(&walk, routine, inputs, options->budget);
    free(walk.obligations);
    free(walk.exits);
    free(walk.lengths.items);
    forget_records(&walk);
    reasoner_free(&walk.reasoner);
    return proof;
}

void proof_free(Proof *proof) {
    for (size_t i = 0; i < proof->suspect_count; i++)
        free(proof->suspects[i].call);
    free(proof->suspects);
    free(proof->checks);
}
