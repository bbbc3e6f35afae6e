/* The operators of static values over unbounded integers. Nothing is rounded: a value that is too
 * long to keep is known to be huge, and what cannot be told from that is lost. */
#ifndef PRAM_EXACT_H
#define PRAM_EXACT_H

#include "compiler/program/program.h"
#include "compiler/support/integer.h"

typedef struct Exact {
    Integer value;
    bool huge; /* it has the sign of `value` and at least its size, which is past every Figure */
    bool lost;
} Exact;

/* A unary operator ignores `b`. The operands must be no fault for the operator. */
Exact exact_result(Opcode op, const Exact *a, const Exact *b);

#endif
