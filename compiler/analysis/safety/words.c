/* Arithmetic on 64-bit words. A result is the exact one where that provably fits, which keeps
 * indices polynomial, and is wrapped otherwise. Ranges are kept to spare the solver the easy cases.
 */
#include "compiler/analysis/safety/walk.h"

#include <math.h>

/* Ranges end here, so that no product of two is infinite. */
static const Figure VAST = 0x1p200L;

Known known_number(Terms *terms, Word number) {
    return (Known){term_number(terms, number), (Figure)number, (Figure)number};
}

Known known_word(const Term *term) {
    return (Known){term, -0x1p63L, 0x1p63L};
}

const Term *fresh_word(Walk *walk, int forks) {
    return term_apply(walk->terms, function_new(walk->terms), walk->indices, forks);
}

Known known_either(const Term *condition, Known a, Known b) {
    return (Known){term_if(condition, a.term, b.term), fminl(a.low, b.low), fmaxl(a.high, b.high)};
}

static Known known_flag(const Term *formula) {
    return (Known){term_flag(formula), 0, 1};
}

static Figure magnitude(Known a) {
    return fmaxl(-a.low, a.high);
}

static Known product(Known a, Known b) {
    Figure ends[] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    return (Known){term_mul(a.term, b.term),
                   fmaxl(-VAST, fminl(fminl(ends[0], ends[1]), fminl(ends[2], ends[3]))),
                   fminl(VAST, fmaxl(fmaxl(ends[0], ends[1]), fmaxl(ends[2], ends[3])))};
}

static Known quotient(Known a, Known b) {
    const Term *term = term_div(a.term, b.term);
    if (b.low < 0)
        return (Known){term, -magnitude(a), magnitude(a)};
    Figure least = fmaxl(b.low, 1), most = fmaxl(b.high, 1);
    return (Known){term, floorl(a.low / (a.low < 0 ? least : most)),
                   floorl(a.high / (a.high < 0 ? most : least))};
}

static Known remainder_of(Known a, Known b) {
    return (Known){term_mod(a.term, b.term), fminl(b.low + 1, 0), fmaxl(b.high - 1, 0)};
}

static Known two_to(Known k, Figure most) {
    return (Known){term_two_to(k.term), ldexpl(1, (int)fminl(fmaxl(k.low, 0), most)),
                   ldexpl(1, (int)fminl(fmaxl(k.high, 0), most))};
}

static Known power(Known base, Known exponent) {
    Figure most = powl(fmaxl(magnitude(base), 1), fmaxl(exponent.high, 0));
    most = fminl(floorl(most * (1 + 0x1p-40L)), VAST); /* powl() may round down */
    return (Known){term_power(base.term, exponent.term), base.low < 0 ? -most : base.low >= 1,
                   most};
}

static Known root(Known a, Known degree) {
    Figure least = powl(fmaxl(a.low, 0), 1 / fmaxl(degree.high, 1)) * (1 - 0x1p-40L);
    Figure most = powl(fmaxl(a.high, 1), 1 / fmaxl(degree.low, 1)) * (1 + 0x1p-40L);
    return (Known){term_builtin(FN_ROOT, a.term, degree.term), ceill(least), ceill(most)};
}

static Figure logarithm_of(FunctionKind kind, Figure x) {
    if (kind == FN_LOG2)
        return x < 1 ? -1 : ilogbl(x);
    if (x <= 1)
        return 0;
    Figure rounded_up = ilogbl(x) + (x > ldexpl(1, ilogbl(x)));
    return kind == FN_LOG ? rounded_up : 1 + logarithm_of(kind, rounded_up);
}

static Known logarithm(FunctionKind kind, Known a) {
    return (Known){term_builtin(kind, a.term, NULL), logarithm_of(kind, a.low),
                   logarithm_of(kind, a.high)};
}

static bool is_low_mask(const Term *term) {
    return term_is_number(term) && term->number >= 0 && term->number < INT64_MAX &&
           !(term->number & (term->number + 1));
}

static Known bitwise(Opcode op, Known a, Known b) {
    if (term_is_number(a.term) && !term_is_number(b.term))
        return bitwise(op, b, a);
    Terms *terms = a.term->home;
    if (op != OP_XOR && a.term->is_flag && b.term->is_flag)
        return known_flag(
            (op == OP_AND ? term_and : term_or)(term_nonzero(a.term), term_nonzero(b.term)));
    if (op == OP_AND && is_low_mask(b.term))
        return remainder_of(a, known_number(terms, b.term->number + 1));
    FunctionKind kind = op == OP_AND ? FN_AND : op == OP_OR ? FN_OR : FN_XOR;
    Known result = known_word(term_builtin(kind, a.term, b.term));
    if (op == OP_XOR && b.term == terms->one)
        result.term =
            term_sub(term_plus(a.term, 1), term_times(term_mod(a.term, term_number(terms, 2)), 2));
    if (op == OP_AND && (a.low >= 0 || b.low >= 0))
        return (Known){result.term, 0, fminl(a.low < 0 ? VAST : a.high, b.low < 0 ? VAST : b.high)};
    if (a.low >= 0 && b.low >= 0)
        return (Known){result.term, 0, fminl(a.high + b.high, result.high)};
    return result;
}

