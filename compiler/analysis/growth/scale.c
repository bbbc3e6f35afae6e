#include "compiler/analysis/growth/scale.h"

static Order line_end(const Scale *scale, const Line *line, Side side) {
    return order_product(line->start, order_power(scale->span, line->slope, side), side);
}

Order line_peak(const Scale *scale, const Line *line) {
    return order_max(line->start, line_end(scale, line, ABOVE));
}

static Order peak(const Scale *scale) {
    Order most = ORDER_ONE;
    for (int i = 0; i < scale->count; i++)
        most = order_max(most, line_peak(scale, &scale->above[i]));
    return most;
}

static bool covers(const Scale *scale, const Line *upper, const Line *lower) {
    Order high = line_end(scale, upper, BELOW), low = line_end(scale, lower, ABOVE);
    return order_compare(&upper->start, &lower->start) >= 0 && order_compare(&high, &low) >= 0;
}

static void add_line(Scale *scale, Line line) {
    int kept = 0;
    for (int i = 0; i < scale->count; i++)
        if (covers(scale, &scale->above[i], &line))
            return;
    for (int i = 0; i < scale->count; i++)
        if (!covers(scale, &line, &scale->above[i]))
            scale->above[kept++] = scale->above[i];
    if (kept == MOST_LINES) /* one level line then covers two */
        line = (Line){
            .start = order_max(line_peak(scale, &line), line_peak(scale, &scale->above[--kept]))};
    scale->above[kept] = line;
    scale->count = kept + 1;
}

static Line line_product(Line a, Line b, Side side) {
    return (Line){number_add(a.slope, b.slope, side), order_product(a.start, b.start, side)};
}

static Line line_power(Line line, Number exponent, Side side) {
    return (Line){number_multiply(line.slope, exponent, side),
                  order_power(line.start, exponent, side)};
}

/* A line below both: the steeper one, moved down as far as need be. */
static Line line_under(const Scale *scale, Line a, Line b) {
    if (number_compare(a.slope, b.slope) < 0)
        return line_under(scale, b, a);
    b.slope = number_add(b.slope, number_negated(a.slope), BELOW);
    return (Line){a.slope, order_min(a.start, line_end(scale, &b, BELOW))};
}

/* What the range alone says, in the same family as `frame`. */
static Scale level(const Scale *frame, const Range *range) {
    return (Scale){frame->member,
                   frame->span,
                   {.start = series_order(&range->low)},
                   {{.start = series_order(&range->high)}},
                   1};
}

static Scale product(Scale a, const Scale *b) {
    Scale result = {a.member, a.span, line_product(a.below, b->below, BELOW), .count = 0};
    for (int i = 0; i < a.count; i++)
        for (int k = 0; k < b->count; k++)
            add_line(&result, line_product(a.above[i], b->above[k], ABOVE));
    return result;
}

/* The exponent is not negative. */
static Scale power(Scale x, Number exponent) {
    x.below = line_power(x.below, exponent, BELOW);
    for (int i = 0; i < x.count; i++)
        x.above[i] = line_power(x.above[i], exponent, ABOVE);
    return x;
}

static Scale quotient(Scale a, const Scale *b) {
    Scale inverse = *b;
    inverse.above[0] = line_power(b->below, number_of(-1), ABOVE);
    inverse.count = 1;
    bool simple = b->count == 1 && !b->above[0].start.unbounded;
    if (simple)
        inverse.below = line_power(b->above[0], number_of(-1), BELOW);
    a = product(a, &inverse);
    if (!simple)
        a.below = (Line){0};
    add_line(&a, (Line){0});
    return a;
}

static Scale larger(Scale a, const Scale *b) {
    for (int i = 0; i < b->count; i++)
        add_line(&a, b->above[i]);
    Order mine = line_end(&a, &a.below, BELOW), other = line_end(&a, &b->below, BELOW);
    if (order_compare(&other, &mine) > 0)
        a.below = b->below;
    return a;
}

static Scale smaller(Scale a, const Scale *b) {
    Order mine = peak(&a), other = peak(b);
    int sign = order_compare(&mine, &other);
    Line below = line_under(&a, a.below, b->below);
    if (sign > 0 || (sign == 0 && number_compare(a.above[0].slope, b->above[0].slope) < 0))
        a = *b;
    a.below = below;
    return a;
}

static const Scale *scale_of(Estimator *estimator, const Static *node);

static Scale argument(Estimator *estimator, const Scale *frame, const Static *node) {
    const Scale *scale = scale_of(estimator, node);
    return scale->member == frame->member ? *scale : level(frame, estimate(estimator, node));
}

static bool is_bounded(Series x) {
    Order order = series_order(&x);
    return !order_trend(&order);
}

/* Whether `node` is slope · j plus something bounded. */
static bool is_linear(Estimator *estimator, const Static *node, const Static *j, Word *slope) {
    enum { STEEPEST = 1000, DEEPEST = 8 };
    const Range *range = estimate(estimator, node);
    *slope = node == j;
    if (node == j || (is_bounded(range->high) && is_bounded(series_negated(range->low))))
        return true;
    if (node->kind != STATIC_APPLY || node->height > j->height + DEEPEST ||
        (node->op != OP_ADD && node->op != OP_SUB && node->op != OP_MUL))
        return false;
    const Static *a = node->args[0], *b = node->args[1];
    Word first, second;
    if (!is_linear(estimator, a, j, &first) || !is_linear(estimator, b, j, &second))
        return false;
    if (node->op == OP_MUL && a->varies && b->varies)
        return false;
    Figure result = node->op != OP_MUL ? (Figure)arithmetic(node->op, first, second)
                    : a->varies        ? (Figure)first * b->exact
                                       : (Figure)second * a->exact;
    *slope = result >= 0 && result <= STEEPEST ? (Word)result : -1;
    return *slope >= 0;
}

