/* Loops. The body is walked once, for a round of any number, from a state of which only the proved
 * guesses are known.
 *
 * Afterwards that round is taken to be the last. If processors can end in different rounds, each
 * gets its own copy of all that is unknown in it, and memory is known by the guesses alone. */
#include "compiler/analysis/safety/guesses.h"

#include <math.h>
#include <stdlib.h>

/* It is kept while an outer loop is walked again, or nested loops would take exponential time. */
typedef struct Hindsight {
    bool *failed; /* by guess */
    size_t count;
} Hindsight;

typedef struct Loop {
    const Instr *instr;
    Effects effects;
    Known count;
    bool together; /* all its processors end in the same round */
    Guesses guesses;
    bool *failed, *started; /* by guess; the latter once it is proved for round 0 */
    /* The walk at the entry: */
    const Term *entered;
    const Fact *facts;
    Known *values;
    Store *stores; /* of the effects' slots, and then of their arrays */
    size_t exit_count, obligation_count;
    /* The round that is walked: */
    size_t first_new; /* the number of its first function */
    const Term *round, *reached, *goes_on;
    const Fact *head_facts;
    Known *head_values;
    Store *head_stores;
} Loop;

static size_t store_count(const Loop *loop) {
    return loop->effects.slot_count + loop->effects.array_count;
}

static Store *store_at(Walk *walk, const Loop *loop, size_t i) {
    const Effects *effects = &loop->effects;
    return i < effects->slot_count ? &walk->slots[effects->slots[i]]
                                   : &walk->arrays[effects->arrays[i - effects->slot_count]];
}

static void save_stores(Walk *walk, const Loop *loop, Store *saved) {
    for (size_t i = 0; i < store_count(loop); i++)
        saved[i] = *store_at(walk, loop, i);
}

static void restore_stores(Walk *walk, const Loop *loop, const Store *saved) {
    for (size_t i = 0; i < store_count(loop); i++)
        *store_at(walk, loop, i) = saved[i];
}

static void forget_stores(Walk *walk, const Loop *loop) {
    for (size_t i = 0; i < store_count(loop); i++) {
        Store *store = store_at(walk, loop, i);
        if (store->array || store->is_open)
            forget_store(walk, store);
    }
}

static void return_to_entry(Walk *walk, const Loop *loop) {
    walk->instr = loop->instr;
    walk->path = loop->entered;
    walk->facts = loop->facts;
    walk->obligation_count = loop->obligation_count;
    drop_exits(walk, loop->exit_count);
    restore_values(walk, loop->values);
    restore_stores(walk, loop, loop->stores);
}

/* Whether a processor that is at the head goes into this round. */
static const Term *test_passes(Walk *walk, const Loop *loop, const Term *round) {
    if (loop->instr->op == OP_REPEAT)
        return term_lt(round, loop->count.term);
    return term_nonzero(operand_value(walk, &loop->instr->operands[0]).term);
}

/* Returns the number of slots that were open before. */
static int open_body(Walk *walk, const Loop *loop, const Term *round, Figure most) {
    int outer = walk->slot_count;
    open_block(walk, &loop->instr->blocks[0]);
    if (loop->instr->op == OP_REPEAT)
        walk->values[loop->instr->dest->slot] = (Known){round, 0, fmaxl(most, 0)};
    return outer;
}

/* Walks a stated invariant as if the active processors were at the head. Its obligations are left
 * to the caller. */
static void walk_stated(Walk *walk, const Loop *loop, const Guess *guess, const Term *round) {
    const Term *path = walk->path;
    size_t obligations = walk->obligation_count;
    if (guess->kind == GUESS_IN_ROUNDS)
        walk->path = term_and(path, test_passes(walk, loop, round));
    walk->obligation_count = obligations;
    int outer = open_body(walk, loop, round, loop->count.high);
    walk_invariant(walk, guess->stated->text, guess->stated->facts);
    walk->slot_count = outer;
    walk->path = path;
}

