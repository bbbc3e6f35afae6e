#include "compiler/analysis/safety/query.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CUES = 24, MOST_OTHER_FACTS = 100, MOST_CANDIDATES = 10, MOST_COMBINATIONS = 100 };

/* So far are the abridged numbers of a crux expanded at any effort. */
enum { CRUX_DEPTH = 2, MOST_FOR_CRUX = 12 };

/* About so many terms are made in the time of one of the solver's steps. */
enum { TERMS_PER_STEP = 4 };

/* A round follows the cues twice. From round `guessing` on, it also tries combinations, and from
 * round `refining` on it adds the finer axioms. */
static const struct {
    int rounds, guessing, refining;
    unsigned instances, steps;
} efforts[] = {
    [EFFORT_SKETCH] = {1, 2, 2, 1, 30000},   [EFFORT_FOCUSED] = {4, 1, 2, 120, 60000},
    [EFFORT_GLANCE] = {2, 2, 2, 40, 40000},  [EFFORT_SOME] = {4, 2, 1, 150, 200000},
    [EFFORT_MUCH] = {8, 4, 2, 500, 1000000}, [EFFORT_FULL] = {8, 1, 0, 800, 3000000},
};

/* What the current query knows of a term or a function. */
typedef struct Note {
    size_t query; /* the rest counts only if this is the current one */
    bool met, asserted;
    size_t first, next, last; /* they link a function's applications, as 1 + index in `unknowns` */
} Note;

/* A fact in use, with the values that its variables have been matched with. */
typedef struct {
    const Fact *fact;
    TermList *candidates; /* by variable; NULL until there is one */
    bool is_wanted;       /* it is tried even if none of its cues is met */
    bool done;
} Use;

typedef struct {
    Reasoner *reasoner;
    const Question *question;
    size_t horizon; /* facts, rules and definitions from terms of a lower id are left out */
    Arena arena;
    Use *uses;
    size_t use_count;
    TermList unknowns, compared;
    TermList unrefined; /* the terms that have been met, and lack their finer axioms */
    size_t followed;    /* how many of the unknowns have been followed as cues */
    size_t instances;   /* that may still be added */
    bool grown;         /* since the solver last looked */
} Query;

static const Fact *keep_fact(Fact fact, const Term *cued_by) {
    Arena *arena = &cued_by->home->arena;
    const Term **cues = term_unknowns(cued_by, &fact.cue_count);
    fact.cue_count = fact.cue_count < MOST_CUES ? fact.cue_count : MOST_CUES;
    fact.cues = arena_copy(arena, cues, fact.cue_count, sizeof *cues);
    free(cues);
    return arena_copy(arena, &fact, 1, sizeof fact);
}

const Fact *fact_new(const Term *formula, const Term *subject, bool general, const Fact *next) {
    return keep_fact((Fact){formula, term_abridge(formula), subject, .general = general, next},
                     term_abridge(subject));
}

static const Term *new_stand_in(Terms *terms) {
    return term_apply(terms, function_new(terms), NULL, 0);
}

Reasoner reasoner_new(void) {
    Reasoner reasoner = {.terms = terms_new(), .solver = solver_new()};
    for (int i = 0; i < VARIABLE_COUNT; i++)
        reasoner.first[i] = new_stand_in(reasoner.terms);
    for (int i = 0; i < MOST_FORKS; i++)
        reasoner.second[i] = new_stand_in(reasoner.terms);
    return reasoner;
}

void reasoner_free(Reasoner *reasoner) {
    solver_free(reasoner->solver);
    terms_free(reasoner->terms);
    free(reasoner->term_notes);
    free(reasoner->function_notes);
}

uint64_t reasoner_spent(const Reasoner *reasoner) {
    return solver_steps(reasoner->solver) + reasoner->terms->work / TERMS_PER_STEP;
}

const Term *for_first(const Reasoner *reasoner, const Term *term) {
    return for_second(reasoner, term, 0);
}

/* For what is abridged already. Doing that again would give its parts new names. */
static const Term *bind_to(const Reasoner *reasoner, const Term *term, VariableSet apart) {
    Binding binding;
    for (int i = 0; i < VARIABLE_COUNT; i++)
        binding.values[i] = apart & variable_bit(i) ? reasoner->second[i] : reasoner->first[i];
    return term_bind(term, &binding);
}

