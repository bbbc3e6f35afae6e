#include "compiler/analysis/growth/formula.h"

/* A formula taller than this is taken for data, which bounds every recursion over formulas. */
enum { TALLEST = MAX_NESTING + 64 };

static Formula *new_formula(Estimator *estimator, Formula formula) {
    for (int i = 0; i < 3 && formula.args[i]; i++) {
        const Formula *arg = formula.args[i];
        formula.uses |= arg->uses;
        if (formula.size && arg->size && formula.size != arg->size)
            formula.uses |= USES_SIZES;
        formula.size = formula.size ? formula.size : arg->size;
        formula.height = formula.height > arg->height ? formula.height : arg->height + 1;
    }
    return arena_copy(estimator->arena, &formula, 1, sizeof formula);
}

Estimator estimator_new(const Program *program, Polylog polylog, bool eventually, Arena *arena) {
    Estimator estimator = {.program = program,
                           .arena = arena,
                           .polylog = polylog,
                           .eventually = eventually,
                           .known = arena_alloc(arena, program->static_count, sizeof(Formula *)),
                           .held = arena_alloc(arena, program->variable_count, sizeof(Formula *))};
    estimator.data = formula_placeholder(&estimator);
    return estimator;
}

void estimator_set(Estimator *estimator, const Static *param, const Formula *value) {
    estimator->known[param->id] = value;
}

const Formula *formula_constant(Estimator *estimator, Figure value) {
    return new_formula(estimator, (Formula){.kind = FORMULA_CONSTANT, .value = value});
}

const Formula *formula_size(Estimator *estimator, const Axis *axis, Figure least) {
    return new_formula(estimator,
                       (Formula){.kind = FORMULA_SIZE, .value = least, .axis = axis, .size = axis});
}

static const Formula *new_index(Estimator *estimator, const Formula *count, const Formula *limit,
                                unsigned uses) {
    Axis axis = {MOST_SIZES + estimator->index_count++, NULL, count, uses == USES_MEMBER};
    return new_formula(estimator,
                       (Formula){.kind = FORMULA_INDEX,
                                 .args = {limit},
                                 .axis = arena_copy(estimator->arena, &axis, 1, sizeof axis),
                                 .uses = uses});
}

const Formula *formula_index(Estimator *estimator, const Formula *count, const Formula *cap) {
    if (cap && cap != count)
        count = formula_apply(estimator, OP_MIN, count, cap);
    return new_index(estimator, count, cap && count->uses & USES_DATA ? cap : count, USES_ROUND);
}

const Formula *formula_placeholder(Estimator *estimator) {
    return new_formula(estimator, (Formula){.kind = FORMULA_DATA, .uses = USES_DATA});
}

const Formula *formula_between(Estimator *estimator, const Formula *least, const Formula *most) {
    return formula_apply(estimator, OP_MIN,
                         formula_apply(estimator, OP_MAX, estimator->data, least), most);
}

const Formula *formula_apply(Estimator *estimator, Opcode op, const Formula *a, const Formula *b) {
    if (a->height > TALLEST || (b && b->height > TALLEST))
        return estimator->data;
    return new_formula(estimator, (Formula){.kind = FORMULA_APPLY, .op = op, .args = {a, b}});
}

static const Formula *member_number(Estimator *estimator, const Static *member,
                                    const Formula *count) {
    if (!stands_for_all(member))
        return formula_constant(estimator, member->exact);
    if (!member->ambiguous)
        return new_index(estimator, count, count, USES_MEMBER);
    return formula_between(estimator, formula_constant(estimator, 0), count);
}

static const Formula *translated(Estimator *estimator, const Static *value) {
    Formula formula = {.kind = FORMULA_APPLY, .op = value->op, .is_real = value->in_claim};
    /* The compiler's value does not hold in a claim if a fraction went into it. */
    bool settled = !value->in_claim || (!value->fault && value->op != OP_DIV);
    for (int i = 0; i < 3 && value->args[i]; i++) {
        formula.args[i] = formula_of(estimator, value->args[i]);
        settled &= formula.args[i]->kind == FORMULA_CONSTANT;
    }
    if (value->kind == STATIC_MEMBER)
        return member_number(estimator, value, formula.args[0]);
    if (value->kind == STATIC_ARGUMENT)
        return estimator->data;
    if (settled && !value->lost && !value->open)
        return formula_constant(estimator, value->exact);
    if (value->kind == STATIC_PARAM)
        return formula.args[0] ? formula.args[0] : estimator->data;
    return new_formula(estimator, formula);
}

const Formula *formula_of(Estimator *estimator, const Static *value) {
    if (!estimator->known[value->id])
        estimator->known[value->id] = translated(estimator, value);
    return estimator->known[value->id];
}

Word fixed_branch(Estimator *estimator, const Instr *instr) {
    const Static *known = instr->operands[0].constant;
    if (!known || known->open || formula_of(estimator, known)->kind != FORMULA_CONSTANT ||
        (instr->op == OP_SWITCH && instr->cap->varies))
        return -1;
    return instr->op == OP_IF ? known->word == 0 : known->word;
}
