/* The -D options under which a refused input would fit. */
#ifndef PRAM_FIT_H
#define PRAM_FIT_H

#include "vm/engine/machine.h"

/* After `call` has failed, prints a note such as "-D n=100 would make this input fit", or nothing
 * if the params are not what is wrong. The call's routine may be NULL. */
void print_advice(FILE *out, const Program *program, const Call *call, const Failure *failure);

#endif
