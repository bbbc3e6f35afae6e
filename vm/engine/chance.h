/* Everything that --seed decides. These definitions are part of the machine: a seed gives the same
 * run on every host. */
#ifndef PRAM_CHANCE_H
#define PRAM_CHANCE_H

#include "compiler/program/opcodes.h"

/* The output function of SplitMix64 (Steele, Lea and Flood, 2014); it is one-to-one. */
static inline uint64_t scramble(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

/* The next of a sequence that starts with `*state` equal to the seed: 0 .. limit - 1. */
static inline Word random_below(uint64_t *state, Word limit) {
    *state += 0x9E3779B97F4A7C15U;
    return (Word)(scramble(*state) % (uint64_t)limit);
}

/* Under `arbitrary`, of the processors that write to one cell the one with the highest ticket wins.
 * `lane` counts the active processors from 0. */
static inline Word ticket(uint64_t seed, uint64_t call, uint64_t step, uint64_t lane) {
    return (Word)scramble(scramble(scramble(scramble(seed) + call) + step) + lane);
}

#endif
