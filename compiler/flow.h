/* Passes that fill in what an engine needs to know about a lowered program. */
#ifndef PRAM_FLOW_H
#define PRAM_FLOW_H

#include "compiler/program.h"

/* Sets depths, slots, Operand.last_use, and Instr.enclosing, escapes and left_slot. */
void lay_out_routines(Program *program);

/* Sets Operand.from_memory. Needs the depths. */
void trace_memory_dependence(Program *program);

#endif
