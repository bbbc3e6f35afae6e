#include "compiler/analysis/bound.h"

#include <math.h>

/* The processors that run a block. */
typedef struct {
    Figure reserved;
    bool several; /* inside a fork, so both sides of a branch may run */
} Team;

static Bound block_bound(const Block *block, Team team);

/* A product in which nothing times infinity is nothing. */
static Figure times(Figure a, Figure b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

static Bound widest(Bound a, Bound b, Figure time) {
    return (Bound){time, fmaxl(a.processors, b.processors), fmaxl(a.scratch, b.scratch)};
}

static Figure cap_of(const Instr *instr) {
    const Static *cap = instr->cap;
    return cap && cap->exact < LARGEST_FIGURE ? fmaxl(cap->exact, 0) : INFINITY;
}

static Bound branches_bound(const Instr *instr, Team team) {
    const Static *known = instr->operands[0].constant;
    Bound all = {0};
    for (int i = 0; i < instr->block_count; i++) {
        if (known && (instr->op == OP_IF ? known->word == 0 : known->word) != i)
            continue;
        Bound one = block_bound(&instr->blocks[i], team);
        all = widest(all, one, team.several ? all.time + one.time : fmaxl(all.time, one.time));
    }
    return all;
}

/* Without the instruction's own first step. */
static Bound inner_bound(const Instr *instr, Team team) {
    if (instr->op == OP_IF || instr->op == OP_SWITCH)
        return branches_bound(instr, team);
    if (instr->op == OP_LOCAL)
        return (Bound){.processors = times(team.reserved, array_words(instr->array))};
    if (!instr->block_count || cap_of(instr) == 0)
        return (Bound){0};
    if (instr->op == OP_PAR)
        team = (Team){team.reserved * cap_of(instr), true};
    Bound body = block_bound(&instr->blocks[0], team);
    if (instr->op == OP_REPEAT || instr->op == OP_WHILE)
        body.time = cap_of(instr) * (body.time + 1);
    return body;
}

static Bound block_bound(const Block *block, Team team) {
    Bound total = {0};
    Figure held = 0;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        Bound one = inner_bound(instr, team);
        if (instr->op == OP_LOCAL)
            held += one.processors;
        one.scratch += held;
        if (takes_step(instr->op)) {
            one.time++;
            one.processors = fmaxl(one.processors, team.reserved);
        }
        total = widest(total, one, total.time + one.time);
    }
    return total;
}

Bound routine_bound(const Routine *routine) {
    return block_bound(&routine->body, (Team){1, false});
}

Figure program_space(const Program *program) {
    Figure space = 0;
    for (size_t i = 0; i < program->array_count; i++)
        if (program->arrays[i]->kind == ARRAY_SHARED)
            space += array_words(program->arrays[i]);
    return space;
}
