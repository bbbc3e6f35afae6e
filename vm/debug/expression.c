#include "vm/debug/expression.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/program/statics.h"
#include "compiler/support/suggest.h"
#include "compiler/syntax/ast.h"
#include "vm/engine/inspect.h"

/* Evaluation recurses, and an expression is nested no deeper than it is long. */
enum { LONGEST_EXPRESSION = 1000 };

struct Expression {
    Program *scratch; /* its arena holds the text and the tree */
    const char *text;
    const Expr *tree;
};

Expression *expression_parse(const char *text, char **error) {
    text += strspn(text, " ");
    if (!*text || strlen(text) > LONGEST_EXPRESSION) {
        *error = *text ? xprintf("an expression has at most %d bytes", LONGEST_EXPRESSION)
                       : xstrdup("expected an expression, as in a[0 : 4]");
        return NULL;
    }
    Expression *expression = xcalloc(1, sizeof *expression);
    Program *scratch = expression->scratch = xcalloc(1, sizeof *scratch);
    Arena *arena = &scratch->arena;
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){"", arena_printf(arena, "const it = %s\n", text), 1, 0};
    const Stmt *line = parse_source(scratch, arena, source);
    if (!scratch->error_count && !line->decls->next) {
        expression->text = arena_printf(arena, "%s", text);
        expression->tree = line->decls->value;
        return expression;
    }
    *error = xstrdup(scratch->error_count ? scratch->errors[0].message : "expected one expression");
    expression_free(expression);
    return NULL;
}

void expression_free(Expression *expression) {
    if (expression)
        program_free(expression->scratch);
    free(expression);
}

const char *expression_text(const Expression *expression) {
    return expression->text;
}

static Datum value_of(const Expr *expr, const Viewpoint *at);

static PRINTF_LIKE(2, 3) Datum problem(bool misspelt, const char *format, ...) {
    Datum datum = {.misspelt = misspelt};
    va_list args;
    va_start(args, format);
    vsnprintf(datum.problem, sizeof datum.problem, format, args);
    va_end(args);
    return datum;
}

static Datum word_datum(Word word) {
    return (Datum){.word = word};
}

/* Completes memory whose fixed indices are set: with its word, or with the whole of its range. */
static Datum settle(Datum datum, const Viewpoint *at) {
    const Array *array = datum.array;
    for (int i = 0; i < datum.indexed; i++) {
        Word extent = inspect_extent(at->machine, array, i);
        if (datum.index[i] < 0 || datum.index[i] >= extent)
            return problem(false, "index %" PRId64 " is out of bounds; '%s' has %" PRId64,
                           datum.index[i], array->name, extent);
    }
    if (datum_is_array(&datum)) {
        datum.from = 0;
        datum.to = inspect_extent(at->machine, array, datum.indexed);
        return datum;
    }
    const Word *cell = inspect_cell(at->machine, array, at->lane, datum.index);
    if (!cell)
        return problem(false, "'%s' does not exist now", array->name);
    datum.word = *cell;
    return datum;
}

static Datum slice(Datum array, Word from, Word to) {
    Word length = array.to - array.from;
    if (from < 0 || from > to || to > length)
        return problem(false,
                       "the slice [%" PRId64 " : %" PRId64 "] is out of bounds; there are %" PRId64
                       " to choose from",
                       from, to, length);
    array.to = array.from + to;
    array.from += from;
    return array;
}

Datum datum_element(Datum array, Word index, const Viewpoint *at) {
    if (index < 0 || index >= array.to - array.from)
        return problem(false, "index %" PRId64 " is out of bounds; the length is %" PRId64, index,
                       array.to - array.from);
    array.index[array.indexed++] = array.from + index;
    return settle(array, at);
}

Datum evaluate_symbol(const Symbol *symbol, const Viewpoint *at) {
    const View *view = symbol->view;
    if (!view)
        return word_datum(inspect_operand(at->machine, &symbol->word, at->lane));
    Datum datum = {.array = view->array, .indexed = view->indexed};
    for (int i = 0; i < view->indexed; i++)
        datum.index[i] = inspect_operand(at->machine, &view->index[i], at->lane);
    datum = settle(datum, at);
    if (!view->sliced || *datum.problem)
        return datum;
    return slice(datum, inspect_operand(at->machine, &view->from, at->lane),
                 inspect_operand(at->machine, &view->to, at->lane));
}

