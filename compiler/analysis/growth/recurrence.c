/* The method is substitution: find the least H(m) = m^q · log^p m that the calls reproduce, which
 * means that the sum of a(m) · H(g(m)) is at most H(m) · (1 + O(m^-ε)). Sizes fall at least
 * geometrically, so the product of those errors over the levels is bounded. A p above 0 adds an
 * error of O(1 / log m), but is used only where each g is a root, so that log m falls
 * geometrically. Then T is the larger of H and f, times the number of levels if the two are so
 * close that all levels may cost the same. For g(m) = m / b this is the theorem of Akra and Bazzi
 * (1998).
 *
 * All of this speaks of large m. The size shrinks in every call that completes, and a and g depend
 * on nothing else, so the calls below any fixed m add a constant factor. */
#include "compiler/analysis/growth/recurrence.h"

#include "compiler/analysis/growth/estimate.h"
#include "compiler/analysis/growth/summation.h"

enum {
    STEPS = 600, /* exponents are multiples of one over this, so the usual fractions are exact */
    MOST_EXPONENT = 32,
    SLACK = 64, /* one over this much makes room for what is no pure power */
};

/* A cap this large is there to be no limit. */
static const Figure NO_LIMIT = 0x1p31L;

/* At most coefficient · m^power · (1 + O(m^-ε)). A zeroed Weight is 0. */
typedef struct {
    Number coefficient, power;
    bool unbounded;
} Weight;

typedef struct {
    Estimator in_m; /* here m is the only size, and all else that grows is data */
    const Recursion *recursion;
    int size; /* which parameter m is */
    CostKind kind;
    bool several;
    Number q, p;
    Factor levels; /* of the call that shrinks most slowly */
} Solver;

static Number fraction_of(int top, int bottom) {
    return number_multiply(number_of(top), number_reciprocal(number_of(bottom), ABOVE), ABOVE);
}

static bool is_zero(Weight x) {
    return !x.unbounded && !number_sign(x.coefficient);
}

static Weight combined(Weight a, Weight b, bool add) {
    if (is_zero(a) || b.unbounded)
        return b;
    int sign = number_compare(a.power, b.power);
    if (is_zero(b) || a.unbounded || sign > 0)
        return a;
    if (sign == 0 && add)
        b.coefficient = number_add(a.coefficient, b.coefficient, ABOVE);
    return sign == 0 && number_compare(a.coefficient, b.coefficient) > 0 ? a : b;
}

static Weight product(Weight a, Weight b) {
    if (is_zero(a) || is_zero(b))
        return (Weight){0};
    return (Weight){number_multiply(a.coefficient, b.coefficient, ABOVE),
                    number_add(a.power, b.power, ABOVE), a.unbounded || b.unbounded};
}

/* An upper bound on max(value, 1). */
static Weight weight_of(Solver *s, const Static *value) {
    const Formula *formula = value ? formula_of(&s->in_m, value) : s->in_m.data;
    Weight unbounded = {.unbounded = true};
    if (!has_range(formula))
        return unbounded;
    Series high = series_max(estimate(&s->in_m, formula)->high, series_constant(1));
    const Summand *lead = &high.terms[0];
    if (high.infinite || order_leader(&lead->order) == FACTOR_EXP ||
        number_value(lead->coefficient) >= NO_LIMIT)
        return unbounded;
    Weight weight = {lead->coefficient, lead->order.powers[FACTOR_N], false};
    Order pure = order_of(FACTOR_N, weight.power);
    int excess = order_compare(&lead->order, &pure);
    if (excess > 0)
        return (Weight){number_of(1), number_add(weight.power, fraction_of(1, SLACK), ABOVE),
                        false};
    if (excess < 0)
        return (Weight){fraction_of(1, SLACK), weight.power, false};
    for (int i = 1; i < high.count; i++)
        if (number_sign(high.terms[i].coefficient) > 0 &&
            number_compare(high.terms[i].order.powers[FACTOR_N], weight.power) >= 0)
            return product(weight, (Weight){.coefficient = fraction_of(SLACK + 1, SLACK)});
    return weight;
}

static const Static *passed_size(const Solver *s, const Instr *call) {
    return call->arguments[s->size].operands->constant;
}

static void note_levels(Solver *s, const Instr *call) {
    Weight g = weight_of(s, passed_size(s, call));
    int power = g.unbounded ? 1 : number_compare(g.power, number_of(1));
    Factor levels = FACTOR_N;
    if (power == 0 && number_compare(g.coefficient, number_of(1)) < 0)
        levels = FACTOR_LOG;
    if (power < 0) {
        const Range *range = estimate(&s->in_m, formula_of(&s->in_m, passed_size(s, call)));
        Order order = series_order(&range->high);
        levels = order_leader(&order) > FACTOR_N ? FACTOR_STAR : FACTOR_LOG_LOG;
    }
    s->levels = levels < s->levels ? levels : s->levels;
}

