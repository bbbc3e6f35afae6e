/* Building instructions, variables and blocks. */
#include "compiler/lower/lower.h"

#include "compiler/program/errors.h"

enum { MOST_EAGER_STEPS = 4 };

/* What lowering knows about a variable. */
typedef struct {
    Variable variable;
    int generation;
    bool is_fixed;       /* an index or a length: never assigned, and never from memory */
    bool is_boolean;     /* always 0 or 1 */
    const Instr *source; /* the only instruction that writes it, for a plain temporary */
} Tracked;

static Tracked *tracked(Variable *variable) {
    return (Tracked *)variable;
}

/* The calls in `site`, and then the `use` lines that made the innermost proc's instance. */
static const Site *with_uses(Lowering *l, const Site *site) {
    if (!site || site->is_use)
        return l->at.expansion->use;
    Site *copy = arena_copy(&l->program->arena, site, 1, sizeof *site);
    copy->caller = with_uses(l, site->caller);
    return copy;
}

void report(Lowering *l, Place place, const char *format, ...) {
    if (l->abandoned)
        return;
    va_list args;
    va_start(args, format);
    bool in_module = l->at.expansion && l->at.expansion->use;
    add_error_list(l->program, place, in_module ? with_uses(l, l->at.site) : l->at.site, format,
                   args);
    va_end(args);
    l->abandoned = l->program->error_count >= MAX_ERRORS;
}

bool fits(Lowering *l, Place place) {
    if (++l->expansion > MAX_EXPANSION || l->program->instruction_count > MAX_INSTRUCTIONS)
        report(l, place,
               "with every call inlined, the program is larger than the limit of %d instructions "
               "or %d expressions",
               MAX_INSTRUCTIONS, MAX_EXPANSION);
    else if ((l->program->arena.bytes + l->scratch.bytes) >> 20 >= MAX_COMPILER_MIB)
        report(l, place, TOO_MUCH_TO_COMPILE, MAX_COMPILER_MIB);
    else
        return !l->abandoned;
    l->abandoned = true;
    return false;
}

Checkpoint checkpoint_of(const Lowering *l) {
    const Routine *routine = l->at.routine ? l->at.routine : &(Routine){0};
    return (Checkpoint){l->program->error_count, l->program->array_count, routine->unchecked_count,
                        routine->version_count, routine->foldings};
}

void roll_back(Lowering *l, Checkpoint to) {
    l->program->error_count = to.errors;
    l->program->array_count = to.arrays;
    l->abandoned = false;
    if (!l->at.routine)
        return;
    l->at.routine->foldings = to.foldings;
    l->at.routine->unchecked_count = to.unchecked;
    l->at.routine->version_count = to.versions;
}

bool descend(Lowering *l, Place place) {
    if (l->nesting < MAX_NESTING)
        return fits(l, place) && ++l->nesting;
    report(l, place, "blocks, calls and operators are nested deeper than the limit of %d",
           MAX_NESTING);
    l->abandoned = true;
    return false;
}

void ascend(Lowering *l) {
    l->nesting--;
}

Operand constant(const Static *value) {
    return (Operand){.constant = value};
}

Operand literal(Lowering *l, Word value) {
    return constant(static_literal(&l->statics, value));
}

Term word_term(Operand word) {
    return (Term){.kind = TERM_WORD, .word = word};
}

Term view_term(Lowering *l, View view) {
    return (Term){.kind = TERM_VIEW, .view = arena_copy(&l->scratch, &view, 1, sizeof view)};
}

static void add_variables(Block *block, Variable *first, Variable *last) {
    *(block->last_variable ? &block->last_variable->next : &block->variables) = first;
    block->last_variable = last;
}

void add_variable(Block *block, Variable *variable) {
    add_variables(block, variable, variable);
}

