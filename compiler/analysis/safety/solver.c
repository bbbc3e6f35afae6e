#include "compiler/analysis/safety/solver.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "config.h"

#ifdef HAVE_Z3_H
#include <z3.h>

// clang-format off
#define Z3_CALLS(X)                                                                                \
    X(del_config) X(del_context) X(get_numeral_int64) X(mk_add) X(mk_and) X(mk_app) X(mk_config)   \
    X(mk_context) X(mk_eq) X(mk_fresh_func_decl) X(mk_int64) X(mk_int_sort)          \
    X(mk_ite) X(mk_le) X(mk_mul) X(mk_not) X(mk_params) X(mk_simple_solver) X(mk_string_symbol)    \
    X(mk_true) X(model_dec_ref) X(model_eval) X(model_inc_ref) X(params_dec_ref)                   \
    X(params_inc_ref) X(params_set_bool) X(params_set_uint) X(set_error_handler) X(solver_assert)  \
    X(solver_check) X(solver_dec_ref) X(solver_get_model) X(solver_get_statistics)                 \
    X(solver_inc_ref) X(solver_pop) X(solver_push) X(solver_set_params) X(stats_dec_ref)           \
    X(stats_get_key) X(stats_get_uint_value) X(stats_inc_ref) X(stats_is_uint) X(stats_size)       \
    X(get_error_code)
// clang-format on

static struct {
#define X(name) __typeof__(Z3_##name) *(name);
    Z3_CALLS(X)
#undef X
} z3;

/* Things by number, which start as NULL. */
typedef struct {
    void **items;
    size_t room;
} Table;

struct Solver {
    Z3_context context;
    Z3_solver solver;
    Z3_sort integer;
    Table terms, functions, products; /* by id, by id, and by degree */
    unsigned limit, counted;
    uint64_t steps;
    bool broken; /* a call has failed or was stopped, so there is no telling what is asserted */
};

const char *solver_missing(void) {
    static const char *const names[] = {"libz3.so.4", "libz3.so", "libz3.dylib"};
    void *library = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && !library; i++)
        library = dlopen(names[i], RTLD_LAZY);
    bool complete = library;
#define X(name) complete = complete && (*(void **)&z3.name = dlsym(library, "Z3_" #name));
    Z3_CALLS(X)
#undef X
    return complete ? NULL : "install it with 'apt install libz3-4'";
}

static void **entry_of(Table *table, size_t number) {
    if (number >= table->room) {
        size_t room = 2 * number + 64;
        table->items = xrealloc(table->items, room, sizeof(void *));
        memset(table->items + table->room, 0, (room - table->room) * sizeof(void *));
        table->room = room;
    }
    return &table->items[number];
}

static void set_limit(Solver *solver, unsigned limit) {
    Z3_context context = solver->context;
    Z3_params params = z3.mk_params(context);
    z3.params_inc_ref(context, params);
    z3.params_set_uint(context, params, z3.mk_string_symbol(context, "rlimit"), limit);
    z3.params_set_bool(context, params, z3.mk_string_symbol(context, "ctrl_c"), false);
    /* The older simplex is about three times as fast on these formulas. */
    z3.params_set_uint(context, params, z3.mk_string_symbol(context, "arith.solver"), 2);
    z3.solver_set_params(context, solver->solver, params);
    z3.params_dec_ref(context, params);
    solver->limit = limit;
}

Solver *solver_new(void) {
    Solver *solver = xcalloc(1, sizeof *solver);
    Z3_config config = z3.mk_config();
    solver->context = z3.mk_context(config);
    z3.del_config(config);
    z3.set_error_handler(solver->context, NULL);
    solver->integer = z3.mk_int_sort(solver->context);
    return solver;
}

static void drop_solver(const Solver *solver) {
    if (solver->solver)
        z3.solver_dec_ref(solver->context, solver->solver);
}

void solver_restart(Solver *solver) {
    drop_solver(solver);
    solver->solver = z3.mk_simple_solver(solver->context);
    if (!solver->solver)
        out_of_memory();
    z3.solver_inc_ref(solver->context, solver->solver);
    set_limit(solver, solver->limit);
    solver->broken = false;
}

void solver_free(Solver *solver) {
    drop_solver(solver);
    z3.del_context(solver->context);
    free(solver->terms.items);
    free(solver->functions.items);
    free(solver->products.items);
    free(solver);
}

static void note_error(Solver *solver) {
    solver->broken |= z3.get_error_code(solver->context) != Z3_OK;
}

void solver_push(Solver *solver) {
    z3.solver_push(solver->context, solver->solver);
    note_error(solver);
}

void solver_pop(Solver *solver) {
    z3.solver_pop(solver->context, solver->solver, 1);
    note_error(solver);
}

static Z3_ast z3_number(const Solver *solver, Word number) {
    return z3.mk_int64(solver->context, number, solver->integer);
}

static Z3_ast z3_unknown(const Solver *solver, void **function, const Z3_ast *args, int count) {
    if (!*function) {
        Z3_sort sorts[MOST_ARGS];
        for (int i = 0; i < count; i++)
            sorts[i] = solver->integer;
        *function =
            z3.mk_fresh_func_decl(solver->context, "f", (unsigned)count, sorts, solver->integer);
    }
    return z3.mk_app(solver->context, *function, (unsigned)count, args);
}