static Datum word_of(const Expr *expr, const Viewpoint *at) {
    Datum datum = value_of(expr, at);
    if (datum_is_array(&datum))
        return problem(true, "'%s' is an array, but a word is needed; give an index",
                       datum.array->name);
    datum.array = NULL;
    return datum;
}

static Datum array_of(const Expr *expr, const Viewpoint *at) {
    Datum datum = value_of(expr, at);
    if (*datum.problem || datum_is_array(&datum))
        return datum;
    return problem(true, "'%s' is one word, not an array", expr->name ? expr->name : "this");
}

static const Symbol *find_kind(const Symbol *symbols, const char *name, bool module) {
    while (symbols && (!symbols->members == module || strcmp(symbols->name, name) != 0))
        symbols = symbols->earlier;
    return symbols;
}

const Symbol *find_symbol(const Symbol *symbols, const char *name) {
    return find_kind(symbols, name, false);
}

static const Symbol *resolve(const Expr *expr, const Viewpoint *at, bool module, Datum *failed);

/* The names of `text` or `rung[2]`. */
static const Symbol *members_of(const Expr *expr, const Viewpoint *at, Datum *failed) {
    bool indexed = expr->kind == EXPR_INDEX;
    const Symbol *module = resolve(indexed ? expr->a : expr, at, true, failed);
    if (!module)
        return NULL;
    *failed = indexed ? word_of(expr->b, at) : word_datum(module->member_count > 1 ? -1 : 0);
    if (!*failed->problem && (uint64_t)failed->word >= module->member_count)
        *failed = problem(!indexed, "choose one of %s[0] to %s[%zu]", module->name, module->name,
                          module->member_count - 1);
    return *failed->problem ? NULL : module->members[failed->word];
}

/* NULL, with the problem in `*failed`, if the name means nothing of that kind. */
static const Symbol *resolve(const Expr *expr, const Viewpoint *at, bool module, Datum *failed) {
    const Symbol *lists[] = {at->symbols, at->globals};
    if (expr->kind == EXPR_MEMBER)
        lists[0] = lists[1] = members_of(expr->a, at, failed);
    else if (expr->kind != EXPR_NAME)
        *failed = problem(true, "expected the name of a module before '.'");
    if (*failed->problem)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const Symbol *symbol = find_kind(lists[i], expr->name, module);
        if (symbol)
            return symbol;
    }
    Suggestion suggestion = suggestion_for(expr->name);
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const Symbol *symbol = lists[i]; symbol; symbol = symbol->earlier)
            if (!symbol->members != module)
                suggestion_offer(&suggestion, symbol->name);
    if (!module && find_kind(lists[0], expr->name, true))
        *failed = problem(true, "'%s' is a module; write %s.NAME", expr->name, expr->name);
    else
        *failed = problem(true, "there is no %s'%s' here%s", module ? "module " : "", expr->name,
                          suggestion.hint);
    return NULL;
}

/* The temporary that `info step` shows as t12, or NULL. */
static const Variable *find_temporary(const Machine *machine, const char *name) {
    const Block *block;
    for (int depth = 0; (block = inspect_block(machine, depth)); depth++) {
        for (const Variable *variable = block->variables; variable; variable = variable->next) {
            char spelling[16];
            snprintf(spelling, sizeof spelling, "t%d", variable->slot);
            if (!variable->name && strcmp(spelling, name) == 0)
                return variable;
        }
    }
    return NULL;
}

static Datum value_of_name(const Expr *expr, const Viewpoint *at) {
    Datum failed = {0};
    const Symbol *symbol = resolve(expr, at, false, &failed);
    if (symbol)
        return evaluate_symbol(symbol, at);
    const Variable *temporary = expr->a ? NULL : find_temporary(at->machine, expr->name);
    return temporary ? word_datum(inspect_variable(at->machine, temporary, at->lane)) : failed;
}