Operand new_variable(Lowering *l, Block *block, const char *name, Place place) {
    Tracked *fresh = ARENA_NEW(&l->program->arena, Tracked);
    fresh->variable = (Variable){
        .name = name, .place = place, .site = l->at.site, .id = l->program->variable_count++};
    fresh->generation = l->at.generation;
    add_variable(block, &fresh->variable);
    return (Operand){.variable = &fresh->variable};
}

Variable *new_index(Lowering *l, Instr *instr, const char *name, Place place) {
    instr->dest = new_variable(l, &instr->blocks[0], name, place).variable;
    tracked(instr->dest)->is_fixed = true;
    return instr->dest;
}

Array *new_array(Lowering *l, ArrayKind kind, const char *name, Place place) {
    Program *program = l->program;
    Array *array = ARENA_NEW(&program->arena, Array);
    *array = (Array){.kind = kind, .name = name, .place = place, .id = program->array_count};
    APPEND(program->arrays, program->array_count, array);
    if (kind == ARRAY_LOCAL || kind == ARRAY_PASSED) {
        array->next = l->at.block->arrays;
        l->at.block->arrays = array;
    }
    if (kind == ARRAY_PASSED) {
        const char *length = arena_printf(&program->arena, "len(%s)", name);
        array->rank = 1;
        array->length = new_variable(l, l->at.block, length, place).variable;
        tracked(array->length)->is_fixed = true;
    }
    return array;
}

Instr *new_instr(Lowering *l, Opcode op, Place place, const Operand *operands, int count) {
    for (int i = 0; i < count && !l->at.dead; i++)
        if (operands[i].constant && operands[i].constant->fault)
            report(l, place, "%s", operands[i].constant->fault);
    Arena *arena = &l->program->arena;
    Instr *instr = ARENA_NEW(arena, Instr);
    *instr = (Instr){.op = op,
                     .operands = arena_copy(arena, operands, (size_t)count, sizeof *operands),
                     .operand_count = count,
                     .place = place,
                     .site = l->at.site,
                     .symbols = visible_symbols(l->at.scope),
                     .id = l->program->instruction_count++};
    return instr;
}

void add_blocks(Lowering *l, Instr *instr, int count) {
    instr->blocks = arena_alloc(&l->program->arena, (size_t)count, sizeof(Block));
    instr->block_count = count;
}

static void add_instrs(Block *block, Instr *first, Instr *last) {
    *(block->last ? &block->last->next : &block->first) = first;
    block->last = last;
}

void add_instr(Block *block, Instr *instr) {
    add_instrs(block, instr, instr);
}

Instr *append(Lowering *l, Instr *instr) {
    add_instr(l->at.block, instr);
    return instr;
}

Instr *emit(Lowering *l, Opcode op, Place place, const Operand *operands, int count) {
    return append(l, new_instr(l, op, place, operands, count));
}

static bool is_boolean(Operand value) {
    return value.variable && tracked(value.variable)->is_boolean;
}

static bool gives_boolean(const Instr *instr) {
    if (instr->op == OP_AND || instr->op == OP_OR)
        return is_boolean(instr->operands[0]) && is_boolean(instr->operands[1]);
    return is_comparison(instr->op) || instr->op == OP_NOT;
}

Operand yield(Lowering *l, Instr *instr) {
    Operand result = new_variable(l, l->at.block, NULL, instr->place);
    instr->dest = result.variable;
    tracked(instr->dest)->source = append(l, instr);
    tracked(instr->dest)->is_boolean = gives_boolean(instr);
    return result;
}

Operand apply_static(Lowering *l, Opcode op, Place place, Operand a, Operand b, Operand c) {
    const Static *value = (l->at.formula ? static_formula : static_apply)(
        &l->statics, op, a.constant, b.constant, c.constant);
    if (opcodes[op].form == FORM_STATIC && op != OP_CHOOSE)
        static_need(value);
    if (value->height <= MAX_NESTING)
        return constant(value);
    report(l, place, "this static value is nested deeper than the limit of %d", MAX_NESTING);
    l->abandoned = true;
    return literal(l, 0);
}