const Term *for_second(const Reasoner *reasoner, const Term *term, VariableSet apart) {
    return bind_to(reasoner, term_abridge(term), apart);
}

static Note *note_in(Note **notes, size_t *room, size_t id, size_t query) {
    if (id >= *room) {
        size_t larger = 2 * id + 64;
        *notes = xrealloc(*notes, larger, sizeof(Note));
        memset(*notes + *room, 0, (larger - *room) * sizeof(Note));
        *room = larger;
    }
    if ((*notes)[id].query != query)
        (*notes)[id] = (Note){.query = query};
    return &(*notes)[id];
}

/* A note is valid until the next is asked for. */
static Note *term_note(const Query *query, const Term *term) {
    Reasoner *r = query->reasoner;
    return note_in(&r->term_notes, &r->term_room, term->id, r->queries);
}

static Note *function_note(const Query *query, const Function *function) {
    Reasoner *r = query->reasoner;
    return note_in(&r->function_notes, &r->function_room, function->id, r->queries);
}

static void note_unknown(Query *query, const Term *term) {
    APPEND(query->unknowns.items, query->unknowns.count, term);
    Note *note = function_note(query, term->function);
    if (note->last)
        term_note(query, query->unknowns.items[note->last - 1])->next = query->unknowns.count;
    else
        note->first = query->unknowns.count;
    note->last = query->unknowns.count;
}

static void meet(Query *query, const Term *term, TermList *axioms) {
    if (term_note(query, term)->met)
        return;
    term_note(query, term)->met = true;
    for (int i = 0; i < term->count; i++)
        meet(query, term->args[i], axioms);
    if (term_is_opaque(term))
        note_unknown(query, term);
    if (term->kind == TERM_APPLY || term->kind == TERM_PRODUCT)
        APPEND(query->unrefined.items, query->unrefined.count, term);
    add_axioms(term, axioms);
}

/* Asserts formulas that have no variables, with the axioms of their terms. It frees the list. */
static void assert_all(Query *query, TermList formulas) {
    for (size_t i = 0; i < formulas.count; i++) {
        const Term *formula = formulas.items[i];
        if (formula == formula->home->yes || term_note(query, formula)->asserted)
            continue;
        term_note(query, formula)->asserted = query->grown = true;
        solver_assert(query->reasoner->solver, formula);
        meet(query, formula, &formulas);
    }
    free(formulas.items);
}

static void add_instance(Query *query, const Term *instance) {
    if (!query->instances || instance == instance->home->yes ||
        term_note(query, instance)->asserted)
        return;
    query->instances--;
    TermList formulas = {0};
    APPEND(formulas.items, formulas.count, instance);
    assert_all(query, formulas);
}

static void refine(Query *query) {
    TermList axioms = {0};
    for (size_t i = 0; i < query->unrefined.count; i++)
        add_finer_axioms(query->unrefined.items[i], &query->compared, &axioms);
    query->unrefined.count = 0;
    assert_all(query, axioms);
}

/* Says what an abridged number is, or what a cell holds after a change. */
static void unfold(Query *query, const Term *cell) {
    const Function *function = cell->function;
    if (function->age < query->horizon || !query->instances)
        return;
    if (function->definition)
        add_instance(query, term_eq(cell, term_expand(cell)));
    if (!function->rule)
        return;
    Binding binding = {0};
    for (int i = 0; i < cell->count; i++)
        binding.values[FIRST_CELL + i] = cell->args[i];
    add_instance(query, term_bind(function->rule, &binding));
    if (function->each_writer) {
        const Term *formula = term_bind(function->each_writer, &binding);
        Use use = {keep_fact((Fact){.abridged = formula, .general = true}, formula),
                   .is_wanted = true};
        APPEND(query->uses, query->use_count, use);
    }
}

static void add_candidate(Query *query, Use *use, int variable, const Term *value) {
    if (!use->candidates)
        use->candidates = arena_alloc(&query->arena, VARIABLE_COUNT, sizeof(TermList));
    TermList *list = &use->candidates[variable];
    if (!list->items)
        list->items = arena_alloc(&query->arena, MOST_CANDIDATES, sizeof(Term *));
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == value)
            return;
    if (list->count < MOST_CANDIDATES)
        list->items[list->count++] = value;
}

