#include "vm/debug/stack.h"

#include <stdlib.h>
#include <uthash.h>

#include "vm/engine/inspect.h"

typedef struct RunSite {
    Site site;
    uintptr_t key[5];
    UT_hash_handle hh;
} RunSite;

// NOLINTBEGIN(clang-analyzer-*,bugprone-*): the checks cannot follow uthash's macros.
static const Site *known_site(RunSites *sites, Site site) {
    uintptr_t key[] = {(uintptr_t)site.caller, (uintptr_t)site.name, (uintptr_t)site.sizes,
                       (uintptr_t)site.place.line, (uintptr_t)site.place.column};
    RunSite *known;
    HASH_FIND(hh, sites->known, key, sizeof key, known);
    if (!known) {
        known = ARENA_NEW(&sites->arena, RunSite);
        known->site = site;
        memcpy(known->key, key, sizeof key);
        HASH_ADD(hh, sites->known, key, sizeof key, known);
    }
    return &known->site;
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

static const Site *known_chain(RunSites *sites, const Site *chain) {
    Site site = *chain;
    if (chain->caller == chain + 1)
        site.caller = known_chain(sites, chain + 1);
    return known_site(sites, site);
}

const Instr *running_instr(RunSites *sites, const Machine *machine, const Instr *instr) {
    /* To come back to a site by another way takes a step at some other site. */
    const Site *site = sites->copies[sites->latest].site;
    if (!instr->site || instr->site != sites->latest_site) {
        Site *chain = inspect_sites(machine, instr);
        sites->latest_site = chain ? instr->site : NULL;
        if (!chain)
            return instr;
        site = known_chain(sites, chain);
        free(chain);
    }
    Instr *copy = &sites->copies[sites->latest ^= 1];
    *copy = *instr;
    copy->site = site;
    return copy;
}

void run_sites_free(RunSites *sites) {
    HASH_CLEAR(hh, sites->known);
    arena_free(&sites->arena);
}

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
        if (!found && entered_body(instr))
            found = find_in_block(entered_body(instr), visit, context);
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