static void note_folding(Lowering *l, const Static *value, Place place) {
    Routine *routine = l->at.routine;
    if (!routine || l->at.static_only || value->open || value->kind != STATIC_APPLY ||
        !can_fault(value->op) || value->args[1]->kind == STATIC_LITERAL)
        return;
    Folding folding = {value, place, l->at.site, routine->foldings};
    routine->foldings = arena_copy(&l->program->arena, &folding, 1, sizeof folding);
}

Operand apply(Lowering *l, Opcode op, Place place, Operand a, Operand b) {
    const OpcodeInfo *info = &opcodes[op];
    if (info->arity == 1)
        b = (Operand){0};
    if (!a.variable && !b.variable) {
        Operand folded = apply_static(l, op, place, a, b, (Operand){0});
        /* A fault is left to the run, which may never get here. */
        if (!folded.constant->fault || l->at.static_only || info->form == FORM_STATIC) {
            note_folding(l, folded.constant, place);
            return folded;
        }
    } else if (info->form == FORM_STATIC) {
        report(l, place, "'%s' takes only static values: literals, params and consts%s",
               info->mnemonic,
               op == OP_POW   ? "; for a power of two, write 1 << k"
               : op == OP_LOG ? "; log2 takes any word, and rounds down"
                              : "");
        return literal(l, 0);
    }
    return yield(l, new_instr(l, op, place, (Operand[]){a, b}, info->arity));
}

/* The instruction that has just computed `value`, if nothing else has seen the result. */
static Instr *just_computed(const Lowering *l, Operand value) {
    Instr *last = l->at.block->last;
    return value.variable && last && tracked(value.variable)->source == last ? last : NULL;
}

Operand truth(Lowering *l, Place place, Operand value) {
    return is_boolean(value) ? value : apply(l, OP_NE, place, value, literal(l, 0));
}

void emit_move(Lowering *l, Place place, Variable *dest, Operand value) {
    emit(l, OP_MOV, place, &value, 1)->dest = dest;
}

void move_result(Lowering *l, Place place, Variable *dest, Operand value, size_t mark) {
    Instr *source = just_computed(l, value);
    if (source && value.variable->id >= mark) {
        source->dest = dest;
        if (source->site == l->at.site) /* a line of a proc stays in that proc */
            source->place = place;
    } else {
        emit_move(l, place, dest, value);
    }
}

Operand own_variable(Lowering *l, Place place, Operand value, size_t mark) {
    if (!value.variable || value.variable->id < mark || tracked(value.variable)->is_fixed)
        value = yield(l, new_instr(l, OP_MOV, place, &value, 1));
    tracked(value.variable)->source = NULL;
    tracked(value.variable)->is_boolean = false;
    return value;
}

/* Reading a parent's variable can be a conflict; reading its index cannot. */
static bool is_private(const Lowering *l, Operand operand) {
    if (!operand.variable)
        return true;
    const Tracked *variable = tracked(operand.variable);
    return variable->generation == l->at.generation || variable->is_fixed;
}

bool is_harmless(const Lowering *l, const Block *block, Operand result) {
    int steps = 0;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        if (opcodes[instr->op].form != FORM_ARITHMETIC || ++steps > MOST_EAGER_STEPS ||
            can_fault(instr->op))
            return false;
        for (int i = 0; i < instr->operand_count; i++)
            if (!is_private(l, instr->operands[i]))
                return false;
    }
    return is_private(l, result);
}

void splice_block(Lowering *l, Block *from) {
    Block *into = l->at.block;
    if (from->first)
        add_instrs(into, from->first, from->last);
    if (from->variables)
        add_variables(into, from->variables, from->last_variable);
    while (from->arrays) {
        Array *array = from->arrays;
        from->arrays = array->next;
        array->next = into->arrays;
        into->arrays = array;
    }
}
