#include "compiler/analysis/growth/variables.h"

#include <math.h>
#include <stdlib.h>

#include "compiler/analysis/growth/magnitude.h"
#include "compiler/analysis/growth/summation.h"

/* A constant this large is there to wrap around, as in a hash, so it is taken for data. */
static const Figure WRAPS = 0x1p31L;

/* How each round changes a variable: `x = x op step`, or for OP_DIV `x = (x + offset) / step`. */
typedef struct Carried {
    const Variable *variable;
    const Formula *start, *placeholder;
    Opcode op;           /* OP_ADD, OP_SUB, OP_MUL or OP_DIV */
    const Formula *step; /* NULL if the change is none of these */
    Figure offset;
} Carried;

void enter_block(Variables *variables, const Block *block) {
    for (const Variable *variable = block->variables; variable; variable = variable->next)
        variables->values[variable->id] = variables->zero;
}

Variables variables_new(Estimator *estimator, const Routine *routine) {
    Variables variables = {
        .estimator = estimator, .zero = formula_constant(estimator, 0), .values = estimator->held};
    enter_block(&variables, &routine->body);
    for (int i = 0; i < routine->parameter_count; i++) {
        const Array *list = routine->parameters[i].array;
        const Formula *most =
            list && list->dims[0] ? formula_of(estimator, list->dims[0]) : estimator->data;
        variables.values[(list ? list->length : routine->parameters[i].variable)->id] =
            list ? formula_between(estimator, variables.zero, most) : estimator->data;
    }
    return variables;
}

void variables_free(Variables *variables) {
    free(variables->trail);
}

static const Formula *word_formula(Estimator *estimator, Word word) {
    return fabsl((Figure)word) < WRAPS ? formula_constant(estimator, (Figure)word)
                                       : estimator->data;
}

const Formula *value_of(Variables *variables, Operand operand) {
    if (operand.variable)
        return variables->values[operand.variable->id];
    const Formula *formula = formula_of(variables->estimator, operand.constant);
    /* As an operand a value wraps, so if it has no variables, its word is what counts. */
    return formula->size || formula->uses || operand.constant->open
               ? formula
               : word_formula(variables->estimator, operand.constant->word);
}

static void assign(Variables *variables, const Variable *variable, const Formula *value) {
    /* Any child may be the one that writes its parent's variable. */
    variables->values[variable->id] =
        variable->depth < variables->fork_depth ? variables->estimator->data : value;
    APPEND(variables->trail, variables->trail_count, variable);
}

static const Formula *result_of(Variables *variables, const Instr *instr) {
    Estimator *estimator = variables->estimator;
    Opcode op = instr->op;
    if (op != OP_MOV && opcodes[op].form != FORM_ARITHMETIC)
        return estimator->data;
    const Formula *a = value_of(variables, instr->operands[0]);
    const Formula *b = instr->operand_count > 1 ? value_of(variables, instr->operands[1]) : NULL;
    if (op == OP_MOV)
        return a;
    if (a->kind == FORMULA_CONSTANT && (!b || b->kind == FORMULA_CONSTANT)) {
        Word second = b ? (Word)b->value : 0;
        return arithmetic_fault(op, second)
                   ? estimator->data
                   : word_formula(estimator, arithmetic(op, (Word)a->value, second));
    }
    bool says_nothing = op == OP_ADD || op == OP_SUB || op == OP_MUL;
    return says_nothing && (a == estimator->data || b == estimator->data)
               ? estimator->data
               : formula_apply(estimator, op, a, b);
}

void follow_instr(Variables *variables, const Instr *instr) {
    for (int i = 0; i < instr->result_count; i++)
        assign(variables, instr->results[i], variables->estimator->data);
    if (instr->dest)
        assign(variables, instr->dest, result_of(variables, instr));
}

void forget_since(Variables *variables, size_t mark) {
    for (size_t i = mark; i < variables->trail_count; i++)
        variables->values[variables->trail[i]->id] = variables->estimator->data;
}

/* Gives each variable from outside the body that `block` assigns a placeholder of its own. */
static void find_carried(Variables *variables, const Block *block, int body_depth, Carry *carry) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        for (int i = 0; i < instr->block_count; i++)
            find_carried(variables, &instr->blocks[i], body_depth, carry);
        if (!instr->dest || instr->dest->depth >= body_depth)
            continue;
        const Formula **value = &variables->values[instr->dest->id];
        if ((*value)->kind == FORMULA_DATA && *value != variables->estimator->data)
            continue; /* it has one already */
        Carried carried = {.variable = instr->dest,
                           .start = *value,
                           .placeholder = formula_placeholder(variables->estimator)};
        *value = carried.placeholder;
        APPEND(carry->items, carry->count, carried);
    }
}

static void forget_within(Variables *variables, const Instr *construct) {
    for (int i = 0; i < construct->block_count; i++) {
        for (const Instr *instr = construct->blocks[i].first; instr; instr = instr->next) {
            forget_within(variables, instr);
            if (instr->dest)
                variables->values[instr->dest->id] = variables->estimator->data;
        }
    }
}

