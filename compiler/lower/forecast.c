/* Procs that each call the next twice are small to write and huge to inline. Their size can be seen
 * beforehand, so they are refused before the time and memory are spent. */
#include "compiler/lower/lower.h"

#include <string.h>

static double size_of(Function *function, int depth);

/* The proc that a call names, if that does not depend on the caller's arguments. */
static Function *named_callee(const Function *caller, const Expr *call) {
    if (call->a->kind != EXPR_NAME || is_builtin(call->a->name))
        return NULL;
    for (const Decl *decl = caller->definition->decls; decl; decl = decl->next)
        if (decl->is_function && strcmp(decl->name, call->a->name) == 0)
            return NULL;
    const Meaning *meaning = look_up(caller->scope, SPACE_FUNCTION, call->a->name);
    /* A scenario does not inline its ops. */
    return meaning && meaning->function->definition->kind == STMT_PROC ? meaning->function : NULL;
}

static double size_of_exprs(const Function *within, const Expr *expr, int depth) {
    double size = 0;
    for (; expr && depth < MAX_NESTING; expr = expr->next) {
        if (expr->kind == EXPR_LAMBDA)
            continue; /* it may never be called */
        Function *callee = expr->kind == EXPR_CALL ? named_callee(within, expr) : NULL;
        const Expr *parts[] = {expr->kind == EXPR_CALL ? NULL : expr->a, expr->b, expr->c,
                               expr->list};
        size += 1 + (callee ? size_of(callee, depth + 1) : 0);
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            size += size_of_exprs(within, parts[i], depth + 1);
    }
    return size;
}

static double size_of_stmts(const Function *within, const Stmt *stmt, int depth) {
    double size = 0;
    for (; stmt && depth < MAX_NESTING; stmt = stmt->next) {
        int copies = stmt->kind == STMT_WHILE ? 2 : 1; /* its condition also ends each round */
        size += 1 + copies * size_of_exprs(within, stmt->value, depth + 1) +
                size_of_exprs(within, stmt->list, depth + 1) +
                size_of_stmts(within, stmt->body, depth + 1) +
                size_of_stmts(within, stmt->otherwise, depth + 1);
        for (const Decl *decl = stmt->decls; decl; decl = decl->next)
            size += size_of_exprs(within, decl->value, depth + 1);
    }
    return size;
}

static double size_of(Function *function, int depth) {
    if (function->size == 0) {
        function->size = 1; /* this ends a recursion, which is not inlined */
        function->size += size_of_stmts(function, function->definition->body, depth);
    }
    return function->size;
}

double forecast_expansion(Function *function) {
    return size_of(function, 0);
}
