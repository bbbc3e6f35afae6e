/* An op makes demands on its arguments: the cap of a list, and each `require` that compares an
 * argument, an element or a length with a static value. This reads them off the op's code, and
 * looks for the least params that meet them all. */
#include "vm/script/fit.h"

#include <inttypes.h>
#include <stdlib.h>

#include "compiler/program/statics.h"

/* What is known of a variable or a list from the arguments alone. */
typedef struct {
    bool bounded;
    Word least, most;
    const Instr *definition;
} Knowledge;

/* `value comparison limit` must hold. */
typedef struct {
    Word value;
    Opcode comparison;
    const Static *limit;
    bool failed; /* it comes from the place of the failure */
} Demand;

typedef struct {
    const Program *program;
    const Failure *failure;
    Knowledge *variables, *lists; /* by id */
    Demand *demands;
    size_t demand_count;

    Word *params;             /* the values on trial, in the order of Program.params */
    size_t leading;           /* the first param that the latest evaluation met */
    Statics statics;          /* makes the values of expressions at those params */
    const Static **evaluated; /* by id, valid where `rounds` has the latest round */
    size_t *rounds, round;
} Fit;

static Knowledge between(Word least, Word most) {
    return (Knowledge){least <= most, least, most, NULL};
}

static Knowledge known(const Fit *fit, Operand operand) {
    return operand.variable ? fit->variables[operand.variable->id] : (Knowledge){0};
}

static bool fails_at(const Fit *fit, Place place, const Site *site) {
    Place failed = fit->failure->place;
    return failed.source == place.source && failed.line == place.line &&
           failed.column == place.column && fit->failure->site == site;
}

static void demand(Fit *fit, Knowledge words, Opcode comparison, const Static *limit, bool failed) {
    if (!words.bounded || !limit || comparison == OP_NE)
        return;
    /* A fixed limit matters only in that it shows a failure that no param mends. */
    if (limit->kind == STATIC_LITERAL && !failed)
        return;
    APPEND(fit->demands, fit->demand_count, ((Demand){words.least, comparison, limit, failed}));
    APPEND(fit->demands, fit->demand_count, ((Demand){words.most, comparison, limit, failed}));
}

static Opcode mirrored(Opcode op) {
    return op == OP_LT   ? OP_GT
           : op == OP_GT ? OP_LT
           : op == OP_LE ? OP_GE
           : op == OP_GE ? OP_LE
                         : op;
}

/* Each condition is taken once, which also ends the search at `x = x and y`. */
static void demand_truth(Fit *fit, Operand condition, bool failed, int depth) {
    const Instr *instr = known(fit, condition).definition;
    if (!instr || depth > MAX_NESTING)
        return;
    fit->variables[condition.variable->id].definition = NULL;
    const Operand *sides = instr->operands;
    if (is_comparison(instr->op)) {
        demand(fit, known(fit, sides[0]), instr->op, sides[1].constant, failed);
        demand(fit, known(fit, sides[1]), mirrored(instr->op), sides[0].constant, failed);
    } else if (instr->op == OP_AND) {
        demand_truth(fit, sides[0], failed, depth + 1);
        demand_truth(fit, sides[1], failed, depth + 1);
    }
}

/* A program without a `require` fails at a count above its cap, or an index out of bounds. */
static void demand_room(Fit *fit, const Instr *instr) {
    if (instr->op == OP_PAR || instr->op == OP_REPEAT)
        demand(fit, known(fit, instr->operands[0]), OP_LE, instr->cap, true);
    if ((instr->op != OP_READ && instr->op != OP_WRITE) || instr->array->kind == ARRAY_PASSED)
        return;
    for (int i = 0; i < instr->array->rank; i++) {
        Knowledge index = known(fit, instr->operands[i]);
        demand(fit, index, OP_GE, static_literal(&fit->statics, 0), true);
        demand(fit, index, OP_LT, instr->array->dims[i], true);
    }
}

static Knowledge result_of(const Fit *fit, const Instr *instr) {
    if (instr->op == OP_READ)
        return fit->lists[instr->array->id];
    if (instr->op == OP_MOV)
        return known(fit, instr->operands[0]);
    if (instr->op != OP_PAR && instr->op != OP_REPEAT)
        return (Knowledge){.definition = instr};
    Knowledge count = known(fit, instr->operands[0]);
    return count.bounded && count.most > 0 ? between(0, count.most - 1) : (Knowledge){0};
}

/* `certain` is whether every call comes to the block. */
static void gather(Fit *fit, const Block *block, bool certain) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        bool failed = fails_at(fit, instr->place, instr->site);
        bool loops = instr->op == OP_PAR || instr->op == OP_REPEAT;
        if (instr->op == OP_REQUIRE && (certain || failed))
            demand_truth(fit, instr->operands[0], failed, 0);
        else if (failed)
            demand_room(fit, instr);
        /* An inner block may not run, so what it leaves in an outer variable is not known. */
        if (instr->dest)
            fit->variables[instr->dest->id] =
                instr->dest->depth >= block->depth ? result_of(fit, instr) : (Knowledge){0};
        for (int i = 0; i < instr->block_count; i++)
            gather(fit, &instr->blocks[i], certain && (loops || instr->op == OP_INLINE));
    }
}

