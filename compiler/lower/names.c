/* Scopes and what names mean in them. */
#include "compiler/lower/lower.h"

#include <string.h>
#include <uthash.h>

#include "compiler/support/suggest.h"
#include "compiler/syntax/advice.h"

typedef struct Binding {
    const char *name;
    Place place;
    Meaning meaning;
    UT_hash_handle hh;
} Binding;

// NOLINTBEGIN(clang-analyzer-*,bugprone-*): the checks cannot follow uthash's macros.
static Binding *find_here(const Scope *scope, Space space, const char *name) {
    Binding *binding;
    HASH_FIND_STR(scope->bindings[space], name, binding);
    return binding;
}

static void add_binding(Scope *scope, Space space, Binding *binding) {
    HASH_ADD_KEYPTR(hh, scope->bindings[space], binding->name, strlen(binding->name), binding);
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

void close_scope(Scope *scope) {
    for (int space = 0; space < SPACE_COUNT; space++)
        HASH_CLEAR(hh, scope->bindings[space]);
}

const Symbol *visible_symbols(const Scope *scope) {
    while (scope && !scope->symbols)
        scope = scope->parent;
    return scope ? scope->symbols : NULL;
}

static void add_symbol(Lowering *l, const char *name, const Meaning *meaning) {
    Arena *arena = &l->program->arena;
    Symbol *symbol = ARENA_NEW(arena, Symbol);
    *symbol = (Symbol){.earlier = visible_symbols(l->at.scope),
                       .name = name,
                       .global = !l->at.routine,
                       .word = meaning->term.word};
    if (meaning->term.kind == TERM_VIEW)
        symbol->view = arena_copy(arena, meaning->term.view, 1, sizeof(View));
    if (meaning->family) {
        symbol->member_count = meaning->family->count;
        symbol->members = arena_alloc(arena, symbol->member_count, sizeof *symbol->members);
        for (size_t i = 0; i < symbol->member_count; i++)
            symbol->members[i] = meaning->family->members[i]->scope.symbols;
    }
    l->at.scope->symbols = symbol;
}

void bind_name(Lowering *l, Space space, const char *name, Place place, Meaning meaning) {
    const Binding *earlier = find_here(l->at.scope, space, name);
    if (earlier) {
        report(l, place, "'%s' is already declared, on line %d", name, earlier->place.line);
        return;
    }
    l->expansion++;
    Binding *binding = ARENA_NEW(&l->scratch, Binding);
    *binding = (Binding){.name = name, .place = place, .meaning = meaning};
    add_binding(l->at.scope, space, binding);
    if (space != SPACE_FUNCTION)
        add_symbol(l, name, &meaning);
}

void bind_value(Lowering *l, const char *name, Place place, Term term, const char *read_only) {
    bind_name(l, SPACE_VALUE, name, place, (Meaning){.term = term, .read_only = read_only});
}

const Meaning *look_up(const Scope *scope, Space space, const char *name) {
    for (; scope; scope = scope->parent) {
        const Binding *binding = find_here(scope, space, name);
        if (binding)
            return &binding->meaning;
    }
    return NULL;
}

static Suggestion suggest(const Scope *scope, Space space, const char *name) {
    Suggestion suggestion = suggestion_for(name);
    for (; scope; scope = scope->parent)
        for (const Binding *binding = scope->bindings[space]; binding; binding = binding->hh.next)
            suggestion_offer(&suggestion, binding->name);
    for (int i = 0; space == SPACE_FUNCTION && builtin_name(i); i++)
        suggestion_offer(&suggestion, builtin_name(i));
    return suggestion;
}

const Meaning *resolve(Lowering *l, const Scope *scope, Space space, const char *name,
                       Place place) {
    static const char *const wanted[] = {"name", "op or proc", "module"};
    static const char *const found[] = {"a value", "an op or proc", "a module"};
    const Meaning *meaning = look_up(scope, space, name);
    if (meaning)
        return meaning;
    for (int other = 0; other < SPACE_COUNT; other++) {
        if (look_up(scope, (Space)other, name)) {
            report(l, place, "'%s' is %s, not %s", name, found[other], found[space]);
            return NULL;
        }
    }
    Suggestion suggestion = suggest(scope, space, name);
    const char *advice = advice_for_name(name);
    if (!advice && !suggestion.hint[0] && space == SPACE_VALUE && scope == l->at.scope &&
        l->at.routine)
        advice = "a variable is declared with 'var', and lasts until the end of its block";
    report(l, place, "unknown %s '%s'%s%s", wanted[space], name, advice ? "; " : "",
           advice ? advice : suggestion.hint);
    return NULL;
}
