/* Values as functions of the sizes, of indices, and of data that the text does not tell. A static
 * value becomes a formula once it is said which params grow; so does what a variable holds. Words
 * count as unbounded integers. */
#ifndef PRAM_GROWTH_FORMULA_H
#define PRAM_GROWTH_FORMULA_H

#include "compiler/analysis/growth/envelope.h"

typedef enum {
    FORMULA_CONSTANT,
    FORMULA_SIZE,
    FORMULA_INDEX, /* at least 0, and below args[0] */
    FORMULA_DATA,  /* any integer; two uses of it need not be equal */
    FORMULA_APPLY,
} FormulaKind;

/* What a formula depends on, apart from one size. */
enum { USES_SIZES = 1, USES_MEMBER = 2, USES_ROUND = 4, USES_DATA = 8 };

typedef struct Formula {
    FormulaKind kind;
    Opcode op;
    const struct Formula *args[3];
    Figure value;     /* of a constant; of a size, the least that it can be */
    bool is_real;     /* an operator of a claim, where `/` is exact */
    const Axis *axis; /* of a size or an index */
    const Axis *size; /* one that it depends on, or NULL */
    unsigned uses;
    int height;
    /* Filled in when they are first asked for, by estimate.c and magnitude.c. */
    const struct Range *range;
    const struct Magnitude *magnitude;
    const Span *exponential;
} Formula;

/* A claim with polylog(x) holds if it holds for some power of log x. */
typedef enum {
    POLYLOG_SOME,  /* one generous power, to prove the claim */
    POLYLOG_EVERY, /* a range that covers all powers, to refute it */
} Polylog;

/* One reading of a program's static values. Each formula belongs to one estimator. */
typedef struct {
    const Program *program;
    Arena *arena;
    Polylog polylog;
    /* What is said of a formula need hold only once all sizes are large. With one size that loses
     * nothing, since finitely many exceptions change no order. */
    bool eventually;
    const Formula **known; /* by Static.id */
    const Formula **held;  /* by Variable.id, for variables.c */
    const Formula *data;
    size_t index_count;
} Estimator;

/* Until estimator_set() is called, every param has its present value. */
Estimator estimator_new(const Program *program, Polylog polylog, bool eventually, Arena *arena);

/* Gives a param a value, before anything is asked. Params whose defaults mention it follow it. */
void estimator_set(Estimator *estimator, const Static *param, const Formula *value);

static inline Rounding above(const Estimator *estimator) {
    return (Rounding){estimator->arena, ABOVE};
}

static inline Rounding below(const Estimator *estimator) {
    return (Rounding){estimator->arena, BELOW};
}

const Formula *formula_of(Estimator *estimator, const Static *value);
const Formula *formula_constant(Estimator *estimator, Figure value);

/* The ids of sizes are below MOST_SIZES. */
enum { MOST_SIZES = 32 };
const Formula *formula_size(Estimator *estimator, const Axis *axis, Figure least);

/* A new index of a loop or fork. `cap` is NULL if there is none. */
const Formula *formula_index(Estimator *estimator, const Formula *count, const Formula *cap);

/* Data that, unlike `estimator->data`, can be found again in the formulas made from it. */
const Formula *formula_placeholder(Estimator *estimator);

/* Data that lies between two values. */
const Formula *formula_between(Estimator *estimator, const Formula *least, const Formula *most);

/* `b` is NULL for a unary operator. */
const Formula *formula_apply(Estimator *estimator, Opcode op, const Formula *a, const Formula *b);

static inline bool formula_is(const Formula *formula, Figure value) {
    return formula->kind == FORMULA_CONSTANT && formula->value == value;
}

static inline bool formula_applies(const Formula *formula, Opcode op) {
    return formula->kind == FORMULA_APPLY && formula->op == op;
}

/* The block that an `if` or `switch` takes at all sizes and for every input, or -1. */
Word fixed_branch(Estimator *estimator, const Instr *instr);

#endif
