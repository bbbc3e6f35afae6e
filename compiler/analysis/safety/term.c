/* Making terms, and the simplification of formulas. */
#include "compiler/analysis/safety/node.h"

#include <stdlib.h>

Function *function_new(Terms *terms) {
    Function *function = ARENA_NEW(&terms->arena, Function);
    *function =
        (Function){.kind = FN_UNKNOWN, .id = ++terms->function_count, .age = terms->term_count};
    return function;
}

Terms *terms_new(void) {
    Terms *terms = xcalloc(1, sizeof *terms);
    for (int kind = 0; kind < FN_UNKNOWN; kind++) {
        Function *function = function_new(terms);
        function->kind = (FunctionKind)kind;
        terms->builtins[kind] = function;
    }
    terms->yes = term_intern(terms, (Term){.kind = TERM_TRUE});
    terms->no = term_not(terms->yes);
    terms->zero = term_number(terms, 0);
    terms->one = term_number(terms, 1);
    return terms;
}

void terms_free(Terms *terms) {
    HASH_CLEAR(hh, terms->nodes);
    arena_free(&terms->arena);
    free(terms);
}

static Node *new_node(Terms *terms, Term term) {
    size_t count = (size_t)term.count;
    term.home = terms;
    term.id = terms->term_count++;
    term.args = arena_copy(&terms->arena, term.args, count, sizeof(Term *));
    if (term.factors)
        term.factors = arena_copy(&terms->arena, term.factors, count, sizeof(Word));
    term.variables = term.kind == TERM_VARIABLE ? variable_bit((int)term.number) : 0;
    term.newest = term.function ? term.function->id : 0;
    term.length = 1;
    for (int i = 0; i < term.count; i++) {
        term.length += term.args[i]->length;
        term.variables |= term.args[i]->variables;
        if (term.newest < term.args[i]->newest)
            term.newest = term.args[i]->newest;
    }
    term.length = term.length < UINT16_MAX ? term.length : UINT16_MAX;
    term.is_flag = term.kind == TERM_IF ? term.args[1]->is_flag && term.args[2]->is_flag
                                        : term_is_number(&term) && (uint64_t)term.number <= 1;
    Node *node = ARENA_NEW(&terms->arena, Node);
    node->term = term;
    return node;
}

// NOLINTBEGIN(clang-analyzer-*,bugprone-*): the checks cannot follow uthash's macros.
const Term *term_intern(Terms *terms, Term shape) {
    Word key[2 + 2 * MOST_ARGS];
    size_t length = 0;
    terms->work++;
    key[length++] = shape.kind;
    key[length++] = shape.function ? (Word)shape.function->id : shape.number;
    for (int i = 0; i < shape.count; i++) {
        key[length++] = (Word)shape.args[i]->id;
        if (shape.factors)
            key[length++] = shape.factors[i];
    }
    Node *node;
    HASH_FIND(hh, terms->nodes, key, length * sizeof(Word), node);
    if (!node) {
        node = new_node(terms, shape);
        const Word *kept = arena_copy(&terms->arena, key, length, sizeof(Word));
        HASH_ADD_KEYPTR(hh, terms->nodes, kept, length * sizeof(Word), node);
    }
    return &node->term;
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

const Term *term_number(Terms *terms, Word number) {
    return term_intern(terms, (Term){.kind = TERM_SUM, .number = number});
}

const Term *term_variable(Terms *terms, int variable) {
    return term_intern(terms, (Term){.kind = TERM_VARIABLE, .number = variable});
}

const Term *term_apply(Terms *terms, const Function *function, const Term *const *args, int count) {
    return term_intern(
        terms, (Term){.kind = TERM_APPLY, .function = function, .args = args, .count = count});
}

const Term *term_builtin(FunctionKind kind, const Term *a, const Term *b) {
    return term_apply(a->home, a->home->builtins[kind], (const Term *[]){a, b}, b ? 2 : 1);
}

static const Term *compose(TermKind kind, const Term *const *args, int count) {
    return term_intern(args[0]->home, (Term){.kind = kind, .args = args, .count = count});
}

const Term *term_if(const Term *condition, const Term *a, const Term *b) {
    if (condition == a->home->yes || a == b)
        return a;
    return condition == a->home->no ? b : compose(TERM_IF, (const Term *[]){condition, a, b}, 3);
}

const Term *term_flag(const Term *formula) {
    return term_if(formula, formula->home->one, formula->home->zero);
}

const Term *term_not(const Term *a) {
    return a->kind == TERM_NOT ? a->args[0] : compose(TERM_NOT, &a, 1);
}

static bool are_opposite(const Term *a, const Term *b) {
    return (a->kind == TERM_NOT && a->args[0] == b) || (b->kind == TERM_NOT && b->args[0] == a);
}

const Term *term_and(const Term *a, const Term *b) {
    const Terms *terms = a->home;
    if (a == terms->no || b == terms->no || are_opposite(a, b))
        return terms->no;
    if (a == terms->yes || a == b)
        return b;
    return b == terms->yes ? a : compose(TERM_AND, (const Term *[]){a, b}, 2);
}

const Term *term_or(const Term *a, const Term *b) {
    return term_not(term_and(term_not(a), term_not(b)));
}

const Term *term_implies(const Term *a, const Term *b) {
    return term_not(term_and(a, term_not(b)));
}

static const Term *decided(const Terms *terms, bool holds) {
    return holds ? terms->yes : terms->no;
}

const Term *term_le(const Term *a, const Term *b) {
    const Term *excess = term_sub(a, b);
    return term_is_number(excess) ? decided(a->home, excess->number <= 0)
                                  : compose(TERM_AT_MOST_ZERO, &excess, 1);
}

const Term *term_lt(const Term *a, const Term *b) {
    return term_not(term_le(b, a));
}

const Term *term_nonzero(const Term *a) {
    if (term_is_number(a))
        return decided(a->home, a->number != 0);
    /* Deeper flags are left alone, since they can share parts and this would not. */
    if (a->is_flag && term_is_number(a->args[1]) && term_is_number(a->args[2]))
        return a->args[1]->number ? a->args[0] : term_not(a->args[0]);
    return term_not(compose(TERM_IS_ZERO, &a, 1));
}

const Term *term_eq(const Term *a, const Term *b) {
    return term_not(term_nonzero(term_sub(a, b)));
}

const Term *term_fits(const Term *a) {
    return term_is_number(a) ? a->home->yes : compose(TERM_FITS, &a, 1);
}

const Term *term_at_least(const Term *a, Word least) {
    return term_le(term_number(a->home, least), a);
}

const Term *term_at_most(const Term *a, Word most) {
    return term_le(a, term_number(a->home, most));
}

const Term *term_between(const Term *a, Word least, Word most) {
    return term_and(term_at_least(a, least), term_at_most(a, most));
}

const Term *term_below(const Term *a, const Term *limit) {
    return term_and(term_at_least(a, 0), term_lt(a, limit));
}

const Term *term_precedes(Terms *terms, const Term *const *a, const Term *const *b, int count) {
    const Term *precedes = terms->no;
    for (int i = count - 1; i >= 0; i--)
        precedes = term_or(term_lt(a[i], b[i]), term_and(term_eq(a[i], b[i]), precedes));
    return precedes;
}
