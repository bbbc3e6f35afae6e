/* The body of a recursive proc, and the calls of it. The body sees nothing of its callers but what
 * it is passed, so that one body stands for all calls. */
#include "compiler/lower/recursion.h"

#include <stdlib.h>
#include <string.h>

/* The inputs of an array, in this order. Its other lengths follow. */
enum { INPUT_FROM, INPUT_TO, INPUT_LENGTH };

static int add_parameter(Draft *draft, Parameter parameter) {
    APPEND(draft->parameters, draft->parameter_count, parameter);
    return (int)draft->parameter_count - 1;
}

/* `mode` counts only in the first draft. */
static Operand import_word(Lowering *l, Draft *draft, const char *name, Operand first, Mode mode) {
    if (draft->inputs_made == draft->input_count)
        APPEND(draft->inputs, draft->input_count, ((Input){.mode = mode, .first = first}));
    Input *input = &draft->inputs[draft->inputs_made++];
    if (input->mode == MODE_FIXED || input->mode == MODE_ABSENT)
        return input->inside = input->mode == MODE_FIXED ? first : (Operand){0};
    input->inside = input->mode == MODE_OPEN
                        ? constant(static_argument(&l->statics, name))
                        : new_variable(l, &draft->recursion->body, name, draft->recursion->place);
    input->parameter = add_parameter(draft, (Parameter){.name = name,
                                                        .variable = input->inside.variable,
                                                        .constant = input->inside.constant,
                                                        .shrinks = input->shrinks});
    return input->inside;
}

static int rank_of(const View *view) {
    return view->array->rank - view->indexed;
}

/* What a view gives for one of its inputs. It takes no step, so a slice may have no length. */
static Operand word_of_view(Lowering *l, const View *view, int which) {
    View whole = {.array = view->array, .indexed = view->indexed};
    if (which == INPUT_FROM)
        return view->sliced ? view->from : literal(l, 0);
    if (which > INPUT_LENGTH || !view->sliced) {
        whole.indexed += which > INPUT_LENGTH ? which - INPUT_LENGTH : 0;
        return view_length(l, &whole, (Place){0});
    }
    if (which == INPUT_TO)
        return view->to;
    bool is_static = view->length || (view->from.constant && view->to.constant);
    return is_static ? view_length(l, view, (Place){0}) : (Operand){0};
}

static Term import_view(Lowering *l, Draft *draft, const char *name, const View *first) {
    Arena *arena = &l->program->arena;
    Array *array = new_array(l, ARRAY_PARAMETER, name, draft->recursion->place);
    array->rank = rank_of(first);
    array->lengths = arena_alloc(arena, MAX_RANK, sizeof(Operand));
    add_parameter(draft, (Parameter){.name = name, .array = array});
    Operand words[INPUT_LENGTH + MAX_RANK] = {0};
    for (int i = 0; i < INPUT_LENGTH + array->rank; i++) {
        Operand word = word_of_view(l, first, i);
        Mode mode = i < INPUT_LENGTH ? (first->sliced ? MODE_VARIABLE : MODE_ABSENT)
                    : word.constant  ? MODE_OPEN
                    : word.variable  ? MODE_VARIABLE
                                     : MODE_ABSENT;
        Input *known =
            draft->inputs_made < draft->input_count ? &draft->inputs[draft->inputs_made] : NULL;
        if (i == INPUT_LENGTH && words[INPUT_TO].variable && known && known->mode == MODE_VARIABLE)
            known->mode = MODE_ABSENT;
        const char *part = i == INPUT_FROM ? "from" : i == INPUT_TO ? "to" : "len";
        words[i] = import_word(l, draft, arena_printf(arena, "%s(%s)", part, name), word, mode);
    }
    memcpy(array->lengths, &words[INPUT_LENGTH], MAX_RANK * sizeof *words);
    if (words[INPUT_TO].variable) /* all that is known of the array is that the slice fits */
        array->lengths[0] = words[INPUT_TO];
    return view_term(l, (View){.array = array,
                               .sliced = words[INPUT_FROM].variable != NULL,
                               .from = words[INPUT_FROM],
                               .to = words[INPUT_TO],
                               .length = words[INPUT_LENGTH].constant});
}

static Term import_term(Lowering *l, Draft *draft, const char *name, Term first, int argument) {
    Import import = {argument, first, .input = draft->inputs_made};
    if (is_array(first))
        import.inside = import_view(l, draft, name, first.view);
    else if (first.kind == TERM_WORD)
        import.inside = word_term(import_word(l, draft, name, first.word,
                                              first.word.constant ? MODE_OPEN : MODE_VARIABLE));
    else if (first.kind == TERM_VIEW)
        report(l, first.view->array->place,
               "a function for a recursive proc cannot use the local '%s'; make it a 'var'", name);
    if (import.inside.kind != TERM_ERROR)
        APPEND(draft->imports, draft->import_count, import);
    return import.inside;
}

static Function *import_function(Lowering *l, Draft *draft, Function *function);

/* Declares in the current scope whatever `expr` names in the function's scope but not in its file.
 */
