#include "compiler/program/statics.h"

#include <math.h>
#include <string.h>
#include <uthash.h>

#include "compiler/program/exact.h"

/* It is hashed as bytes, so it must have no padding on any host. */
typedef struct {
    uint64_t args[3]; /* their addresses */
    Word tag;         /* the literal, or the opcode */
} Key;

struct StaticEntry {
    Static node;
    Key key;
    UT_hash_handle hh;
};

static struct StaticEntry *new_entry(Statics *statics, Static node) {
    struct StaticEntry *entry = ARENA_NEW(&statics->program->arena, struct StaticEntry);
    node.id = statics->program->static_count++;
    for (int i = 0; i < 3 && node.args[i]; i++) {
        node.varies |= node.args[i]->varies;
        if (node.height <= node.args[i]->height)
            node.height = node.args[i]->height + 1;
    }
    entry->node = node;
    return entry;
}

static Key key_of(const Static *node) {
    return (Key){{(uintptr_t)node->args[0], (uintptr_t)node->args[1], (uintptr_t)node->args[2]},
                 (node->args[0] ? node->op : node->word) + (node->in_claim ? OPCODE_COUNT : 0)};
}

/* The analyzer cannot follow uthash's macros. */
// NOLINTBEGIN(clang-analyzer-*,bugprone-*)
static const Static *find(Statics *statics, const Static *node) {
    Key key = key_of(node);
    struct StaticEntry *entry;
    HASH_FIND(hh, statics->entries, &key, sizeof key, entry);
    return entry ? &entry->node : NULL;
}

static const Static *add(Statics *statics, Static node) {
    struct StaticEntry *entry = new_entry(statics, node);
    entry->key = key_of(&node);
    HASH_ADD(hh, statics->entries, key, sizeof(Key), entry);
    return &entry->node;
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

void statics_free(Statics *statics) {
    HASH_CLEAR(hh, statics->entries);
}

const Static *static_literal(Statics *statics, Word value) {
    Static node = {.kind = STATIC_LITERAL, .word = value, .exact = (Figure)value};
    const Static *known = find(statics, &node);
    return known ? known : add(statics, node);
}

static Exact exact_of(const Static *value) {
    return value->unwrapped ? *value->unwrapped : (Exact){.value = integer_of(value->word)};
}

/* The word must be set. */
static void set_exact(Statics *statics, Static *node, const Exact *exact) {
    Integer word = integer_of(node->word);
    node->lost = exact->lost;
    node->exact = fmaxl(-LARGEST_FIGURE, fminl(integer_rounded(&exact->value), LARGEST_FIGURE));
    if (exact->lost || integer_compare(&exact->value, &word) != 0)
        node->unwrapped = arena_copy(&statics->program->arena, exact, 1, sizeof *exact);
}

static Word wrapped_power(Word base, Word exponent) {
    Word result = 1;
    for (; exponent > 0; exponent >>= 1, base = WRAPPING(base, *, base))
        if (exponent & 1)
            result = WRAPPING(result, *, base);
    return result;
}

static const char *fault_of(Opcode op, const Static *a, const Static *b) {
    if (a->fault || !b)
        return a->fault;
    if (b->fault)
        return b->fault;
    if (op == OP_POW && b->exact < 0)
        return "negative exponent";
    if (op == OP_ROOT && b->exact < 1 && !b->lost)
        return "root needs a degree of at least 1";
    /* A divisor such as 2^64 wraps to zero, but as part of a size it does not wrap. */
    return arithmetic_fault(op, b->lost ? b->word : static_clamped(b));
}

static void choose(Statics *statics, Static *node) {
    const Static *const *args = node->args;
    const Static *chosen = args[args[0]->fault ? 0 : args[0]->word ? 1 : 2];
    Exact exact = exact_of(args[args[0]->fault || args[0]->lost ? 0 : args[0]->exact != 0 ? 1 : 2]);
    node->word = chosen->word;
    node->fault = chosen->fault;
    set_exact(statics, node, &exact);
}

static void compute(Statics *statics, Static *node) {
    const Static *a = node->args[0], *b = node->args[1];
    Opcode op = node->op;
    node->fault = fault_of(op, a, b);
    if (node->fault)
        return;
    Exact x = exact_of(a), y = b ? exact_of(b) : x, result = exact_result(op, &x, &y);
    Word second = b ? b->word : 0;
    if (op == OP_POW) {
        node->word = wrapped_power(a->word, second);
    } else if (opcodes[op].form != FORM_STATIC && !arithmetic_fault(op, second)) {
        node->word = arithmetic(op, a->word, second);
    } else if (result.lost || (result.huge && op != OP_POW2CEIL)) {
        node->fault = STATIC_TOO_LONG;
        return;
    } else {
        node->word = integer_wrapped(&result.value);
    }
    set_exact(statics, node, &result);
}

/* Folds a function of literals into a literal, unless it stands in a claim. */
static const Static *applied(Statics *statics, Static node) {
    const Static *known = find(statics, &node), *b = node.args[1];
    if (known)
        return known;
    const Static *c = b ? node.args[2] : NULL;
    node.open |= node.args[0]->open || (b && b->open) || (c && c->open);
    if (node.open)
        return add(statics, node);
    (c ? choose : compute)(statics, &node);
    bool literals = node.args[0]->kind == STATIC_LITERAL && (!b || b->kind == STATIC_LITERAL);
    if (literals && !node.in_claim && !node.fault && !node.unwrapped)
        return static_literal(statics, node.word);
    return add(statics, node);
}

const Static *static_formula(Statics *statics, Opcode op, const Static *a, const Static *b,
                             const Static *c) {
    return applied(statics, (Static){STATIC_APPLY, op, {a, b, c}, .in_claim = true});
}

const Static *static_apply(Statics *statics, Opcode op, const Static *a, const Static *b,
                           const Static *c) {
    if (c && a->kind == STATIC_LITERAL)
        return a->word ? b : c;
    return applied(statics, (Static){.kind = STATIC_APPLY, .op = op, .args = {a, b, c}});
}

const Static *static_param(Statics *statics, const char *name, const Static *value) {
    Static node = {.kind = STATIC_PARAM,
                   .word = value->word,
                   .exact = value->exact,
                   .unwrapped = value->unwrapped,
                   .lost = value->lost,
                   .varies = strcmp(name, "n") == 0,
                   .name = name};
    if (!node.varies && value->kind != STATIC_LITERAL)
        node.args[0] = value;
    return &new_entry(statics, node)->node;
}

const Static *static_member(Statics *statics, Word number, const Static *count) {
    /* A family of fixed size has every member at every n, so each number can stand for itself. */
    if (!count->varies)
        return static_literal(statics, number);
    Static node = {.kind = STATIC_MEMBER, .args = {count}, .word = number, .exact = (Figure)number};
    return &new_entry(statics, node)->node;
}

const Static *static_argument(Statics *statics, const char *name) {
    Static node = {.kind = STATIC_ARGUMENT, .varies = true, .open = true, .name = name};
    return &new_entry(statics, node)->node;
}

void static_need(const Static *value) {
    if (!value || !value->open || value->needed)
        return;
    ((Static *)value)->needed = true;
    for (int i = 0; i < 3; i++)
        static_need(value->args[i]);
}

void static_pin(const Static *value) {
    if (value->pinned)
        return;
    ((Static *)value)->pinned = true;
    for (int i = 0; i < 3 && value->args[i]; i++)
        static_pin(value->args[i]);
}

void static_christen(const Static *value, const char *name) {
    if (value->kind == STATIC_APPLY && !value->name)
        ((Static *)value)->name = name;
}
