/* Rows, slices and cells of arrays, and the instructions that reach them. */
#include "compiler/lower/lower.h"

#include <string.h>

static int free_indices(const View *view) {
    return view->array->rank - view->indexed;
}

bool is_array(Term term) {
    return term.kind == TERM_VIEW && free_indices(term.view) > 0;
}

static Operand whole_length(Lowering *l, const View *view) {
    if (view->array->lengths)
        return view->array->lengths[view->indexed];
    if (view->array->length)
        return (Operand){.variable = view->array->length};
    /* In a size such as 2^64 % 5 nothing wraps, so as an operand it would be another number. A
     * static function takes the exact value, and the first root changes nothing else. */
    const Static *size = view->array->dims[view->indexed];
    bool differs = size->exact < 0x1p63L && static_clamped(size) != size->word;
    l->program->shaped_by_n |= differs && size->varies;
    const Static *one = static_literal(&l->statics, 1);
    return constant(differs ? static_apply(&l->statics, OP_ROOT, size, one, NULL) : size);
}

static bool is_zero(Operand operand) {
    return operand.constant && operand.constant->kind == STATIC_LITERAL && !operand.constant->word;
}

Operand view_length(Lowering *l, const View *view, Place place) {
    if (!view->sliced)
        return whole_length(l, view);
    if (view->length)
        return constant(view->length);
    return is_zero(view->from) ? view->to : apply(l, OP_SUB, place, view->to, view->from);
}

/* An index into a slice as an index into its array. The VM knows only the array's bounds, so the
 * slice's are checked here; `test` is OP_LT for a cell and OP_LE for the end of a slice. */
static Operand unslice(Lowering *l, const View *view, Operand index, Opcode test, Place place) {
    if (!view->sliced)
        return index;
    Operand at = is_zero(view->from) ? index : apply(l, OP_ADD, place, view->from, index);
    Operand from_start = apply(l, OP_GE, place, index, literal(l, 0));
    Operand inside = apply(l, OP_AND, place, from_start, apply(l, test, place, at, view->to));
    emit(l, OP_ASSERT, place, (Operand[]){inside, index, view->from, view->to}, 4)->text =
        OUTSIDE_SLICE;
    return at;
}

static View index_view(Lowering *l, View view, Operand index, Place place) {
    view.index[view.indexed] = unslice(l, &view, index, OP_LT, place);
    view.indexed++;
    view.sliced = false;
    view.length = NULL;
    return view;
}

/* NULL after an error. */
static const View *lower_indexable(Lowering *l, const Expr *expr) {
    Term term = lower_term(l, expr);
    if (is_array(term))
        return term.view;
    if (term.kind == TERM_VIEW && term.view->indexed)
        report(l, expr->place, "'%s' has only %d ind%s", term.view->array->name, term.view->indexed,
               term.view->indexed == 1 ? "ex" : "ices");
    else if (term.kind != TERM_ERROR)
        report(l, expr->place, "'%s' is not an array; an array is declared with [brackets]",
               expr->name ? expr->name : "this");
    return NULL;
}

Term lower_index(Lowering *l, const Expr *expr) {
    const View *view = lower_indexable(l, expr->a);
    Operand index = lower_word(l, expr->b);
    return view ? view_term(l, index_view(l, *view, index, expr->place)) : ERROR_TERM;
}

/* An index is checked where it is used, but a slice where it is made, since it has a length. */
static void check_slice(Lowering *l, const View *slice, Place place) {
    Operand length = whole_length(l, slice), to = slice->to;
    if (is_zero(slice->from) && to.constant == length.constant && to.variable == length.variable)
        return;
    const Static *first = slice->from.constant, *end = to.constant, *size = length.constant;
    if (!l->at.static_only)
        emit(l, OP_SLICE, place, (Operand[]){slice->from, to, length}, 3);
    else if (first && end && !l->at.dead &&
             (first->word < 0 || first->word > end->word || (size && end->word > size->word)))
        report(l, place, "this is no slice of '%s'", slice->array->name);
}

Term lower_slice(Lowering *l, const Expr *expr) {
    const View *view = lower_indexable(l, expr->a);
    Operand from = lower_word(l, expr->b), to = lower_word(l, expr->c);
    if (!view)
        return ERROR_TERM;
    View slice = *view;
    slice.sliced = true;
    slice.from = unslice(l, view, from, OP_LE, expr->place);
    slice.to = unslice(l, view, to, OP_LE, expr->place);
    bool has_length = view->array->lengths && from.constant && to.constant;
    slice.length =
        has_length ? (is_zero(from) ? to : apply(l, OP_SUB, expr->place, to, from)).constant : NULL;
    if (expr != l->at.returned)
        check_slice(l, &slice, expr->place);
    return view_term(l, slice);
}

Instr *new_read(Lowering *l, const View *cell, Place place) {
    Instr *read = new_instr(l, OP_READ, place, cell->index, cell->indexed);
    read->array = cell->array;
    return read;
}