/* Sets the scale of base^exponent, if the exponent is linear in j. */
static bool exponential(Estimator *estimator, Scale *scale, Figure base, const Static *exponent) {
    Word slope;
    if (base < 1 || !is_linear(estimator, exponent, scale->member, &slope))
        return false;
    Number times = number_of((Figure)slope), number = number_of(base);
    scale->below = (Line){.slope = number_multiply(number_log2(number, BELOW), times, BELOW)};
    scale->above[0] = (Line){.slope = number_multiply(number_log2(number, ABOVE), times, ABOVE)};
    scale->count = 1;
    return true;
}

/* A summand that is bounded from below cannot take away from the other. */
static Scale sum(const Scale *a, const Scale *b, const Range *x, const Range *y) {
    Scale result = larger(*a, b);
    bool keeps_a = is_bounded(series_negated(y->low)), keeps_b = is_bounded(series_negated(x->low));
    if (!keeps_a || !keeps_b)
        result.below = keeps_a ? a->below : keeps_b ? b->below : (Line){0};
    return result;
}

/* `plain` is what the node's range says, which is the answer where no rule applies. */
static Scale binary(Estimator *estimator, const Static *node, Scale plain) {
    const Static *first = node->args[0], *second = node->args[1];
    Scale a = argument(estimator, &plain, first), b = argument(estimator, &plain, second);
    Range x = *estimate(estimator, first), y = *estimate(estimator, second);
    Opcode op = node->op;
    if (op == OP_SUB) {
        y = range_negated(y);
        b = level(&plain, &y);
    } else if (op == OP_SHL || op == OP_SHR) {
        if (!exponential(estimator, &b, 2, second))
            return plain;
        y = range_between(1, 1); /* only its sign is looked at */
    }
    if (op == OP_ADD || op == OP_SUB)
        return sum(&a, &b, &x, &y);
    if (op == OP_MAX || op == OP_MIN)
        return op == OP_MAX ? larger(a, &b) : smaller(a, &b);
    if (series_sign(&x.low) < 0 || series_sign(&y.low) < 0)
        return plain;
    if (op == OP_DIV || op == OP_SHR)
        return quotient(a, &b);
    if (op == OP_MUL || op == OP_SHL) {
        a = product(a, &b);
        a.below = range_is_true(&x) && range_is_true(&y) ? a.below : plain.below;
        return a;
    }
    if (op == OP_POW && !first->varies && exponential(estimator, &b, first->exact, second))
        return b;
    if ((op != OP_POW && op != OP_ROOT) || second->varies || second->exact < 1 ||
        !number_is_fraction(number_of(second->exact)))
        return plain;
    Number degree = number_of(second->exact);
    return power(a, op == OP_POW ? degree : number_reciprocal(degree, ABOVE));
}

static Scale by_operator(Estimator *estimator, const Static *node, const Scale *plain) {
    if (node->op == OP_POW2CEIL)
        return argument(estimator, plain, node->args[0]);
    if (node->op != OP_CHOOSE)
        return node->args[0] && node->args[1] ? binary(estimator, node, *plain) : *plain;
    const Range *condition = estimate(estimator, node->args[0]);
    Scale yes = argument(estimator, plain, node->args[1]);
    Scale no = argument(estimator, plain, node->args[2]);
    if (range_is_true(condition) || range_is_false(condition))
        return range_is_true(condition) ? yes : no;
    Scale either = larger(yes, &no);
    either.below = line_under(plain, yes.below, no.below);
    return either;
}

/* The scale of a node in the family of `frame`, or of a member if that is NULL. */
__attribute__((noinline)) static const Scale *new_scale(Estimator *estimator, const Static *node,
                                                        const Scale *frame) {
    const Range *range = estimate(estimator, node);
    Scale *scale = ARENA_NEW(estimator->arena, Scale);
    if (!frame) {
        Series span = series_exp2(range->high, ABOVE);
        Scale own = {.span = series_order(&span)};
        own.member = own.span.unbounded ? NULL : node;
        *scale = level(&own, range);
        return scale;
    }
    *scale = level(frame, range);
    Scale ruled = by_operator(estimator, node, scale);
    Order most = peak(&ruled), plain = series_order(&range->high);
    *scale = order_compare(&most, &plain) <= 0 ? ruled : level(frame, range);
    scale->below = ruled.below;
    return scale;
}

static const Scale *scale_of(Estimator *estimator, const Static *node) {
    static const Scale none;
    const Scale **known = &estimator->scales[node->id], *frame = &none;
    if (*known)
        return *known;
    if (node->kind == STATIC_MEMBER)
        return *known = new_scale(estimator, node, NULL);
    for (int i = 0; i < 3 && node->args[i] && node->varies; i++) {
        const Scale *scale = scale_of(estimator, node->args[i]);
        frame = frame->member ? frame : scale;
    }
    bool has_rule = frame->member && node->kind == STATIC_APPLY;
    return *known = has_rule ? new_scale(estimator, node, frame) : &none;
}

Scale scale_of_product(Estimator *estimator, const Static *const *sizes, int count) {
    Scale result = {.count = 1};
    for (int i = 0; i < count && !result.member; i++) {
        result.member = scale_of(estimator, sizes[i])->member;
        result.span = scale_of(estimator, sizes[i])->span;
    }
    for (int i = 0; i < count; i++) {
        Scale size = result.member ? argument(estimator, &result, sizes[i])
                                   : level(&result, estimate(estimator, sizes[i]));
        result = product(result, &size);
    }
    return result;
}
