/* Declarations and assignments, and the dispatch of all statements. */
#include "compiler/lower/lower.h"

Variable *lower_destination(Lowering *l, const Expr *expr) {
    const Meaning *meaning = expr->kind == EXPR_NAME || expr->kind == EXPR_MEMBER
                                 ? lower_reference(l, expr, SPACE_VALUE)
                                 : &(Meaning){.term = {.kind = TERM_NOTHING}};
    if (!meaning || meaning->term.kind == TERM_ERROR)
        return NULL;
    if (meaning->read_only)
        report(l, expr->place, "'%s' is %s and cannot be assigned", expr->name, meaning->read_only);
    else if (!meaning->term.word.variable)
        report(l, expr->place, "the result must go to a variable; memory is changed by 'write'");
    else if (meaning->term.word.variable->id < l->at.first_variable)
        report(l, expr->place, "invariant '%s' is not measured, so it cannot assign to '%s'",
               l->at.invariant, expr->name);
    else
        return meaning->term.word.variable;
    return NULL;
}

/* What an assignment changes. Both are NULL after an error. */
typedef struct {
    Variable *variable;
    const View *cell;
} Target;

static Target lower_target(Lowering *l, const Expr *expr) {
    if (expr->kind == EXPR_CALL) {
        report(l, expr->place, "a call cannot be assigned to; an array takes [square brackets]");
        return (Target){0};
    }
    Term term = lower_term(l, expr);
    if (term.kind == TERM_WORD)
        return (Target){.variable = lower_destination(l, expr)};
    if (is_array(term))
        report(l, expr->place, "an assignment changes one word; use 'par' for a whole array");
    return (Target){.cell = term.kind == TERM_VIEW && !is_array(term) ? term.view : NULL};
}

static void store(Lowering *l, Target target, Operand value, Place place, size_t mark) {
    if (target.variable)
        move_result(l, place, target.variable, value, mark);
    else if (target.cell)
        emit_write(l, target.cell, value, place);
}

/* The `count` words of a call, each in a variable of its own. NULL after an error. */
static Operand *unpack(Lowering *l, Term term, int count, Place place, size_t mark) {
    if (term.kind != TERM_WORDS || term.count != count) {
        if (term.kind != TERM_ERROR)
            report(l, place, "this must be a call that returns %d words", count);
        return NULL;
    }
    Operand *words = arena_alloc(&l->scratch, (size_t)count, sizeof *words);
    for (int i = 0; i < count; i++) {
        bool repeated = false;
        for (int j = 0; j < i; j++)
            repeated |= term.words[j].variable == term.words[i].variable;
        words[i] = own_variable(l, place, term.words[i], repeated ? SIZE_MAX : mark);
    }
    return words;
}

/* The values of `x, y = y, x`, safe from the assignments before their own. NULL after an error. */
static Operand *lower_values(Lowering *l, const Stmt *stmt, int count) {
    if (expr_count(stmt->value) != count) {
        report(l, stmt->value->place, "this assigns %d values to %d place%s",
               expr_count(stmt->value), count, count == 1 ? "" : "s");
        return NULL;
    }
    Operand *words = arena_alloc(&l->scratch, (size_t)count, sizeof *words), *word = words;
    bool variable_before = false;
    for (const Expr *value = stmt->value, *target = stmt->list; value && target;
         value = value->next, target = target->next, word++) {
        size_t mark = l->program->variable_count;
        *word = lower_word(l, value);
        if (word->variable && variable_before)
            *word = own_variable(l, value->place, *word, mark);
        variable_before |= target->kind == EXPR_NAME;
    }
    return words;
}

static void lower_multiple_assignment(Lowering *l, const Stmt *stmt) {
    size_t mark = l->program->variable_count;
    if (stmt->op != OP_MOV)
        report(l, stmt->place, "'+=' and '-=' change one word");
    int count = expr_count(stmt->list);
    const Operand *word =
        stmt->value->next ? lower_values(l, stmt, count)
                          : unpack(l, lower_term(l, stmt->value), count, stmt->value->place, mark);
    for (const Expr *expr = stmt->list; word && expr; expr = expr->next)
        store(l, lower_target(l, expr), *word++, expr->place, SIZE_MAX);
}

