/* Calls. A proc is inlined where it is called, so its static arguments stay static and its arrays
 * and functions are those of the caller; recursion.c has the one exception. A scenario's call of an
 * op is an instruction. */
#include "compiler/lower/lower.h"

#include <string.h>

static const char *plural(int count) {
    return count == 1 ? "" : "s";
}

static bool check_count(Lowering *l, Place place, const char *name, int wanted, int given) {
    if (wanted != given)
        report(l, place, "'%s' takes %d argument%s, not %d", name, wanted, plural(wanted), given);
    return wanted == given;
}

static Function *lower_function(Lowering *l, const Expr *expr) {
    if (expr->kind != EXPR_LAMBDA) {
        const Meaning *meaning = lower_reference(l, expr, SPACE_FUNCTION);
        return meaning ? meaning->function : NULL;
    }
    Function *function = ARENA_NEW(&l->scratch, Function);
    *function = (Function){.lambda = expr, .scope = l->at.scope, .origin = l->at.expansion};
    return function;
}

static Meaning lower_argument(Lowering *l, const Decl *parameter, const Expr *expr) {
    if (parameter->is_function)
        return (Meaning){.function = lower_function(l, expr)};
    Term term = lower_term(l, expr);
    int rank = expr_count(parameter->dims);
    if (!rank)
        return (Meaning){.term = as_word(l, term, expr->place)};
    if (is_array(term) && term.view->array->rank - term.view->indexed == rank)
        return (Meaning){.term = term};
    if (term.kind != TERM_ERROR)
        report(l, expr->place, "the argument '%s' must be an array with %d ind%s", parameter->name,
               rank, rank == 1 ? "ex" : "ices");
    return (Meaning){.term = ERROR_TERM};
}

/* NULL after an error. */
static Meaning *lower_arguments(Lowering *l, const Stmt *definition, const Expr *call) {
    int count = decl_count(definition->decls);
    if (!check_count(l, call->place, definition->name, count, expr_count(call->list)))
        return NULL;
    Meaning *arguments = arena_alloc(&l->scratch, (size_t)count, sizeof *arguments);
    const Expr *expr = call->list;
    int i = 0;
    for (const Decl *decl = definition->decls; decl; decl = decl->next, expr = expr->next)
        arguments[i++] = lower_argument(l, decl, expr);
    return arguments;
}

static void bind_parameters(Lowering *l, const Decl *decl, const Meaning *argument) {
    for (; decl; decl = decl->next, argument++) {
        Meaning meaning = *argument;
        /* Only the callee runs during the call, so it can share the caller's variable. */
        if (decl->assigned && meaning.term.kind == TERM_WORD) {
            Operand copy = new_variable(l, l->at.block, decl->name, decl->place);
            emit_move(l, decl->place, copy.variable, meaning.term.word);
            meaning.term.word = copy;
        }
        bind_name(l, decl->is_function ? SPACE_FUNCTION : SPACE_VALUE, decl->name, decl->place,
                  meaning);
    }
}

int word_count(Term term) {
    return term.kind == TERM_WORDS ? term.count : term.kind == TERM_WORD;
}

Term words_term(const Operand *words, int count) {
    if (count == 1)
        return word_term(words[0]);
    return (Term){.kind = count ? TERM_WORDS : TERM_NOTHING, .words = words, .count = count};
}

/* Assigns `term` to temporaries in `block`, which are made on the first call. */
static Term store_result(Lowering *l, Operand **stored, Block *block, Term term, Place place,
                         size_t mark) {
    int count = word_count(term);
    if (!*stored) {
        *stored = arena_alloc(&l->scratch, MAX_RESULTS, sizeof(Operand));
        for (int i = 0; i < count; i++)
            (*stored)[i] = new_variable(l, block, NULL, place);
    }
    for (int i = 0; i < count && (*stored)[i].variable; i++) {
        if (count == 1)
            move_result(l, place, (*stored)[i].variable, term.word, mark);
        else
            emit_move(l, place, (*stored)[i].variable, term.words[i]);
    }
    return words_term(*stored, count);
}

/* The body keeps a block of its own only if something leaves it or its scratch should end. */
static void place_expansion(Lowering *l, Expansion *expansion, size_t mark) {
    Block *body = &expansion->instr->blocks[0];
    Term *result = &expansion->result;
    bool separate = expansion->left || (body->arrays && !is_array(*result));
    if (separate && !expansion->stored && word_count(*result) && !result->word.constant)
        *result = store_result(l, &expansion->stored, expansion->outside, *result,
                               expansion->result_place, mark);
    l->at.block = expansion->outside;
    if (separate)
        append(l, expansion->instr);
    else
        splice_block(l, body);
}

