/* Forks, loops and branches. */
#include "compiler/lower/lower.h"

/* Lowers statements into `block`, in a scope of their own. */
static void lower_block(Lowering *l, Block *block, const Stmt *body) {
    Context outer = l->at;
    Scope scope = {.parent = l->at.scope};
    l->at.block = block;
    l->at.scope = &scope;
    lower_statements(l, body);
    close_scope(&scope);
    l->at = outer;
}

static Instr *emit_construct(Lowering *l, Opcode op, Place place, Operand operand, int blocks) {
    Instr *instr = emit(l, op, place, &operand, 1);
    add_blocks(l, instr, blocks);
    return instr;
}

/* `par i < a, j < b` is one fork inside another; the same goes for `repeat`. */
static void lower_ranges(Lowering *l, const Stmt *stmt, const Decl *range, const Breakable *whole) {
    if (!descend(l, range->place))
        return;
    Operand count = lower_word(l, range->value);
    Opcode op = stmt->kind == STMT_PAR ? OP_PAR : OP_REPEAT;
    Instr *instr =
        emit_construct(l, op, range == stmt->decls ? stmt->place : range->place, count, 1);
    instr->cap = range->cap ? lower_size(l, range->cap, "a cap") : count.constant;
    static_need(instr->cap);
    check_size(l, count.constant, range->value->place, "a count");

    Context outer = l->at;
    Scope scope = {.parent = l->at.scope};
    Breakable loop = {l->at.breakable, instr};
    l->at.block = &instr->blocks[0];
    l->at.scope = &scope;
    l->at.last = false;
    l->at.dead |= count.constant && count.constant->exact <= 0;
    if (op == OP_PAR) {
        l->at.breakable = NULL;
        l->at.forked = true;
        l->at.generation++;
    } else {
        l->at.breakable = whole ? whole : &loop; /* `break` ends the whole statement */
    }
    Operand index = {.variable = new_index(l, instr, range->name, range->place)};
    bind_value(l, range->name, range->place, word_term(index), "an index");
    if (range->next)
        lower_ranges(l, stmt, range->next, l->at.breakable);
    else
        lower_statements(l, stmt->body);
    close_scope(&scope);
    l->at = outer;
    ascend(l);
}

/* The instruction tests one operand, so a condition that takes steps is computed before the loop
 * and again at the end of each round. */
static void lower_while(Lowering *l, const Stmt *stmt) {
    size_t mark = l->program->variable_count;
    const Instr *before = l->at.block->last;
    Operand condition = lower_word(l, stmt->value);
    bool computed = l->at.block->last != before;
    if (computed)
        condition = own_variable(l, stmt->value->place, condition, mark);
    Instr *instr = emit_construct(l, OP_WHILE, stmt->place, condition, 1);

    Context outer = l->at;
    Breakable loop = {l->at.breakable, instr};
    l->at.breakable = &loop;
    l->at.last = false;
    lower_block(l, &instr->blocks[0], stmt->body);
    if (computed) {
        l->at.block = &instr->blocks[0];
        mark = l->program->variable_count;
        move_result(l, stmt->value->place, condition.variable, lower_word(l, stmt->value), mark);
    }
    l->at = outer;
}

/* Emits `if condition` and moves into its first block. */
static Instr *enter_branch(Lowering *l, Place place, const Expr *condition, bool has_else) {
    /* Without an `else`, `if a and b` is two branches, one inside the other. */
    if (condition->kind == EXPR_AND && !has_else && descend(l, place)) {
        enter_branch(l, place, condition->a, false);
        Instr *inner = enter_branch(l, place, condition->b, false);
        ascend(l);
        return inner;
    }
    Operand value = lower_word(l, condition);
    Instr *instr = emit_construct(l, OP_IF, place, value, 2);
    l->at.block = &instr->blocks[0];
    l->at.dead |= value.constant && !value.constant->word;
    l->nesting++;
    return instr;
}