/* Uses the values that make a cue equal to an unknown of the query: at once if they settle all the
 * variables, and otherwise as candidates. What the cue leaves open is tried as the first
 * processor's. */
static void match(Query *query, Use *use, const Term *cue, const Term *unknown, bool guessing) {
    const Term *formula = use->fact->abridged;
    const Term *patterns[cue->count];
    for (int i = 0; i < cue->count; i++) /* an index hardly ever wraps */
        patterns[i] = term_applies(cue->args[i], FN_WRAP) ? cue->args[i]->args[0] : cue->args[i];
    Binding solution;
    VariableSet open =
        term_solve(patterns, unknown->args, cue->count, formula->variables, &solution);
    if (!open && (use->fact->cue_count == 1 || guessing || term_bind(cue, &solution) == unknown))
        add_instance(query, term_bind(formula, &solution));
    for (int i = 0; open && i < VARIABLE_COUNT; i++)
        if (solution.values[i])
            add_candidate(query, use, i, bind_to(query->reasoner, solution.values[i], 0));
}

/* Whether the query has met one of the cues, as one of its own processors has it. */
static bool is_cued(const Query *query, const Fact *fact, VariableSet apart) {
    bool has_cue = false;
    for (size_t i = 0; i < fact->cue_count; i++) {
        const Term *cue = fact->cues[i];
        if (cue->lemma) /* a size, which is everywhere */
            continue;
        has_cue = true;
        if (function_note(query, cue->function)->first &&
            term_note(query, bind_to(query->reasoner, cue, apart))->met)
            return true;
    }
    return !has_cue;
}

static void use_for_own_processors(Query *query, Use *use) {
    const Question *question = query->question;
    const Term *formula = use->fact->abridged;
    if (use->done || formula->variables >> question->forks ||
        !(is_cued(query, use->fact, 0) || is_cued(query, use->fact, question->apart)))
        return;
    use->done = true;
    add_instance(query, bind_to(query->reasoner, formula, 0));
    add_instance(query, bind_to(query->reasoner, formula, question->apart));
}

/* Matches a general fact with the unknowns numbered from .. to - 1. */
static void match_all(Query *query, Use *use, size_t from, size_t to, bool guessing) {
    for (size_t i = 0; use->fact->general && i < use->fact->cue_count; i++) {
        const Term *cue = use->fact->cues[i];
        size_t next = cue->variables ? function_note(query, cue->function)->first : 0;
        while (next && next <= to && query->instances) {
            const Term *unknown = query->unknowns.items[next - 1];
            if (next > from)
                match(query, use, cue, unknown, guessing);
            next = term_note(query, unknown)->next;
        }
    }
}

static void follow_cues(Query *query) {
    size_t from = query->followed, to = query->followed = query->unknowns.count;
    size_t old_uses = query->use_count;
    for (size_t i = from; i < to; i++)
        unfold(query, query->unknowns.items[i]);
    for (size_t i = 0; i < old_uses && query->instances; i++) {
        use_for_own_processors(query, &query->uses[i]);
        match_all(query, &query->uses[i], from, to, false);
    }
}

/* Tries every combination of candidates for the variables from `variable` on. */
static void combine(Query *query, const Use *use, Binding *binding, int variable, int *tries) {
    VariableSet rest = variable < VARIABLE_COUNT ? use->fact->abridged->variables >> variable : 0;
    if (!rest) {
        add_instance(query, term_bind(use->fact->abridged, binding));
        --*tries;
        return;
    }
    variable += __builtin_ctzll(rest);
    const TermList *list = &use->candidates[variable];
    for (size_t i = 0; i < list->count && *tries && query->instances; i++) {
        binding->values[variable] = list->items[i];
        combine(query, use, binding, variable + 1, tries);
    }
}

/* Teams that each test one pattern of bits differ in some bit of their numbers. */
static bool guess_parting_bit(Query *query, Use *use, int variable) {
    const Reasoner *reasoner = query->reasoner;
    const Term *formula = use->fact->abridged;
    const Term *shift = term_two_to(term_variable(reasoner->terms, variable));
    VariableSet apart = query->question->apart;
    if (!apart || term_replace(formula, shift, reasoner->terms->one) == formula)
        return false;
    int fork = __builtin_ctzll(apart);
    const Term *differences = term_builtin(FN_XOR, reasoner->first[fork], reasoner->second[fork]);
    add_candidate(query, use, variable, term_builtin(FN_LOG2, differences, NULL));
    return true;
}

