/* What the benchmark times. Textbook contestants give the best of several runs of the algorithm
 * alone, without loading; their Setting.name is the model, where they have one. */
#ifndef PRAM_BENCH_CONTESTANTS_H
#define PRAM_BENCH_CONTESTANTS_H

#include "tests/bench/measure.h"

/* textbook.c */
Word *numbers(Word n); /* on the heap */
Contestant c_prefix_sums, vm_prefix_sums, lua_prefix_sums, oclgrind_prefix_sums;
Contestant c_list_ranking, vm_list_ranking;
/* An op of wide.pram, which Setting.name names, by the time of day. */
Contestant vm_wide_step;

/* constant.c */
Contestant c_maximum, vm_maximum, c_rank_sort, vm_rank_sort;
Contestant c_matrix_product, vm_matrix_product, c_closure, vm_closure;

/* builds.c: Setting.name is the path of a pram-vm. */
Contestant build_loop;       /* of Setting.n rounds */
Contestant build_lce_update; /* of the lce.pram in OTHER_PROGRAMS */
Contestant build_lean_update;

/* lce.c: the mean time of an update and of a query, and the time of `load`. */
Contestant lce_script; /* Setting.name is a file in PRAM_DATA */
Contestant lce_full_string;
Contestant lean_script, lean_full_string; /* the same for lean.pram */

#endif
