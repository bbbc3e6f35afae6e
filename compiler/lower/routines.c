/* The routines and claims of a program: the top of lowering. */
#include "compiler/lower/lower.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/support/suggest.h"

static Routine *begin_routine(Lowering *l, RoutineKind kind, const char *name, Place place) {
    Program *program = l->program;
    Routine *routine = ARENA_NEW(&program->arena, Routine);
    *routine = (Routine){.kind = kind, .name = name, .place = place, .id = program->routine_count};
    APPEND(program->routines, program->routine_count, routine);
    l->at = (Context){.routine = routine, .block = &routine->body};
    return routine;
}

static Parameter declare_parameter(Lowering *l, const Decl *decl) {
    Parameter parameter = {.name = decl->name};
    if (l->at.routine->kind == ROUTINE_VIEW &&
        (expr_count(decl->dims) != 1 || decl->dims->kind != EXPR_TUPLE))
        report(l, decl->place, "a view takes the names of arrays, as in 'parent[]'");
    else if (decl->is_function || expr_count(decl->dims) > 1)
        report(l, decl->place, "an op takes words, as in 'x', and lists of words, as in 'xs[n]'");
    if (decl->dims) {
        parameter.array = new_array(l, ARRAY_PASSED, decl->name, decl->place);
        if (decl->dims->kind != EXPR_TUPLE)
            parameter.array->dims[0] = lower_size(l, decl->dims, "the size of an array");
        Term array = view_term(l, (View){.array = parameter.array});
        bind_value(l, decl->name, decl->place, array, NULL);
    } else {
        Operand word = new_variable(l, l->at.block, decl->name, decl->place);
        parameter.variable = word.variable;
        bind_value(l, decl->name, decl->place, word_term(word), NULL);
    }
    return parameter;
}

/* Adds the statements of `item` to the routine that has been begun. */
static void lower_body(Lowering *l, const Instance *instance, const Stmt *item) {
    Context outer = l->at;
    /* What is known about the body's names is not needed after it, and is most of the scratch. */
    Arena lasting = l->scratch;
    l->scratch = (Arena){.bytes = lasting.bytes};
    Scope scope = {.parent = &instance->scope};
    l->at.scope = &scope;
    l->at.site = instance->site;
    Routine *routine = l->at.routine;
    routine->parameters =
        arena_alloc(&l->program->arena, (size_t)decl_count(item->decls), sizeof(Parameter));
    for (const Decl *decl = item->decls; decl; decl = decl->next)
        routine->parameters[routine->parameter_count++] = declare_parameter(l, decl);
    lower_statements(l, item->body);
    close_scope(&scope);
    arena_free(&l->scratch);
    l->scratch = lasting;
    l->at = outer;
}

static bool is_routine(const Stmt *item, RoutineKind kind) {
    return item->kind == STMT_ROUTINE && item->routine == kind;
}

static void lower_init(Lowering *l, const Instance *instance);

/* A loop over the members, so that the text shows how the time grows with their number. */
static void lower_family_init(Lowering *l, const Family *family) {
    Block *outer = l->at.block;
    Instr *loop = new_instr(l, OP_REPEAT, family->place, (Operand[]){constant(family->size)}, 1);
    loop->cap = family->size;
    add_blocks(l, loop, 1);
    Operand index = {.variable = new_index(l, loop, "member", family->place)};
    l->at.block = &loop->blocks[0];
    Instr *choice = emit_switch(l, family->place, index, family->size);
    for (size_t i = 0; i < family->count; i++) {
        l->at.block = &choice->blocks[i];
        lower_init(l, family->members[i]);
    }
    l->at.block = outer;
    if (choice->blocks[0].first)
        append(l, loop);
}

static void lower_init(Lowering *l, const Instance *instance) {
    for (const Family *family = instance->families; family; family = family->next) {
        l->at.site = instance->site;
        if (family->size)
            lower_family_init(l, family);
        else
            lower_init(l, family->members[0]);
    }
    bool seen = false;
    for (const Stmt *item = instance->items; item; item = item->next) {
        if (!is_routine(item, ROUTINE_INIT))
            continue;
        if (seen)
            report(l, item->place, "a file has one 'init' block");
        seen = true;
        l->at.routine->place = item->place;
        lower_body(l, instance, item);
    }
}

