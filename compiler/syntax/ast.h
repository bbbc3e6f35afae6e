/* The syntax tree of one file. */
#ifndef PRAM_AST_H
#define PRAM_AST_H

#include "compiler/program/program.h"

typedef enum {
    EXPR_NUMBER, /* number; `needs_minus` marks 2^63, which is a word only when negated */
    EXPR_STRING, /* codes */
    EXPR_LIST,   /* [list] */
    EXPR_TUPLE,  /* (list), the parameters of a lambda */
    EXPR_NAME,   /* name */
    EXPR_MEMBER, /* a.name */
    EXPR_INDEX,  /* a[b] */
    EXPR_SLICE,  /* a[b : c] */
    EXPR_CALL,   /* a(list) */
    EXPR_APPLY,  /* op a, or a op b */
    EXPR_AND,    /* a and b */
    EXPR_OR,     /* a or b */
    EXPR_CHOICE, /* b if a else c */
    EXPR_LAMBDA, /* list -> a */
} ExprKind;

typedef struct Expr {
    ExprKind kind;
    Opcode op;
    Place place;
    struct Expr *a, *b, *c, *list, *next;
    const char *name;
    Word number;
    const Word *codes;
    size_t code_count;
    bool needs_minus;
} Expr;

/* A name being introduced: `name`, `name = value`, `name[dims]`, `name()` or `name < value`. */
typedef struct Decl {
    const char *name;
    Place place;
    Expr *value;
    Expr *dims; /* an omitted size is an EXPR_TUPLE with no list */
    bool is_function;
    bool assigned;    /* a parameter that the body assigns to */
    const char *text; /* in a claim, the bound as written */
    Expr *cap;        /* after `upto` */
    struct Decl *next;
} Decl;

typedef enum {
    STMT_MODEL,     /* name */
    STMT_PARAM,     /* decls */
    STMT_CONST,     /* decls */
    STMT_SHARED,    /* decls */
    STMT_USE,       /* value as name[family] (decls) */
    STMT_CLAIM,     /* list: decls, where a decl is a measure and its bound */
    STMT_ROUTINE,   /* routine name(decls) body */
    STMT_PROC,      /* name(decls) body */
    STMT_VAR,       /* decls */
    STMT_LOCAL,     /* decls */
    STMT_ASSIGN,    /* list = value and those after it, or list op= value where op is not OP_MOV */
    STMT_CALL,      /* value */
    STMT_CORE,      /* name list, an instruction by its mnemonic */
    STMT_PAR,       /* decls body */
    STMT_REPEAT,    /* decls body */
    STMT_WHILE,     /* value body */
    STMT_IF,        /* value body otherwise */
    STMT_SWITCH,    /* value body, which is a list of cases */
    STMT_CASE,      /* value body */
    STMT_INLINE,    /* name body */
    STMT_INVARIANT, /* name body, inside a routine */
    STMT_BREAK,
    STMT_RETURN, /* list */
    STMT_CHECK,  /* op list: require or assert */
} StmtKind;

typedef struct Stmt {
    StmtKind kind;
    Opcode op;
    RoutineKind routine;
    Place place;
    const char *name;
    Expr *value, *list;
    Decl *decls, *family;
    struct Stmt *body, *otherwise, *next;
    bool called; /* a proc that some routine has inlined */
} Stmt;

/* Parses a file into `arena`; errors go to the program. Names are kept in the program's arena. */
Stmt *parse_source(Program *program, Arena *arena, const Source *source);

/* Parses an expression from inside a string, with `place` for all its parts; NULL if it is none. */
const Expr *parse_expression(Arena *names, Arena *arena, const char *text, Place place);

int expr_count(const Expr *list);
int decl_count(const Decl *list);

#endif