static void lower_assignment(Lowering *l, const Stmt *stmt) {
    if (stmt->list->next || stmt->value->next) {
        lower_multiple_assignment(l, stmt);
        return;
    }
    Target target = lower_target(l, stmt->list);
    size_t mark = l->program->variable_count;
    Operand value = lower_word(l, stmt->value);
    if (stmt->op != OP_MOV && (target.variable || target.cell)) {
        Operand old = target.cell ? yield(l, new_read(l, target.cell, stmt->place))
                                  : (Operand){.variable = target.variable};
        value = apply(l, stmt->op, stmt->place, old, value);
    }
    store(l, target, value, stmt->place, mark);
}

/* Gives a new variable the declared name. */
static void declare_as(Lowering *l, const Decl *decl, Operand word) {
    word.variable->name = decl->name;
    word.variable->place = decl->place;
    word.variable->site = l->at.site;
    bind_value(l, decl->name, decl->place, word_term(word), NULL);
}

static void declare_zeroes(Lowering *l, const Decl *from, const Decl *to) {
    for (; from != to; from = from->next)
        declare_as(l, from, new_variable(l, l->at.block, NULL, from->place));
}

/* `var first, ..., last = value`, where only `last` has a value. A call that returns several words
 * gives one to each name; any other value is for `last` alone. */
static void declare_group(Lowering *l, const Decl *first, const Decl *last, int count) {
    size_t mark = l->program->variable_count;
    Place place = last->value->place;
    Term term = lower_term(l, last->value);
    if (term.kind == TERM_WORDS) {
        const Operand *word = unpack(l, term, count, place, mark);
        for (const Decl *decl = first; word && decl != last->next; decl = decl->next)
            declare_as(l, decl, *word++);
        if (!word)
            declare_zeroes(l, first, last->next);
        return;
    }
    declare_zeroes(l, first, last);
    if (is_array(term)) {
        bind_value(l, last->name, last->place, freeze_view(l, term.view, place), NULL);
    } else if ((term = as_word(l, term, place)).kind == TERM_WORD) {
        declare_as(l, last, own_variable(l, last->place, term.word, mark));
    } else {
        bind_value(l, last->name, last->place, term, NULL);
    }
}

static void lower_variables(Lowering *l, const Decl *decl) {
    const Decl *first = decl;
    for (int count = 1; decl; decl = decl->next, count++) {
        if (decl->value) {
            declare_group(l, first, decl, count);
            first = decl->next;
            count = 0;
        }
    }
    declare_zeroes(l, first, NULL);
}

static void lower_statement(Lowering *l, const Stmt *stmt) {
    switch (stmt->kind) {
    case STMT_CONST:
        declare_consts(l, stmt->decls);
        break;
    case STMT_VAR:
        lower_variables(l, stmt->decls);
        break;
    case STMT_LOCAL:
        for (const Decl *decl = stmt->decls; decl; decl = decl->next)
            emit_local(l, declare_array(l, ARRAY_LOCAL, decl, ""));
        break;
    case STMT_ASSIGN:
        lower_assignment(l, stmt);
        break;
    case STMT_CALL:
        if (stmt->value->kind == EXPR_CALL)
            lower_term(l, stmt->value);
        else
            report(l, stmt->place, "this line does nothing; expected '=' or a call");
        break;
    case STMT_CORE:
        lower_core(l, stmt);
        break;
    case STMT_RETURN:
        lower_return(l, stmt);
        break;
    case STMT_CHECK:
        lower_check(l, stmt);
        break;
    default:
        lower_control(l, stmt);
    }
}

void lower_statements(Lowering *l, const Stmt *stmt) {
    bool last = l->at.last;
    for (; stmt && descend(l, stmt->place); stmt = stmt->next) {
        l->at.last = last && !stmt->next;
        lower_statement(l, stmt);
        ascend(l);
    }
    l->at.last = last;
}