static void lower_routines(Lowering *l, const Instance *instance, RoutineKind kind) {
    Scope titles = {0};
    for (const Stmt *item = instance->items; item && !l->abandoned; item = item->next) {
        if (!is_routine(item, kind))
            continue;
        const char *name = arena_printf(&l->program->arena, "%s%s", instance->prefix, item->name);
        l->at = (Context){.scope = &titles, .site = instance->site};
        if (kind != ROUTINE_OP)
            bind_name(l, SPACE_FUNCTION, item->name, item->place, (Meaning){0});
        const Routine *routine = begin_routine(l, kind, name, item->place);
        const Meaning *meaning = look_up(&instance->scope, SPACE_FUNCTION, item->name);
        if (kind == ROUTINE_OP && meaning && meaning->function->definition == item)
            meaning->function->routine = routine;
        lower_body(l, instance, item);
    }
    close_scope(&titles);
}

/* MEASURE_COUNT after an error. */
static Measure claimed_measure(Lowering *l, const Stmt *claim, const Decl *decl) {
    Suggestion suggestion = suggestion_for(decl->name);
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        suggestion_offer(&suggestion, measure_names[measure]);
        if (strcmp(measure_names[measure], decl->name) != 0)
            continue;
        if ((measure == MEASURE_SPACE) == !claim->list)
            return (Measure)measure;
        report(l, decl->place,
               "write 'claim space BOUND' for the program, and "
               "'claim OP: time BOUND, processors BOUND' for an op");
        return MEASURE_COUNT;
    }
    report(l, decl->place, "a claim is about time, processors, work, operations or space%s",
           suggestion.hint);
    return MEASURE_COUNT;
}

/* What is left of `room` once the formula is written out, or a negative number. */
static int room_after(const Static *formula, int room) {
    for (int i = 0; i < 3 && formula->in_claim && formula->args[i] && room >= 0; i++)
        room = room_after(formula->args[i], room);
    return room - 1;
}

static void add_claims(Lowering *l, const Stmt *item, const Routine *routine) {
    for (const Decl *decl = item->decls; decl && !l->abandoned; decl = decl->next) {
        Claim claim = {routine, claimed_measure(l, item, decl),
                       lower_static(l, decl->value, "a claim"), decl->text, decl->place};
        if (claim.bound && room_after(claim.bound, MAX_CLAIM_TERMS) < 0)
            report(l, decl->place, "this claim is longer than the limit of %d terms",
                   MAX_CLAIM_TERMS);
        APPEND(l->program->claims, l->program->claim_count, claim);
    }
}

/* NULL after an error. */
static const Routine *claimed_routine(Lowering *l, const Expr *op) {
    if (strcmp(op->name, "init") == 0)
        return l->program->routines[0];
    const Meaning *meaning = look_up(l->at.scope, SPACE_FUNCTION, op->name);
    if (meaning && meaning->function->routine)
        return meaning->function->routine;
    report(l, op->place, "%s",
           arena_adopt(&l->scratch, program_explain_missing(l->program, ROUTINE_OP, op->name)));
    return NULL;
}

static void lower_claims(Lowering *l, Instance *top) {
    Block nowhere = {0};
    l->at = (Context){.block = &nowhere, .scope = &top->scope, .formula = true, .dead = true};
    for (const Stmt *item = top->items; item && !l->abandoned; item = item->next) {
        if (item->kind != STMT_CLAIM)
            continue;
        if (!item->list)
            add_claims(l, item, NULL);
        for (const Expr *op = item->list; op && !l->abandoned; op = op->next)
            add_claims(l, item, claimed_routine(l, op));
    }
    l->at = (Context){0};
}

static void lower_main(Lowering *l, Instance *top) {
    begin_routine(l, ROUTINE_INIT, "init", (Place){top->source, 1, 1});
    l->program->symbols = top->scope.symbols;
    lower_init(l, top);
    lower_routines(l, top, ROUTINE_OP);
    lower_routines(l, top, ROUTINE_SCENARIO);
    for (size_t i = 0; i < l->instance_count; i++)
        lower_routines(l, l->instances[i], ROUTINE_INVARIANT);
    for (size_t i = l->instance_count; i > 0; i--)
        lower_routines(l, l->instances[i - 1], ROUTINE_VIEW);
    lower_claims(l, top);
    for (const Stmt *item = top->items; item && !l->abandoned; item = item->next)
        if (item->kind == STMT_PROC && !item->called)
            check_unused_proc(l, look_up(&top->scope, SPACE_FUNCTION, item->name)->function);
}

void lower_program(Program *program, const CompileOptions *options) {
    Lowering l = {.program = program, .options = options, .statics = {.program = program}};
    Instance *top = instantiate_main(&l);
    if (top && !l.abandoned)
        lower_main(&l, top);
    for (size_t i = 0; i < l.instance_count; i++)
        close_scope(&l.instances[i]->scope);
    free(l.instances);
    free_files(&l);
    statics_free(&l.statics);
    arena_free(&l.scratch);
}
