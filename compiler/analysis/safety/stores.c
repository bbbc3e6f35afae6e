/* Memory under each model. A write makes a new function for the contents, with a rule that says
 * what a cell holds: its old value, or that of a processor that wrote it. */
#include "compiler/analysis/safety/walk.h"

#include <math.h>

enum { MOST_COORDINATES = MOST_FORKS + MAX_RANK };

/* A cell among all the copies of a store: the indices of the owner, and then its own. */
typedef struct {
    const Term *at[MOST_COORDINATES];
    int count;
} Address;

static Address address_of(const Walk *walk, const Store *store, const Term *const *cell) {
    Address address = {0};
    for (int i = 0; i < store->owners; i++)
        address.at[address.count++] = walk->indices[i];
    for (int i = 0; cell && store->array && i < store->array->rank; i++)
        address.at[address.count++] = cell[i];
    return address;
}

/* The address that rules speak of. */
static Address any_address(const Walk *walk, const Store *store) {
    Address address = {.count = store->owners + (store->array ? store->array->rank : 0)};
    for (int i = 0; i < address.count; i++)
        address.at[i] = term_variable(walk->terms, FIRST_CELL + i);
    return address;
}

static const Term *contents_at(const Walk *walk, const Function *contents, const Address *address) {
    return contents ? term_apply(walk->terms, contents, address->at, address->count)
                    : walk->terms->zero;
}

const Term *extent_of(Walk *walk, const Array *array, int dimension) {
    return array->length ? read_variable(walk, array->length).term
                         : static_size(walk, array->dims[dimension]).term;
}

const Term *read_store(const Walk *walk, const Store *store, const Term *const *cell) {
    Address address = address_of(walk, store, cell);
    return contents_at(walk, store->contents, &address);
}

/* Unmeasured code need not be exclusive. */
static Model model_now(const Walk *walk) {
    return walk->invariant && walk->model < MODEL_COMMON ? MODEL_COMMON : walk->model;
}

/* One write, as seen from any address. */
typedef struct {
    const Term *hits;  /* whether a processor writes there, and: */
    const Term *value; /* what it writes */
    const Term *indices[MOST_FORKS], *last_count;
    VariableSet open; /* the indices that the address does not settle; only these occur above */
} Writer;

static Writer bind_writer(const Walk *walk, Writer writer, const Binding *binding) {
    writer.hits = term_bind(writer.hits, binding);
    writer.value = term_bind(writer.value, binding);
    writer.last_count = term_bind(writer.last_count, binding);
    for (int i = 0; i < walk->forks; i++)
        writer.indices[i] = term_bind(writer.indices[i], binding);
    return writer;
}

static Writer writer_of(Walk *walk, const Address *written, const Address *any, const Term *value) {
    Writer writer = {term_abridge(walk->path), term_abridge(value), .last_count = walk->terms->one};
    for (int i = 0; i < written->count; i++)
        writer.hits = term_and(writer.hits, term_eq(written->at[i], any->at[i]));
    for (int i = 0; i < walk->forks; i++) {
        writer.indices[i] = walk->indices[i];
        writer.last_count = term_abridge(walk->counts[i]);
    }
    Binding solution;
    writer.open =
        term_solve(written->at, any->at, written->count, variable_bit(walk->forks) - 1, &solution);
    return bind_writer(walk, writer, &solution);
}

/* If cell v / d is written, v is d * cell + r for some r. Said in r, the rule has simpler cues. */
static const Term *by_remainders(const Term *formula, const Address *written, const Address *any,
                                 VariableSet open) {
    for (int i = 0; i < written->count; i++) {
        const Term *quotient = written->at[i];
        if (!term_applies(quotient, FN_QUOTIENT) || quotient->args[0]->kind != TERM_VARIABLE ||
            !(quotient->args[0]->variables & open) || quotient->args[1]->variables ||
            formula->variables & (variable_bit(MOST_FORKS) - 1) & ~quotient->variables)
            continue;
        const Term *v = quotient->args[0], *d = quotient->args[1];
        formula = term_bind_one(term_replace(formula, quotient, any->at[i]), (int)v->number,
                                term_add(term_mul(d, any->at[i]), v));
        return term_implies(term_below(v, d), formula);
    }
    return formula;
}

/* Under `sum`, each writer adds at most `value.high`. Their number is known if they differ only in
 * their last index. */
static const Term *sum_bounds(const Walk *walk, const Writer *each, const Term *sum, Known value) {
    VariableSet last = variable_bit(walk->forks - 1);
    if (each->open != last || each->last_count->variables & last || value.low < 0 ||
        value.high > LARGEST_SIZE)
        return walk->terms->yes;
    const Term *others = term_times(term_plus(each->last_count, -1), (Word)ceill(value.high));
    return term_implies(
        term_at_most(each->last_count, 2 * (Word)LARGEST_SIZE),
        term_and(term_le(each->value, sum), term_le(sum, term_add(each->value, others))));
}

