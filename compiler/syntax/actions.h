/* What lexer.l, parser.y and actions.c share while one file is parsed. */
#ifndef PRAM_ACTIONS_H
#define PRAM_ACTIONS_H

#include "compiler/syntax/ast.h"

/* Bison's location: where a phrase starts, and its bytes in the source. */
typedef struct {
    Place place;
    size_t from, to;
} Span;

/* Lists under construction. */
typedef struct {
    Expr *first, *last;
} Exprs;

typedef struct {
    Decl *first, *last;
    int count;
} Decls;

typedef struct {
    Stmt *first, *last;
} Stmts;

typedef struct Parser {
    Program *program;
    Arena *arena;
    Arena *names; /* for what the program may keep */
    void *scanner;
    Span span;  /* of the latest token */
    Place next; /* of the next character */
    bool line_start;
    int failed_line; /* the latest line with an error; one error a line is enough */
    struct Blocks *blocks;
    Place inside; /* of the string that is being parsed, if any */
    Stmt *result;
} Parser;

void syntax_error(Parser *parser, Place place, const char *format, ...) PRINTF_LIKE(3, 4);

/* Moves the parser's position over a token's text. */
void advance_over(Parser *parser, const char *text, size_t length);

/* What the latest token spells; NULL after an error. */
const char *read_name(Parser *parser);
Expr *read_number(Parser *parser);
Expr *read_character(Parser *parser);
Expr *read_string(Parser *parser);
void reject_character(Parser *parser);

Expr *new_expr(Parser *parser, ExprKind kind, Span span, Expr *a, Expr *b, Expr *c);
Expr *new_name(Parser *parser, Span span, const char *name);
Expr *new_apply(Parser *parser, Opcode op, Span span, Expr *a, Expr *b);
Expr *new_lambda(Parser *parser, Span span, Expr *parameters, Expr *body);
Decl *new_decl(Parser *parser, Span span, const char *name, Expr *value);
Decl *new_measure(Parser *parser, Span span, const char *name, Expr *bound, Span text);
Stmt *new_stmt(Parser *parser, StmtKind kind, Span span, Stmt fields);

/* Each appends to a list. A NULL statement is skipped. */
Exprs add_expr(Exprs list, Expr *expr);
Decls add_decl(Parser *parser, Decls list, Decl *decl);
Stmts add_stmt(Stmts list, Stmt *stmt);

#endif
