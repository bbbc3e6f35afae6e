/* Gathering and scattering: moving words to and from the places that a column names. */
#ifndef PRAM_GATHER_H
#define PRAM_GATHER_H

#include "vm/engine/column.h"

/* words[at], for each of the `count` lanes of `at`. */
Column load_words(Workshop *shop, const Word *words, const Column *at, size_t count);

/* words[at] = values, in the order of the lanes. */
void store_words(Workshop *shop, Word *words, const Column *at, const Column *values, size_t count);

/* column[at] = values, for a column of `length` lanes, where `at` rises. */
void column_scatter(Workshop *shop, Column *column, size_t length, const Column *at,
                    const Column *values, size_t count);

/* column[at], where `at` never falls, like every map between frames. */
Column column_gather(Workshop *shop, const Column *column, const Column *at, size_t count);

#endif
