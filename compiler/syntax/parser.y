/* The grammar of a .pram file. Tokens come through blocks.c, which keeps blocks balanced. */
%require "3.6"
%define api.pure full
%define api.prefix {pram_}
%define api.token.prefix {TOKEN_}
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%param {Parser *p}
%expect 0

%code requires {
#include "compiler/syntax/actions.h"
}

%code provides {
void scanner_open(Parser *parser);
void scanner_close(Parser *parser);
int scan_token(PRAM_STYPE *value, void *scanner);
int pram_lex(PRAM_STYPE *value, Span *span, Parser *parser);
}

%code {
#include <string.h>

#include "compiler/syntax/advice.h"

#define YYMAXDEPTH (10 * MAX_NESTING)
#define YYLLOC_DEFAULT(span, parts, count)                                             \
    ((span) = YYRHSLOC(parts, (count) ? 1 : 0), (span).to = YYRHSLOC(parts, count).to)
#define STMT(kind, span, ...) new_stmt(p, STMT_##kind, span, (Stmt){__VA_ARGS__})
#define ROUTINE(kind, span, ...) STMT(ROUTINE, span, .routine = ROUTINE_##kind, __VA_ARGS__)
#define APPLY(op, span, a, b) new_apply(p, OP_##op, span, a, b)

static void pram_error(const Span *span, Parser *p, const char *message);
}

%union {
    const char *name;
    Expr *expr;
    Decl *decl;
    Stmt *stmt;
    Exprs exprs;
    Decls decls;
    Stmts stmts;
    Opcode op;
}

%token <name> NAME "a name"
%token <expr> NUMBER "a number" STRING "a string"
%token NEWLINE "the end of the line"
%token AND "'and'" AS "'as'" ASSERT "'assert'" BREAK "'break'" CASE "'case'" CLAIM "'claim'"
%token INNER_INVARIANT "an 'invariant'"
%token CONST "'const'" ELSE "'else'" END "'end'" IF "'if'" INIT "'init'" INLINE "'inline'"
%token INVARIANT "'invariant'" LOCAL "'local'" MODEL "'model'" NOT "'not'" OP "'op'" OR "'or'"
%token PAR "'par'" PARAM "'param'" PROC "'proc'" REPEAT "'repeat'" REQUIRE "'require'"
%token RETURN "'return'" SCENARIO "'scenario'" SHARED "'shared'" SWITCH "'switch'" UPTO "'upto'"
%token USE "'use'" VAR "'var'" VIEW "'view'" WHILE "'while'"
%token EQ "'=='" NE "'!='" LE "'<='" GE "'>='" SHL "'<<'" SHR "'>>'"
%token ADD_TO "'+='" SUB_FROM "'-='" ARROW "'->'" DOT "'.'"

%type <name> mnemonic title
%type <expr> expr operand place first_operand argument condition cap dim claimed
%type <exprs> exprs arguments optional_arguments places operands dims claimed_list
%type <decl> definition variable array parameter range measure family
%type <decls> definitions variables arrays parameters signature ranges header measures settings
%type <stmt> item declaration routine statement simple compound otherwise case
%type <stmts> items body cases
%type <op> assignment

%right IF ELSE
%left OR
%left AND
%precedence NOT
%nonassoc EQ NE '<' LE '>' GE
%left '|'
%left '&'
%left SHL SHR
%left '+' '-'
%left '*' '/' '%'
%precedence NEGATION
%right '^'

%%

file: items { p->result = $1.first; } ;

items: %empty { $$ = (Stmts){0}; } | items item { $$ = add_stmt($1, $2); } ;

item
    : NEWLINE                           { $$ = NULL; }
    | declaration NEWLINE
    | routine END NEWLINE
    | error NEWLINE                     { $$ = NULL; yyerrok; }
    | compound END NEWLINE
        { $$ = NULL; syntax_error(p, @1.place, "statements belong inside an op or a proc"); }
    | simple NEWLINE
        { $$ = NULL; syntax_error(p, @1.place, "expected a declaration, such as 'param', "
                                  "'shared' or 'op'; statements belong inside an op or a proc"); }
    ;

