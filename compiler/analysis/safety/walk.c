/* The walk through instructions in sequence, branches and forks. */
#include "compiler/analysis/safety/walk.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Known *save_values(const Walk *walk) {
    size_t count = (size_t)walk->slot_count;
    return memcpy(xcalloc(count + 1, sizeof(Known)), walk->values, count * sizeof(Known));
}

void restore_values(Walk *walk, const Known *saved) {
    memcpy(walk->values, saved, (size_t)walk->slot_count * sizeof(Known));
}

/* The processors of `other`, for which `condition` holds, join the active ones. */
static void join(Walk *walk, const Term *condition, const Exit *other) {
    if (!other->values || other->path == walk->terms->no)
        return;
    if (walk->path == walk->terms->no)
        restore_values(walk, other->values);
    for (int i = 0; i < walk->slot_count; i++)
        if (walk->values[i].term)
            walk->values[i] = known_either(condition, other->values[i], walk->values[i]);
    walk->path = term_or(other->path, walk->path);
}

void join_exits(Walk *walk, size_t first, const Instr *target, const Term *entered) {
    size_t kept = first;
    for (size_t i = first; i < walk->exit_count; i++) {
        if (walk->exits[i].target != target) {
            walk->exits[kept++] = walk->exits[i];
            continue;
        }
        join(walk, walk->exits[i].path, &walk->exits[i]);
        free(walk->exits[i].values);
    }
    walk->exit_count = kept;
    if (kept == first)
        walk->path = entered;
}

void drop_exits(Walk *walk, size_t first) {
    while (walk->exit_count > first)
        free(walk->exits[--walk->exit_count].values);
}

static void leave_for(Walk *walk, const Instr *target) {
    /* It is as long as the values of any enclosing block. */
    Exit exit = {target, walk->path, save_values(walk)};
    APPEND(walk->exits, walk->exit_count, exit);
    walk->path = walk->terms->no;
}

void open_block(Walk *walk, const Block *block) {
    while (walk->slot_count < block->first_slot)
        walk->values[walk->slot_count++] = (Known){0}; /* a slot that only the engine uses */
    for (const Variable *variable = block->variables; variable; variable = variable->next) {
        walk->values[variable->slot] = known_number(walk->terms, 0);
        walk->slots[variable->slot] = (Store){
            .owners = walk->forks, .name = variable->name ? variable->name : "a parent's value"};
    }
    walk->slot_count = block->end_slot;
}

/* `index` is for the first variable of the block, or NULL. */
static void walk_block(Walk *walk, const Block *block, const Known *index) {
    int outer = walk->slot_count;
    open_block(walk, block);
    if (index)
        walk->values[block->variables->slot] = *index;
    walk_instrs(walk, block->first);
    walk->slot_count = outer;
}

void walk_invariant(Walk *walk, const char *name, const Block *block) {
    const char *outer = walk->invariant;
    const Term *path = walk->path;
    size_t exits = walk->exit_count;
    walk->invariant = name;
    walk_block(walk, block, NULL);
    drop_exits(walk, exits);
    walk->invariant = outer;
    walk->path = path;
}

static void scout_for(TermList *list, const Term *term) {
    APPEND(list->items, list->count, term);
}

static void assign(Walk *walk, const Variable *dest, Known value) {
    Store *store = &walk->slots[dest->slot];
    if (store->is_open) {
        forbid_conflict(walk, store, NULL, value.term);
        write_store(walk, store, NULL, value);
    } else {
        walk->values[dest->slot] = value;
    }
}

static void walk_arithmetic(Walk *walk, const Instr *instr) {
    Known a = operand_value(walk, &instr->operands[0]);
    Known b = instr->operand_count > 1 ? operand_value(walk, &instr->operands[1]) : a;
    if (walk->scout && (is_comparison(instr->op) || instr->op == OP_MIN)) {
        scout_for(&walk->scout->limits, a.term);
        scout_for(&walk->scout->limits, b.term);
    }
    assign(walk, instr->dest, word_result(walk, instr->op, a, b));
}

/* Reads the first `count` indices into `cell`, and returns whether they are in range. */
static const Term *read_indices(Walk *walk, const Instr *instr, int count, const Term **cell) {
    const Term *inside = walk->terms->yes;
    for (int i = 0; i < count; i++) {
        const Term *extent = extent_of(walk, instr->array, i);
        cell[i] = operand_value(walk, &instr->operands[i]).term;
        inside = term_and(inside, term_below(cell[i], extent));
        if (walk->scout)
            scout_for(&walk->scout->sizes, extent);
    }
    return inside;
}

/* An index that has passed its check is small. The checks of an invariant may only be on trial. */
static void narrow_indices(Walk *walk, const Instr *instr) {
    const Array *array = instr->array;
    for (int i = 0; !walk->invariant && i < array->rank && array->dims[i]; i++) {
        const Variable *index = instr->operands[i].variable;
        if (!index || walk->slots[index->slot].owners != walk->forks)
            continue;
        Known *value = &walk->values[index->slot];
        Figure most = fmaxl(static_size(walk, array->dims[i]).high - 1, 0);
        *value = (Known){value->term, fminl(fmaxl(value->low, 0), most),
                         fmaxl(fminl(value->high, most), 0)};
    }
}