/* `sharing` is the path of those whose memory may have changed. */
static bool guess_holds(Walk *walk, const Loop *loop, const Guess *guess, const Term *round,
                        const Term *sharing) {
    if (!guess->stated) {
        bool later = round != walk->terms->zero;
        Topic topic = {loop->instr->place, TOPIC_GUESS,
                       2 * (size_t)(guess - loop->guesses.items) + later};
        return (guess->kind == GUESS_UNIFORM || may_ask(walk, topic)) &&
               note_outcome(walk, topic,
                            holds_on(walk, guess->store ? sharing : walk->path,
                                     guess_claim(walk, guess, round),
                                     guess->store && later ? EFFORT_MUCH : EFFORT_SOME));
    }
    const Fact *facts = walk->facts;
    size_t first = walk->obligation_count;
    walk_stated(walk, loop, guess, round);
    bool holds = true;
    for (size_t i = first; i < walk->obligation_count && holds; i++)
        holds = discharge(walk, &walk->obligations[i], EFFORT_SOME) ||
                discharge(walk, &walk->obligations[i], EFFORT_FULL);
    walk->obligation_count = first;
    walk->facts = facts;
    return holds;
}

/* The weaker form of a stated invariant waits for the stronger one to fail. */
static bool is_alive(const Loop *loop, size_t i) {
    return !loop->failed[i] &&
           (loop->guesses.items[i].kind != GUESS_IN_ROUNDS || loop->failed[i - 1]);
}

/* Gives up a guess, and with it those that are stronger. */
static void fail_guess(Loop *loop, size_t number) {
    const Guess *guesses = loop->guesses.items;
    loop->failed[number] = true;
    for (size_t i = 0; i < loop->guesses.count; i++)
        loop->failed[i] = loop->failed[i] || is_stronger(&guesses[i], &guesses[number]);
}

static void try_first_round(Walk *walk, Loop *loop) {
    for (size_t i = 0; i < loop->guesses.count; i++) {
        if (!is_alive(loop, i) || loop->started[i])
            continue;
        loop->started[i] =
            guess_holds(walk, loop, &loop->guesses.items[i], walk->terms->zero, walk->path);
        if (!loop->started[i])
            fail_guess(loop, i);
    }
}

/* At the end of the body. False if a guess fails; the round must then be walked without it. */
static bool try_next_round(Walk *walk, Loop *loop) {
    const Term *next = term_plus(loop->round, 1);
    const Term *sharing = loop->together ? walk->path : term_and(loop->reached, loop->goes_on);
    bool all_hold = true;
    for (size_t i = 0; i < loop->guesses.count; i++) {
        if (!is_alive(loop, i) || !loop->started[i] ||
            guess_holds(walk, loop, &loop->guesses.items[i], next, sharing))
            continue;
        fail_guess(loop, i);
        all_hold = false;
    }
    return all_hold;
}

static void assume_of_memory(Walk *walk, const Loop *loop) {
    for (size_t i = 0; i < loop->guesses.count; i++)
        if (is_alive(loop, i) && loop->guesses.items[i].store)
            assume(walk, guess_claim(walk, &loop->guesses.items[i], loop->round), true);
}

void renew_guesses(Walk *walk, const Effects *fork) {
    const Loop *loop = walk->loop;
    for (size_t i = 0; loop && !walk->scout && i < loop->guesses.count; i++) {
        const Guess *guess = &loop->guesses.items[i];
        for (size_t k = 0; is_alive(loop, i) && k < fork->array_count; k++) {
            if (guess->store != &walk->arrays[fork->arrays[k]] ||
                guess->store->owners != walk->forks)
                continue;
            const Term *claim = guess_claim(walk, guess, loop->round);
            if (holds_on(walk, walk->path, claim, EFFORT_SOME))
                assume(walk, claim, true);
        }
    }
}

static bool is_uniform(const Loop *loop, int slot) {
    for (size_t i = 0; i < loop->guesses.count; i++)
        if (loop->guesses.items[i].kind == GUESS_UNIFORM && loop->guesses.items[i].slot == slot)
            return is_alive(loop, i);
    return false;
}

