/* Takes indices out of envelopes: by summing over them, or by taking their worst or best values. */
#ifndef PRAM_GROWTH_SUMMATION_H
#define PRAM_GROWTH_SUMMATION_H

#include "compiler/analysis/growth/formula.h"

/* An upper bound on the sum of x over all values of an index. A geometric series has the order of
 * its largest term, and the harmonic series that of a logarithm. */
Envelope summed(Estimator *estimator, Envelope x, const Axis *index);

/* An upper bound on x for all values of its indices. */
Envelope peak(Estimator *estimator, Envelope x);

/* The same for the indices from that id on. */
Envelope peak_from(Estimator *estimator, Envelope x, size_t least_id);

/* The same, but only the numbers of members are taken out. */
Envelope peak_over_members(Estimator *estimator, Envelope x);

/* A lower bound on x for all values of its indices. */
Envelope trough(Estimator *estimator, Envelope x);

#endif
