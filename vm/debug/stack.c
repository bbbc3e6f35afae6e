#include "vm/debug/stack.h"

static int chain_length(const Site *site) {
    int length = 0;
    for (; site; site = site->caller)
        length++;
    return length;
}

int stack_depth(const Instr *instr) {
    return chain_length(instr->site);
}

StackFrame stack_frame(const Instr *instr, int depth) {
    StackFrame frame = {instr->site, instr->place, instr->symbols};
    for (int at = stack_depth(instr); at > depth && frame.site; at--)
        frame = (StackFrame){frame.site->caller, frame.site->place, frame.site->symbols};
    return frame;
}

int shared_depth(const Site *a, const Site *b) {
    int depth_a = chain_length(a), depth_b = chain_length(b);
    while (a && b && a != b) {
        if (depth_a >= depth_b)
            a = a->caller, depth_a--;
        else
            b = b->caller, depth_b--;
    }
    return a == b ? depth_a : 0;
}

bool same_line(Place a, Place b) {
    return a.source == b.source && a.line == b.line;
}

Transition stack_transition(const Instr *before, const Instr *now) {
    if (!before)
        return (Transition){.moved = true};
    if (before->site == now->site)
        return (Transition){stack_depth(now), !same_line(before->place, now->place), false};
    int kept = shared_depth(before->site, now->site);
    return (Transition){kept,
                        !same_line(stack_frame(before, kept).place, stack_frame(now, kept).place),
                        stack_depth(before) > kept};
}

const Instr *find_in_block(const Block *block, InstrVisitor *visit, void *context) {
    const Instr *found = NULL;
    for (const Instr *instr = block->first; instr && !found; instr = instr->next) {
        if (takes_step(instr->op) && visit(context, instr))
            return instr;
        for (int i = 0; i < instr->block_count && !found; i++)
            found = find_in_block(&instr->blocks[i], visit, context);
    }
    return found;
}

const Instr *find_measured(const Program *program, InstrVisitor *visit, void *context) {
    const Instr *found = NULL;
    for (size_t i = 0; i < program->routine_count && !found; i++)
        if (routine_is_measured(program->routines[i]))
            found = find_in_block(&program->routines[i]->body, visit, context);
    return found;
}