/* H(g(m)) / log^p m. */
static Weight call_weight(Solver *s, const Instr *call) {
    note_levels(s, call);
    if (!number_sign(s->q) && !number_sign(s->p))
        return (Weight){.coefficient = number_of(1)};
    Weight g = weight_of(s, passed_size(s, call));
    if (!number_sign(g.power))
        g = (Weight){number_of(1), fraction_of(1, SLACK), g.unbounded};
    Number factor = number_sign(s->q) ? number_power(g.coefficient, s->q, ABOVE) : number_of(1);
    if (number_sign(s->p))
        factor = number_multiply(factor, number_power(g.power, s->p, ABOVE), ABOVE);
    return (Weight){factor, number_multiply(g.power, s->q, ABOVE), g.unbounded};
}

static bool adds_up(const Solver *s) {
    return s->kind == COST_TIME || s->kind == COST_OPERATIONS;
}

static bool multiplies(const Solver *s, Opcode op) {
    if (op == OP_PAR)
        return s->kind != COST_TIME;
    return (op == OP_REPEAT || op == OP_WHILE) && adds_up(s);
}

/* A static count that outgrows its cap counts in full. */
static Weight rounds_weight(Solver *s, const Instr *instr) {
    const Static *count = instr->operands[0].constant;
    Weight cap = weight_of(s, instr->cap);
    return count ? combined(cap, weight_of(s, count), false) : cap;
}

/* The sum of a(m) · H(g(m)) on the dearest way through the block. Each processor takes one side of
 * a branch, but the time is that of all sides that some processor takes. */
static Weight block_weight(Solver *s, const Block *block) {
    Weight going = {0}, left = {0};
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        bool agree = s->kind != COST_TIME || !s->several ||
                     (instr->operand_count && instr->operands[0].constant);
        Weight own = instr->recursion == s->recursion ? call_weight(s, instr) : (Weight){0};
        for (int i = 0; i < instr->block_count; i++) {
            const Block *inner = &instr->blocks[i];
            Weight side = block_weight(s, inner);
            if (instr->op == OP_IF && agree && inner->last && inner->last->op == OP_LEAVE)
                left = combined(left, combined(going, side, adds_up(s)), false);
            else
                own = combined(own, side, !agree);
        }
        if (multiplies(s, instr->op))
            own = product(own, rounds_weight(s, instr));
        if (instr->op == OP_SWITCH && instr->cap->varies)
            own = product(own, (Weight){.unbounded = true});
        going = combined(going, own, adds_up(s));
    }
    return combined(going, left, false);
}

/* With `roughly`, a constant factor is left for a power of log m to make up for. */
static bool is_reproduced(Solver *s, bool roughly) {
    Weight sum = block_weight(s, &s->recursion->body);
    int power = number_compare(sum.power, s->q);
    return !sum.unbounded &&
           (is_zero(sum) || power < 0 ||
            (power == 0 && (roughly || number_compare(sum.coefficient, number_of(1)) <= 0)));
}

/* Leaves the least exponent that does, if there is one. */
static bool find_exponent(Solver *s, Number *exponent, bool roughly) {
    int fails = -1, does = STEPS * MOST_EXPONENT;
    for (int tried = 0; does - fails > 1; tried = (fails + does) / 2) {
        *exponent = fraction_of(tried, STEPS);
        *(is_reproduced(s, roughly) ? &does : &fails) = tried;
    }
    *exponent = fraction_of(does, STEPS);
    return is_reproduced(s, roughly);
}

static Order leaves_of(Solver *s) {
    Weight calls = block_weight(s, &s->recursion->body);
    if (s->levels == FACTOR_N) { /* all that is known is that m falls by 1 */
        if (calls.unbounded || number_sign(calls.power))
            return ORDER_UNBOUNDED;
        return order_of(FACTOR_EXP, number_log2(calls.coefficient, ABOVE));
    }
    bool roots = s->levels > FACTOR_LOG;
    if (!find_exponent(s, &s->q, roots) || (roots && !find_exponent(s, &s->p, false)))
        return ORDER_UNBOUNDED;
    return order_product(order_of(FACTOR_N, s->q), order_of(FACTOR_LOG, s->p), ABOVE);
}

