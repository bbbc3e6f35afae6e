/* The prover's terms: numbers and formulas over the unbounded integers. Equal terms are one node,
 * and sums and products are kept as polynomials in a normal form.
 *
 * A variable stands for the index of a fork or for a coordinate of a cell. All else that is
 * unknown, such as an argument or the contents of an array, is a function about which facts are
 * known. */
#ifndef PRAM_SAFETY_TERM_H
#define PRAM_SAFETY_TERM_H

#include "compiler/program/program.h"

/* Variable k is the index of the k-th enclosing fork, and FIRST_CELL + k is a cell's k-th
 * coordinate. */
enum { MOST_FORKS = 24, FIRST_CELL = MOST_FORKS, VARIABLE_COUNT = 2 * MOST_FORKS + MAX_RANK };

/* Of one term. */
enum { MOST_ARGS = 256 };

/* One bit for each variable. */
typedef uint64_t VariableSet;

/* What a function means. axioms.c tells the solver. */
typedef enum {
    FN_QUOTIENT, /* rounded down */
    FN_TWO_TO,
    FN_POWER,
    FN_ROOT,
    FN_LOG,
    FN_LOG2,
    FN_LOGSTAR,
    FN_POPCOUNT,
    FN_AND,
    FN_OR,
    FN_XOR,
    FN_WRAP,    /* the word that is congruent to a number */
    FN_PLUS,    /* a sum that is too large for the normal form */
    FN_TIMES,   /* the same for a product */
    FN_NAME,    /* of a number: it stands for the term with that id, which is its `meaning` */
    FN_UNKNOWN, /* some word; there are many such functions, and one of each kind above */
    FN_DEFINED, /* it abridges a long number */
} FunctionKind;

typedef struct Term Term;

typedef struct Function {
    FunctionKind kind;
    size_t id;  /* in the order of their making */
    size_t age; /* how many terms there were before it, or before the one that it abridges */
    /* If it is the contents of an array after a change, formulas that say what a cell holds. The
     * variables of `rule` are the cell's coordinates; `each_writer` also has some of forks. */
    const Term *rule, *each_writer;
    const Term *definition;  /* of FN_DEFINED, whose args are its variables in rising order */
    bool is_shared_at_start; /* it is a shared array as a call finds it */
} Function;

typedef enum {
    TERM_SUM,      /* number + factors[0] * args[0] + ...; with no args, a constant */
    TERM_PRODUCT,  /* of args that are neither sums nor products */
    TERM_VARIABLE, /* number */
    TERM_APPLY,    /* function(args) */
    TERM_IF,       /* args[1] if args[0] else args[2] */
    /* Formulas: */
    TERM_TRUE,
    TERM_NOT,
    TERM_AND,
    TERM_AT_MOST_ZERO,
    TERM_IS_ZERO,
    TERM_FITS, /* in a word */
} TermKind;

typedef struct Terms Terms;

struct Term {
    TermKind kind;
    int count;
    Word number;
    const Function *function;
    const Term *const *args;
    const Word *factors;
    /* These follow from the above. */
    Terms *home;
    size_t id;
    VariableSet variables;
    unsigned length;   /* in nodes, if it were written out; it stops rising at some point */
    size_t newest;     /* the largest id of a function in it */
    bool is_flag;      /* a number that is 0 or 1 by its form */
    const Term *lemma; /* NULL, or what is known about it in any context */
    const Term *meaning;
};

/* Owns terms and functions. */
struct Terms {
    Arena arena;
    struct Node *nodes;
    size_t term_count, function_count, rewritings;
    unsigned longest; /* a term of more nodes is abridged for the solver */
    uint64_t work;    /* how many terms have been asked for, new or not */
    const Function *builtins[FN_UNKNOWN];
    const Term *yes, *no, *zero, *one;
};

/* term.c */
Terms *terms_new(void);
void terms_free(Terms *terms);
Function *function_new(Terms *terms);