static void walk_access(Walk *walk, const Instr *instr) {
    const Array *array = instr->array;
    Store *store = &walk->arrays[array->id];
    const Term *cell[MAX_RANK];
    const Term *inside = read_indices(walk, instr, array->rank, cell);
    Known value = instr->op == OP_WRITE ? operand_value(walk, &instr->operands[array->rank])
                                        : known_word(read_store(walk, store, cell));
    if (array->rank)
        demand(walk, CHECK_INDEX, array->name, inside);
    narrow_indices(walk, instr);
    forbid_conflict(walk, store, cell, instr->op == OP_WRITE ? value.term : NULL);
    if (instr->op == OP_WRITE)
        write_store(walk, store, cell, value);
    else
        assign(walk, instr->dest, value);
}

/* A slice is checked without a step, so its operands are read without a conflict. */
static const Term *slice_operand(Walk *walk, Operand operand) {
    operand.from_memory = false;
    return operand_value(walk, &operand).term;
}

/* 0 <= from <= to <= extent */
static const Term *is_slice(Walk *walk, const Operand *ends, const Term *extent) {
    const Term *from = slice_operand(walk, ends[0]), *to = slice_operand(walk, ends[1]);
    return term_and(term_at_least(from, 0), term_and(term_le(from, to), term_le(to, extent)));
}

static void walk_return(Walk *walk, const Instr *instr) {
    if (instr->array) {
        const Term *row[MAX_RANK];
        int last = instr->array->rank - 1;
        const Term *inside = read_indices(walk, instr, last, row);
        const Term *extent = extent_of(walk, instr->array, last);
        demand(walk, CHECK_INDEX, instr->array->name,
               term_and(inside, is_slice(walk, &instr->operands[last], extent)));
    }
    leave_for(walk, NULL);
}

static void walk_check(Walk *walk, const Instr *instr) {
    const Term *claim = term_nonzero(operand_value(walk, &instr->operands[0]).term);
    if (instr->op == OP_ASSERT && instr->text && strcmp(instr->text, OUTSIDE_SLICE) == 0) {
        demand(walk, CHECK_INDEX, "the slice", claim);
    } else if (instr->op == OP_ASSERT || walk->kept) {
        demand(walk, CHECK_ASSERTION, "assert", claim);
    } else {
        if (walk->invariant)
            oblige(walk, CHECK_PROMISE, walk->invariant, (Question){0});
        assume(walk, claim, true);
    }
    extend_order(walk, claim);
}

static void walk_random(Walk *walk, const Instr *instr) {
    Known limit = operand_value(walk, &instr->operands[0]);
    const Term *drawn = fresh_word(walk, walk->forks);
    if (walk->invariant)
        give_up(walk, "'random' in an invariant");
    demand(walk, CHECK_DRAW, "random", term_at_least(limit.term, 1));
    assume(walk, term_below(drawn, limit.term), true);
    assign(walk, instr->dest, (Known){drawn, 0, fmaxl(limit.high - 1, 0)});
}

/* The branches run one after the other, so memory is handed on; variables are not. */
static void walk_choice(Walk *walk, const Instr *instr) {
    const Term *value = operand_value(walk, &instr->operands[0]).term, *entered = walk->path;
    if (instr->op == OP_SWITCH)
        demand(walk, CHECK_CHOICE, "choice", term_between(value, 0, instr->block_count - 1));
    size_t exits = walk->exit_count;
    Known *before = save_values(walk);
    Exit done = {0};
    for (int i = 0; i < instr->block_count; i++) {
        const Term *taken = instr->op == OP_SWITCH ? term_between(value, i, i)
                            : i                    ? term_not(term_nonzero(value))
                                                   : term_nonzero(value);
        restore_values(walk, before);
        walk->path = term_and(entered, taken);
        walk_block(walk, &instr->blocks[i], NULL);
        join(walk, term_not(taken), &done);
        free(done.values);
        done = (Exit){.path = walk->path, .values = save_values(walk)};
    }
    if (walk->exit_count == exits)
        walk->path = entered;
    free(done.values);
    free(before);
}

Known checked_count(Walk *walk, const Instr *instr) {
    const Static *known = instr->operands[0].constant;
    Known count = known ? static_size(walk, known) : operand_value(walk, &instr->operands[0]);
    if (walk->scout)
        scout_for(&walk->scout->sizes, count.term);
    if (instr->cap && instr->cap != known) {
        Known cap = static_size(walk, instr->cap);
        demand(walk, CHECK_CAP, opcodes[instr->op].mnemonic,
               term_or(term_le(count.term, cap.term), term_at_most(count.term, 0)));
        count.high = fminl(count.high, fmaxl(cap.high, 0));
    }
    return count;
}