static void guess_instances(Query *query, Use *use, size_t unknowns) {
    const Reasoner *reasoner = query->reasoner;
    const Question *question = query->question;
    VariableSet variables = use->fact->abridged->variables;
    match_all(query, use, 0, unknowns, true);
    for (int i = 0; i < VARIABLE_COUNT && (use->candidates || use->is_wanted); i++) {
        if (!(variables & variable_bit(i)) || (use->candidates && use->candidates[i].count))
            continue;
        if (guess_parting_bit(query, use, i))
            continue;
        for (int k = question->forks - 1; k >= 0; k--) {
            add_candidate(query, use, i, reasoner->first[k]);
            if (question->apart & variable_bit(k))
                add_candidate(query, use, i, reasoner->second[k]);
        }
        add_candidate(query, use, i, reasoner->terms->zero);
    }
    if (use->candidates)
        combine(query, use, &(Binding){0}, 0, &(int){MOST_COMBINATIONS});
}

/* The general facts come first, and then the latest of the others. */
static void choose_facts(Query *query) {
    for (const Fact *fact = query->question->facts; fact; fact = fact->next)
        if (fact->general && fact->formula->id >= query->horizon)
            APPEND(query->uses, query->use_count, ((Use){.fact = fact}));
    size_t most = query->use_count + MOST_OTHER_FACTS;
    for (const Fact *fact = query->question->facts; fact; fact = fact->next)
        if (!fact->general && fact->formula->id >= query->horizon && query->use_count < most)
            APPEND(query->uses, query->use_count, ((Use){.fact = fact}));
}

static void expand_all(Query *query) {
    for (size_t i = 0, count = query->unknowns.count; i < count; i++)
        if (query->unknowns.items[i]->function->definition)
            unfold(query, query->unknowns.items[i]);
}

static Answer run_rounds(Query *query, Effort effort) {
    Reasoner *reasoner = query->reasoner;
    Answer answer = ANSWER_UNKNOWN;
    for (int round = 0; round < efforts[effort].rounds; round++) {
        size_t unknowns = query->unknowns.count;
        follow_cues(query);
        for (size_t i = 0; round >= efforts[effort].guessing && i < query->use_count; i++)
            if (query->uses[i].fact->general && query->uses[i].fact->abridged->variables)
                guess_instances(query, &query->uses[i], unknowns);
        if (round)
            follow_cues(query);
        if (round >= efforts[effort].refining)
            refine(query);
        if (!query->grown)
            continue;
        query->grown = false;
        answer = solver_check(reasoner->solver, efforts[effort].steps);
        if (answer != ANSWER_POSSIBLE || reasoner_spent(reasoner) >= reasoner->budget)
            break;
    }
    return answer;
}

Answer reasoner_ask(Reasoner *reasoner, const Question *question, Effort effort,
                    const Onlooker *onlooker) {
    if (question->formula == reasoner->terms->no)
        return ANSWER_IMPOSSIBLE;
    if (reasoner_spent(reasoner) >= reasoner->budget)
        return ANSWER_UNKNOWN;
    reasoner->queries++;
    Query query = {reasoner, question, .instances = MOST_FOR_CRUX, .grown = true};
    solver_restart(reasoner->solver);
    if (question->crux) {
        add_instance(&query, question->crux);
        for (int depth = 0; depth < CRUX_DEPTH; depth++)
            expand_all(&query);
    }
    query.instances = efforts[effort].instances;
    query.horizon = effort == EFFORT_FOCUSED ? question->recent : 0;
    if (effort > EFFORT_SKETCH)
        choose_facts(&query);
    add_instance(&query, question->formula);
    Answer answer = run_rounds(&query, effort);
    if (answer == ANSWER_POSSIBLE && onlooker)
        onlooker->look(onlooker->context, reasoner->solver, &query.unknowns);
    free(query.uses);
    free(query.unknowns.items);
    free(query.compared.items);
    free(query.unrefined.items);
    arena_free(&query.arena);
    return answer;
}
