/* Finds the values that depend on memory. Under `erew`, children may all read a variable of their
 * parent only if it does not: each could have computed it alone, so nothing is broadcast.
 *
 * A value depends on memory if it was read, computed from such a value, written by a child, or
 * assigned under a condition that depends on memory. A random number counts as read, and so does
 * the result of a recursive call. The pass follows the code in order, and joins
 * what it knows where paths meet. What a loop's later rounds inherit is kept for the next pass. */
#include "compiler/lower/passes.h"

#include <stdlib.h>

enum { MOST_PASSES = 50 };

typedef struct {
    const Variable **items;
    size_t count;
} List;

/* What is known of a variable at the instruction being visited. */
typedef struct {
    bool depends;
    bool by_child;  /* written in a fork that has not ended, so every branch in it can see that */
    bool is_passed; /* a parameter to which some call passes such a value */
    size_t tally;   /* 0 between uses */
} State;

typedef struct {
    List carried; /* they depend on memory when a round ends */
    int decided;  /* as in Control, for its later rounds */
} Loop;

/* The paths that meet after a construct. */
typedef struct Join {
    struct Join *outer;
    int depth;   /* of its blocks */
    size_t mark; /* the length of `flips` where they part */
    size_t paths;
    List changed; /* for each path, the variables that differ from where they parted */
    bool is_left; /* memory decides who leaves it early */
} Join;

typedef struct {
    State *states; /* by variable */
    Loop *loops;   /* by instruction */
    List flips;    /* each change of `depends` from an inner block, so that it can be undone */
    List written;  /* those with `by_child` */
    bool changed;
    bool give_up; /* count everything that a loop assigns, which ends the search */
} Dependence;

/* Each number is the depth of the innermost enclosing block of its kind, or 0. A variable of
 * smaller depth is assigned from inside that block. */
typedef struct {
    int depth;
    int decided; /* entered, or not yet left, because of memory */
    int loop, fork;
    Join *join;
} Control;

static void add(List *list, const Variable *variable) {
    APPEND(list->items, list->count, variable);
}

static int larger(int a, int b) {
    return a > b ? a : b;
}

static void assign(Dependence *d, const Variable *variable, bool depends, Control at) {
    State *state = &d->states[variable->id];
    if (variable->depth < at.fork) {
        if (!state->by_child)
            add(&d->written, variable);
        state->by_child = true;
        return;
    }
    if (state->depends != depends && variable->depth < at.depth)
        add(&d->flips, variable);
    state->depends = depends;
}

/* Lists the variables from outside the construct that have changed within it. */
static void list_changes(Dependence *d, const Join *join, List *changed) {
    for (size_t i = join->mark; i < d->flips.count; i++)
        d->states[d->flips.items[i]->id].tally ^= 1;
    for (size_t i = join->mark; i < d->flips.count; i++) {
        const Variable *variable = d->flips.items[i];
        if (d->states[variable->id].tally && variable->depth < join->depth)
            add(changed, variable);
        d->states[variable->id].tally = 0;
    }
}

static void arrive(Dependence *d, Join *join) {
    list_changes(d, join, &join->changed);
    join->paths++;
}

static void undo(Dependence *d, size_t mark) {
    while (d->flips.count > mark)
        d->states[d->flips.items[--d->flips.count]->id].depends ^= true;
}

/* A variable depends on memory if it does on any path. */
static void finish_join(Dependence *d, Join *join, Control at) {
    for (size_t i = 0; i < join->changed.count; i++)
        d->states[join->changed.items[i]->id].tally++;
    for (size_t i = 0; i < join->changed.count; i++) {
        State *state = &d->states[join->changed.items[i]->id];
        if (state->tally && (!state->depends || state->tally == join->paths))
            assign(d, join->changed.items[i], !state->depends, at);
        state->tally = 0;
    }
    free(join->changed.items);
}

/* What the children wrote is now their parent's to change, unless it has a parent itself. */
static void end_fork(Dependence *d, size_t mark, Control at) {
    size_t kept = mark;
    for (size_t i = mark; i < d->written.count; i++) {
        const Variable *variable = d->written.items[i];
        if (variable->depth < at.fork) {
            d->written.items[kept++] = variable;
        } else {
            d->states[variable->id].by_child = false;
            assign(d, variable, true, at);
        }
    }
    d->written.count = kept;
}

/* The depth of the innermost construct that memory decides to leave, or 0. */
static int left_depth(const Join *join) {
    while (join && !join->is_left)
        join = join->outer;
    return join ? join->depth : 0;
}