declaration
    : MODEL NAME                        { $$ = STMT(MODEL, @2, .name = $2); }
    | PARAM definitions                 { $$ = STMT(PARAM, @1, .decls = $2.first); }
    | CONST definitions                 { $$ = STMT(CONST, @1, .decls = $2.first); }
    | SHARED arrays                     { $$ = STMT(SHARED, @1, .decls = $2.first); }
    | USE expr AS NAME family settings
        { $$ = STMT(USE, @1, .value = $2, .name = $4, .family = $5, .decls = $6.first); }
    | CLAIM claimed_list ':' measures   { $$ = STMT(CLAIM, @1, .list = $2.first, .decls = $4.first); }
    | CLAIM measure                     { $$ = STMT(CLAIM, @1, .decls = $2); }
    ;

family: %empty { $$ = NULL; } | '[' range ']' { $$ = $2; } ;

settings
    : %empty                            { $$ = (Decls){0}; }
    | '(' ')'                           { $$ = (Decls){0}; }
    | '(' definitions ')'               { $$ = $2; }
    ;

claimed: NAME { $$ = new_name(p, @1, $1); } | INIT { $$ = new_name(p, @1, "init"); } ;

claimed_list
    : claimed                           { $$ = add_expr((Exprs){0}, $1); }
    | claimed_list ',' claimed          { $$ = add_expr($1, $3); }
    ;

measure: NAME expr                      { $$ = new_measure(p, @1, $1, $2, @2); } ;

measures
    : measure                           { $$ = add_decl(p, (Decls){0}, $1); }
    | measures ',' measure              { $$ = add_decl(p, $1, $3); }
    ;

routine
    : OP NAME signature body    { $$ = ROUTINE(OP, @2, .name = $2, .decls = $3.first, .body = $4.first); }
    | PROC NAME signature body  { $$ = STMT(PROC, @2, .name = $2, .decls = $3.first, .body = $4.first); }
    | INIT NEWLINE body         { $$ = ROUTINE(INIT, @1, .name = "init", .body = $3.first); }
    | SCENARIO title body       { $$ = ROUTINE(SCENARIO, @2, .name = $2, .body = $3.first); }
    | INVARIANT title body      { $$ = ROUTINE(INVARIANT, @2, .name = $2, .body = $3.first); }
    | VIEW title body           { $$ = ROUTINE(VIEW, @2, .name = $2, .body = $3.first); }
    | VIEW NAME signature body  { $$ = ROUTINE(VIEW, @2, .name = $2, .decls = $3.first, .body = $4.first); }
    | OP skipped body           { $$ = NULL; }
    | PROC skipped body         { $$ = NULL; }
    | INIT skipped body         { $$ = NULL; }
    ;

/* The first line of a block recovers by itself, so that the block's `end` still finds it. */
skipped: error NEWLINE { yyerrok; } ;

title: NAME NEWLINE | skipped { $$ = ""; } ;

condition: expr NEWLINE | skipped { $$ = NULL; } ;

header: ranges NEWLINE | skipped { $$ = (Decls){0}; } ;

signature
    : '(' ')' NEWLINE                   { $$ = (Decls){0}; }
    | '(' parameters ')' NEWLINE        { $$ = $2; }
    ;

parameter
    : array
    | NAME '(' optional_arguments ')'   { $$ = new_decl(p, @1, $1, NULL); $$->is_function = true; }
    ;

parameters
    : parameter                         { $$ = add_decl(p, (Decls){0}, $1); }
    | parameters ',' parameter          { $$ = add_decl(p, $1, $3); }
    ;

