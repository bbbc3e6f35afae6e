#include "compiler/analysis/safety/guesses.h"

#include <stdlib.h>

enum { MOST_BOUNDS = 6 };

typedef struct {
    const Term *items[MOST_BOUNDS];
    int count;
} Bounds;

static void add_bounds(Bounds *bounds, const TermList *seen, size_t first_new, int forks) {
    for (size_t i = 0; i < seen->count && bounds->count < MOST_BOUNDS; i++) {
        const Term *term = seen->items[i];
        bool skip = term->newest >= first_new || term->variables >> forks || term->is_flag ||
                    (term_is_number(term) && term->number < 0);
        for (int k = 0; k < bounds->count; k++)
            skip |= bounds->items[k] == term;
        if (!skip)
            bounds->items[bounds->count++] = term;
    }
}

static void add_guess(Guesses *guesses, Guess subject, GuessKind kind, const Term *bound) {
    subject.kind = kind;
    subject.bound = bound;
    /* What is said of memory must be the same for all the processors that share it. */
    VariableSet variables = bound->variables | (subject.prefix ? subject.prefix->variables : 0);
    if (!subject.store || !(variables >> subject.store->owners))
        APPEND(guesses->items, guesses->count, subject);
}

static void guess_word(Walk *walk, Guesses *guesses, Guess subject, const Bounds *bounds) {
    Terms *terms = walk->terms;
    const Term *start =
        subject.store ? read_store(walk, subject.store, NULL) : walk->values[subject.slot].term;
    if (!subject.store && walk->forks)
        add_guess(guesses, subject, GUESS_UNIFORM, start);
    for (Word least = -1; least <= 1; least++)
        if (!term_is_number(start) || start->number > least)
            add_guess(guesses, subject, GUESS_AT_LEAST, term_number(terms, least));
    add_guess(guesses, subject, GUESS_AT_LEAST, start);
    add_guess(guesses, subject, GUESS_AT_MOST, start);
    for (int i = 0; i < bounds->count; i++) {
        add_guess(guesses, subject, GUESS_AT_MOST, bounds->items[i]);
        add_guess(guesses, subject, GUESS_AT_MOST, term_plus(bounds->items[i], -1));
    }
    if (!subject.store)
        add_guess(guesses, subject, GUESS_COUNTS, start);
    if (!subject.store && term_is_number(start) && start->number > 0)
        add_guess(guesses, subject, GUESS_DOUBLES, start);
}

/* That the cells are indices below some size, or -1 for none. */
static void guess_array(Walk *walk, Guesses *guesses, const Store *store, const Bounds *sizes) {
    Guess subject = {.store = store};
    bool is_list = store->array->rank == 1;
    for (int i = -1; i < (is_list ? sizes->count : 0); i++) {
        subject.prefix = i < 0 ? NULL : sizes->items[i];
        if (subject.prefix == extent_of(walk, store->array, 0))
            continue;
        add_guess(guesses, subject, GUESS_AT_LEAST, term_number(walk->terms, -1));
        add_guess(guesses, subject, GUESS_AT_LEAST, walk->terms->zero);
        if (is_list && walk->model <= MODEL_COMMON)
            add_guess(guesses, subject, GUESS_DISTINCT, walk->terms->zero);
        for (int k = 0; k < sizes->count; k++)
            if (i < 0 || k == i)
                add_guess(guesses, subject, GUESS_AT_MOST, term_plus(sizes->items[k], -1));
    }
}

/* A local array of the loop's body does not exist at its head. */
static bool only_computes(const Instr *instr, const Block *body) {
    bool pure = opcodes[instr->op].form == FORM_ARITHMETIC || instr->op == OP_MOV ||
                instr->op == OP_READ || instr->op == OP_IF || instr->op == OP_ASSERT;
    if (instr->op == OP_READ && instr->array->kind == ARRAY_LOCAL && has_instr(body, OP_LOCAL))
        return false;
    for (int i = 0; i < instr->block_count; i++)
        for (const Instr *inner = instr->blocks[i].first; inner && pure; inner = inner->next)
            pure = only_computes(inner, body);
    return pure;
}

/* The condition of a `while` is computed into a variable, before the loop and again by the last
 * instructions of its body. Returns the first of those, or NULL. */
static const Instr *test_of(const Instr *loop) {
    const Instr *first = NULL;
    for (const Instr *instr = loop->blocks[0].first; instr; instr = instr->next) {
        if (instr->place.source != loop->place.source || instr->place.line != loop->place.line)
            first = NULL;
        else if (!only_computes(instr, &loop->blocks[0]))
            return NULL;
        else if (!first)
            first = instr;
    }
    return first;
}

/* What those instructions would give now, without wrapping. Any term would be sound, as long as it
 * is the same function of the state wherever it is made, and the walk is left as it was. */
