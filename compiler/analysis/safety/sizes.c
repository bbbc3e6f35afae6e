/* Static values as functions of the free sizes.
 *
 * A static value is wrapped as an operand and not as a size. The two agree as long as all its parts
 * fit in a word. If only the last operation may overflow, both are still modelled; beyond that the
 * prover gives up. */
#include "compiler/analysis/safety/walk.h"

#include <math.h>
#include <stdlib.h>

#include "compiler/analysis/growth/sizes.h"

typedef enum { STATIC_FITS, STATIC_LARGE, STATIC_UNMODELLED } Fit;

typedef struct StaticValue {
    Known word, size;
    Fit fit;
    bool is_fixed;
    bool may_fault; /* at some sizes, where the ranges then do not hold */
} StaticValue;

/* Ranges up to here are exact on any host. */
static const Figure EXACT = 0x1p52L;

FreeSizes free_sizes(const Program *program) {
    Sizes sizes = program_sizes(program);
    FreeSizes chosen = {0};
    for (int i = 0; i < sizes.count && chosen.count < MOST_FREE_SIZES; i++) {
        const Static *param = sizes.params[i];
        bool is_n = param->varies && !param->args[0];
        /* A proof should cover the program as it stands. */
        bool in_range = is_n || (param->exact >= 1 && param->exact <= LARGEST_SIZE);
        if (in_range && !param->pinned && !program->shaped_by_n)
            chosen.params[chosen.count++] = param;
    }
    return chosen;
}

bool is_free_size(const FreeSizes *sizes, const Static *value) {
    for (int i = 0; i < sizes->count; i++)
        if (sizes->params[i] == value)
            return true;
    return false;
}

static bool leads_to_size(const FreeSizes *sizes, const Static *value, bool *visited) {
    if (!value || visited[value->id])
        return false;
    visited[value->id] = true;
    bool found = is_free_size(sizes, value);
    for (int i = 0; i < 3 && !found; i++)
        found = leads_to_size(sizes, value->args[i], visited);
    return found;
}

bool follows_sizes(const Program *program, const FreeSizes *sizes, const Static *value) {
    bool *visited = xcalloc(program->static_count, sizeof(bool));
    bool found = leads_to_size(sizes, value, visited);
    free(visited);
    return found;
}

static bool may_fault(Opcode op, Known b) {
    return op == OP_DIV || op == OP_MOD   ? b.low <= 0 && b.high >= 0
           : op == OP_SHL || op == OP_SHR ? b.low < 0 || b.high > 63
           : op == OP_POW                 ? b.low < 0
                                          : op == OP_ROOT && b.low < 1;
}

static bool always_fits(Walk *walk, Known exact) {
    Question question = {.formula = term_not(term_fits(exact.term))};
    return surely_fits(exact) ||
           reasoner_ask(&walk->reasoner, &question, EFFORT_SOME, NULL) == ANSWER_IMPOSSIBLE;
}

/* Most questions need only the range of a value such as root(n, 3), so it gets a name, which a
 * query looks behind only if it must. */
static const Term *abridged(Known exact) {
    const Term *term = exact.term;
    if (exact.low == exact.high)
        return term_number(term->home, (Word)exact.low);
    if (!term->lemma && !term->is_flag && !term_applies(term, FN_UNKNOWN) &&
        (term->kind == TERM_APPLY || term->kind == TERM_IF)) {
        term = term_builtin(FN_NAME, term_number(term->home, (Word)term->id), NULL);
        ((Term *)term)->meaning = exact.term;
    }
    if (!term->lemma)
        ((Term *)term)->lemma = term_between(term, (Word)exact.low, (Word)exact.high);
    return term;
}

static StaticValue from_exact(Walk *walk, Known exact, bool faulty) {
    Terms *terms = walk->terms;
    Known size = {exact.term, fmaxl(exact.low, -0x1p63L), fminl(exact.high, 0x1p63L)};
    if (!always_fits(walk, exact)) {
        size.term = term_min(term_max(exact.term, term_number(terms, INT64_MIN)),
                             term_number(terms, INT64_MAX));
        return (StaticValue){known_word(term_builtin(FN_WRAP, exact.term, NULL)), size,
                             STATIC_LARGE, false, faulty};
    }
    if (!faulty && exact.low > -EXACT && exact.high < EXACT)
        size.term = abridged(exact);
    return (StaticValue){size, size, STATIC_FITS, false, faulty};
}

static const StaticValue *value_of(Walk *walk, const Static *value);

static StaticValue unmodelled(Walk *walk) {
    return (StaticValue){known_word(fresh_word(walk, 0)), known_word(fresh_word(walk, 0)),
                         STATIC_UNMODELLED, false, true};
}

static StaticValue evaluate(Walk *walk, const Static *value) {
    Terms *terms = walk->terms;
    if (is_free_size(&walk->sizes, value))
        return from_exact(walk, (Known){fresh_word(walk, 0), 1, LARGEST_SIZE}, false);
    bool is_fixed = true;
    for (int i = 0; i < 3 && value->args[i]; i++)
        is_fixed &= value_of(walk, value->args[i])->is_fixed;
    if (is_fixed)
        return (StaticValue){
            known_number(terms, value->word), known_number(terms, static_clamped(value)),
            value->unwrapped ? STATIC_LARGE : STATIC_FITS, true, value->fault != NULL};
    if (value->kind == STATIC_PARAM)
        return *value_of(walk, value->args[0]);
    if (value->kind != STATIC_APPLY)
        return unmodelled(walk);
    Known args[3];
    bool faulty = false;
    for (int i = 0; i < 3; i++) {
        const StaticValue *arg = value_of(walk, value->args[value->args[i] ? i : 0]);
        if (arg->fit != STATIC_FITS)
            return unmodelled(walk);
        args[i] = arg->word;
        faulty |= arg->may_fault;
    }
    Known exact = value->op == OP_CHOOSE
                      ? known_either(term_nonzero(args[0].term), args[1], args[2])
                      : unwrapped_result(value->op, args[0], args[1]);
    return exact.term ? from_exact(walk, exact, faulty || may_fault(value->op, args[1]))
                      : unmodelled(walk);
}

static const StaticValue *value_of(Walk *walk, const Static *value) {
    StaticValue *known = &walk->statics[value->id];
    if (!known->word.term)
        *known = evaluate(walk, value);
    return known;
}

void open_statics(Walk *walk) {
    walk->statics =
        arena_alloc(&walk->terms->arena, walk->program->static_count, sizeof(StaticValue));
    /* Their functions must be older than those of any loop. */
    for (int i = 0; i < walk->sizes.count; i++)
        value_of(walk, walk->sizes.params[i]);
}

static const StaticValue *used_value(Walk *walk, const Static *value) {
    const StaticValue *known = value_of(walk, value);
    if (known->fit == STATIC_UNMODELLED)
        give_up(walk, "a static value that is computed from numbers beyond 64 bits");
    return known;
}

Known static_word(Walk *walk, const Static *value) {
    return used_value(walk, value)->word;
}

Known static_size(Walk *walk, const Static *value) {
    return used_value(walk, value)->size;
}