dim: '[' expr ']' { $$ = $2; } | '[' ']' { $$ = new_expr(p, EXPR_TUPLE, @1, NULL, NULL, NULL); } ;

dims: %empty { $$ = (Exprs){0}; } | dims dim { $$ = add_expr($1, $2); } ;

array: NAME dims                        { $$ = new_decl(p, @1, $1, NULL); $$->dims = $2.first; } ;

arrays
    : array                             { $$ = add_decl(p, (Decls){0}, $1); }
    | arrays ',' array                  { $$ = add_decl(p, $1, $3); }
    ;

definition: NAME '=' expr               { $$ = new_decl(p, @1, $1, $3); } ;

definitions
    : definition                        { $$ = add_decl(p, (Decls){0}, $1); }
    | definitions ',' definition        { $$ = add_decl(p, $1, $3); }
    ;

variable: definition | NAME             { $$ = new_decl(p, @1, $1, NULL); } ;

variables
    : variable                          { $$ = add_decl(p, (Decls){0}, $1); }
    | variables ',' variable            { $$ = add_decl(p, $1, $3); }
    ;

cap: %empty { $$ = NULL; } | UPTO expr { $$ = $2; } ;

range: NAME '<' expr cap                { $$ = new_decl(p, @1, $1, $3); $$->cap = $4; } ;

ranges
    : range                             { $$ = add_decl(p, (Decls){0}, $1); }
    | ranges ',' range                  { $$ = add_decl(p, $1, $3); }
    ;

body: %empty { $$ = (Stmts){0}; } | body statement { $$ = add_stmt($1, $2); } ;

statement
    : NEWLINE                           { $$ = NULL; }
    | simple NEWLINE
    | CONST definitions NEWLINE         { $$ = STMT(CONST, @1, .decls = $2.first); }
    | compound END NEWLINE
    | compound END skipped
    | skipped                           { $$ = NULL; }
    ;

compound
    : PAR header body                   { $$ = STMT(PAR, @1, .decls = $2.first, .body = $3.first); }
    | REPEAT header body                { $$ = STMT(REPEAT, @1, .decls = $2.first, .body = $3.first); }
    | WHILE condition body              { $$ = STMT(WHILE, @1, .value = $2, .body = $3.first); }
    | IF condition body otherwise       { $$ = STMT(IF, @1, .value = $2, .body = $3.first, .otherwise = $4); }
    | SWITCH condition blanks cases     { $$ = STMT(SWITCH, @1, .value = $2, .body = $4.first); }
    | INLINE title body                 { $$ = STMT(INLINE, @1, .name = $2, .body = $3.first); }
    | INNER_INVARIANT title body        { $$ = STMT(INVARIANT, @1, .name = $2, .body = $3.first); }
    ;

otherwise
    : %empty                            { $$ = NULL; }
    | ELSE NEWLINE body                 { $$ = $3.first; }
    | ELSE skipped body                 { $$ = NULL; }
    | ELSE IF condition body otherwise  { $$ = STMT(IF, @2, .value = $3, .body = $4.first, .otherwise = $5); }
    ;

blanks: %empty | blanks NEWLINE ;

case: CASE condition body               { $$ = STMT(CASE, @1, .value = $2, .body = $3.first); } ;

cases: case { $$ = add_stmt((Stmts){0}, $1); } | cases case { $$ = add_stmt($1, $2); } ;

simple
    : VAR variables                     { $$ = STMT(VAR, @1, .decls = $2.first); }
    | LOCAL arrays                      { $$ = STMT(LOCAL, @1, .decls = $2.first); }
    | places assignment exprs           { $$ = STMT(ASSIGN, @1, .list = $1.first, .op = $2, .value = $3.first); }
    | place
        { $$ = $1->kind == EXPR_NAME ? STMT(CORE, @1, .name = $1->name) : STMT(CALL, @1, .value = $1); }
    | mnemonic operands                 { $$ = STMT(CORE, @1, .name = $1, .list = $2.first); }
    | BREAK                             { $$ = STMT(BREAK, @1, .list = NULL); }
    | RETURN                            { $$ = STMT(RETURN, @1, .list = NULL); }
    | RETURN exprs                      { $$ = STMT(RETURN, @1, .list = $2.first); }
    | REQUIRE exprs                     { $$ = STMT(CHECK, @1, .op = OP_REQUIRE, .list = $2.first); }
    | ASSERT exprs                      { $$ = STMT(CHECK, @1, .op = OP_ASSERT, .list = $2.first); }
    ;

