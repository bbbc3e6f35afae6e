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

/* What `random` draws from in one step of a measured call. It does not depend on earlier draws, so
 * a call can be made again. */
static inline uint64_t step_seed(uint64_t seed, uint64_t call, uint64_t step) {
    return scramble(scramble(scramble(~seed) + call) + step);
}

/* The number of one lane: each of 0 .. limit - 1 is equally likely. */
static inline Word lane_random(uint64_t step_seed, uint64_t lane, Word limit) {
    uint64_t state = step_seed + lane * 0x9E3779B97F4A7C15U, drawn, rest;
    do { /* the last, partial run of `limit` values would favour the small ones */
        drawn = scramble(state);
        rest = drawn % (uint64_t)limit;
        state = drawn + 0x9E3779B97F4A7C15U;
    } while (drawn - rest > -(uint64_t)limit);
    return (Word)rest;
}

#endif
