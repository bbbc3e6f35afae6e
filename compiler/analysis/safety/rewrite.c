/* Going through terms: replacing their parts, abridging them, solving them for variables, and
 * listing their unknowns. Each visits a shared part once. */
#include "compiler/analysis/safety/node.h"

/* It changes only terms that have one of the variables, or a function that is copied. */
typedef struct {
    size_t number;
    VariableSet variables;
    const Binding *binding;
    const Copying *copying;
} Rewriting;

static const Term *remember(const Rewriting *rewriting, const Term *term, const Term *image) {
    Node *node = (Node *)term;
    node->rewriting = rewriting->number;
    return node->image = image;
}

static const Term *apply_copy(const Term *term, const Term *const *args, const Copying *copying) {
    Terms *terms = term->home;
    const Function **copy = &copying->copies[term->function->id - copying->first];
    const Term *all[MOST_ARGS];
    int count = 0;
    if (!*copy)
        *copy = function_new(terms);
    if (copying->forks + term->count > MOST_ARGS)
        out_of_memory();
    for (; count < copying->forks; count++)
        all[count] = term_variable(terms, count);
    for (int i = 0; i < term->count; i++)
        all[count++] = args[i];
    return term_apply(terms, *copy, all, count);
}

// NOLINTBEGIN(clang-analyzer-core.CallAndMessage): the kind of a term says how many args it has.
/* A term like this one, with other args. */
static const Term *rebuild(const Term *term, const Term *const *args) {
    Terms *terms = term->home;
    const Term *result = term->kind == TERM_SUM ? term_number(terms, term->number) : terms->one;
    switch (term->kind) {
    case TERM_SUM:
        for (int i = 0; i < term->count; i++)
            result = term_add(result, term_times(args[i], term->factors[i]));
        return result;
    case TERM_PRODUCT:
        for (int i = 0; i < term->count; i++)
            result = term_mul(result, args[i]);
        return result;
    case TERM_APPLY:
        return term_applies(term, FN_QUOTIENT) ? term_div(args[0], args[1])
               : term_applies(term, FN_TWO_TO)
                   ? term_two_to(args[0])
                   : term_apply(terms, term->function, args, term->count);
    case TERM_IF:
        return term_if(args[0], args[1], args[2]);
    case TERM_NOT:
        return term_not(args[0]);
    case TERM_AND:
        return term_and(args[0], args[1]);
    case TERM_AT_MOST_ZERO:
        return term_at_most(args[0], 0);
    case TERM_IS_ZERO:
        return term_not(term_nonzero(args[0]));
    case TERM_FITS:
        return term_fits(args[0]);
    default:
        return term;
    }
}
// NOLINTEND(clang-analyzer-core.CallAndMessage)

static const Term *rewrite(const Rewriting *rewriting, const Term *term) {
    const Copying *copying = rewriting->copying;
    if (copying ? term->newest < copying->first : !(term->variables & rewriting->variables))
        return term;
    if (((const Node *)term)->rewriting == rewriting->number)
        return ((const Node *)term)->image;
    if (term->kind == TERM_VARIABLE)
        return rewriting->binding ? rewriting->binding->values[term->number] : term;
    const Term *args[term->count + 1];
    for (int i = 0; i < term->count; i++)
        args[i] = rewrite(rewriting, term->args[i]);
    bool is_copied = copying && term->function && term->function->id >= copying->first;
    return remember(rewriting, term,
                    is_copied ? apply_copy(term, args, copying) : rebuild(term, args));
}

const Term *term_bind(const Term *term, const Binding *binding) {
    Rewriting rewriting = {.number = ++term->home->rewritings, .binding = binding};
    for (int i = 0; i < VARIABLE_COUNT; i++)
        rewriting.variables |= binding->values[i] ? variable_bit(i) : 0;
    return rewrite(&rewriting, term);
}

const Term *term_bind_one(const Term *term, int variable, const Term *value) {
    Binding binding = {0};
    binding.values[variable] = value;
    return term_bind(term, &binding);
}

const Term *term_replace(const Term *term, const Term *part, const Term *value) {
    Rewriting rewriting = {.number = ++term->home->rewritings, .variables = part->variables};
    remember(&rewriting, part, value);
    return rewrite(&rewriting, term);
}