void note_write(Lowering *l, const Array *array, Place place) {
    const Routine *routine = l->at.routine;
    ((Array *)array)->is_written = true;
    if (array->id < l->at.first_array)
        report(l, place, "invariant '%s' is not measured, so it cannot write to '%s'",
               l->at.invariant, array->name);
    else if (array->kind == ARRAY_SHARED && routine && routine->kind != ROUTINE_OP &&
             routine->kind != ROUTINE_INIT)
        report(l, place, "%s '%s' is not measured, so it cannot write to the shared '%s'",
               routine_keyword(routine->kind), routine->name, array->name);
}

void emit_write(Lowering *l, const View *cell, Operand value, Place place) {
    note_write(l, cell->array, place);
    Operand operands[MAX_RANK + 1];
    memcpy(operands, cell->index, sizeof cell->index);
    operands[cell->indexed] = value;
    emit(l, OP_WRITE, place, operands, cell->indexed + 1)->array = cell->array;
}

void emit_local(Lowering *l, Array *array) {
    emit(l, OP_LOCAL, array->place, NULL, 0)->array = array;
}

Term lower_array_literal(Lowering *l, const Expr *expr) {
    Word count = expr->kind == EXPR_LIST ? expr_count(expr->list) : (Word)expr->code_count;
    Array *array =
        new_array(l, ARRAY_LOCAL, expr->kind == EXPR_LIST ? "list" : "text", expr->place);
    array->rank = 1;
    array->dims[0] = static_literal(&l->statics, count);
    emit_local(l, array);
    const Expr *item = expr->list;
    for (Word i = 0; i < count && descend(l, expr->place); i++) {
        Operand value = item ? lower_word(l, item) : literal(l, expr->codes[i]);
        View cell = {.array = array, .index = {literal(l, i)}, .indexed = 1};
        emit_write(l, &cell, value, item ? item->place : expr->place);
        item = item ? item->next : NULL;
        ascend(l);
    }
    return view_term(l, (View){.array = array});
}

static bool is_list(Lowering *l, const View *view, Place place) {
    if (free_indices(view) != 1)
        report(l, place, "this needs one row of '%s', not the whole table", view->array->name);
    return free_indices(view) == 1;
}

Argument view_argument(Lowering *l, const View *view, Place place) {
    is_list(l, view, place);
    int count = view->indexed + 2;
    Operand *operands = arena_alloc(&l->program->arena, (size_t)count, sizeof *operands);
    memcpy(operands, view->index, (size_t)view->indexed * sizeof *operands);
    operands[count - 2] = view->sliced ? view->from : literal(l, 0);
    operands[count - 1] = view->sliced ? view->to : whole_length(l, view);
    return (Argument){view->array, operands, count};
}

static Operand freeze(Lowering *l, Operand operand, Place place) {
    return operand.variable ? own_variable(l, place, operand, SIZE_MAX) : operand;
}

Term freeze_view(Lowering *l, const View *view, Place place) {
    View frozen = *view;
    for (int i = 0; i < view->indexed; i++)
        frozen.index[i] = freeze(l, view->index[i], place);
    if (view->sliced) {
        frozen.from = freeze(l, view->from, place);
        frozen.to = freeze(l, view->to, place);
    }
    return view_term(l, frozen);
}

Operand compare_arrays(Lowering *l, const View *a, const View *b, Place place,
                       Message *difference) {
    *difference = (Message){0};
    const Routine *routine = l->at.routine;
    if (routine && (routine->kind == ROUTINE_OP || routine->kind == ROUTINE_INIT))
        report(l, place, "only scenarios, invariants and views compare whole arrays; use 'par'");
    if (!is_list(l, a, place) || !is_list(l, b, place))
        return literal(l, 0);
    Block *outer = l->at.block;
    Operand length_a = view_length(l, a, place), length_b = view_length(l, b, place);
    Operand agreed = new_variable(l, outer, NULL, place), x = new_variable(l, outer, NULL, place);
    Operand y = new_variable(l, outer, NULL, place);

    Operand common = apply(l, OP_MIN, place, length_a, length_b);
    Instr *loop = emit(l, OP_REPEAT, place, &common, 1);
    loop->cap = common.constant;
    add_blocks(l, loop, 1);
    Operand index = {.variable = new_index(l, loop, NULL, place)};
    l->at.block = &loop->blocks[0];
    View cell_a = index_view(l, *a, index, place), cell_b = index_view(l, *b, index, place);
    append(l, new_read(l, &cell_a, place))->dest = x.variable;
    append(l, new_read(l, &cell_b, place))->dest = y.variable;
    Instr *branch = emit(l, OP_IF, place, (Operand[]){apply(l, OP_NE, place, x, y)}, 1);
    add_blocks(l, branch, 2);
    emit(l, OP_ADD, place, (Operand[]){index, literal(l, 1)}, 2)->dest = agreed.variable;
    l->at.block = &branch->blocks[0];
    emit(l, OP_LEAVE, place, NULL, 0)->target = loop;
    l->at.block = outer;

    Operand shown[] = {length_a, length_b, agreed, x, y};
    *difference =
        (Message){"lists of \1 and \1 words agree in the first \1; "
                  "the last words compared are \1 and \1",
                  arena_copy(&l->scratch, shown, COUNT_OF(shown), sizeof *shown), COUNT_OF(shown)};
    return apply(l, OP_EQ, place, agreed, apply(l, OP_MAX, place, length_a, length_b));
}