static void take_argument(Fit *fit, const Parameter *parameter, const Value *value) {
    const Array *array = parameter->array;
    if (!array) {
        fit->variables[parameter->variable->id] = between(value->word, value->word);
        return;
    }
    Word least = INT64_MAX, most = INT64_MIN;
    for (size_t i = 0; i < value->length; i++) {
        least = arithmetic(OP_MIN, least, value->words[i]);
        most = arithmetic(OP_MAX, most, value->words[i]);
    }
    Knowledge length = between((Word)value->length, (Word)value->length);
    fit->lists[array->id] = between(least, most);
    fit->variables[array->length->id] = length;
    demand(fit, length, OP_LE, array->dims[0], fails_at(fit, array->place, NULL));
}

static const Static *substitute(Fit *fit, const Static *node) {
    size_t count = fit->program->param_count;
    for (size_t i = 0; node && node->kind == STATIC_PARAM && i < count; i++) {
        if (fit->program->params[i] == node) {
            fit->leading = fit->leading == count ? i : fit->leading;
            return static_literal(&fit->statics, fit->params[i]);
        }
    }
    if (!node || node->kind != STATIC_APPLY)
        return node;
    if (fit->rounds[node->id] != fit->round) {
        const Static *a = substitute(fit, node->args[0]), *b = substitute(fit, node->args[1]);
        fit->evaluated[node->id] =
            static_apply(&fit->statics, node->op, a, b, substitute(fit, node->args[2]));
        fit->rounds[node->id] = fit->round;
    }
    return fit->evaluated[node->id];
}

static Word evaluate(Fit *fit, const Static *node) {
    fit->round++;
    fit->leading = fit->program->param_count;
    return static_clamped(substitute(fit, node));
}

static bool is_met(Fit *fit, Demand wanted) {
    return arithmetic(wanted.comparison, wanted.value, evaluate(fit, wanted.limit));
}

/* Gives the param the least value that meets the demand, if there is one. Only an equation can
 * lower it. */
static void meet(Fit *fit, Demand wanted, Word *param) {
    Word low = wanted.comparison == OP_EQ || *param < 1 ? 1 : *param, high = INT64_MAX;
    wanted.comparison = wanted.comparison == OP_EQ ? OP_LE : wanted.comparison;
    while (low < high) {
        *param = low + (high - low) / 2;
        if (is_met(fit, wanted))
            high = *param;
        else
            low = *param + 1;
    }
    *param = low;
}

/* Settles the params in their order, since a default follows the earlier ones. Each demand falls to
 * the first param that its limit names. */
static void settle_params(Fit *fit, FILE *options) {
    for (size_t p = 0; p < fit->program->param_count; p++) {
        const Static *param = fit->program->params[p];
        if (param->args[0])
            fit->params[p] = evaluate(fit, param->args[0]);
        Word unchanged = fit->params[p];
        for (size_t i = 0; i < fit->demand_count; i++)
            if (!is_met(fit, fit->demands[i]) && fit->leading == p)
                meet(fit, fit->demands[i], &fit->params[p]);
        if (fit->params[p] != unchanged)
            fprintf(options, "-D %s=%" PRId64 " ", param->name, fit->params[p]);
    }
}

static bool all_are_met(Fit *fit, bool only_failed) {
    for (size_t i = 0; i < fit->demand_count; i++)
        if ((fit->demands[i].failed || !only_failed) && !is_met(fit, fit->demands[i]))
            return false;
    return true;
}

static char *solve(Fit *fit) {
    for (size_t p = 0; p < fit->program->param_count; p++)
        fit->params[p] = static_clamped(fit->program->params[p]);
    if (all_are_met(fit, true))
        return NULL;
    char *options;
    size_t length;
    FILE *out = open_text(&options, &length);
    settle_params(fit, out);
    close_text(out);
    char *advice = all_are_met(fit, false) ? xprintf("%swould make this input fit", options) : NULL;
    free(options);
    return advice;
}

void print_advice(FILE *out, const Program *program, const Call *call, const Failure *failure) {
    if (!call->routine || failure_info[failure->kind].status != STATUS_FAULT)
        return;
    Program scratch = {0};
    Arena *arena = &scratch.arena;
    Fit fit = {program,
               failure,
               .variables = arena_alloc(arena, program->variable_count, sizeof(Knowledge)),
               .lists = arena_alloc(arena, program->array_count, sizeof(Knowledge)),
               .params = arena_alloc(arena, program->param_count, sizeof(Word)),
               .statics = {.program = &scratch},
               .evaluated = arena_alloc(arena, program->static_count, sizeof(Static *)),
               .rounds = arena_alloc(arena, program->static_count, sizeof(size_t))};
    for (int i = 0; i < call->routine->parameter_count; i++)
        take_argument(&fit, &call->routine->parameters[i], &call->arguments[i]);
    gather(&fit, &call->routine->body, true);
    char *advice = solve(&fit);
    if (advice)
        print_message(out, (Place){0}, "note", advice, wants_colour(out));
    free(advice);
    free(fit.demands);
    statics_free(&fit.statics);
    arena_free(arena);
}