/* Gives the variables that the loop changes unknown values, and assumes the guesses about them. */
static void forget_variables(Walk *walk, const Loop *loop) {
    const Effects *effects = &loop->effects;
    for (size_t k = 0; k < effects->slot_count; k++) {
        int slot = effects->slots[k];
        if (!walk->slots[slot].is_open)
            walk->values[slot] =
                known_word(fresh_word(walk, is_uniform(loop, slot) ? 0 : walk->forks));
    }
    for (size_t k = 0; k < effects->slot_count && !walk->scout; k++) {
        int slot = effects->slots[k];
        if (walk->slots[slot].is_open)
            continue;
        const Term *value = walk->values[slot].term;
        const Term *known =
            term_or(term_nonzero(loop->round), term_eq(value, loop->values[slot].term));
        for (size_t i = 0; i < loop->guesses.count; i++) {
            const Guess *guess = &loop->guesses.items[i];
            if (is_alive(loop, i) && !guess->store && !guess->stated && guess->slot == slot)
                known = term_and(known, guess_claim(walk, guess, loop->round));
        }
        walk->facts = fact_new(term_implies(walk->path, known), value, true, walk->facts);
    }
}

/* Returns the first instruction of the body that still has to be walked. */
static const Instr *assume_stated(Walk *walk, const Loop *loop) {
    const Instr *next = loop->instr->blocks[0].first;
    for (size_t i = 0; i < loop->guesses.count; i++) {
        const Guess *guess = &loop->guesses.items[i];
        if (!guess->stated || !is_alive(loop, i))
            continue;
        size_t obligations = walk->obligation_count;
        walk_stated(walk, loop, guess, loop->round);
        walk->obligation_count = obligations;
        if (next == guess->stated)
            next = next->next;
    }
    return next;
}

/* Makes the path that of the processors that come to the test of the round. */
static void reach_head(Walk *walk, Loop *loop) {
    const Term *round = loop->round = fresh_word(walk, 0);
    const Term *here = term_between(round, 0, INT64_MAX);
    if (loop->instr->op == OP_REPEAT)
        here = term_and(here, term_or(term_le(round, loop->count.term), term_at_most(round, 0)));
    if (!loop->together && (loop->instr->op == OP_WHILE || loop->effects.leaves))
        here = term_and(here, term_nonzero(fresh_word(walk, walk->forks)));
    if (loop->together)
        assume(walk, here, true);
    else
        walk->path = term_and(walk->path, here);
    loop->reached = walk->path;
}

static void walk_round(Walk *walk, Loop *loop) {
    walk->instr = loop->instr;
    loop->first_new = walk->terms->function_count + 1;
    forget_stores(walk, loop);
    assume_of_memory(walk, loop);
    reach_head(walk, loop);
    forget_variables(walk, loop);
    const Instr *first = assume_stated(walk, loop);
    walk->instr = loop->instr;
    loop->goes_on = test_passes(walk, loop, loop->round);
    loop->head_facts = walk->facts;
    free(loop->head_values);
    loop->head_values = save_values(walk);
    save_stores(walk, loop, loop->head_stores);

    walk->path = term_and(loop->reached, loop->goes_on);
    int outer = open_body(walk, loop, loop->round, loop->count.high - 1);
    const Loop *around = walk->loop;
    walk->loop = loop;
    walk_instrs(walk, first);
    walk->loop = around;
    walk->slot_count = outer;
    walk->instr = loop->instr;
}