static void lower_if(Lowering *l, const Stmt *stmt) {
    Context outer = l->at;
    int nesting = l->nesting--;
    Instr *instr = enter_branch(l, stmt->place, stmt->value, stmt->otherwise);
    lower_block(l, &instr->blocks[0], stmt->body);
    l->nesting = nesting;
    l->at = outer;
    const Static *known = instr->operands[0].constant;
    l->at.dead |= known && known->word;
    lower_block(l, &instr->blocks[1], stmt->otherwise);
    l->at = outer;
}

Instr *emit_switch(Lowering *l, Place place, Operand selector, const Static *size) {
    Instr *instr = emit_construct(l, OP_SWITCH, place, selector, (int)size->exact);
    instr->cap = size;
    return instr;
}

static void lower_switch(Lowering *l, const Stmt *stmt) {
    int count = 0;
    for (const Stmt *each = stmt->body; each; each = each->next, count++)
        if (each->value->kind != EXPR_NUMBER || each->value->number != count)
            report(l, each->value->place, "cases count up from 0; expected %d", count);
    Operand selector = lower_word(l, stmt->value);
    Block *block = emit_switch(l, stmt->place, selector, literal(l, count).constant)->blocks;
    for (const Stmt *each = stmt->body; each; each = each->next)
        lower_block(l, block++, each->body);
}

static void lower_inline(Lowering *l, const Stmt *stmt) {
    Instr *instr = emit(l, OP_INLINE, stmt->place, NULL, 0);
    instr->text = stmt->name;
    add_blocks(l, instr, 1);
    Breakable block = {l->at.breakable, instr};
    l->at.breakable = &block;
    lower_block(l, &instr->blocks[0], stmt->body);
    l->at.breakable = block.outer;
}

static void lower_invariant(Lowering *l, const Stmt *stmt) {
    Instr *instr = emit(l, OP_INVARIANT, stmt->place, NULL, 0);
    instr->text = stmt->name;
    instr->facts = ARENA_NEW(&l->program->arena, Block);
    Context outer = l->at;
    l->at.invariant = stmt->name;
    l->at.first_variable = l->program->variable_count;
    l->at.first_array = l->program->array_count;
    l->at.breakable = NULL;
    l->at.forked = true;
    lower_block(l, instr->facts, stmt->body);
    l->at = outer;
}

/* `break` leaves the innermost loop; `leave k` leaves k enclosing loops and inlines. */
void lower_leave(Lowering *l, const Stmt *stmt) {
    const Breakable *target = l->at.breakable;
    if (stmt->kind == STMT_BREAK) {
        while (target && target->instr->op == OP_INLINE)
            target = target->outer;
    } else if (stmt->list) {
        if (stmt->list->kind != EXPR_NUMBER || stmt->list->number < 1 || stmt->list->next)
            report(l, stmt->list->place, "'leave' takes the number of blocks to leave");
        for (Word count = stmt->list->number; target && count > 1; count--)
            target = target->outer;
    }
    if (target)
        emit(l, OP_LEAVE, stmt->place, NULL, 0)->target = target->instr;
    else
        report(l, stmt->place, "there is no loop here to leave%s",
               l->at.forked && !l->at.invariant
                   ? "; a child cannot leave its 'par' or a loop around it"
                   : "");
}

void lower_control(Lowering *l, const Stmt *stmt) {
    if (stmt->kind == STMT_PAR || stmt->kind == STMT_REPEAT)
        lower_ranges(l, stmt, stmt->decls, NULL);
    else if (stmt->kind == STMT_WHILE)
        lower_while(l, stmt);
    else if (stmt->kind == STMT_IF)
        lower_if(l, stmt);
    else if (stmt->kind == STMT_SWITCH)
        lower_switch(l, stmt);
    else if (stmt->kind == STMT_INLINE)
        lower_inline(l, stmt);
    else if (stmt->kind == STMT_INVARIANT)
        lower_invariant(l, stmt);
    else
        lower_leave(l, stmt);
}
