/* The actions of the lexer and the parser. */
#include "compiler/syntax/actions.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/program/errors.h"
#include "compiler/support/literal.h"
#include "compiler/support/text.h"

void syntax_error(Parser *parser, Place place, const char *format, ...) {
    if (place.line == parser->failed_line)
        return;
    parser->failed_line = place.line;
    va_list args;
    va_start(args, format);
    add_error_list(parser->program, place, NULL, format, args);
    va_end(args);
}

void advance_over(Parser *parser, const char *text, size_t length) {
    parser->span = (Span){parser->next, parser->span.to, parser->span.to + length};
    if (text[0] == '\n') {
        parser->next.line++;
        parser->next.column = 1;
    } else {
        parser->next.column += (int)utf8_count(text, length);
    }
}

static const char *token_text(const Parser *parser) {
    return parser->next.source->text + parser->span.from;
}

const char *read_name(Parser *parser) {
    size_t length = parser->span.to - parser->span.from;
    if (length <= MAX_NAME_LENGTH)
        return arena_strndup(parser->names, token_text(parser), length);
    syntax_error(parser, parser->span.place, "this name is longer than the limit of %d characters",
                 MAX_NAME_LENGTH);
    return NULL;
}

static Expr *literal(Parser *parser, ExprKind kind, const char *problem, Word number) {
    if (problem) {
        syntax_error(parser, parser->span.place, "%s", problem);
        return NULL;
    }
    Expr *expr = new_expr(parser, kind, parser->span, NULL, NULL, NULL);
    expr->number = number;
    return expr;
}

Expr *read_number(Parser *parser) {
    const char *text = token_text(parser);
    Word number = 0;
    const char *problem = scan_integer(&text, false, &number);
    bool needs_minus = problem && !scan_integer(&text, true, &number);
    Expr *expr = literal(parser, EXPR_NUMBER, needs_minus ? NULL : problem, number);
    if (expr)
        expr->needs_minus = needs_minus;
    return expr;
}

Expr *read_character(Parser *parser) {
    const char *text = token_text(parser);
    Word code = 0;
    const char *problem = scan_character(&text, &code);
    return literal(parser, EXPR_NUMBER, problem, code);
}

Expr *read_string(Parser *parser) {
    const char *text = token_text(parser);
    Word *codes;
    size_t count;
    Expr *expr = literal(parser, EXPR_STRING, scan_string(&text, &codes, &count), 0);
    if (expr) {
        expr->codes = arena_copy(parser->arena, codes, count, sizeof *codes);
        expr->code_count = count;
    }
    free(codes);
    return expr;
}

void reject_character(Parser *parser) {
    static const struct {
        const char *start, *advice;
    } habits[] = {
        {"!", "; write 'not'"},
        {";", "; a statement ends with its line"},
        {"{", "; a block starts after its first line and ends with 'end'"},
        {"}", "; a block ends with 'end'"},
    };
    const char *text = token_text(parser), *advice = "";
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        if (text[0] == habits[i].start[0])
            advice = habits[i].advice;
    char *message = explain_character(utf8_next(&text));
    syntax_error(parser, parser->span.place, "%s%s", message, advice);
    free(message);
}

Expr *new_expr(Parser *parser, ExprKind kind, Span span, Expr *a, Expr *b, Expr *c) {
    Expr *expr = ARENA_NEW(parser->arena, Expr);
    Place place = parser->inside.source ? parser->inside : span.place;
    *expr = (Expr){.kind = kind, .place = place, .a = a, .b = b, .c = c};
    return expr;
}

Expr *new_name(Parser *parser, Span span, const char *name) {
    Expr *expr = new_expr(parser, EXPR_NAME, span, NULL, NULL, NULL);
    expr->name = name;
    return expr;
}

Expr *new_apply(Parser *parser, Opcode op, Span span, Expr *a, Expr *b) {
    if (op == OP_NEG && a->needs_minus) {
        a->needs_minus = false;
        return a;
    }
    Expr *expr = new_expr(parser, EXPR_APPLY, span, a, b, NULL);
    expr->op = op;
    return expr;
}

Expr *new_lambda(Parser *parser, Span span, Expr *parameters, Expr *body) {
    Expr *lambda = new_expr(parser, EXPR_LAMBDA, span, body, NULL, NULL);
    lambda->list = parameters->kind == EXPR_TUPLE ? parameters->list : parameters;
    for (const Expr *name = lambda->list; name; name = name->next)
        if (name->kind != EXPR_NAME)
            syntax_error(parser, name->place, "only names can stand before '->'");
    return lambda;
}

Decl *new_decl(Parser *parser, Span span, const char *name, Expr *value) {
    Decl *decl = ARENA_NEW(parser->arena, Decl);
    *decl = (Decl){.name = name, .place = span.place, .value = value};
    return decl;
}

Decl *new_measure(Parser *parser, Span span, const char *name, Expr *bound, Span text) {
    Decl *decl = new_decl(parser, span, name, bound);
    decl->text = arena_strndup(&parser->program->arena, span.place.source->text + text.from,
                               text.to - text.from);
    return decl;
}

static void note_assignment(Decl *parameters, const Expr *target) {
    for (; parameters && target && target->kind == EXPR_NAME; parameters = parameters->next)
        parameters->assigned |= strcmp(parameters->name, target->name) == 0;
}

static void note_assignments(Decl *parameters, const Stmt *stmt) {
    for (; stmt; stmt = stmt->next) {
        if (stmt->kind == STMT_CORE && opcode_named(stmt->name) != OP_SLICE)
            note_assignment(parameters, stmt->list);
        for (const Expr *target = stmt->list; target; target = target->next)
            if (stmt->kind == STMT_ASSIGN)
                note_assignment(parameters, target);
        note_assignments(parameters, stmt->body);
        note_assignments(parameters, stmt->otherwise);
    }
}

Stmt *new_stmt(Parser *parser, StmtKind kind, Span span, Stmt fields) {
    fields.kind = kind;
    fields.place = span.place;
    if (kind == STMT_PROC || kind == STMT_ROUTINE)
        note_assignments(fields.decls, fields.body);
    return arena_copy(parser->arena, &fields, 1, sizeof fields);
}

Exprs add_expr(Exprs list, Expr *expr) {
    *(list.last ? &list.last->next : &list.first) = expr;
    return (Exprs){list.first, expr};
}

Decls add_decl(Parser *parser, Decls list, Decl *decl) {
    if (list.count == MAX_NAMES)
        syntax_error(parser, decl->place, "this list is longer than the limit of %d names",
                     MAX_NAMES);
    if (list.count++ >= MAX_NAMES)
        return list;
    *(list.last ? &list.last->next : &list.first) = decl;
    return (Decls){list.first, decl, list.count};
}

Stmts add_stmt(Stmts list, Stmt *stmt) {
    if (!stmt)
        return list;
    *(list.last ? &list.last->next : &list.first) = stmt;
    return (Stmts){list.first, stmt};
}

int expr_count(const Expr *list) {
    int count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

int decl_count(const Decl *list) {
    int count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}