static void make_guesses(Walk *walk, Loop *loop) {
    Scout scout = {0};
    walk->scout = &scout;
    walk_round(walk, loop);
    walk->scout = NULL;
    return_to_entry(walk, loop);
    loop->guesses = guesses_for(walk, loop->instr, &loop->effects, &scout, loop->first_new);
    free(scout.limits.items);
    free(scout.sizes.items);

    Arena *arena = &walk->terms->arena;
    size_t count = loop->guesses.count;
    if (!walk->hindsight)
        walk->hindsight = arena_alloc(arena, walk->program->instruction_count, sizeof(Hindsight));
    Hindsight *hindsight = &walk->hindsight[loop->instr->id];
    if (hindsight->count != count)
        *hindsight = (Hindsight){arena_alloc(arena, count, sizeof(bool)), count};
    loop->failed = hindsight->failed;
    loop->started = arena_alloc(arena, count, sizeof(bool));
}

static void copy_state(const Walk *walk, const Copying *copying, const Term **path, Known *values,
                       int count) {
    *path = term_copy_functions(*path, copying);
    for (int i = 0; i < count && i < walk->slot_count; i++)
        if (values[i].term)
            values[i].term = term_copy_functions(values[i].term, copying);
}

static const Fact *copy_facts(const Fact *facts, const Fact *older, const Copying *copying) {
    const Fact *copies = older, **end = &copies;
    for (; facts != older; facts = facts->next) {
        Fact *copy =
            (Fact *)fact_new(term_copy_functions(facts->formula, copying),
                             term_copy_functions(facts->subject, copying), facts->general, older);
        *end = copy;
        end = &copy->next;
    }
    return copies;
}

/* Makes the round that was walked each processor's own last one. */
static void separate_rounds(Walk *walk, const Loop *loop) {
    size_t count = walk->terms->function_count + 1 - loop->first_new;
    Copying copying = {loop->first_new, walk->forks, xcalloc(count, sizeof(Function *))};
    copy_state(walk, &copying, &walk->path, walk->values, walk->slot_count);
    for (size_t i = loop->exit_count; i < walk->exit_count; i++)
        copy_state(walk, &copying, &walk->exits[i].path, walk->exits[i].values, walk->slot_count);
    walk->facts = copy_facts(walk->facts, loop->facts, &copying);
    free(copying.copies);

    const Term *path = walk->path;
    walk->path = loop->entered;
    restore_stores(walk, loop, loop->stores);
    forget_stores(walk, loop);
    assume_of_memory(walk, loop);
    walk->path = path;
}

/* The walk is at the end of the body. In the last round, nobody gets there. */
static void end_loop(Walk *walk, const Loop *loop) {
    const Term *stops = term_not(loop->effects.leaves ? walk->path : loop->goes_on);
    if (!loop->effects.leaves) {
        walk->facts = loop->head_facts;
        restore_stores(walk, loop, loop->head_stores);
    }
    restore_values(walk, loop->head_values);
    walk->path = loop->entered;
    assume(walk, term_and(loop->reached, stops), true);
    walk->path = term_and(loop->reached, term_not(loop->goes_on));
    if (!loop->together)
        separate_rounds(walk, loop);
    join_exits(walk, loop->exit_count, loop->instr, loop->entered);
}

void walk_loop(Walk *walk, const Instr *instr) {
    Loop loop = {instr, effects_of(instr), .entered = walk->path};
    loop.together = !walk->forks;
    if (instr->op == OP_REPEAT) {
        loop.count = checked_count(walk, instr);
        loop.together |= !loop.count.term->variables && !loop.effects.leaves;
    }
    loop.facts = walk->facts;
    loop.values = save_values(walk);
    loop.stores = xcalloc(2 * store_count(&loop), sizeof(Store));
    loop.head_stores = loop.stores + store_count(&loop);
    loop.exit_count = walk->exit_count;
    loop.obligation_count = walk->obligation_count;
    save_stores(walk, &loop, loop.stores);
    if (!walk->scout)
        make_guesses(walk, &loop);
    do {
        return_to_entry(walk, &loop);
        try_first_round(walk, &loop);
        walk_round(walk, &loop);
    } while (!try_next_round(walk, &loop));
    end_loop(walk, &loop);
    effects_free(&loop.effects);
    free(loop.guesses.items);
    free(loop.values);
    free(loop.head_values);
    free(loop.stores);
}