static void import_names(Lowering *l, Draft *draft, const Function *function, const Expr *expr) {
    for (; expr && descend(l, expr->place); expr = expr->next) {
        bool is_own = false;
        for (const Expr *own = function->lambda->list; own && expr->name; own = own->next)
            is_own |= strcmp(own->name, expr->name) == 0;
        for (Space space = is_own ? SPACE_FUNCTION : SPACE_VALUE;
             expr->kind == EXPR_NAME && space <= SPACE_FUNCTION; space++) {
            const Meaning *seen = look_up(function->scope, space, expr->name);
            const Meaning *global = look_up(l->at.scope->parent, space, expr->name);
            if (seen == global || look_up(l->at.scope, space, expr->name) != global)
                continue;
            Meaning inside = *seen;
            if (space == SPACE_VALUE)
                inside.term = import_term(l, draft, expr->name, seen->term, -1);
            else
                inside.function = import_function(l, draft, seen->function);
            bind_name(l, space, expr->name, expr->place, inside);
        }
        const Expr *parts[] = {expr->a, expr->b, expr->c, expr->list};
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            import_names(l, draft, function, parts[i]);
        ascend(l);
    }
}

static Function *import_function(Lowering *l, Draft *draft, Function *function) {
    if (!function || !function->lambda)
        return function;
    Scope *outer = l->at.scope, *scope = ARENA_NEW(&l->scratch, Scope);
    for (scope->parent = function->scope; scope->parent->parent;)
        scope->parent = scope->parent->parent;
    APPEND(draft->scopes, draft->scope_count, scope);
    l->at.scope = scope;
    import_names(l, draft, function, function->lambda->a);
    l->at.scope = outer;
    Function *closed = arena_copy(&l->scratch, function, 1, sizeof *function);
    closed->scope = scope;
    return closed;
}

static void change_mode(Draft *draft, Input *input, Mode mode) {
    draft->stale |= input->mode != mode;
    input->mode = mode;
}

static void pass_word(Lowering *l, Draft *draft, Instr *call, Input *input, Operand word) {
    if (input->mode == MODE_OPEN && !word.constant)
        change_mode(draft, input, MODE_VARIABLE);
    if (!draft->stale && (input->mode == MODE_OPEN || input->mode == MODE_VARIABLE))
        call->arguments[input->parameter] =
            (Argument){NULL, arena_copy(&l->program->arena, &word, 1, sizeof word), 1};
}

static void pass_view(Lowering *l, Draft *draft, Instr *call, const Import *import,
                      const View *view) {
    Input *inputs = &draft->inputs[import->input];
    if (view->sliced) {
        change_mode(draft, &inputs[INPUT_FROM], MODE_VARIABLE);
        change_mode(draft, &inputs[INPUT_TO], MODE_VARIABLE);
    }
    for (int i = 0; i < INPUT_LENGTH + rank_of(view); i++)
        pass_word(l, draft, call, &inputs[i], word_of_view(l, view, i));
    for (size_t i = 0; i < draft->parameter_count; i++)
        if (draft->parameters[i].array == import->inside.view->array)
            call->arguments[i] = (Argument){
                view->array,
                arena_copy(&l->program->arena, view->index, (size_t)view->indexed, sizeof(Operand)),
                view->indexed};
}

/* `arguments` is NULL for the call from outside. */
static Term emit_call(Lowering *l, Draft *draft, const Meaning *arguments, Place place) {
    Arena *arena = &l->program->arena;
    Instr *call = emit(l, OP_RECURSE, place, NULL, 0);
    call->recursion = draft->recursion;
    call->arguments = arena_alloc(arena, draft->parameter_count, sizeof(Argument));
    for (const Import *import = draft->imports; import < draft->imports + draft->import_count;
         import++) {
        Term term = !arguments             ? import->first
                    : import->argument < 0 ? import->inside
                                           : arguments[import->argument].term;
        if (term.kind == TERM_WORD)
            pass_word(l, draft, call, &draft->inputs[import->input], term.word);
        else
            pass_view(l, draft, call, import, term.view);
    }
    Operand *words = arena_alloc(&l->scratch, MAX_RESULTS, sizeof *words);
    call->results = arena_alloc(arena, (size_t)draft->result_count, sizeof(Variable *));
    for (; call->result_count < draft->result_count; call->result_count++) {
        words[call->result_count] = new_variable(l, l->at.block, NULL, place);
        call->results[call->result_count] = words[call->result_count].variable;
    }
    return words_term(words, call->result_count);
}

static bool are_known(const Stmt *definition, const Meaning *argument) {
    for (const Decl *decl = definition->decls; decl; decl = decl->next, argument++)
        if (decl->is_function ? !argument->function : argument->term.kind == TERM_ERROR)
            return false;
    return true;
}