static Z3_ast z3_fits(const Solver *solver, Z3_ast number) {
    Z3_ast sides[] = {z3.mk_le(solver->context, z3_number(solver, INT64_MIN), number),
                      z3.mk_le(solver->context, number, z3_number(solver, INT64_MAX))};
    return z3.mk_and(solver->context, 2, sides);
}

static Z3_ast z3_sum(const Solver *solver, const Term *term, Z3_ast *args) {
    for (int i = 0; i < term->count; i++)
        if (term->factors[i] != 1)
            args[i] = z3.mk_mul(solver->context, 2,
                                (Z3_ast[]){z3_number(solver, term->factors[i]), args[i]});
    args[term->count] = z3_number(solver, term->number);
    return term->count ? z3.mk_add(solver->context, (unsigned)term->count + 1, args) : args[0];
}

static Z3_ast z3_application(Solver *solver, const Term *term, const Z3_ast *args) {
    if (term_applies(term, FN_PLUS))
        return z3.mk_add(solver->context, 2, args);
    if (term_applies(term, FN_TIMES) &&
        (term_is_number(term->args[0]) || term_is_number(term->args[1])))
        return z3.mk_mul(solver->context, 2, args);
    return z3_unknown(solver, entry_of(&solver->functions, term->function->id), args, term->count);
}

// NOLINTBEGIN(clang-analyzer-core.CallAndMessage): the kind of a term says how many args it has.
static Z3_ast z3_node(Solver *solver, const Term *term, Z3_ast *args) {
    Z3_context context = solver->context;
    switch (term->kind) {
    case TERM_SUM:
        return z3_sum(solver, term, args);
    case TERM_PRODUCT:
        return z3_unknown(solver, entry_of(&solver->products, (size_t)term->count), args,
                          term->count);
    case TERM_APPLY:
        return z3_application(solver, term, args);
    case TERM_IF:
        return z3.mk_ite(context, args[0], args[1], args[2]);
    case TERM_TRUE:
        return z3.mk_true(context);
    case TERM_NOT:
        return z3.mk_not(context, args[0]);
    case TERM_AND:
        return z3.mk_and(context, 2, args);
    case TERM_AT_MOST_ZERO:
        return z3.mk_le(context, args[0], z3_number(solver, 0));
    case TERM_IS_ZERO:
        return z3.mk_eq(context, args[0], z3_number(solver, 0));
    case TERM_FITS:
        return z3_fits(solver, args[0]);
    case TERM_VARIABLE:
        break;
    }
    return z3_unknown(solver, &(void *){NULL}, args, 0);
}
// NOLINTEND(clang-analyzer-core.CallAndMessage)

static Z3_ast translate(Solver *solver, const Term *term) {
    Z3_ast result = *entry_of(&solver->terms, term->id);
    if (result)
        return result;
    Z3_ast args[term->count + 1];
    for (int i = 0; i < term->count; i++)
        args[i] = translate(solver, term->args[i]);
    result = z3_node(solver, term, args);
    if (!result)
        out_of_memory();
    return *entry_of(&solver->terms, term->id) = result;
}

void solver_assert(Solver *solver, const Term *formula) {
    z3.solver_assert(solver->context, solver->solver, translate(solver, formula));
    note_error(solver);
}

static void count_steps(Solver *solver) {
    Z3_context context = solver->context;
    Z3_stats stats = z3.solver_get_statistics(context, solver->solver);
    z3.stats_inc_ref(context, stats);
    for (unsigned i = 0; i < z3.stats_size(context, stats); i++) {
        if (strcmp(z3.stats_get_key(context, stats, i), "rlimit count") != 0)
            continue;
        /* Some versions give only the low 32 bits, and others turn to a real past them. */
        unsigned count = z3.stats_is_uint(context, stats, i)
                             ? z3.stats_get_uint_value(context, stats, i)
                             : solver->counted + solver->limit;
        solver->steps += count - solver->counted;
        solver->counted = count;
    }
    z3.stats_dec_ref(context, stats);
}

Answer solver_check(Solver *solver, unsigned limit) {
    if (solver->broken)
        return ANSWER_UNKNOWN;
    if (limit != solver->limit)
        set_limit(solver, limit);
    count_steps(solver);
    uint64_t before = solver->steps;
    Z3_lbool result = z3.solver_check(solver->context, solver->solver);
    note_error(solver);
    count_steps(solver);
    solver->broken |= result == Z3_L_UNDEF || solver->steps - before >= limit;
    return solver->broken         ? ANSWER_UNKNOWN
           : result == Z3_L_FALSE ? ANSWER_IMPOSSIBLE
                                  : ANSWER_POSSIBLE;
}

uint64_t solver_steps(const Solver *solver) {
    return solver->steps;
}

Word solver_value(Solver *solver, const Term *term) {
    Z3_context context = solver->context;
    Z3_ast asked = translate(solver, term), value;
    Z3_model model = z3.solver_get_model(context, solver->solver);
    if (!model)
        return 0;
    z3.model_inc_ref(context, model);
    int64_t number = 0;
    bool found = z3.model_eval(context, model, asked, true, &value) &&
                 z3.get_numeral_int64(context, value, &number);
    z3.model_dec_ref(context, model);
    return found ? number : 0;
}
#endif
