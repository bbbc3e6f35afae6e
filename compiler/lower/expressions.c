/* Expressions become instructions on temporaries, or static values where they can. */
#include "compiler/lower/lower.h"

#include <string.h>

static const char *name_of(const Expr *expr) {
    while (expr->kind == EXPR_INDEX)
        expr = expr->a;
    return expr->name ? expr->name : "this";
}

/* The instance in `text` or `rung[2]`. NULL after an error. */
static const Instance *lower_instance(Lowering *l, const Expr *expr) {
    bool indexed = expr->kind == EXPR_INDEX;
    const Meaning *meaning = lower_reference(l, indexed ? expr->a : expr, SPACE_MODULE);
    const Family *family = meaning ? meaning->family : NULL;
    if (!family)
        return NULL;
    if (indexed != (family->size != NULL)) {
        report(l, expr->place, "'%s' is %s", name_of(expr),
               indexed ? "one instance, and takes no index" : "a family; pick one by its index");
        return NULL;
    }
    if (!indexed)
        return family->members[0];
    Operand index = lower_word(l, expr->b);
    if (index.variable || index.constant->varies) {
        report(l, expr->b->place, "only a call can pick an instance at run time or by n");
        return NULL;
    }
    static_pin(index.constant);
    Word number = index.constant->word;
    if (number >= 0 && number < (Word)family->count)
        return picked_member(family, (size_t)number);
    if (l->at.dead)
        return picked_member(family, family->count - 1);
    report(l, expr->b->place, "'%s' has instances 0 to %zu", name_of(expr), family->count - 1);
    return NULL;
}

const Meaning *lower_reference(Lowering *l, const Expr *expr, Space space) {
    if (expr->kind == EXPR_NAME)
        return resolve(l, l->at.scope, space, expr->name, expr->place);
    if (expr->kind != EXPR_MEMBER) {
        report(l, expr->place, "expected the name of %s",
               space == SPACE_MODULE ? "a module" : "an op or proc");
        return NULL;
    }
    if (!descend(l, expr->place))
        return NULL;
    const Instance *instance = lower_instance(l, expr->a);
    ascend(l);
    return instance ? resolve(l, &instance->scope, space, expr->name, expr->place) : NULL;
}

Term as_word(Lowering *l, Term term, Place place) {
    if (term.kind == TERM_VIEW && is_array(term))
        report(l, place, "'%s' is an array here, but a word is needed; give %s",
               term.view->array->name, term.view->indexed ? "another index" : "an index");
    else if (term.kind == TERM_VIEW)
        return word_term(yield(l, new_read(l, term.view, place)));
    else if (term.kind == TERM_NOTHING)
        report(l, place, "this returns nothing, but a word is needed");
    else if (term.kind == TERM_WORDS)
        report(l, place, "this gives %d words, but one is needed", term.count);
    return term.kind == TERM_WORD ? term : ERROR_TERM;
}

static Term lower_word_term(Lowering *l, const Expr *expr) {
    return as_word(l, lower_term(l, expr), expr->place);
}

Operand lower_word(Lowering *l, const Expr *expr) {
    Term term = lower_word_term(l, expr);
    return term.kind == TERM_WORD ? term.word : literal(l, 0);
}

const Static *lower_static(Lowering *l, const Expr *expr, const char *what) {
    Context outer = l->at;
    Block unwanted = {0};
    l->at.block = &unwanted;
    l->at.static_only = true;
    Term term = lower_word_term(l, expr);
    l->at = outer;
    if (term.kind == TERM_ERROR)
        return NULL;
    const Static *value = term.word.constant;
    static_need(value);
    if (!value || unwanted.first)
        report(l, expr->place, "%s must be static: made of literals, params and consts", what);
    else if (value->fault && !l->at.dead)
        report(l, expr->place, "%s in %s", value->fault, what);
    else
        return value;
    return NULL;
}

bool check_size(Lowering *l, const Static *size, Place place, const char *what) {
    bool known = !size || !size->lost || l->at.dead;
    if (!known)
        report(l, place, "%s in %s", STATIC_TOO_LONG, what);
    return known;
}

const Static *lower_size(Lowering *l, const Expr *expr, const char *what) {
    const Static *size = lower_static(l, expr, what);
    return check_size(l, size, expr->place, what) ? size : NULL;
}

static void note_comparison(Lowering *l, const Expr *expr, Operand a, Operand b) {
    *l->at.explanation = (Message){arena_printf(&l->scratch, "%c %s %c is false", SHOW_NUMBER,
                                                opcodes[expr->op].symbol, SHOW_NUMBER),
                                   arena_copy(&l->scratch, (Operand[]){a, b}, 2, sizeof a), 2};
}

static Term lower_array_comparison(Lowering *l, const Expr *expr, Term a) {
    Term b = lower_term(l, expr->b);
    if (!is_array(b))
        return as_word(l, b.kind == TERM_ERROR ? b : a, expr->a->place);
    Message difference;
    Operand same = compare_arrays(l, a.view, b.view, expr->place, &difference);
    if (expr->op == OP_EQ && expr == l->at.asserted)
        *l->at.explanation = difference;
    return word_term(expr->op == OP_EQ ? same : apply(l, OP_NOT, expr->place, same, same));
}

static Term lower_operator(Lowering *l, const Expr *expr) {
    Term a = lower_term(l, expr->a);
    if (is_array(a) && (expr->op == OP_EQ || expr->op == OP_NE))
        return lower_array_comparison(l, expr, a);
    a = as_word(l, a, expr->a->place);
    Term b = expr->b ? lower_word_term(l, expr->b) : a;
    if (a.kind == TERM_ERROR || b.kind == TERM_ERROR)
        return ERROR_TERM;
    if (is_comparison(expr->op) && expr == l->at.asserted)
        note_comparison(l, expr, a.word, b.word);
    return word_term(apply(l, expr->op, expr->place, a.word, b.word));
}