/* Of the facts since `older`, only the general ones are of use outside their fork. */
static const Fact *general_facts(Arena *arena, const Fact *facts, const Fact *older) {
    const Fact *kept = older, **end = &kept;
    for (; facts != older; facts = facts->next) {
        if (!facts->general)
            continue;
        Fact *copy = arena_copy(arena, facts, 1, sizeof *facts);
        *end = copy;
        end = &copy->next;
    }
    *end = older;
    return kept;
}

static void walk_children(Walk *walk, const Instr *instr, Known count) {
    const Term *path = walk->path, *index = term_variable(walk->terms, walk->forks);
    const Fact *facts = walk->facts;
    if (!walk->forks)
        walk->root_path = path;
    walk->indices[walk->forks] = index;
    walk->counts[walk->forks++] = count.term;
    walk->path = term_and(path, term_below(index, count.term));
    walk_block(walk, &instr->blocks[0], &(Known){index, 0, fmaxl(count.high - 1, 0)});
    walk->forks--;
    walk->path = path;
    walk->facts = general_facts(&walk->terms->arena, walk->facts, facts);
}

/* The variables that children assign to are memory until the fork ends. */
static void walk_fork(Walk *walk, const Instr *instr, Effects *effects) {
    size_t outer = walk->recent, recent = walk->line_start;
    Known count = checked_count(walk, instr);
    if (walk->forks == MOST_FORKS) {
        give_up(walk, "forks that are nested so deeply");
        return;
    }
    size_t opened = 0;
    for (size_t i = 0; i < effects->slot_count; i++) {
        int slot = effects->slots[i];
        Store *store = &walk->slots[slot];
        if (store->is_open)
            continue;
        effects->slots[opened++] = slot;
        store->is_open = true;
        store->contents = NULL;
        if (walk->values[slot].term != walk->terms->zero)
            write_store(walk, store, NULL, walk->values[slot]);
    }
    walk->recent = recent;
    walk_children(walk, instr, count);
    walk->recent = outer;
    for (size_t i = 0; i < opened; i++) {
        Store *store = &walk->slots[effects->slots[i]];
        walk->values[effects->slots[i]] = known_word(read_store(walk, store, NULL));
        store->is_open = false;
    }
    renew_guesses(walk, effects);
}

/* In an invariant, a `repeat` that changes nothing says "for all", as a fork does. */
static void walk_range(Walk *walk, const Instr *instr) {
    Effects effects = effects_of(instr);
    if (instr->op == OP_PAR ||
        (walk->invariant && !effects.slot_count && !effects.array_count && !effects.leaves))
        walk_fork(walk, instr, &effects);
    else
        walk_loop(walk, instr);
    effects_free(&effects);
}

static void walk_inline(Walk *walk, const Instr *instr) {
    const Term *entered = walk->path;
    size_t exits = walk->exit_count;
    walk_block(walk, &instr->blocks[0], NULL);
    join_exits(walk, exits, instr, entered);
}

static void walk_instr(Walk *walk, const Instr *instr) {
    switch (instr->op) {
    case OP_MOV:
        assign(walk, instr->dest, operand_value(walk, &instr->operands[0]));
        break;
    case OP_READ:
    case OP_WRITE:
        walk_access(walk, instr);
        break;
    case OP_LOCAL:
        walk->arrays[instr->array->id] =
            (Store){.owners = walk->forks, .array = instr->array, .name = instr->array->name};
        break;
    case OP_PAR:
    case OP_REPEAT:
        walk_range(walk, instr);
        break;
    case OP_WHILE:
        /* What follows a loop relies on its end, and a run without --invariants would not wait. */
        if (walk->invariant)
            give_up(walk, "a 'while' in an invariant");
        walk_loop(walk, instr);
        break;
    case OP_IF:
    case OP_SWITCH:
        walk_choice(walk, instr);
        break;
    case OP_INLINE:
        walk_inline(walk, instr);
        break;
    case OP_SLICE:
        demand(walk, CHECK_INDEX, "the array",
               is_slice(walk, instr->operands, slice_operand(walk, instr->operands[2])));
        break;
    case OP_INVARIANT:
        if (!walk->scout)
            walk_invariant(walk, instr->text, instr->facts);
        break;
    case OP_LEAVE:
        leave_for(walk, instr->target);
        break;
    case OP_RETURN:
        walk_return(walk, instr);
        break;
    case OP_REQUIRE:
    case OP_ASSERT:
        walk_check(walk, instr);
        break;
    case OP_RANDOM:
        walk_random(walk, instr);
        break;
    default:
        if (opcodes[instr->op].form == FORM_ARITHMETIC)
            walk_arithmetic(walk, instr);
        else
            give_up(walk, "this instruction");
    }
}

void walk_instrs(Walk *walk, const Instr *first) {
    for (const Instr *instr = first; instr && walk->path != walk->terms->no; instr = instr->next) {
        walk->abandoned |= reasoner_spent(&walk->reasoner) / 2 > walk->reasoner.budget;
        if (!walk->instr || walk->instr->place.line != instr->place.line)
            walk->line_start = walk->terms->term_count;
        walk->instr = instr;
        if (!walk->kept && instr->id > walk->latest_id)
            walk->latest_id = instr->id;
        if (!walk->abandoned)
            walk_instr(walk, instr);
    }
}