/* The node of that kind, number, function, args and factors, with no simplification. */
const Term *term_intern(Terms *terms, Term shape);
const Term *term_number(Terms *terms, Word number);
const Term *term_variable(Terms *terms, int variable);
const Term *term_apply(Terms *terms, const Function *function, const Term *const *args, int count);
/* `b` is NULL if the function has one argument. */
const Term *term_builtin(FunctionKind kind, const Term *a, const Term *b);
const Term *term_if(const Term *condition, const Term *a, const Term *b);
/* 1 if the formula holds, and otherwise 0. */
const Term *term_flag(const Term *formula);

const Term *term_not(const Term *a);
const Term *term_and(const Term *a, const Term *b);
const Term *term_or(const Term *a, const Term *b);
const Term *term_implies(const Term *a, const Term *b);
const Term *term_le(const Term *a, const Term *b);
const Term *term_lt(const Term *a, const Term *b);
const Term *term_eq(const Term *a, const Term *b);
const Term *term_nonzero(const Term *a);
const Term *term_fits(const Term *a);
const Term *term_at_least(const Term *a, Word least);
const Term *term_at_most(const Term *a, Word most);
const Term *term_between(const Term *a, Word least, Word most);
/* 0 <= a < limit */
const Term *term_below(const Term *a, const Term *limit);
/* Whether `a` comes before `b` in lexicographic order. */
const Term *term_precedes(Terms *terms, const Term *const *a, const Term *const *b, int count);

static inline bool term_is_number(const Term *term) {
    return term->kind == TERM_SUM && !term->count;
}

static inline bool term_applies(const Term *term, FunctionKind kind) {
    return term->kind == TERM_APPLY && term->function->kind == kind;
}

static inline bool term_is_opaque(const Term *term) {
    return term_applies(term, FN_UNKNOWN) || term_applies(term, FN_DEFINED);
}

static inline VariableSet variable_bit(int variable) {
    return (VariableSet)1 << variable;
}

/* polynomial.c */
const Term *term_add(const Term *a, const Term *b);
const Term *term_sub(const Term *a, const Term *b);
const Term *term_mul(const Term *a, const Term *b);
const Term *term_plus(const Term *a, Word number);
const Term *term_times(const Term *a, Word number);
const Term *term_div(const Term *a, const Term *b);
const Term *term_mod(const Term *a, const Term *b);
const Term *term_two_to(const Term *exponent);
const Term *term_power(const Term *base, const Term *exponent);
const Term *term_min(const Term *a, const Term *b);
const Term *term_max(const Term *a, const Term *b);
/* A product without its factor number `left_out`. */
const Term *term_cofactor(const Term *product, int left_out);

/* rewrite.c */
typedef struct {
    const Term *values[VARIABLE_COUNT]; /* NULL for a variable that stays */
} Binding;

/* Replaces all the variables at once. */
const Term *term_bind(const Term *term, const Binding *binding);
const Term *term_bind_one(const Term *term, int variable, const Term *value);
/* Replaces a part that has variables. */
const Term *term_replace(const Term *term, const Term *part, const Term *value);

/* Gives each processor its own copy of the functions from number `first` on: f(x) becomes
 * f'(indices of `forks` forks, x), and nothing is known of f'. */
typedef struct {
    size_t first;
    int forks;
    const Function **copies; /* by id - first, made on demand */
} Copying;

const Term *term_copy_functions(const Term *term, const Copying *copying);

/* An equal term in which each long choice or application has become an FN_DEFINED of its variables.
 * The values of a long routine are built on all that came before them, and a proof seldom needs to
 * look far back. */
const Term *term_abridge(const Term *term);
/* What an application of FN_DEFINED equals. */
const Term *term_expand(const Term *defined);

/* Solves `patterns[i] == targets[i]` for as many of the unknowns as it can, and returns the others.
 * Wherever the equations hold, each solved variable equals its value in `*solution`. */
VariableSet term_solve(const Term *const *patterns, const Term *const *targets, int count,
                       VariableSet unknowns, Binding *solution);

/* The heap list of the applications of FN_UNKNOWN and FN_DEFINED in a term. */
const Term **term_unknowns(const Term *term, size_t *count);

#endif