static Site *new_site(Lowering *l, Place place, const char *prefix, const char *name) {
    Arena *arena = &l->program->arena;
    Site *site = ARENA_NEW(arena, Site);
    *site = (Site){.caller = l->at.site,
                   .place = place,
                   .name = arena_printf(arena, "%s%s", prefix, name),
                   .symbols = visible_symbols(l->at.scope)};
    return site;
}

/* Notes a scenario's call of a module's op, unless it is part of such a call. */
static void note_unchecked(Lowering *l, const Stmt *definition, const Site *site) {
    Routine *routine = l->at.routine;
    if (!routine || routine->kind != ROUTINE_SCENARIO || definition->kind != STMT_ROUTINE)
        return;
    for (const Expansion *outer = l->at.expansion; outer; outer = outer->caller)
        if (outer->function->definition->kind == STMT_ROUTINE)
            return;
    APPEND(routine->unchecked, routine->unchecked_count, site);
}

void inline_body(Lowering *l, Expansion *expansion, Place place) {
    const Function *function = expansion->function;
    Stmt *definition = function->definition;
    definition->called = true;
    Site *site = new_site(l, place, function->instance->prefix, definition->name);
    note_unchecked(l, definition, site);
    expansion->caller = l->at.expansion;
    expansion->use = function->instance->site;
    expansion->instr = new_instr(l, OP_INLINE, place, NULL, 0);
    expansion->outside = l->at.block;
    expansion->result = (Term){.kind = TERM_NOTHING};
    expansion->instr->text = definition->name;
    add_blocks(l, expansion->instr, 1);
    size_t mark = l->program->variable_count;

    Context outer = l->at;
    Scope scope = {.parent = function->scope};
    l->at.block = &expansion->instr->blocks[0];
    l->at.scope = &scope;
    l->at.site = site;
    l->at.expansion = expansion;
    l->at.breakable = NULL;
    l->at.forked = false;
    l->at.last = true;
    bind_parameters(l, definition->decls, expansion->arguments);
    site->parameters = scope.symbols;
    lower_statements(l, definition->body);
    if (expansion->draft)
        finish_draft(l, expansion);
    else if (!expansion->recurs)
        place_expansion(l, expansion, mark);
    close_scope(&scope);
    l->at = outer;
}

/* A proc is taken not to be recursive until its body calls it. */
static Term expand(Lowering *l, Function *function, const Meaning *arguments, Place place) {
    for (Expansion *active = l->at.expansion; active; active = active->caller)
        if (active->function == function)
            return call_itself(l, active, arguments, place);
    if (forecast_expansion(function) > MAX_EXPANSION) {
        report(l, place, "with every call inlined, '%s' is larger than the limit of %d expressions",
               function->definition->name, MAX_EXPANSION);
        l->abandoned = true;
    }
    if (l->abandoned)
        return ERROR_TERM;
    Checkpoint before = checkpoint_of(l);
    Expansion expansion = {.function = function, .arguments = arguments};
    inline_body(l, &expansion, place);
    if (!expansion.recurs)
        return expansion.result;
    roll_back(l, before);
    return call_recursion(l, function, arguments, place);
}

static Term apply_lambda(Lowering *l, const Function *function, const Expr *call) {
    const Expr *lambda = function->lambda;
    if (!check_count(l, call->place, call->a->name, expr_count(lambda->list),
                     expr_count(call->list)))
        return ERROR_TERM;
    Context outer = l->at;
    Scope scope = {.parent = function->scope};
    for (const Expr *name = lambda->list, *expr = call->list; name;
         name = name->next, expr = expr->next) {
        Term word = as_word(l, lower_term(l, expr), expr->place);
        l->at.scope = &scope;
        bind_value(l, name->name, name->place, word, NULL);
        l->at.scope = outer.scope;
    }
    Site *site = new_site(l, call->place, "", call->a->name);
    site->parameters = scope.symbols;
    l->at.site = site;
    l->at.scope = &scope;
    l->at.expansion = (Expansion *)function->origin;
    Term result = lower_term(l, lambda->a);
    if (result.kind == TERM_VIEW && !is_array(result))
        result = as_word(l, result, lambda->a->place);
    close_scope(&scope);
    l->at = outer;
    return result;
}