static const Term *comparison(Opcode op, const Term *a, const Term *b) {
    return op == OP_EQ   ? term_eq(a, b)
           : op == OP_NE ? term_not(term_eq(a, b))
           : op == OP_LT ? term_lt(a, b)
           : op == OP_LE ? term_le(a, b)
           : op == OP_GT ? term_lt(b, a)
                         : term_le(b, a);
}

Known unwrapped_result(Opcode op, Known a, Known b) {
    if (is_comparison(op))
        return known_flag(comparison(op, a.term, b.term));
    switch (op) {
    case OP_ADD:
        return (Known){term_add(a.term, b.term), a.low + b.low, a.high + b.high};
    case OP_SUB:
        return (Known){term_sub(a.term, b.term), a.low - b.high, a.high - b.low};
    case OP_MUL:
        return product(a, b);
    case OP_DIV:
        return quotient(a, b);
    case OP_MOD:
        return remainder_of(a, b);
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        return bitwise(op, a, b);
    case OP_SHL:
        return product(a, two_to(b, 63));
    case OP_SHR:
        return quotient(a, two_to(b, 63));
    case OP_MIN:
        return (Known){term_min(a.term, b.term), fminl(a.low, b.low), fminl(a.high, b.high)};
    case OP_MAX:
        return (Known){term_max(a.term, b.term), fmaxl(a.low, b.low), fmaxl(a.high, b.high)};
    case OP_NEG:
        return (Known){term_times(a.term, -1), -a.high, -a.low};
    case OP_NOT:
        return known_flag(term_not(term_nonzero(a.term)));
    case OP_ABS:
        return (Known){term_max(a.term, term_times(a.term, -1)), 0, magnitude(a)};
    case OP_LOG2:
        return logarithm(FN_LOG2, a);
    case OP_POPCOUNT:
        return (Known){term_builtin(FN_POPCOUNT, a.term, NULL), 0, 64};
    case OP_POW:
        return power(a, b);
    case OP_ROOT:
        return root(a, b);
    case OP_LOG:
        return logarithm(FN_LOG, a);
    case OP_LOGSTAR:
        return logarithm(FN_LOGSTAR, a);
    case OP_POW2CEIL:
        return two_to(logarithm(FN_LOG, a), 64);
    default:
        return known_word(NULL);
    }
}

/* The margin allows for the rounding of the ends. */
bool surely_fits(Known value) {
    return magnitude(value) <= 0x1.8p62L;
}

void demand_defined(Walk *walk, Opcode op, const Term *b) {
    bool divides = op == OP_DIV || op == OP_MOD;
    const Term *defined = divides ? term_nonzero(b) : term_between(b, 0, 63);
    if (defined != walk->terms->yes)
        demand(walk, divides ? CHECK_DIVISOR : CHECK_SHIFT, opcodes[op].symbol, defined);
}

static bool can_wrap(Opcode op, Known b) {
    return op == OP_ADD || op == OP_SUB || op == OP_MUL || op == OP_SHL || op == OP_NEG ||
           op == OP_ABS || (op == OP_DIV && b.low < 0);
}

static bool has_product(const Term *term) {
    bool found = term->kind == TERM_PRODUCT;
    for (int i = 0; term->kind == TERM_SUM && i < term->count; i++)
        found |= term->args[i]->kind == TERM_PRODUCT;
    return found;
}

Known word_result(Walk *walk, Opcode op, Known a, Known b) {
    if (can_fault(op))
        demand_defined(walk, op, b.term);
    /* A scout wraps nothing, not even numbers: test_again() needs one meaning in every state. */
    if (!walk->scout && term_is_number(a.term) && term_is_number(b.term) &&
        !arithmetic_fault(op, b.term->number))
        return known_number(walk->terms, arithmetic(op, a.term->number, b.term->number));
    Known result = unwrapped_result(op, a, b);
    if (!result.term) {
        give_up(walk, "this instruction");
        return known_word(fresh_word(walk, walk->forks));
    }
    if (!can_wrap(op, b) || surely_fits(result))
        return result;
    Effort effort = has_product(result.term) ? EFFORT_SOME : EFFORT_GLANCE;
    Topic topic = {walk->instr->place, TOPIC_FITS, op};
    if (walk->scout ||
        (may_ask(walk, topic) &&
         note_outcome(walk, topic, holds_on(walk, walk->path, term_fits(result.term), effort))))
        return (Known){result.term, fmaxl(result.low, -0x1p63L), fminl(result.high, 0x1p63L)};
    return known_word(term_builtin(FN_WRAP, result.term, NULL));
}
