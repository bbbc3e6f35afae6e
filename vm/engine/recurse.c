/* Calls of recursive procs. Each version of one has slots and arrays of its own, so a call only
 * passes words in and out. There can be more of those than a Step holds, so they come from the
 * Instr. */
#include <stdlib.h>

#include "vm/engine/inspect.h"
#include "vm/engine/state.h"

static void pass_words(Run *run, const Instr *instr, Variable *const *to) {
    for (int i = 0; i < instr->operand_count; i++) {
        const Operand *from = &instr->operands[i];
        Column value = from->variable
                           ? column_share(read_slot(run, &run->slots[from->variable->slot]))
                           : uniform(from->constant->word);
        run->slots[to[i]->slot] = (Slot){.value = value, .home = run->frame};
    }
    for (int i = 0; i < instr->operand_count && !run->watched; i++)
        if (instr->operands[i].variable && instr->operands[i].last_use)
            clear_slot(run, &run->slots[instr->operands[i].variable->slot]);
}

bool run_recurse(Run *run, const Step *step) {
    static const Block nothing = {0};
    const Instr *call = step->instr;
    if (run->checks_reads && !check_passed_reads(run, call))
        return false;
    /* A version stands below the deepest of its callers. */
    int depth = run->depth;
    for (int between = depth + 1; between < step->bodies->depth; between++) {
        run->open[between].frame = run->frame;
        run->open[between].block = &nothing;
    }
    pass_words(run, call, call->version->parameters);
    Activation activation = {call, run->activation};
    run->activation = &activation;
    bool going = run_block(run, step->bodies);
    run->activation = activation.outer;
    run->depth = depth;
    return going;
}

void run_yield(Run *run, const Step *step) {
    pass_words(run, step->instr, run->activation->call->results);
}

Site *sites_in_run(const Run *run, const Instr *instr) {
    if (!run->activation)
        return NULL;
    Site *sites = NULL;
    size_t count = 0;
    const Activation *active = run->activation;
    for (const Site *site = instr->site; active; site = sites[count - 1].caller) {
        APPEND(sites, count, *site);
        if (site != active->call->version->site)
            continue;
        sites[count - 1].caller = active->call->site;
        sites[count - 1].place = active->call->place;
        sites[count - 1].symbols = active->call->symbols;
        active = active->outer;
    }
    for (size_t i = 0; i + 1 < count; i++)
        sites[i].caller = &sites[i + 1];
    return sites;
}

Site *inspect_sites(const Machine *machine, const Instr *instr) {
    return sites_in_run(machine->run, instr);
}