/* An expression that only some processors evaluate, in a block of its own. */
typedef struct {
    Block block;
    Operand value;
    size_t mark;
} Arm;

/* `taken` says whether the arm is for a condition that is not zero. */
static Arm lower_arm(Lowering *l, const Expr *expr, Operand condition, bool taken, bool as_truth) {
    Arm arm = {.mark = l->program->variable_count};
    Context outer = l->at;
    l->at.block = &arm.block;
    l->at.dead |= condition.constant && (condition.constant->word != 0) != taken;
    arm.value = lower_word(l, expr);
    if (as_truth)
        arm.value = truth(l, expr->place, arm.value);
    l->at = outer;
    return arm;
}

static bool is_static(const Arm *arm) {
    return !arm->block.first && arm->value.constant;
}

/* Makes the arm one of the blocks of `branch`, ending with an assignment to `result`. */
static void place_arm(Lowering *l, Instr *branch, int side, const Arm *arm, Operand result) {
    Context outer = l->at;
    const Static *condition = branch->operands[0].constant;
    branch->blocks[side] = arm->block;
    l->at.block = &branch->blocks[side];
    l->at.dead |= condition && (condition->word == 0) != side;
    move_result(l, branch->place, result.variable, arm->value, arm->mark);
    l->at = outer;
}

static Instr *emit_branch(Lowering *l, Place place, Operand condition) {
    Instr *branch = emit(l, OP_IF, place, &condition, 1);
    add_blocks(l, branch, 2);
    return branch;
}

static Term lower_choice(Lowering *l, const Expr *expr) {
    Operand condition = lower_word(l, expr->a);
    Arm yes = lower_arm(l, expr->b, condition, true, false);
    Arm no = lower_arm(l, expr->c, condition, false, false);
    if (condition.constant && is_static(&yes) && is_static(&no))
        return word_term(apply_static(l, OP_CHOOSE, expr->place, condition, yes.value, no.value));
    Operand result = new_variable(l, l->at.block, NULL, expr->place);
    Instr *branch = emit_branch(l, expr->place, condition);
    place_arm(l, branch, 0, &yes, result);
    place_arm(l, branch, 1, &no, result);
    return word_term(result);
}

static Term lower_logic(Lowering *l, const Expr *expr) {
    bool is_and = expr->kind == EXPR_AND;
    size_t mark = l->program->variable_count;
    Operand first = truth(l, expr->place, lower_word(l, expr->a));
    Arm second = lower_arm(l, expr->b, first, is_and, true);
    if (first.constant && is_static(&second))
        return word_term(apply_static(l, OP_CHOOSE, expr->place, first,
                                      is_and ? second.value : literal(l, 1),
                                      is_and ? literal(l, 0) : second.value));
    if (first.variable && is_harmless(l, &second.block, second.value)) {
        /* Nobody can tell that the second half was not needed, and a branch costs more. */
        splice_block(l, &second.block);
        return word_term(apply(l, is_and ? OP_AND : OP_OR, expr->place, first, second.value));
    }
    Operand result = own_variable(l, expr->place, first, mark);
    Instr *branch = emit_branch(l, expr->place, first.constant ? first : result);
    place_arm(l, branch, !is_and, &second, result);
    return word_term(result);
}

/* The array in `xs.len`, which is how a length is spelled where an op hides `len`; or NULL. */
static const View *measured_array(const Lowering *l, const Expr *expr) {
    if (expr->kind != EXPR_MEMBER || expr->a->kind != EXPR_NAME || strcmp(expr->name, "len") != 0 ||
        look_up(l->at.scope, SPACE_MODULE, expr->a->name))
        return NULL;
    const Meaning *meaning = look_up(l->at.scope, SPACE_VALUE, expr->a->name);
    return meaning && is_array(meaning->term) ? meaning->term.view : NULL;
}

static Term lower_by_kind(Lowering *l, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        if (expr->needs_minus)
            report(l, expr->place, "this number does not fit in a signed 64-bit word");
        return word_term(literal(l, expr->number));
    case EXPR_STRING:
    case EXPR_LIST:
        return lower_array_literal(l, expr);
    case EXPR_NAME:
    case EXPR_MEMBER: {
        const View *measured = measured_array(l, expr);
        if (measured)
            return word_term(view_length(l, measured, expr->place));
        const Meaning *meaning = lower_reference(l, expr, SPACE_VALUE);
        return meaning ? meaning->term : ERROR_TERM;
    }
    case EXPR_INDEX:
        return lower_index(l, expr);
    case EXPR_SLICE:
        return lower_slice(l, expr);
    case EXPR_CALL:
        return lower_call(l, expr);
    case EXPR_APPLY:
        return lower_operator(l, expr);
    case EXPR_AND:
    case EXPR_OR:
        return lower_logic(l, expr);
    case EXPR_CHOICE:
        return lower_choice(l, expr);
    case EXPR_TUPLE:
        report(l, expr->place, "expected one expression here");
        break;
    case EXPR_LAMBDA:
        report(l, expr->place, "a function can be passed only for a parameter written 'f()'");
        break;
    }
    return ERROR_TERM;
}

Term lower_term(Lowering *l, const Expr *expr) {
    if (!descend(l, expr->place))
        return ERROR_TERM;
    Term term = lower_by_kind(l, expr);
    ascend(l);
    return term;
}