assignment: '=' { $$ = OP_MOV; } | ADD_TO { $$ = OP_ADD; } | SUB_FROM { $$ = OP_SUB; } ;

mnemonic: NAME | AND { $$ = "and"; } | OR { $$ = "or"; } | NOT { $$ = "not"; } ;

/* It cannot start with a bracket, which would make the mnemonic a call or an array. */
first_operand: place | NUMBER | STRING ;

operands
    : first_operand                     { $$ = add_expr((Exprs){0}, $1); }
    | operands ',' expr                 { $$ = add_expr($1, $3); }
    ;

places
    : place                             { $$ = add_expr((Exprs){0}, $1); }
    | places ',' place                  { $$ = add_expr($1, $3); }
    ;

place
    : NAME                              { $$ = new_name(p, @1, $1); }
    | place DOT NAME                    { $$ = new_expr(p, EXPR_MEMBER, @1, $1, NULL, NULL); $$->name = $3; }
    | place '[' expr ']'                { $$ = new_expr(p, EXPR_INDEX, @1, $1, $3, NULL); }
    | place '[' expr ':' expr ']'       { $$ = new_expr(p, EXPR_SLICE, @1, $1, $3, $5); }
    | place '(' optional_arguments ')'  { $$ = new_expr(p, EXPR_CALL, @1, $1, NULL, NULL); $$->list = $3.first; }
    ;

operand
    : place
    | NUMBER
    | STRING
    | '[' optional_arguments ']'        { $$ = new_expr(p, EXPR_LIST, @1, NULL, NULL, NULL); $$->list = $2.first; }
    | '(' exprs ')'
        {
            $$ = $2.first->next ? new_expr(p, EXPR_TUPLE, @1, NULL, NULL, NULL) : $2.first;
            if ($2.first->next)
                $$->list = $2.first;
        }
    ;

expr
    : operand
    | expr IF expr ELSE expr            { $$ = new_expr(p, EXPR_CHOICE, @2, $3, $1, $5); }
    | expr OR expr                      { $$ = new_expr(p, EXPR_OR, @2, $1, $3, NULL); }
    | expr AND expr                     { $$ = new_expr(p, EXPR_AND, @2, $1, $3, NULL); }
    | NOT expr                          { $$ = APPLY(NOT, @1, $2, NULL); }
    | expr EQ expr                      { $$ = APPLY(EQ, @2, $1, $3); }
    | expr NE expr                      { $$ = APPLY(NE, @2, $1, $3); }
    | expr '<' expr                     { $$ = APPLY(LT, @2, $1, $3); }
    | expr LE expr                      { $$ = APPLY(LE, @2, $1, $3); }
    | expr '>' expr                     { $$ = APPLY(GT, @2, $1, $3); }
    | expr GE expr                      { $$ = APPLY(GE, @2, $1, $3); }
    | expr '|' expr                     { $$ = APPLY(OR, @2, $1, $3); }
    | expr '&' expr                     { $$ = APPLY(AND, @2, $1, $3); }
    | expr SHL expr                     { $$ = APPLY(SHL, @2, $1, $3); }
    | expr SHR expr                     { $$ = APPLY(SHR, @2, $1, $3); }
    | expr '+' expr                     { $$ = APPLY(ADD, @2, $1, $3); }
    | expr '-' expr                     { $$ = APPLY(SUB, @2, $1, $3); }
    | expr '*' expr                     { $$ = APPLY(MUL, @2, $1, $3); }
    | expr '/' expr                     { $$ = APPLY(DIV, @2, $1, $3); }
    | expr '%' expr                     { $$ = APPLY(MOD, @2, $1, $3); }
    | '-' expr %prec NEGATION           { $$ = APPLY(NEG, @1, $2, NULL); }
    | expr '^' expr                     { $$ = APPLY(POW, @2, $1, $3); }
    ;