static Datum value_of_part(const Expr *expr, const Viewpoint *at) {
    Datum array = array_of(expr->a, at);
    if (*array.problem)
        return array;
    Datum from = word_of(expr->b, at), to = expr->c ? word_of(expr->c, at) : from;
    if (*from.problem || *to.problem)
        return *from.problem ? from : to;
    return expr->c ? slice(array, from.word, to.word) : datum_element(array, from.word, at);
}

/* Only the compiler knows `^`, `root` and their like. */
static Datum fold(Opcode op, Word a, Word b) {
    Statics statics = {.program = xcalloc(1, sizeof(Program))};
    const Static *second = opcodes[op].arity == 2 ? static_literal(&statics, b) : NULL;
    const Static *value = static_apply(&statics, op, static_literal(&statics, a), second, NULL);
    Datum datum = value->fault ? problem(false, "%s", value->fault) : word_datum(value->word);
    statics_free(&statics);
    program_free(statics.program);
    return datum;
}

static Datum apply(Opcode op, Datum a, Datum b) {
    if (*a.problem || *b.problem)
        return *a.problem && !b.misspelt ? a : b;
    if (opcodes[op].form == FORM_STATIC)
        return fold(op, a.word, b.word);
    const char *fault = arithmetic_fault(op, b.word);
    return fault ? problem(false, "%s", fault) : word_datum(arithmetic(op, a.word, b.word));
}

static Datum value_of_call(const Expr *call, const Viewpoint *at) {
    const char *name = call->a->kind == EXPR_NAME ? call->a->name : "";
    bool is_len = strcmp(name, "len") == 0;
    Opcode op = opcode_named(name);
    if (op == OP_RANDOM)
        return problem(true, "'random' cannot stand here; only the program draws numbers");
    if (!is_len && (op == OPCODE_COUNT || opcodes[op].form == FORM_OTHER || opcodes[op].symbol ||
                    op == OP_POLYLOG))
        return problem(true, "only built-in functions can stand here; 'call' runs an op");
    int given = expr_count(call->list), arity = is_len ? 1 : opcodes[op].arity;
    if (given != arity && !((op == OP_MIN || op == OP_MAX) && given > arity))
        return problem(true, "'%s' takes %s", name, arity == 1 ? "one argument" : "two arguments");
    Datum result = (is_len ? array_of : word_of)(call->list, at);
    if (is_len)
        return *result.problem ? result : word_datum(result.to - result.from);
    for (const Expr *next = call->list->next; next; next = next->next)
        result = apply(op, result, word_of(next, at));
    return arity == 1 ? apply(op, result, result) : result;
}

static Datum value_of_branch(const Expr *expr, const Viewpoint *at) {
    Datum test = word_of(expr->a, at);
    if (*test.problem)
        return test;
    if (expr->kind == EXPR_CHOICE)
        return word_of(test.word ? expr->b : expr->c, at);
    bool decided = (test.word != 0) == (expr->kind == EXPR_OR);
    return apply(OP_NE, decided ? test : word_of(expr->b, at), word_datum(0));
}

static Datum value_of(const Expr *expr, const Viewpoint *at) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        return expr->needs_minus ? problem(true, "this number does not fit in a word")
                                 : word_datum(expr->number);
    case EXPR_NAME:
    case EXPR_MEMBER:
        return value_of_name(expr, at);
    case EXPR_INDEX:
    case EXPR_SLICE:
        return value_of_part(expr, at);
    case EXPR_CALL:
        return value_of_call(expr, at);
    case EXPR_APPLY: {
        Datum first = word_of(expr->a, at);
        return apply(expr->op, first, expr->b ? word_of(expr->b, at) : first);
    }
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_CHOICE:
        return value_of_branch(expr, at);
    default:
        return problem(true, "the debugger makes no lists, texts or functions");
    }
}

Datum evaluate(const Expression *expression, const Viewpoint *at) {
    return value_of(expression->tree, at);
}

Datum evaluate_word(const Expression *expression, const Viewpoint *at) {
    return word_of(expression->tree, at);
}
