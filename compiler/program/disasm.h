/* Printing a program as core instructions. */
#ifndef PRAM_DISASM_H
#define PRAM_DISASM_H

#include "compiler/program/program.h"

/* The text is one file without modules or procs, and runs with the same answers and costs. */
void disassemble(FILE *out, const Program *program);

/* One instruction as a heap string, with the names of the source and temporaries as t12. */
char *instr_text(const Instr *instr);

#endif
