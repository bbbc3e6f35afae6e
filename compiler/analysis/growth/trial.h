/* One way of letting the sizes grow, and what can be said of a claim under it. */
#ifndef PRAM_GROWTH_TRIAL_H
#define PRAM_GROWTH_TRIAL_H

#include "compiler/analysis/growth/derive.h"
#include "compiler/analysis/growth/sizes.h"

enum { FREELY = -1 };

typedef struct {
    Arena arena;
    const Program *program;
    const Sizes *sizes;
    SizeSet growing;
    const char *curve;   /* NULL if the sizes grow freely */
    Estimator upper;     /* for upper bounds, which hold at small sizes too */
    Estimator proving;   /* for the least that a claim can mean */
    Estimator refuting;  /* for the most that it can mean, and for lower bounds */
    const Costs **costs; /* by routine, once they are derived */
} Trial;

/* `curve` is the number of one, or FREELY. */
Trial *trial_new(const Program *program, const Sizes *sizes, SizeSet growing, int curve);
void trial_free(Trial *trial);

/* `routine` is NULL for space. */
Growth upper_bound(Trial *trial, const Routine *routine, Measure measure);
Envelope lower_bound(Trial *trial, const Routine *routine, Measure measure);

/* The most words of local arrays in any call. */
Envelope scratch_bound(Trial *trial);

/* The sizes that a static check, such as `require m < 2^31`, keeps from growing. */
SizeSet bounded_sizes(Trial *trial, const Claim *claim);

/* Whether the upper bound on `measure` is within the claim's bound. */
bool is_proved(Trial *trial, const Claim *claim, Measure measure);

/* False on a curve where the text shows that no call completes. Such a curve says nothing. */
bool can_complete(Trial *trial, const Claim *claim);

/* Whether the lower bound outgrows the claim. The trial must have only one variable. */
bool is_refuted(Trial *trial, const Claim *claim);

/* Whether the caps themselves outgrow the claim, so that no better estimate could prove it. */
bool caps_outgrow(Trial *trial, const Claim *claim);

#endif