/* -1 unless there is just one. */
static int only_size(const Recursion *recursion) {
    int size = -1, count = 0;
    for (int i = 0; i < recursion->parameter_count; i++)
        if (recursion->parameters[i].shrinks && ++count)
            size = i;
    return count == 1 ? size : -1;
}

Recurrence recurrence_of(Estimator *e, const Recursion *recursion, CostKind kind, bool several) {
    const Program *program = e->program;
    Solver s = {estimator_new(program, e->polylog, true, e->arena),
                recursion,
                only_size(recursion),
                kind,
                several,
                .levels = FACTOR_COUNT};
    for (size_t i = 0; i < program->param_count; i++) {
        const Formula *value = formula_of(e, program->params[i]);
        estimator_set(&s.in_m, program->params[i],
                      value->kind == FORMULA_CONSTANT ? formula_constant(&s.in_m, value->value)
                                                      : s.in_m.data);
    }
    const Axis *m = arena_copy(e->arena, &(Axis){.name = "m"}, 1, sizeof *m);
    estimator_set(&s.in_m, recursion->parameters[s.size].constant, formula_size(&s.in_m, m, 0));
    Order leaves = leaves_of(&s);
    if (s.levels == FACTOR_STAR && number_sign(s.p))
        s.levels = FACTOR_LOG_LOG;
    return (Recurrence){leaves, kind == COST_PROCESSORS ? FACTOR_COUNT : s.levels};
}

static bool calls_within(const Block *block, const Recursion *recursion, bool forked) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->recursion == recursion && forked)
            return true;
        for (int i = 0; i < instr->block_count; i++)
            if (calls_within(&instr->blocks[i], recursion, forked || instr->op == OP_PAR))
                return true;
    }
    return false;
}

bool recurs_in_fork(const Recursion *recursion) {
    return calls_within(&recursion->body, recursion, false);
}

/* Whether every call passes parameter i what it passes parameter k or, if k is -1, passes i on. */
static bool passes_alike(const Block *block, const Recursion *recursion, int i, int k) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->recursion == recursion && instr->arguments[i].operands->constant !=
                                                 (k < 0 ? recursion->parameters[i].constant
                                                        : instr->arguments[k].operands->constant))
            return false;
        for (int at = 0; at < instr->block_count; at++)
            if (!passes_alike(&instr->blocks[at], recursion, i, k))
                return false;
    }
    return true;
}

const Formula *open_recursion(Estimator *e, const Recursion *recursion) {
    const Argument *first = recursion->entry->arguments;
    int size = only_size(recursion);
    if (size < 0)
        return NULL;
    const Static *m = recursion->parameters[size].constant, *start = first[size].operands->constant;
    if (e->known[m->id])
        return e->known[m->id]->kind == FORMULA_INDEX ? e->known[m->id] : NULL;
    const Formula *count = formula_apply(e, OP_ADD, formula_of(e, start), formula_constant(e, 1));
    const Formula *index = formula_index(e, count, NULL);
    for (int i = 0; i < recursion->parameter_count; i++) {
        const Static *parameter = recursion->parameters[i].constant;
        const Static *given = parameter ? first[i].operands->constant : NULL;
        if (given == start && passes_alike(&recursion->body, recursion, i, size))
            estimator_set(e, parameter, index);
        else if (given && passes_alike(&recursion->body, recursion, i, -1))
            estimator_set(e, parameter, formula_of(e, given));
    }
    return index;
}

typedef struct {
    Recurrence recurrence;
    const Axis *size;
} Solving;

static Envelope monomial_solved(Rounding to, Monomial x, const void *context) {
    const Solving *s = context;
    const Order *leaves = &s->recurrence.leaves, *f = monomial_order(x, s->size);
    Order ratio = order_product(*f, order_power(*leaves, number_of(-1), ABOVE), ABOVE);
    Order result = order_max(*f, *leaves);
    Factor levels = s->recurrence.levels;
    /* A ratio that changes faster than the number of levels makes a geometric series. */
    if (levels < FACTOR_COUNT && order_leader(&ratio) >= levels)
        result = order_product(result, order_of(levels, number_of(1)), ABOVE);
    return envelope_product(to, envelope_in(to.arena, s->size, result),
                            envelope_of(to.arena, monomial_without(to.arena, x, s->size)));
}

Envelope solved(Estimator *e, Recurrence recurrence, Envelope f, const Axis *size) {
    if (recurrence.leaves.unbounded && f.count)
        return envelope_unbounded;
    f = envelope_map(above(e), peak_from(e, f, size->id + 1), monomial_solved,
                     &(Solving){recurrence, size});
    return peak_from(e, f, size->id);
}