static Term call_op(Lowering *l, const Routine *op, const Meaning *meanings, Place place) {
    if (l->at.generation)
        report(l, place, "a scenario calls ops one at a time, so not inside 'par'");
    Arena *arena = &l->program->arena;
    Instr *call = new_instr(l, OP_CALL, place, NULL, 0);
    call->callee = op;
    call->arguments = arena_alloc(arena, (size_t)op->parameter_count, sizeof(Argument));
    for (int i = 0; i < op->parameter_count; i++) {
        const Term *term = &meanings[i].term;
        call->arguments[i] =
            term->kind == TERM_VIEW
                ? view_argument(l, term->view, place)
                : (Argument){NULL, arena_copy(arena, &term->word, 1, sizeof(Operand)), 1};
    }
    if (op->result == VALUE_WORD)
        return word_term(yield(l, call));
    append(l, call);
    if (op->result == VALUE_NONE)
        return (Term){.kind = TERM_NOTHING};
    if (l->at.draft)
        report(l, place, "a recursive proc cannot take the list that '%s' returns", op->name);
    call->array = new_array(l, ARRAY_PASSED, op->name, place);
    return view_term(l, (View){.array = call->array});
}

/* The family in `rung[k].f(...)`, if the callee has that form. */
static Family *called_family(const Lowering *l, const Expr *callee) {
    if (callee->kind != EXPR_MEMBER || callee->a->kind != EXPR_INDEX ||
        callee->a->a->kind != EXPR_NAME)
        return NULL;
    const Meaning *meaning = look_up(l->at.scope, SPACE_MODULE, callee->a->a->name);
    return meaning && meaning->family && meaning->family->size ? meaning->family : NULL;
}

static Term call_member(Lowering *l, Family *family, const Expr *call) {
    const Expr *callee = call->a;
    Operand index = lower_word(l, callee->a->b);
    const Meaning *first =
        resolve(l, &family->members[0]->scope, SPACE_FUNCTION, callee->name, callee->place);
    const Meaning *arguments = first ? lower_arguments(l, first->function->definition, call) : NULL;
    if (!arguments)
        return ERROR_TERM;
    const Static *known = index.constant && !index.constant->varies ? index.constant : NULL;
    if (known && known->word >= 0 && (size_t)known->word < family->count) {
        static_pin(known);
        const Scope *scope = &picked_member(family, (size_t)known->word)->scope;
        return expand(l, look_up(scope, SPACE_FUNCTION, callee->name)->function, arguments,
                      call->place);
    }
    bool nested = family->is_called;
    if (nested) /* the inner call's member need not be the outer one's */
        picked_member(family, family->count - 1);
    family->is_called = true;
    Block *outside = l->at.block;
    Instr *choice = emit_switch(l, call->place, index, family->size);
    Operand *stored = NULL;
    Term result = ERROR_TERM;
    for (size_t i = 0; i < family->count && !l->abandoned; i++) {
        size_t mark = l->program->variable_count;
        const Meaning *meaning = look_up(&family->members[i]->scope, SPACE_FUNCTION, callee->name);
        l->at.block = &choice->blocks[i];
        result = expand(l, meaning->function, arguments, call->place);
        if (is_array(result))
            report(l, call->place, "an instance picked at run time cannot return an array");
        if (result.kind != TERM_ERROR)
            result = store_result(l, &stored, outside, result, call->place, mark);
    }
    l->at.block = outside;
    family->is_called = nested;
    return result;
}

/* An op or proc hides a built-in only from calls that fit it, so `op max()` can use max(a, b). */
static bool means_builtin(const Lowering *l, const Expr *call) {
    if (!is_builtin(call->a->name))
        return false;
    const Meaning *own = look_up(l->at.scope, SPACE_FUNCTION, call->a->name);
    const Stmt *definition = own && own->function ? own->function->definition : NULL;
    return !own || (definition && decl_count(definition->decls) != expr_count(call->list));
}

Term lower_call(Lowering *l, const Expr *expr) {
    const Expr *callee = expr->a;
    if (callee->kind == EXPR_NAME && means_builtin(l, expr))
        return lower_builtin(l, expr);
    Family *family = called_family(l, callee);
    if (family)
        return call_member(l, family, expr);
    Function *function = lower_function(l, callee);
    if (function && function->lambda)
        return apply_lambda(l, function, expr);
    const Meaning *arguments = function ? lower_arguments(l, function->definition, expr) : NULL;
    if (!arguments)
        return ERROR_TERM;
    if (function->routine && l->at.routine && l->at.routine->kind == ROUTINE_SCENARIO &&
        !l->at.invariant)
        return call_op(l, function->routine, arguments, expr->place);
    return expand(l, function, arguments, expr->place);
}

