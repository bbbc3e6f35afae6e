/* Passes that fill in what an engine needs to know about a lowered program. */
#ifndef PRAM_PASSES_H
#define PRAM_PASSES_H

#include "compiler/program/program.h"

/* Sets depths, slots, Operand.last_use, and Instr.enclosing, escapes and left_slot. */
void assign_slots(Program *program);

/* Sets Operand.from_memory. Needs the depths. */
void trace_memory_dependence(Program *program);

#endif
