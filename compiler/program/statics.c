#include "compiler/program/statics.h"

#include <math.h>
#include <string.h>
#include <uthash.h>

/* Exact values stop here, so that no product of a few of them is infinite. */
static const Figure LARGEST = 0x1p1000L;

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

/* The analyzer cannot follow uthash's macros. */
// NOLINTBEGIN(clang-analyzer-*,bugprone-*)
static const Static *intern(Statics *statics, Static node) {
    Key key = {{(uintptr_t)node.args[0], (uintptr_t)node.args[1], (uintptr_t)node.args[2]},
               node.args[0] ? node.op : node.word};
    key.tag += node.in_claim ? OPCODE_COUNT : 0;
    struct StaticEntry *entry;
    HASH_FIND(hh, statics->entries, &key, sizeof key, entry);
    if (!entry) {
        entry = new_entry(statics, node);
        entry->key = key;
        HASH_ADD(hh, statics->entries, key, sizeof key, entry);
    }
    return &entry->node;
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

void statics_free(Statics *statics) {
    HASH_CLEAR(hh, statics->entries);
}

const Static *static_literal(Statics *statics, Word value) {
    return intern(statics, (Static){.kind = STATIC_LITERAL, .word = value, .exact = (Figure)value});
}

static bool fits(const Static *value) {
    return !value || value->exact == (Figure)value->word;
}

static Figure ceil_log(Figure x) {
    int exponent;
    return x <= 1 ? 0 : (frexpl(x, &exponent) == 0.5L ? exponent - 1 : exponent);
}

static Figure exact_power(Figure base, Figure exponent) {
    if (fabsl(base) <= 1 || exponent > 1000)
        return powl(base, exponent);
    Figure result = 1;
    for (int bits = (int)exponent; bits > 0; bits >>= 1) {
        result *= bits & 1 ? base : 1;
        base = fminl(base * base, LARGEST);
    }
    return result;
}

static Word wrapped_power(Word base, Word exponent) {
    Word result = 1;
    for (; exponent > 0; exponent >>= 1, base = WRAPPING(base, *, base))
        if (exponent & 1)
            result = WRAPPING(result, *, base);
    return result;
}

/* The least x with x^degree >= value. */
static Figure ceil_root(Figure value, Figure degree) {
    if (value <= 1 || degree == 1)
        return fmaxl(value, 0);
    Figure x = floorl(powl(value, 1 / degree));
    for (int tries = 0; tries < 2 && exact_power(x, degree) < value; tries++)
        x++;
    return x;
}

static Figure log_star(Figure x) {
    int count = 0;
    for (; x > 1; count++)
        x = ceil_log(x);
    return count;
}

static Figure exact_rest(Figure a, Figure b) {
    Figure rest = fmodl(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/* The result over unbounded integers. Bit operations on values past 64 bits have only `wrapped`. */
static Figure exact_result(Opcode op, Figure a, Figure b, Word wrapped) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUB:
        return a - b;
    case OP_MUL:
        return a * b;
    case OP_DIV:
        return b == 0 ? 0 : roundl((a - exact_rest(a, b)) / b);
    case OP_MOD:
        return b == 0 ? 0 : exact_rest(a, b);
    case OP_SHL:
        return ldexpl(a, (int)fminl(fmaxl(b, 0), 1000));
    case OP_SHR:
        return floorl(ldexpl(a, -(int)fminl(fmaxl(b, 0), 1000)));
    case OP_MIN:
        return fminl(a, b);
    case OP_MAX:
        return fmaxl(a, b);
    case OP_EQ:
        return a == b;
    case OP_NE:
        return a != b;
    case OP_LT:
        return a < b;
    case OP_LE:
        return a <= b;
    case OP_GT:
        return a > b;
    case OP_GE:
        return a >= b;
    case OP_NEG:
        return -a;
    case OP_NOT:
        return a == 0;
    case OP_ABS:
        return fabsl(a);
    case OP_LOG2:
        return a >= 1 ? ilogbl(a) : -1;
    case OP_POW:
        return exact_power(a, b);
    case OP_ROOT:
        return ceil_root(a, b);
    case OP_LOG:
    case OP_POLYLOG:
        return ceil_log(a);
    case OP_LOGSTAR:
        return log_star(a);
    case OP_POW2CEIL:
        return ldexpl(1, (int)ceil_log(a));
    default:
        return (Figure)wrapped;
    }
}

static Word wrap(Figure exact) {
    Word magnitude = (Word)(uint64_t)fmodl(fabsl(exact), 0x1p64L);
    return exact < 0 ? WRAPPING(0, -, magnitude) : magnitude;
}

static const char *fault_of(Opcode op, const Static *a, const Static *b) {
    if (a->fault || !b)
        return a->fault;
    if (b->fault)
        return b->fault;
    if (op == OP_POW && b->exact < 0)
        return "negative exponent";
    if (op == OP_ROOT && b->exact < 1)
        return "root needs a degree of at least 1";
    /* A divisor such as 2^64 wraps to zero, but as part of a size it does not wrap. */
    return arithmetic_fault(op, fits(b) ? b->word : static_clamped(b));
}

static Static evaluate(Opcode op, const Static *a, const Static *b, const Static *c) {
    Static node = {.kind = STATIC_APPLY, .op = op, .args = {a, b, c}};
    if (c) {
        const Static *chosen = a->fault ? a : a->word ? b : c;
        node.word = chosen->word;
        node.exact = (a->fault ? a : a->exact != 0 ? b : c)->exact;
        node.fault = chosen->fault;
        return node;
    }
    node.fault = fault_of(op, a, b);
    if (node.fault)
        return node;
    Word second = b ? b->word : 0;
    bool wordless = opcodes[op].form == FORM_STATIC || arithmetic_fault(op, second);
    node.word = op == OP_POW ? wrapped_power(a->word, second)
                : wordless   ? 0
                             : arithmetic(op, a->word, second);
    node.exact = exact_result(op, a->exact, b ? b->exact : 0, node.word);
    node.exact = fmaxl(-LARGEST, fminl(node.exact, LARGEST));
    if (wordless && op != OP_POW)
        node.word = wrap(node.exact);
    else if (fits(a) && fits(b) && node.exact >= -0x1p63L && node.exact < 0x1p63L)
        node.exact = (Figure)node.word; /* integer division is exact where floating point is not */
    return node;
}

const Static *static_formula(Statics *statics, Opcode op, const Static *a, const Static *b,
                             const Static *c) {
    Static node = evaluate(op, a, b, c);
    node.in_claim = true;
    return intern(statics, node);
}

const Static *static_apply(Statics *statics, Opcode op, const Static *a, const Static *b,
                           const Static *c) {
    if (c && a->kind == STATIC_LITERAL)
        return a->word ? b : c;
    Static node = evaluate(op, a, b, c);
    bool literals = a->kind == STATIC_LITERAL && (!b || b->kind == STATIC_LITERAL);
    if (literals && !node.fault && fits(&node))
        return static_literal(statics, node.word);
    return intern(statics, node);
}

const Static *static_param(Statics *statics, const char *name, const Static *value) {
    Static node = {.kind = STATIC_PARAM, .word = value->word, .exact = value->exact, .name = name};
    node.varies = strcmp(name, "n") == 0;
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

void static_christen(const Static *value, const char *name) {
    if (value->kind == STATIC_APPLY && !value->name)
        ((Static *)value)->name = name;
}
