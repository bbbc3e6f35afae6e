/* Built-in functions, and core instructions written by their mnemonics. */
#include "compiler/lower/lower.h"

#include <string.h>

#include "compiler/support/suggest.h"
#include "compiler/syntax/advice.h"

static bool is_function(Opcode op) {
    return op == OP_RANDOM || (op < OPCODE_COUNT && opcodes[op].form != FORM_OTHER &&
                               !opcodes[op].symbol && op != OP_CHOOSE);
}

const char *builtin_name(int i) {
    for (int op = 0; op < OPCODE_COUNT; op++)
        if (is_function((Opcode)op) && i-- == 0)
            return opcodes[op].mnemonic;
    return i == 0 ? "len" : NULL;
}

bool is_builtin(const char *name) {
    return strcmp(name, "len") == 0 || is_function(opcode_named(name));
}

static Term lower_len(Lowering *l, const Expr *expr) {
    Term term = lower_term(l, expr);
    if (is_array(term))
        return word_term(view_length(l, term.view, expr->place));
    if (term.kind != TERM_ERROR)
        report(l, expr->place, "'len' needs an array");
    return ERROR_TERM;
}

static void check_random(Lowering *l, Place place) {
    Routine *routine = l->at.routine;
    if (l->at.invariant || (routine && routine->kind == ROUTINE_INVARIANT))
        report(l, place, "an invariant cannot call 'random'");
    else if (routine && routine->kind == ROUTINE_VIEW)
        report(l, place, "a view cannot call 'random'");
    else if (routine)
        routine->is_randomized = true;
}

static Term lower_random(Lowering *l, const Expr *call) {
    check_random(l, call->place);
    Operand limit = lower_word(l, call->list);
    return word_term(yield(l, new_instr(l, OP_RANDOM, call->place, &limit, 1)));
}

Term lower_builtin(Lowering *l, const Expr *call) {
    const char *name = call->a->name;
    Opcode op = opcode_named(name);
    int given = expr_count(call->list);
    int arity = op == OPCODE_COUNT || op == OP_RANDOM ? 1 : opcodes[op].arity;
    if (given != arity && !((op == OP_MIN || op == OP_MAX) && given > arity)) {
        report(l, call->place, "'%s' takes %s, not %d", name,
               arity == 1 ? "one argument" : "two arguments", given);
        return ERROR_TERM;
    }
    if (op == OPCODE_COUNT)
        return lower_len(l, call->list);
    if (op == OP_RANDOM)
        return lower_random(l, call);
    if (op == OP_POLYLOG && !l->at.formula)
        report(l, call->place, "'polylog' can stand only in a claim");
    Operand result = lower_word(l, call->list);
    if (arity == 1)
        return word_term(apply(l, op, call->place, result, result));
    for (const Expr *next = call->list->next; next; next = next->next)
        result = apply(l, op, call->place, result, lower_word(l, next));
    return word_term(result);
}

static bool has_mnemonic(Opcode op) {
    return op < OPCODE_COUNT &&
           (opcodes[op].form == FORM_ARITHMETIC || op == OP_MOV || op == OP_READ ||
            op == OP_WRITE || op == OP_LEAVE || op == OP_SLICE || op == OP_RANDOM);
}

static void reject_mnemonic(Lowering *l, const Stmt *stmt) {
    static const char *const keywords[] = {"var",   "local", "const",  "par",     "repeat", "while",
                                           "break", "else",  "return", "require", "assert", "end"};
    if (look_up(l->at.scope, SPACE_FUNCTION, stmt->name)) {
        report(l, stmt->place, "a call needs brackets: %s(...)", stmt->name);
        return;
    }
    Suggestion suggestion = suggestion_for(stmt->name);
    for (int op = 0; op < OPCODE_COUNT; op++)
        if (has_mnemonic((Opcode)op))
            suggestion_offer(&suggestion, opcodes[op].mnemonic);
    for (Mark mark = 0; mark < MARK_COUNT; mark++)
        suggestion_offer(&suggestion, mark_mnemonics[mark]);
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        suggestion_offer(&suggestion, keywords[i]);
    const char *advice = advice_for_name(stmt->name);
    report(l, stmt->place, "unknown instruction '%s'%s%s", stmt->name, advice ? "; " : "",
           advice ? advice : suggestion.hint);
}

/* NULL after an error. */
static const View *lower_cell(Lowering *l, const Expr *expr) {
    Term term = lower_term(l, expr);
    if (term.kind == TERM_VIEW && !is_array(term))
        return term.view;
    if (term.kind != TERM_ERROR)
        report(l, expr->place, "expected one cell of shared or local memory, as in a[i]");
    return NULL;
}

static void lower_access(Lowering *l, Opcode op, const Stmt *stmt) {
    const Expr *first = stmt->list, *second = first->next;
    const View *cell = lower_cell(l, op == OP_READ ? second : first);
    if (!cell)
        return;
    if (op == OP_READ)
        append(l, new_read(l, cell, stmt->place))->dest = lower_destination(l, first);
    else
        emit_write(l, cell, lower_word(l, second), stmt->place);
}

/* Never folded: a core instruction is one step, whatever its operands. */
static void lower_operands(Lowering *l, Opcode op, const Stmt *stmt) {
    if (op == OP_RANDOM)
        check_random(l, stmt->place);
    const Expr *expr = op == OP_SLICE ? stmt->list : stmt->list->next;
    Variable *dest = op == OP_SLICE ? NULL : lower_destination(l, stmt->list);
    Operand operands[3];
    int count = 0;
    for (; expr && count < 3; expr = expr->next)
        operands[count++] = lower_word(l, expr);
    emit(l, op, stmt->place, operands, count)->dest = dest;
}

void lower_core(Lowering *l, const Stmt *stmt) {
    Opcode op = opcode_named(stmt->name);
    int sources = op == OP_SLICE || (op < OPCODE_COUNT && opcodes[op].arity == 2) ? 2 : 1;
    Mark mark = 0;
    while (mark < MARK_COUNT && strcmp(stmt->name, mark_mnemonics[mark]) != 0)
        mark++;
    if (mark < MARK_COUNT) {
        lower_emit(l, stmt, mark);
    } else if (!has_mnemonic(op)) {
        reject_mnemonic(l, stmt);
    } else if (op == OP_LEAVE) {
        lower_leave(l, stmt);
    } else if (expr_count(stmt->list) != sources + 1) {
        report(l, stmt->place, "'%s' takes %d operands, not %d", stmt->name, sources + 1,
               expr_count(stmt->list));
    } else if (op == OP_READ || op == OP_WRITE) {
        lower_access(l, op, stmt);
    } else {
        lower_operands(l, op, stmt);
    }
}