static void end_round(Dependence *d, Loop *loop, const Join *join, size_t written) {
    List changed = {0};
    size_t known = loop->carried.count;
    list_changes(d, join, &changed);
    for (size_t i = 0; i < changed.count; i++)
        if (d->states[changed.items[i]->id].depends)
            add(&loop->carried, changed.items[i]);
    for (size_t i = written; i < d->written.count; i++)
        add(&loop->carried, d->written.items[i]);
    free(changed.items);
    d->changed |= loop->carried.count > known || left_depth(join) > loop->decided;
    loop->decided = larger(loop->decided, left_depth(join));
}

static bool mark_operands(const Dependence *d, Instr *instr) {
    bool any = false;
    for (Operand *each = instr->operands; each < instr->operands + instr->operand_count; each++) {
        const State *state = each->variable ? &d->states[each->variable->id] : NULL;
        each->from_memory = state && (state->depends || state->by_child);
        any |= each->from_memory;
    }
    return any;
}

static bool visit_block(Dependence *d, Block *block, Control at);

static void visit_construct(Dependence *d, Instr *instr, Control at) {
    Loop *loop = instr->op == OP_REPEAT || instr->op == OP_WHILE ? &d->loops[instr->id] : NULL;
    bool from_memory = mark_operands(d, instr);
    for (size_t i = 0; loop && i < loop->carried.count; i++)
        assign(d, loop->carried.items[i], true, at);
    if (instr->op == OP_WHILE)
        from_memory = mark_operands(d, instr);

    int depth = at.depth + 1;
    size_t written = d->written.count;
    Join join = {.outer = at.join, .depth = depth, .mark = d->flips.count, .paths = loop != NULL};
    Control inside = {depth, from_memory ? depth : larger(at.decided, loop ? loop->decided : 0),
                      loop ? depth : at.loop, instr->op == OP_PAR ? depth : at.fork, &join};
    for (int i = 0; i < instr->block_count; i++) {
        bool reaches_end = visit_block(d, &instr->blocks[i], inside);
        if (reaches_end && loop)
            end_round(d, loop, &join, written);
        else if (reaches_end)
            arrive(d, &join);
        undo(d, join.mark);
    }
    finish_join(d, &join, at);
    if (instr->op == OP_PAR)
        end_fork(d, written, at);
}

static void visit_leave(Dependence *d, const Instr *instr, Control at) {
    for (Join *join = at.join; join; join = join->outer) {
        if (join->depth == instr->target->blocks[0].depth) {
            join->is_left |= at.decided >= join->depth;
            arrive(d, join);
        }
    }
}

static void visit_step(Dependence *d, Instr *instr, Control at) {
    bool from_memory = mark_operands(d, instr) || instr->op == OP_READ || instr->op == OP_RANDOM;
    for (int i = 0; instr->version && i < instr->operand_count; i++)
        d->states[instr->version->parameters[i]->id].is_passed |= instr->operands[i].from_memory;
    for (int i = 0; i < instr->result_count; i++)
        assign(d, instr->results[i], true, at);
    int decided = larger(at.decided, d->give_up ? at.loop : 0);
    if (instr->dest)
        assign(d, instr->dest, from_memory || instr->dest->depth < decided, at);
}

/* Returns whether its end can be reached. */
static bool visit_block(Dependence *d, Block *block, Control at) {
    for (const Variable *variable = block->variables; variable; variable = variable->next) {
        State *state = &d->states[variable->id];
        *state = (State){.depends = state->is_passed, .is_passed = state->is_passed};
    }
    for (Instr *instr = block->first; instr; instr = instr->next) {
        if (instr->block_count)
            visit_construct(d, instr, at);
        else if (instr->op == OP_LEAVE)
            visit_leave(d, instr, at);
        else
            visit_step(d, instr, at);
        if (instr->escapes)
            at.decided = larger(at.decided, left_depth(at.join));
    }
    return !block->last || (block->last->op != OP_LEAVE && block->last->op != OP_RETURN);
}

static void visit_body(Dependence *d, Block *body) {
    d->changed = true;
    for (int pass = 0; d->changed; pass++) {
        d->changed = false;
        d->give_up = pass >= MOST_PASSES;
        visit_block(d, body, (Control){.depth = body->depth});
    }
}

void trace_memory_dependence(Program *program) {
    Dependence d = {.states = xcalloc(program->variable_count, sizeof(State)),
                    .loops = xcalloc(program->instruction_count, sizeof(Loop))};
    for (size_t i = 0; i < program->routine_count; i++) {
        Routine *routine = program->routines[i];
        if (!routine_is_measured(routine))
            continue;
        visit_body(&d, &routine->body);
        for (size_t k = routine->version_count; k-- > 0;)
            visit_body(&d, &routine->versions[k]->body);
    }
    for (size_t i = 0; i < program->instruction_count; i++)
        free(d.loops[i].carried.items);
    free(d.states);
    free(d.loops);
    free(d.flips.items);
    free(d.written.items);
}