static Term lower_returned(Lowering *l, const Stmt *stmt) {
    int count = expr_count(stmt->list);
    if (count == 1) {
        Term term = lower_term(l, stmt->list);
        return term.kind == TERM_VIEW && !is_array(term) ? as_word(l, term, stmt->list->place)
                                                         : term;
    }
    if (count > MAX_RESULTS) {
        report(l, stmt->place, "a proc returns at most %d words", MAX_RESULTS);
        return ERROR_TERM;
    }
    Operand *words = arena_alloc(&l->scratch, (size_t)count, sizeof *words);
    int i = 0;
    for (const Expr *expr = stmt->list; expr; expr = expr->next)
        words[i++] = lower_word(l, expr);
    return words_term(words, count);
}

static void return_from_routine(Lowering *l, Term term, Place place) {
    Routine *routine = l->at.routine;
    ValueKind kind = is_array(term) ? VALUE_ARRAY : word_count(term) ? VALUE_WORD : VALUE_NONE;
    if (term.kind == TERM_WORDS)
        report(l, place, "an op returns one word or a list; write [a, b] for a list");
    else if (routine->kind != ROUTINE_OP && kind != VALUE_NONE)
        report(l, place, "only an op or a proc returns a value");
    else if (routine->kind == ROUTINE_INIT && l->at.site)
        report(l, place, "the 'init' of a module cannot return; use 'if'");
    else if (kind != VALUE_NONE && routine->result != VALUE_NONE && kind != routine->result)
        report(l, place, "'%s' returns a word in one place and a list in another", routine->name);
    if (kind != VALUE_NONE)
        routine->result = kind;
    Argument value = kind == VALUE_ARRAY ? view_argument(l, term.view, place)
                                         : (Argument){NULL, &term.word, term.kind == TERM_WORD};
    emit(l, OP_RETURN, place, value.operands, value.operand_count)->array = value.array;
}

static void return_from_call(Lowering *l, Term term, Place place, size_t mark) {
    Expansion *expansion = l->at.expansion;
    const char *name = expansion->function->definition->name;
    int count = term.kind == TERM_ERROR ? 1 : word_count(term);
    expansion->most_results = count > expansion->most_results ? count : expansion->most_results;
    bool only = !expansion->returned && l->at.last && l->at.block == &expansion->instr->blocks[0];
    if (only || term.kind == TERM_ERROR || expansion->result.kind == TERM_ERROR) {
        expansion->result = only ? term : ERROR_TERM;
    } else if (is_array(term)) {
        report(l, place,
               "'%s' is called from other code, so it can return an array only once, on "
               "its last line",
               name);
        expansion->result = ERROR_TERM;
    } else if (expansion->returned && word_count(term) != word_count(expansion->result)) {
        report(l, place, "'%s' returns %d word%s here and %d elsewhere", name, word_count(term),
               plural(word_count(term)), word_count(expansion->result));
    } else {
        expansion->result =
            store_result(l, &expansion->stored, expansion->outside, term, place, mark);
    }
    expansion->returned = true;
    expansion->result_place = place;
    if (!l->at.last) {
        emit(l, OP_LEAVE, place, NULL, 0)->target = expansion->instr;
        expansion->left = true;
    }
}

void lower_return(Lowering *l, const Stmt *stmt) {
    size_t mark = l->program->variable_count;
    const Expr *outer = l->at.returned;
    l->at.returned = l->at.expansion ? NULL : stmt->list;
    Term term = lower_returned(l, stmt);
    l->at.returned = outer;
    if (l->at.forked && l->at.invariant)
        report(l, stmt->place, "'return' cannot leave an invariant or a 'par'; use 'if'");
    else if (l->at.forked)
        report(l, stmt->place,
               "a child cannot return for its parent; "
               "assign to a variable and return that after the 'par'");
    else if (l->at.expansion)
        return_from_call(l, term, stmt->place, mark);
    else if (term.kind != TERM_ERROR)
        return_from_routine(l, term, stmt->place);
}

void check_unused_proc(Lowering *l, Function *function) {
    const Stmt *definition = function->definition;
    Meaning *arguments =
        arena_alloc(&l->scratch, (size_t)decl_count(definition->decls), sizeof *arguments);
    Block unused = {0};
    size_t errors = l->program->error_count;
    /* Nothing is known of the arguments, so they are stand-ins that draw no errors. */
    l->at = (Context){.block = &unused, .dead = true};
    expand(l, function, arguments, definition->place);
    l->at = (Context){0};
    for (size_t i = errors; i < l->program->error_count; i++)
        if (l->program->errors[i].site && !l->program->errors[i].site->caller)
            l->program->errors[i].site = NULL;
}
