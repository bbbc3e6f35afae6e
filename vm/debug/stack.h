/* The call stack of an instruction. Procs are inlined, so the stack is a fact of the compiled
 * program, except in a recursion; there, running_instr() gives the instruction the stack of the
 * run. Depth 0 is the op itself. */
#ifndef PRAM_STACK_H
#define PRAM_STACK_H

#include "compiler/program/symbols.h"
#include "vm/engine/machine.h"

typedef struct {
    const Site *site; /* the call that made it; NULL at depth 0 */
    Place place;      /* of the instruction, or of the call that leads to it */
    const Symbol *symbols;
} StackFrame;

/* The sites of recursive calls. The same chain of calls always gets the same ones, so frames can be
 * told apart by their sites, also after going back. A zeroed RunSites is ready. */
typedef struct {
    struct RunSite *known;
    Arena arena;
    Instr copies[2];
    int latest;
    const Site *latest_site; /* that the latest instruction had in the program */
} RunSites;

/* The instruction that the machine is at, or a copy that lasts until the next but one. */
const Instr *running_instr(RunSites *sites, const Machine *machine, const Instr *instr);
void run_sites_free(RunSites *sites);

/* The depth of the innermost frame. */
int stack_depth(const Instr *instr);

StackFrame stack_frame(const Instr *instr, int depth);

/* The depth of the innermost frame that two chains of calls share. */
int shared_depth(const Site *a, const Site *b);

bool same_line(Place a, Place b);

/* How the stack changes from one step to the next. */
typedef struct {
    int kept;      /* the innermost frame that goes on */
    bool moved;    /* that frame is on another line now */
    bool returned; /* a frame inside it has ended */
} Transition;

/* `before` is NULL at the first step of a call. */
Transition stack_transition(const Instr *before, const Instr *now);

/* Calls `visit` for each instruction that takes steps, until it returns true; gives that one. */
typedef bool InstrVisitor(void *context, const Instr *instr);
const Instr *find_in_block(const Block *block, InstrVisitor *visit, void *context);
/* The same for `init` and all ops. */
const Instr *find_measured(const Program *program, InstrVisitor *visit, void *context);

#endif