Term call_itself(Lowering *l, Expansion *active, const Meaning *arguments, Place place) {
    const Stmt *definition = active->function->definition;
    Draft *draft = active->draft;
    active->recurs = are_known(definition, active->arguments);
    if (!draft || !are_known(definition, arguments))
        return ERROR_TERM;
    const char *problem = draft != l->at.draft ? "from within another recursive proc"
                          : draft->invariant != l->at.invariant ? "from within an invariant"
                                                                : NULL;
    for (int i = 0; i < decl_count(definition->decls); i++)
        if (arguments[i].function != draft->arguments[i].function)
            problem = "with another function than it was given";
    if (problem) {
        report(l, place, "'%s' cannot call itself %s", definition->name, problem);
        return ERROR_TERM;
    }
    Term result = emit_call(l, draft, arguments, place);
    APPEND(draft->calls, draft->call_count, l->at.block->last);
    return result;
}

void finish_draft(Lowering *l, Expansion *expansion) {
    Draft *draft = expansion->draft;
    Instr *inner = expansion->instr;
    inner->site = draft->recursion->site = l->at.site;
    inner->symbols = l->at.site->parameters;
    l->at.block = &draft->recursion->body;
    if (expansion->left)
        append(l, inner);
    else
        splice_block(l, inner->blocks);
    const Term *result = &expansion->result;
    if (is_array(*result))
        report(l, expansion->result_place,
               "'%s' is recursive, so it cannot return an array; pass one for it to fill",
               inner->text);
    if (word_count(*result))
        emit(l, OP_YIELD, expansion->result_place,
             result->kind == TERM_WORD ? &result->word : result->words, word_count(*result))
            ->symbols = inner->symbols;
    if (expansion->most_results > draft->result_count) {
        draft->result_count = expansion->most_results;
        draft->stale = true;
    }
}

static void write_draft(Lowering *l, Draft *draft, Function *function, const Meaning *arguments,
                        Place place) {
    const Stmt *definition = function->definition;
    Arena *arena = &l->program->arena;
    Recursion *recursion = draft->recursion = ARENA_NEW(arena, Recursion);
    recursion->place = definition->place;
    draft->stale = false;
    draft->inputs_made = draft->parameter_count = draft->import_count = draft->call_count = 0;

    Context outer = l->at;
    l->at.block = &recursion->body;
    l->at.draft = draft;
    l->at.dead = true; /* its versions are checked instead */
    Meaning *inside =
        arena_alloc(&l->scratch, (size_t)decl_count(definition->decls), sizeof *inside);
    int at = 0;
    for (const Decl *decl = definition->decls; decl; decl = decl->next, at++) {
        if (decl->is_function)
            inside[at].function = import_function(l, draft, arguments[at].function);
        else
            inside[at].term = import_term(l, draft, decl->name, arguments[at].term, at);
    }
    draft->arguments = inside;
    recursion->parameter_count = (int)draft->parameter_count;
    recursion->parameters =
        arena_copy(arena, draft->parameters, draft->parameter_count, sizeof(Parameter));

    inline_body(l, &(Expansion){.function = function, .arguments = inside, .draft = draft}, place);
    while (draft->scope_count)
        close_scope(draft->scopes[--draft->scope_count]);
    l->at = outer;
}

/* What the body writes through its parameters must be allowed where the arrays come from. */
static void check_writes(Lowering *l, const Draft *draft, const Instr *entry) {
    for (size_t round = 0; round <= draft->parameter_count; round++) {
        for (size_t k = 0; k <= draft->call_count; k++) {
            const Instr *call = k < draft->call_count ? draft->calls[k] : entry;
            for (size_t i = 0; i < draft->parameter_count; i++)
                if (draft->parameters[i].array && draft->parameters[i].array->is_written)
                    note_write(l, call->arguments[i].array, call->place);
        }
    }
}

/* False after an error. */
static bool settle_draft(Lowering *l, Draft *draft, Function *function, const Meaning *arguments,
                         Place place) {
    Checkpoint before = checkpoint_of(l);
    for (bool settled = false;; roll_back(l, before)) {
        write_draft(l, draft, function, arguments, place);
        if (draft->stale)
            continue;
        if (settled || l->abandoned)
            return l->program->error_count == before.errors && !l->abandoned;
        const Instr *endless = settle_inputs(l, draft);
        if (endless) {
            roll_back(l, before);
            report(l, endless->place,
                   "'%s' calls itself, but no static argument shrinks; pass a size such as m / 2, "
                   "not a 'var', and a range as its start and size",
                   function->definition->name);
            return false;
        }
        settled = true;
    }
}

Term call_recursion(Lowering *l, Function *function, const Meaning *arguments, Place place) {
    Draft draft = {.invariant = l->at.invariant};
    Term result = ERROR_TERM;
    if (settle_draft(l, &draft, function, arguments, place)) {
        result = emit_call(l, &draft, NULL, place);
        Instr *entry = l->at.block->last;
        draft.recursion->entry = entry;
        check_writes(l, &draft, entry);
        for (size_t i = 0; i < draft.input_count; i++)
            if (draft.inputs[i].mode == MODE_OPEN)
                static_need(draft.inputs[i].first.constant);
        if (l->at.routine && !l->at.dead)
            make_versions(l, entry);
    }
    free(draft.inputs);
    free(draft.parameters);
    free(draft.imports);
    free(draft.scopes);
    free(draft.calls);
    return result;
}