exprs
    : expr                              { $$ = add_expr((Exprs){0}, $1); }
    | exprs ',' expr                    { $$ = add_expr($1, $3); }
    ;

argument: expr | operand ARROW expr     { $$ = new_lambda(p, @1, $1, $3); } ;

arguments
    : argument                          { $$ = add_expr((Exprs){0}, $1); }
    | arguments ',' argument            { $$ = add_expr($1, $3); }
    ;

optional_arguments: %empty { $$ = (Exprs){0}; } | arguments ;

%%

/* Bison calls this only when its stack is full. */
static void pram_error(const Span *span, Parser *p, const char *message) {
    (void)message;
    syntax_error(p, span->place, "this is nested deeper than the limit of %d", MAX_NESTING);
}

/* What could have come next, in a few words. Operators that would only go on with an expression
 * are left out. */
static const char *describe_expected(const yypcontext_t *context, Parser *p) {
    yysymbol_kind_t kinds[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS), listed = 0;
    bool expected[YYNTOKENS] = {false};
    for (int i = 0; i < count; i++)
        expected[kinds[i]] = true;
    if (expected[YYSYMBOL_OP])
        return "a declaration";
    if (expected[YYSYMBOL_VAR])
        return "a statement";
    if (expected[YYSYMBOL_STRING] && expected[YYSYMBOL_NOT])
        return "an expression";
    if (expected[YYSYMBOL_ADD_TO])
        return "'=' or a call";
    bool goes_on = expected[YYSYMBOL_OR] || expected[YYSYMBOL_DOT];
    const char *text = "";
    for (int i = 0; i < count; i++) {
        const char *name = yysymbol_name(kinds[i]);
        bool closes = (name[0] == '\'' && strchr(")],:", name[1])) || kinds[i] == YYSYMBOL_NEWLINE ||
                      kinds[i] == YYSYMBOL_AS || kinds[i] == YYSYMBOL_ELSE;
        if (closes || !goes_on)
            text = arena_printf(p->arena, "%s%s%s", text, listed++ ? " or " : "", name);
    }
    return text;
}

static int yyreport_syntax_error(const yypcontext_t *context, Parser *p) {
    const Span *span = yypcontext_location(context);
    yysymbol_kind_t found = yypcontext_token(context);
    const char *shown = yysymbol_name(found), *text = span->place.source->text;
    if (found == YYSYMBOL_NAME || found == YYSYMBOL_NUMBER)
        shown = arena_printf(p->arena, "'%.*s'", (int)(span->to - span->from), text + span->from);
    const char *expected = describe_expected(context, p), *advice = advice_for_line(span->place);
    bool declares = found == YYSYMBOL_SHARED || found == YYSYMBOL_PARAM || found == YYSYMBOL_USE ||
                    found == YYSYMBOL_MODEL || found == YYSYMBOL_CLAIM;
    if (declares && !strcmp(expected, "a statement"))
        advice = arena_printf(p->arena, "%s belongs outside any op or proc", shown);
    if (advice) {
        syntax_error(p, span->place, "%s", advice);
        return 0;
    }
    bool reserved = found >= YYSYMBOL_AND && found <= YYSYMBOL_WHILE && !strcmp(expected, "a name");
    syntax_error(p, span->place, "expected %s, but found %s%s", expected, shown,
                 reserved ? ", which is a reserved word" : "");
    return 0;
}