static const Term *test_again(Walk *walk, const Instr *loop) {
    const Walk before = *walk;
    Known *values = save_values(walk);
    Scout scout = {0};
    walk->scout = &scout;
    walk->path = walk->terms->yes;
    open_block(walk, &loop->blocks[0]);
    walk_instrs(walk, test_of(loop));
    const Term *test = read_variable(walk, loop->operands[0].variable).term;
    walk->scout = before.scout;
    walk->path = before.path;
    walk->instr = before.instr;
    walk->slot_count = before.slot_count;
    restore_values(walk, values);
    free(values);
    free(scout.limits.items);
    free(scout.sizes.items);
    return test;
}

Guesses guesses_for(Walk *walk, const Instr *loop, const Effects *effects, const Scout *scout,
                    size_t first_new) {
    Guesses guesses = {0};
    Bounds sizes = {0}, bounds = {0};
    add_bounds(&sizes, &walk->lengths, first_new, walk->forks);
    add_bounds(&sizes, &scout->sizes, first_new, walk->forks);
    add_bounds(&bounds, &scout->limits, first_new, walk->forks);
    add_bounds(&bounds, &(TermList){sizes.items, (size_t)sizes.count}, first_new, walk->forks);
    for (size_t i = 0; i < effects->slot_count; i++) {
        const Store *store = &walk->slots[effects->slots[i]];
        guess_word(walk, &guesses,
                   (Guess){.store = store->is_open ? store : NULL, .slot = effects->slots[i]},
                   &bounds);
    }
    for (size_t i = 0; i < effects->array_count; i++) {
        const Store *store = &walk->arrays[effects->arrays[i]];
        if (store->array->rank)
            guess_array(walk, &guesses, store, &sizes);
        else
            guess_word(walk, &guesses, (Guess){.store = store}, &bounds);
    }
    const Variable *tested = loop->op == OP_WHILE ? loop->operands[0].variable : NULL;
    if (tested && !walk->slots[tested->slot].is_open && test_of(loop))
        APPEND(guesses.items, guesses.count,
               ((Guess){GUESS_TESTS, .slot = tested->slot, .loop = loop}));
    /* A promise is made only where it stands, so it cannot be moved to the head. */
    for (const Instr *instr = loop->blocks[0].first;
         instr && instr->op == OP_INVARIANT && !has_instr(instr->facts, OP_REQUIRE);
         instr = instr->next) {
        APPEND(guesses.items, guesses.count, ((Guess){GUESS_ALWAYS, .stated = instr}));
        APPEND(guesses.items, guesses.count, ((Guess){GUESS_IN_ROUNDS, .stated = instr}));
    }
    return guesses;
}

bool is_stronger(const Guess *guess, const Guess *other) {
    if (guess->kind != other->kind || guess->kind > GUESS_AT_MOST || guess->store != other->store ||
        guess->slot != other->slot || (guess->prefix && guess->prefix != other->prefix))
        return false;
    const Term *step = term_sub(guess->bound, other->bound);
    return term_is_number(step) &&
           (guess->kind == GUESS_AT_LEAST ? step->number >= 0 : step->number <= 0);
}

static const Term *is_distinct(const Term *value, const Term *inside) {
    const Term *cell = term_variable(value->home, FIRST_CELL);
    const Term *other = term_variable(value->home, FIRST_CELL + 1);
    const Term *both = term_and(inside, term_bind_one(inside, FIRST_CELL, other));
    const Term *same = term_eq(value, term_bind_one(value, FIRST_CELL, other));
    return term_implies(term_and(both, term_and(same, term_at_least(value, 0))),
                        term_eq(cell, other));
}

const Term *guess_claim(Walk *walk, const Guess *guess, const Term *round) {
    Terms *terms = walk->terms;
    const Array *array = guess->store ? guess->store->array : NULL;
    const Term *cell[MAX_RANK], *inside = terms->yes, *bound = guess->bound;
    for (int i = 0; array && i < array->rank; i++) {
        cell[i] = term_variable(terms, FIRST_CELL + i);
        inside = term_and(inside, term_below(cell[i], extent_of(walk, array, i)));
        if (guess->prefix)
            inside = term_and(inside, term_lt(cell[i], guess->prefix));
    }
    const Term *value =
        guess->store ? read_store(walk, guess->store, cell) : walk->values[guess->slot].term;
    switch (guess->kind) {
    case GUESS_AT_LEAST:
        return term_implies(inside, term_le(bound, value));
    case GUESS_AT_MOST:
        return term_implies(inside, term_le(value, bound));
    case GUESS_DISTINCT:
        return is_distinct(value, inside);
    case GUESS_TESTS:
        return term_eq(term_flag(term_nonzero(value)),
                       term_flag(term_nonzero(test_again(walk, guess->loop))));
    case GUESS_COUNTS:
        return term_le(value, term_add(bound, round));
    case GUESS_DOUBLES:
        return term_eq(value, term_mul(bound, term_two_to(round)));
    default:
        return value->variables ? terms->no : terms->yes;
    }
}
