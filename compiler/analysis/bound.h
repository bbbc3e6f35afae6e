/* Worst-case costs at the program's parameters, read off its caps. Infinite where there is none. */
#ifndef PRAM_BOUND_H
#define PRAM_BOUND_H

#include "compiler/program/program.h"

typedef struct {
    Figure time, processors;
    Figure scratch; /* the most local words reserved at once */
} Bound;

Bound routine_bound(const Routine *routine);

/* The words of shared memory. */
Figure program_space(const Program *program);

#endif
