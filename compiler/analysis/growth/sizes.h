/* Which params of a program grow, and the ways in which they can grow together. */
#ifndef PRAM_GROWTH_SIZES_H
#define PRAM_GROWTH_SIZES_H

#include "compiler/analysis/growth/formula.h"

/* Bit i stands for size i. */
typedef uint32_t SizeSet;

/* The sizes are n and each param that a claim names outside an exponent; without an n, all params.
 * The main size comes first: n, or else the first that a claim names. */
typedef struct {
    int count;
    const Static *params[MOST_SIZES];
    Axis axes[MOST_SIZES];
    SizeSet all;
    SizeSet pinned;       /* the code was chosen by their values, so it stands for no others */
    SizeSet in_exponents; /* of claims */
} Sizes;

Sizes program_sizes(const Program *program);

/* Those that the claim does not name, and whose defaults mention another size. */
SizeSet following_sizes(const Program *program, const Sizes *sizes, const Claim *claim);

/* Lets these sizes grow independently. The others keep their values, or follow their defaults. */
void grow_freely(Estimator *estimator, const Sizes *sizes, SizeSet growing);

/* A curve makes each size a function of one variable t. They are numbered from 0. */
int curve_count(SizeSet growing);
extern const Axis curve_axis;

/* Lets these sizes grow along a curve, and returns it as text: "n = t, m = t^2". */
const char *grow_along(Estimator *estimator, const Sizes *sizes, SizeSet growing, int curve);

#endif