const Term *term_copy_functions(const Term *term, const Copying *copying) {
    return rewrite(&(Rewriting){.number = ++term->home->rewritings, .copying = copying}, term);
}

static const Term *define(const Term *number, size_t age) {
    Terms *terms = number->home;
    Node *node = (Node *)number;
    if (node->defined)
        return node->defined;
    Function *function = function_new(terms);
    function->kind = FN_DEFINED;
    function->definition = number;
    function->age = age;
    const Term *args[VARIABLE_COUNT];
    int count = 0;
    for (VariableSet rest = number->variables; rest; rest &= rest - 1)
        args[count++] = term_variable(terms, __builtin_ctzll(rest));
    return node->defined = term_apply(terms, function, args, count);
}

const Term *term_abridge(const Term *term) {
    Node *node = (Node *)term;
    if (term->length <= term->home->longest || term->lemma || term_applies(term, FN_DEFINED))
        return term;
    if (node->abridged)
        return node->abridged;
    const Term *args[term->count + 1];
    for (int i = 0; i < term->count; i++)
        args[i] = term_abridge(term->args[i]);
    /* The path that led to a fork. */
    if (term->count > 0 && term->kind == TERM_AND && args[0]->length > term->home->longest &&
        term->args[0]->variables < term->variables && args[0]->kind == TERM_AND)
        args[0] = term_nonzero(define(term_flag(args[0]), term->args[0]->id));
    const Term *shorter = rebuild(term, args);
    if (shorter->kind == TERM_IF || shorter->kind == TERM_APPLY)
        shorter = define(shorter, term->id);
    return node->abridged = shorter;
}

const Term *term_expand(const Term *defined) {
    const Term *definition = defined->function->definition;
    Binding binding = {0};
    int count = 0;
    for (VariableSet rest = definition->variables; rest; rest &= rest - 1)
        binding.values[__builtin_ctzll(rest)] = defined->args[count++];
    return term_bind(definition, &binding);
}

/* The value of the variable that makes `difference` zero, if no other value can; or NULL. */
static const Term *isolate(const Term *difference, int number) {
    Terms *terms = difference->home;
    const Term *variable = term_variable(terms, number);
    Word factor = difference == variable;
    for (int i = 0; difference->kind == TERM_SUM && i < difference->count; i++)
        if (difference->args[i] == variable)
            factor = difference->factors[i];
    const Term *rest = term_sub(difference, term_times(variable, factor));
    if (!factor || factor == INT64_MIN || rest->variables & variable->variables)
        return NULL;
    return factor > 0 ? term_div(term_times(rest, -1), term_number(terms, factor))
                      : term_div(rest, term_number(terms, -factor));
}

VariableSet term_solve(const Term *const *patterns, const Term *const *targets, int count,
                       VariableSet unknowns, Binding *solution) {
    *solution = (Binding){0};
    for (int i = 0; i < count; i++) {
        const Term *difference = term_sub(term_bind(patterns[i], solution), targets[i]);
        const Term *value = NULL;
        int variable = VARIABLE_COUNT;
        while (!value && variable-- > 0)
            if (difference->variables & unknowns & variable_bit(variable))
                value = isolate(difference, variable);
        if (!value)
            continue;
        for (int k = 0; k < VARIABLE_COUNT; k++)
            if (solution->values[k])
                solution->values[k] = term_bind_one(solution->values[k], variable, value);
        solution->values[variable] = value;
        unknowns &= ~variable_bit(variable);
    }
    return unknowns;
}

static void list_unknowns(const Rewriting *visit, const Term *term, const Term ***list,
                          size_t *count) {
    if (term->newest <= FN_UNKNOWN || ((const Node *)term)->rewriting == visit->number)
        return;
    remember(visit, term, term);
    if (term_is_opaque(term))
        APPEND(*list, *count, term);
    for (int i = term->count - 1; i >= 0; i--)
        list_unknowns(visit, term->args[i], list, count);
}

const Term **term_unknowns(const Term *term, size_t *count) {
    const Term **list = NULL;
    *count = 0;
    list_unknowns(&(Rewriting){.number = ++term->home->rewritings}, term, &list, count);
    return list;
}