/* How the new value of a cell relates to any one of its writers. */
static const Term *outcome(const Walk *walk, const Writer *each, const Writer *winner,
                           const Term *after, Known value) {
    switch (model_now(walk)) {
    case MODEL_EREW:
    case MODEL_CREW:
    case MODEL_COMMON:
        return term_eq(after, each->value);
    case MODEL_PRIORITY:
        return term_not(term_precedes(walk->terms, each->indices, winner->indices, walk->forks));
    case MODEL_MAX:
        return term_le(each->value, after);
    case MODEL_MIN:
        return term_le(after, each->value);
    case MODEL_SUM:
        return sum_bounds(walk, each, after, value);
    default:
        return walk->terms->yes;
    }
}

void write_store(Walk *walk, Store *store, const Term *const *cell, Known value) {
    Address written = address_of(walk, store, cell), any = any_address(walk, store);
    const Term *before = contents_at(walk, store->contents, &any);
    Function *contents = function_new(walk->terms);
    store->contents = contents;
    if (walk->scout)
        return;
    const Term *after = contents_at(walk, contents, &any);
    for (int i = 0; i < written.count; i++)
        written.at[i] = term_abridge(written.at[i]);
    Writer each = writer_of(walk, &written, &any, value.term);

    /* New functions name the processor whose value a cell gets, if it is written at all. */
    Binding names = {0};
    for (int i = 0; i < walk->forks; i++)
        if (each.open & variable_bit(i))
            names.values[i] = contents_at(walk, function_new(walk->terms), &any);
    Writer winner = bind_writer(walk, each, &names);
    const Term *taken = each.open && model_now(walk) == MODEL_SUM
                            ? term_bind(sum_bounds(walk, &each, after, value), &names)
                            : term_eq(after, winner.value);
    contents->rule =
        term_and(term_implies(winner.hits, taken), term_or(winner.hits, term_eq(after, before)));
    if (!each.open)
        return;
    const Term *written_so = term_and(winner.hits, outcome(walk, &each, &winner, after, value));
    contents->each_writer =
        by_remainders(term_implies(each.hits, written_so), &written, &any, each.open);
}

void forget_store(Walk *walk, Store *store) {
    Address any = any_address(walk, store);
    const Term *before = contents_at(walk, store->contents, &any);
    const Term *reached = walk->forks ? walk->root_path : walk->path;
    Function *contents = function_new(walk->terms);
    store->contents = contents;
    if (reached != walk->terms->yes)
        contents->rule =
            term_or(term_abridge(reached), term_eq(contents_at(walk, contents, &any), before));
}

static const Term *for_both(const Walk *walk, const Term *formula, VariableSet apart) {
    return term_and(for_first(&walk->reasoner, formula),
                    for_second(&walk->reasoner, formula, apart));
}

static const Term *both_agree(const Walk *walk, const Term *value, VariableSet apart) {
    return term_eq(for_first(&walk->reasoner, value), for_second(&walk->reasoner, value, apart));
}

/* The indices in which two processors can differ that touch the same address. */
static VariableSet left_open_by(const Walk *walk, const Store *store, const Address *address) {
    Address any = any_address(walk, store);
    Binding solution;
    VariableSet open =
        term_solve(address->at, any.at, address->count, variable_bit(walk->forks) - 1, &solution);
    VariableSet apart = open;
    for (int i = 0; i < walk->forks; i++)
        if (solution.values[i] && solution.values[i]->variables & open)
            apart |= variable_bit(i);
    return apart;
}

void forbid_conflict(Walk *walk, const Store *store, const Term *const *cell, const Term *value) {
    Model model = model_now(walk);
    if (walk->scout || store->owners == walk->forks || model > (value ? MODEL_COMMON : MODEL_EREW))
        return;
    const Reasoner *r = &walk->reasoner;
    Address address = address_of(walk, store, cell);
    VariableSet apart = left_open_by(walk, store, &address);
    const Term *second[MOST_FORKS], *clash = walk->terms->yes;
    for (int i = 0; i < walk->forks; i++) {
        second[i] = for_second(r, walk->indices[i], apart);
        if (apart & variable_bit(i))
            clash = term_and(clash,
                             for_both(walk, term_below(walk->indices[i], walk->counts[i]), apart));
    }
    for (int i = 0; i < address.count; i++)
        clash = term_and(both_agree(walk, address.at[i], apart), clash);
    if (value && model == MODEL_COMMON)
        clash = term_and(clash, term_not(both_agree(walk, value, apart)));
    clash = term_and(clash, term_precedes(walk->terms, r->first, second, walk->forks));
    oblige(walk, value ? CHECK_WRITE : CHECK_READ, store->name,
           (Question){term_and(clash, for_both(walk, walk->path, apart)), clash, .apart = apart});
}

Known read_variable(Walk *walk, const Variable *variable) {
    const Store *store = &walk->slots[variable->slot];
    return store->is_open ? known_word(read_store(walk, store, NULL))
                          : walk->values[variable->slot];
}

Known operand_value(Walk *walk, const Operand *operand) {
    if (!operand->variable)
        return static_word(walk, operand->constant);
    if (operand->from_memory)
        forbid_conflict(walk, &walk->slots[operand->variable->slot], NULL, NULL);
    return read_variable(walk, operand->variable);
}
