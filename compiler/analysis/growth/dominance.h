/* Decides whether one envelope is O(another) while several variables grow independently. It can see
 * that root(n * m, 2) is O(n + m), and that m * log(n) is O(n + m * log(m)). */
#ifndef PRAM_GROWTH_DOMINANCE_H
#define PRAM_GROWTH_DOMINANCE_H

#include "compiler/analysis/growth/envelope.h"

/* True only if a is O(b) wherever `given` stays above some positive constant: with m / n given, n
 * is O(m). To assume nothing, give envelope_one. */
bool is_dominated(Arena *arena, Envelope a, Envelope b, Envelope given);

/* The same bound, without the terms that the others dominate. */
Envelope envelope_simplified(Arena *arena, Envelope x);

#endif
