#include "compiler/analysis/bound.h"

#include <math.h>
#include <stdlib.h>

/* The processors that run a block. */
typedef struct {
    Figure reserved;
    bool several;         /* inside a fork, so both sides of a branch may run */
    Bound (*versions)[2]; /* of each for one processor, by `several` */
    bool recursive;       /* in one of those */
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

/* The time of a side that leaves the block goes to `*leaving`. In a recursion, adding what follows
 * to it would double the bound at each level. */
static Bound branches_bound(const Instr *instr, Team team, Figure *leaving) {
    const Static *known = instr->operands[0].constant;
    Bound all = {0};
    for (int i = 0; i < instr->block_count; i++) {
        if (known && (instr->op == OP_IF ? known->word == 0 : known->word) != i)
            continue;
        Bound one = block_bound(&instr->blocks[i], team);
        const Instr *last = instr->blocks[i].last;
        if (team.recursive && !team.several && last && last->op == OP_LEAVE) {
            *leaving = fmaxl(*leaving, one.time);
            one.time = 0;
        }
        all = widest(all, one, team.several ? all.time + one.time : fmaxl(all.time, one.time));
    }
    return all;
}

/* Without the instruction's own first step. */
static Bound inner_bound(const Instr *instr, Team team, Figure *leaving) {
    if (instr->op == OP_IF || instr->op == OP_SWITCH)
        return branches_bound(instr, team, leaving);
    if (instr->op == OP_LOCAL)
        return (Bound){.processors = times(team.reserved, array_words(instr->array))};
    if (instr->version) {
        Bound each = team.versions[instr->version->number][team.several];
        return (Bound){each.time, times(team.reserved, each.processors),
                       times(team.reserved, each.scratch)};
    }
    if (!instr->block_count || cap_of(instr) == 0)
        return (Bound){0};
    if (instr->op == OP_PAR)
        team = (Team){team.reserved * cap_of(instr), true, team.versions, team.recursive};
    Bound body = block_bound(&instr->blocks[0], team);
    if (instr->op == OP_REPEAT || instr->op == OP_WHILE)
        body.time = cap_of(instr) * (body.time + 1);
    return body;
}

static Bound block_bound(const Block *block, Team team) {
    Bound total = {0};
    Figure held = 0, left = 0;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        Figure leaving = 0;
        Bound one = inner_bound(instr, team, &leaving);
        left = leaving > 0 ? fmaxl(left, total.time + 1 + leaving) : left;
        if (instr->op == OP_LOCAL)
            held += one.processors;
        one.scratch += held;
        if (takes_step(instr->op)) {
            one.time++;
            one.processors = fmaxl(one.processors, team.reserved);
        }
        total = widest(total, one, total.time + one.time);
    }
    total.time = fmaxl(total.time, left);
    return total;
}

Bound routine_bound(const Routine *routine) {
    Bound(*versions)[2] = xcalloc(routine->version_count, sizeof *versions);
    for (size_t i = 0; i < routine->version_count; i++)
        for (int several = 0; several < 2; several++)
            versions[i][several] =
                block_bound(&routine->versions[i]->body, (Team){1, several, versions, true});
    Bound bound = block_bound(&routine->body, (Team){1, false, versions, false});
    free(versions);
    return bound;
}

Figure program_space(const Program *program) {
    Figure space = 0;
    for (size_t i = 0; i < program->array_count; i++)
        if (program->arrays[i]->kind == ARRAY_SHARED)
            space += array_words(program->arrays[i]);
    return space;
}