/* Follows the lines that every round runs, without going into inner loops and branches. */
static void rehearse(Variables *variables, const Block *block) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->op == OP_INLINE && instr->left_slot < 0) {
            enter_block(variables, &instr->blocks[0]);
            rehearse(variables, &instr->blocks[0]);
        } else if (instr->block_count) {
            forget_within(variables, instr);
        } else {
            follow_instr(variables, instr);
        }
    }
}

/* Whether the formula is x plus constants, whose sum is then added to `*offset`. */
static bool is_shifted(const Formula *formula, const Formula *x, Figure *offset) {
    while ((formula_applies(formula, OP_ADD) || formula_applies(formula, OP_SUB)) &&
           formula->args[1]->kind == FORMULA_CONSTANT) {
        *offset += formula->op == OP_ADD ? formula->args[1]->value : -formula->args[1]->value;
        formula = formula->args[0];
    }
    return formula == x;
}

/* Reads the change off the variable's formula at the end of a round. */
static void recognize(Estimator *estimator, Carried *carried, const Formula *end) {
    if (end->kind != FORMULA_APPLY || !end->args[1])
        return;
    const Formula *x = carried->placeholder;
    Opcode op = end->op;
    bool swapped = (op == OP_ADD || op == OP_MUL) && end->args[1] == x;
    const Formula *base = end->args[swapped], *step = end->args[!swapped];
    bool halves =
        formula_applies(step, OP_DIV) && step->args[0] == x && formula_is(step->args[1], 2);
    if ((op == OP_ADD && step == x) || (op == OP_SUB && halves && base == x)) {
        carried->offset = halves; /* x - x / 2 is (x + 1) / 2 */
        op = halves ? OP_DIV : OP_MUL;
        step = formula_constant(estimator, 2);
    } else if ((op == OP_SHL || op == OP_SHR) && step->kind == FORMULA_CONSTANT &&
               !arithmetic_fault(op, (Word)step->value)) {
        op = op == OP_SHL ? OP_MUL : OP_DIV;
        step = formula_constant(estimator, ldexpl(1, (int)step->value));
    }
    bool scales = step->kind == FORMULA_CONSTANT && step->value >= 2;
    bool known = op == OP_DIV ? scales && is_shifted(base, x, &carried->offset)
                 : op == OP_MUL
                     ? scales && base == x
                     : (op == OP_ADD || op == OP_SUB) && base == x && !(step->uses & USES_DATA);
    carried->op = op;
    carried->step = known ? step : NULL;
}

/* Whether 2^rounds is at most a power of the sizes. If not, what doubles in each round wraps. */
static bool are_few(Estimator *estimator, const Formula *rounds) {
    Envelope power = peak(estimator, exponential(estimator, rounds).high);
    for (int i = 0; i < power.count; i++)
        for (int k = 0; k < power.terms[i].count; k++)
            for (int at = 0; at < power.terms[i].items[k].count; at++)
                if (order_leader(power.terms[i].items[k].parts[at].order) == FACTOR_EXP)
                    return false;
    return !envelope_is_unbounded(power);
}

static const Formula *after(Estimator *e, const Carried *carried, const Formula *rounds) {
    Opcode op = carried->op;
    if (!carried->step || !rounds || (op == OP_MUL && !are_few(e, rounds)))
        return e->data;
    Opcode repeated = op == OP_ADD || op == OP_SUB ? OP_MUL : OP_POW;
    const Formula *value =
        formula_apply(e, op, carried->start, formula_apply(e, repeated, carried->step, rounds));
    if (carried->offset == 0)
        return value;
    /* The offsets shrink with the value, so all together are hardly more than the last one. */
    const Formula *drift = formula_between(e, formula_constant(e, fminl(carried->offset - 1, 0)),
                                           formula_constant(e, fmaxl(carried->offset + 1, 0)));
    return formula_apply(e, OP_ADD, value, drift);
}

Carry enter_rounds(Variables *variables, const Instr *instr, const Formula *index) {
    const Block *body = &instr->blocks[0];
    Estimator *estimator = variables->estimator;
    Carry carry = {.mark = variables->trail_count};
    find_carried(variables, body, body->depth, &carry);
    if (instr->op == OP_REPEAT && carry.count) {
        enter_block(variables, body);
        variables->values[instr->dest->id] = estimator->data;
        rehearse(variables, body);
        for (size_t i = 0; i < carry.count; i++)
            recognize(estimator, &carry.items[i], variables->values[carry.items[i].variable->id]);
        variables->trail_count = carry.mark;
    }
    for (size_t i = 0; i < carry.count; i++)
        assign(variables, carry.items[i].variable, after(estimator, &carry.items[i], index));
    enter_block(variables, body);
    if (instr->dest)
        variables->values[instr->dest->id] = index;
    return carry;
}

void leave_rounds(Variables *variables, const Instr *instr, const Formula *index, Carry carry) {
    Estimator *estimator = variables->estimator;
    const Formula *rounds = NULL;
    if (instr->op == OP_REPEAT && instr->left_slot < 0 && carry.count)
        rounds = formula_apply(estimator, OP_MAX, index->axis->count, variables->zero);
    variables->trail_count = carry.mark;
    for (size_t i = 0; i < carry.count; i++)
        assign(variables, carry.items[i].variable, after(estimator, &carry.items[i], rounds));
    free(carry.items);
}
