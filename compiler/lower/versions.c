/* Copies a recursive proc once for each set of static values and arrays that it is called with.
 * Calls with the same ones share a version, so halving n = 2^60 makes about 120 of them. A size
 * shrinks in each call, so no version is ever entered while it runs, and each can have variables
 * and arrays of its own like any other block. What cannot run at these values is left out. */
#include "compiler/lower/recursion.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* All that one call from outside leads to. */
typedef struct {
    Lowering *l;
    Arena arena;
    Renaming known; /* versions and local arrays, by the keys of their calls */
    size_t count;
    bool failed; /* other versions would only repeat the error */
} Versions;

/* The making of one version. */
typedef struct {
    Versions *all;
    const Recursion *recursion;
    Renaming parts;     /* a parameter's array becomes a View */
    const void *values; /* the same for all versions that differ only in their arrays */
    int height;
} Copier;

/* Where a block stands: how deep, and whether each call from outside gets there. */
typedef struct {
    int depth;
    bool sure;
} Spot;

/* Whether the processors that begin some code come out at its end. */
typedef enum { PASS_NEVER, PASS_MAYBE, PASS_ALWAYS } Passage;

static void *duplicate(const Copier *c, const void *item, size_t count, size_t size) {
    return arena_copy(&c->all->l->program->arena, item, count, size);
}

static const Static *copy_static(Copier *c, const Static *value) {
    return renamed_static(c->all->l, &c->parts, value, false);
}

static Variable *copy_variable(Copier *c, Variable *variable) {
    if (!variable || !c->recursion)
        return variable;
    void **copy = renamed(&c->parts, variable);
    if (!*copy) {
        Variable *fresh = *copy = duplicate(c, variable, 1, sizeof *variable);
        fresh->id = c->all->l->program->variable_count++;
        fresh->next = NULL;
    }
    return *copy;
}

static Operand copy_operand(Copier *c, Operand operand) {
    return (Operand){.variable = copy_variable(c, operand.variable),
                     .constant = copy_static(c, operand.constant)};
}

/* Versions with the same values share their local arrays. If they did not, a proc that passes two
 * of them on would double its versions at each level. */
static Array *copy_local(Copier *c, const Array *array) {
    const void *key[] = {c->values, array};
    void **copy = renamed_bytes(&c->all->known, (const void *)key, sizeof key);
    if (!*copy) {
        Program *program = c->all->l->program;
        Array *fresh = *copy = duplicate(c, array, 1, sizeof *array);
        fresh->id = program->array_count;
        APPEND(program->arrays, program->array_count, fresh);
        for (int i = 0; i < array->rank; i++)
            fresh->dims[i] = copy_static(c, array->dims[i]);
    }
    return *copy;
}

/* The real array and the row in it. */
static View copy_array(Copier *c, const Array *array) {
    if (!c->recursion || array->kind == ARRAY_SHARED)
        return (View){.array = array};
    if (array->kind == ARRAY_PARAMETER)
        return *(View *)*renamed(&c->parts, array);
    return (View){.array = copy_local(c, array)};
}

static Argument copy_argument(Copier *c, Argument argument) {
    View row = argument.array ? copy_array(c, argument.array) : (View){0};
    Argument copy = {row.array, NULL, row.indexed + argument.operand_count};
    copy.operands =
        arena_alloc(&c->all->l->program->arena, (size_t)copy.operand_count, sizeof(Operand));
    for (int i = 0; i < copy.operand_count; i++)
        copy.operands[i] =
            i < row.indexed ? row.index[i] : copy_operand(c, argument.operands[i - row.indexed]);
    return copy;
}

static const View *copy_view(Copier *c, const View *view) {
    Argument row = copy_argument(c, (Argument){view->array, (Operand *)view->index, view->indexed});
    View copy = {.array = row.array,
                 .indexed = row.operand_count,
                 .sliced = view->sliced,
                 .from = copy_operand(c, view->from),
                 .to = copy_operand(c, view->to)};
    memcpy(copy.index, row.operands, (size_t)row.operand_count * sizeof(Operand));
    return duplicate(c, &copy, 1, sizeof copy);
}

static const Symbol *copy_symbols(Copier *c, const Symbol *symbol) {
    const Symbol *first = NULL, **link = &first;
    for (; symbol && !symbol->global && !*renamed(&c->parts, symbol); symbol = symbol->earlier) {
        Symbol *copy = *renamed(&c->parts, symbol) = duplicate(c, symbol, 1, sizeof *symbol);
        copy->word = copy_operand(c, symbol->word);
        copy->view = symbol->view ? copy_view(c, symbol->view) : NULL;
        *link = copy;
        link = &copy->earlier;
    }
    *link = symbol && !symbol->global ? *renamed(&c->parts, symbol) : symbol;
    return first;
}

static const Site *copy_site(Copier *c, const Site *site) {
    void **copy = renamed(&c->parts, site);
    if (!*copy) {
        Site *fresh = *copy = duplicate(c, site, 1, sizeof *site);
        fresh->parameters = copy_symbols(c, site->parameters);
        if (site != c->recursion->site) {
            fresh->caller = copy_site(c, site->caller);
            fresh->symbols = copy_symbols(c, site->symbols);
        }
    }
    return *copy;
}

/* "m = 4" */
static const char *sizes_text(Lowering *l, const Recursion *recursion,
                              const Static *const *values) {
    const char *text = "";
    for (int i = 0; i < recursion->parameter_count; i++)
        if (values[i] && recursion->parameters[i].shrinks)
            text = arena_printf(&l->program->arena, "%s%s%s = %" PRId64, text, *text ? ", " : "",
                                recursion->parameters[i].name, values[i]->word);
    return text;
}

static const char *unusable(const Static *size) {
    return !size ? NULL : size->fault ? size->fault : size->lost ? STATIC_TOO_LONG : NULL;
}

/* Why the call cannot be made with these values, or NULL. */
static const char *check_values(Copier *c, const Recursion *recursion,
                                const Static *const *values) {
    Lowering *l = c->all->l;
    bool shrinks = false, wrong = false;
    for (int i = 0; i < recursion->parameter_count; i++) {
        const Parameter *parameter = &recursion->parameters[i];
        if (unusable(values[i]))
            return unusable(values[i]);
        if (!values[i] || !parameter->shrinks)
            continue;
        /* The test that ends the recursion would see it wrapped. */
        if (values[i]->unwrapped)
            return arena_printf(&l->program->arena,
                                "'%s' is called with a size, %s, that does not fit in a word",
                                recursion->site->name, parameter->name);
        wrong |= values[i]->word < 0;
        if (recursion != c->recursion)
            continue;
        Word before = copy_static(c, parameter->constant)->word;
        shrinks |= values[i]->word < before;
        wrong |= values[i]->word > before;
    }
    if (!wrong && (shrinks || recursion != c->recursion))
        return NULL;
    if (recursion != c->recursion)
        return arena_printf(&l->program->arena,
                            "'%s' is called with %s, but a size must be at least 0",
                            recursion->site->name, sizes_text(l, recursion, values));
    return arena_printf(&l->program->arena,
                        "'%s' with %s calls itself with %s, but a size must shrink and stay at "
                        "least 0; end the recursion earlier",
                        recursion->site->name, copy_site(c, recursion->site)->sizes,
                        sizes_text(l, recursion, values));
}

static Passage copy_block(Copier *c, Block *copy, const Block *block, Spot at);

static void add_parameter(Version *version, Variable *variable) {
    version->parameters[version->parameter_count++] = variable;
}

/* A row's indices become parameters of the version. */
static void bind_row(Copier *c, Version *version, const Parameter *parameter, Argument row) {
    View view = {.array = row.array, .indexed = row.operand_count};
    for (int i = 0; i < row.operand_count; i++) {
        view.index[i] = new_variable(c->all->l, &version->body, NULL, c->recursion->place);
        add_parameter(version, view.index[i].variable);
    }
    *renamed(&c->parts, parameter->array) = arena_copy(&c->all->arena, &view, 1, sizeof view);
}

static Version *new_version(Copier *c, const Instr *call, const Static *const *values, Spot at) {
    Lowering *l = c->all->l;
    const Recursion *recursion = c->recursion;
    Version *version = ARENA_NEW(&l->program->arena, Version);
    version->parameters =
        arena_alloc(&l->program->arena, (size_t)call->operand_count, sizeof(Variable *));
    for (int i = 0; i < recursion->parameter_count; i++) {
        const Parameter *parameter = &recursion->parameters[i];
        if (parameter->array)
            bind_row(c, version, parameter, call->arguments[i]);
        else if (parameter->variable)
            add_parameter(version, copy_variable(c, parameter->variable));
        else
            *renamed(&c->parts, parameter->constant) = (void *)values[i];
    }
    version->site = copy_site(c, recursion->site);
    ((Site *)version->site)->sizes = sizes_text(l, recursion, values);
    copy_block(c, &version->body, &recursion->body, (Spot){at.depth + 1, at.sure});
    version->height = c->height - at.depth;
    version->number = l->at.routine->version_count;
    APPEND(l->at.routine->versions, l->at.routine->version_count, version);
    return version;
}

/* The first half of a key tells the static values apart, and the second the arrays. */
static Version *find_version(Versions *all, const Instr *call, const Static *const *values,
                             Spot at) {
    const Recursion *recursion = call->recursion;
    size_t count = (size_t)recursion->parameter_count, half = 2 * count + 3;
    uint64_t *key = arena_alloc(&all->arena, half + count, sizeof *key);
    key[0] = (uintptr_t)recursion;
    for (size_t i = 0; i < count; i++) {
        double figure = values[i] ? (double)values[i]->exact : 0;
        key[2 * i + 1] = values[i] ? (uint64_t)values[i]->word : 0;
        memcpy(&key[2 * i + 2], &figure, sizeof figure);
        key[half + i] = (uintptr_t)call->arguments[i].array;
    }
    void **version = renamed_bytes(&all->known, key, (half + count) * sizeof *key);
    if (!*version && ++all->count > MAX_VERSIONS) {
        report(all->l, call->place,
               "'%s' is called with more sets of arrays and static arguments than the limit of %d; "
               "an offset is passed at run time if no const or cap uses it",
               recursion->site->name, MAX_VERSIONS);
        all->l->abandoned = true;
    } else if (!*version) {
        Copier c = {all,
                    recursion,
                    {.arena = &all->arena},
                    renamed_bytes(&all->known, key, half * sizeof *key),
                    at.depth};
        *version = new_version(&c, call, values, at);
        renaming_free(&c.parts);
    }
    return *version;
}

/* Gives a call, whose arguments are real ones, its operands and its version. Returns why it cannot
 * be made, or NULL. */
static const char *link_call(Copier *c, Instr *call, Spot at) {
    Lowering *l = c->all->l;
    const Recursion *recursion = call->recursion;
    size_t count = (size_t)recursion->parameter_count;
    const Static **values = arena_alloc(&c->all->arena, count, sizeof *values);
    Operand *operands = arena_alloc(&c->all->arena, count, MAX_RANK * sizeof *operands);
    for (size_t i = 0; i < count; i++) {
        const Argument *argument = &call->arguments[i];
        const Static *value =
            recursion->parameters[i].constant ? argument->operands->constant : NULL;
        bool is_word = value && !unusable(value) && !value->unwrapped;
        values[i] = is_word ? static_literal(&l->statics, value->word) : value;
        for (int k = 0; !value && k < argument->operand_count; k++) {
            const Static *known = argument->operands[k].constant;
            if (known && known->fault)
                return known->fault;
            operands[call->operand_count++] = argument->operands[k];
        }
    }
    call->operands = duplicate(c, operands, (size_t)call->operand_count, sizeof *operands);
    const char *problem = check_values(c, recursion, values);
    if (!problem && at.depth < MAX_RECURSION)
        call->version = find_version(c->all, call, values, at);
    int height = at.depth + (call->version ? call->version->height : 0);
    if (height >= MAX_RECURSION) {
        report(l, call->place,
               "this recursion nests calls and blocks deeper than the limit of %d; halve the size, "
               "or write a loop",
               MAX_RECURSION);
        l->abandoned = true;
    }
    c->height = height > c->height ? height : c->height;
    return problem;
}

/* Why a declaration or a count cannot be used, or NULL. */
static const char *check_sizes(Lowering *l, const Instr *instr) {
    for (int i = 0; instr->array && instr->op == OP_LOCAL && i < instr->array->rank; i++) {
        const Static *size = instr->array->dims[i];
        if (unusable(size) || size->exact < 0)
            return unusable(size)
                       ? unusable(size)
                       : arena_printf(&l->program->arena, "the size of '%s' is negative: %.0Lf",
                                      instr->array->name, size->exact);
    }
    bool counts = instr->op == OP_PAR || instr->op == OP_REPEAT;
    return counts && unusable(instr->operands->constant) ? unusable(instr->operands->constant)
                                                         : unusable(instr->cap);
}

static Passage copy_blocks(Copier *c, Instr *copy, const Instr *instr, Spot at) {
    const Static *known = instr->operand_count ? copy->operands[0].constant : NULL;
    bool branches = instr->op == OP_IF || instr->op == OP_SWITCH;
    Spot inside = {at.depth + 1, at.sure && (known || instr->op == OP_INLINE)};
    add_blocks(c->all->l, copy, instr->block_count);
    Passage least = PASS_ALWAYS, most = branches ? PASS_NEVER : PASS_ALWAYS;
    for (int i = 0; i < instr->block_count; i++) {
        bool skipped = known && (instr->op == OP_IF       ? (known->word == 0) != i
                                 : instr->op == OP_SWITCH ? known->word != i
                                 : instr->op == OP_WHILE  ? known->word == 0
                                                          : known->exact <= 0);
        if (skipped)
            continue;
        Passage one = copy_block(c, &copy->blocks[i], &instr->blocks[i], inside);
        least = one < least ? one : least;
        most = one > most ? one : most;
    }
    if (!branches && copy->dest && !copy->blocks->variables) /* an index needs its slot */
        add_variable(copy->blocks, copy->dest);
    return least == most ? least : PASS_MAYBE;
}

/* What goes wrong only if data leads there is left to the run. */
static Passage fail_instead(Versions *all, Instr *copy, const char *problem, bool sure) {
    Lowering *l = all->l;
    if (sure && !all->failed)
        report(l, copy->place, "%s", problem);
    all->failed |= sure;
    Operand never = literal(l, 0);
    *copy = (Instr){.op = OP_ASSERT,
                    .operands = arena_copy(&l->program->arena, &never, 1, sizeof never),
                    .operand_count = 1,
                    .text = problem,
                    .place = copy->place,
                    .symbols = copy->symbols,
                    .site = copy->site,
                    .id = copy->id};
    return PASS_NEVER;
}

static void copy_fields(Copier *c, Instr *copy, const Instr *instr) {
    *renamed(&c->parts, instr) = copy;
    copy->id = c->all->l->program->instruction_count++;
    copy->next = NULL;
    Argument all =
        copy_argument(c, (Argument){instr->array, instr->operands, instr->operand_count});
    copy->array = all.array;
    copy->operands = all.operands;
    copy->operand_count = all.operand_count;
    copy->dest = copy_variable(c, instr->dest);
    copy->cap = copy_static(c, instr->cap);
    copy->target = instr->target ? *renamed(&c->parts, instr->target) : NULL;
    copy->symbols = copy_symbols(c, instr->symbols);
    copy->site = copy_site(c, instr->site);
    int arguments = argument_count(instr);
    copy->arguments = duplicate(c, instr->arguments, (size_t)arguments, sizeof(Argument));
    for (int i = 0; i < arguments; i++)
        copy->arguments[i] = copy_argument(c, instr->arguments[i]);
    copy->results = duplicate(c, instr->results, (size_t)instr->result_count, sizeof(Variable *));
    for (int i = 0; i < instr->result_count; i++)
        copy->results[i] = copy_variable(c, instr->results[i]);
}

static Passage copy_instr(Copier *c, Instr *copy, const Instr *instr, Spot at) {
    Lowering *l = c->all->l;
    copy_fields(c, copy, instr);
    for (int i = 0; i < copy->operand_count; i++)
        if (copy->operands[i].constant && copy->operands[i].constant->fault)
            return fail_instead(c->all, copy, copy->operands[i].constant->fault, false);
    const char *problem = copy->recursion ? link_call(c, copy, at) : check_sizes(l, copy);
    if (problem)
        return fail_instead(c->all, copy, problem, at.sure);
    if (instr->facts) {
        copy->facts = ARENA_NEW(&l->program->arena, Block);
        copy_block(c, copy->facts, instr->facts, (Spot){at.depth + 1, at.sure});
    }
    if (instr->block_count)
        return copy_blocks(c, copy, instr, at);
    return instr->op == OP_LEAVE ? PASS_NEVER : PASS_ALWAYS;
}

static Passage copy_block(Copier *c, Block *copy, const Block *block, Spot at) {
    Lowering *l = c->all->l;
    c->height = at.depth > c->height ? at.depth : c->height;
    for (Variable *variable = block->variables; variable; variable = variable->next)
        add_variable(copy, copy_variable(c, variable));
    Array **link = &copy->arrays;
    for (const Array *array = block->arrays; array; array = array->next) {
        *link = copy_local(c, array);
        link = &(*link)->next;
    }
    Passage passage = PASS_ALWAYS;
    for (const Instr *instr = block->first; instr && passage != PASS_NEVER && fits(l, instr->place);
         instr = instr->next) {
        Instr *fresh = duplicate(c, instr, 1, sizeof *instr);
        Passage one =
            copy_instr(c, fresh, instr, (Spot){at.depth, at.sure && passage == PASS_ALWAYS});
        add_instr(copy, fresh);
        passage = one < passage ? one : passage;
    }
    return passage;
}

void make_versions(Lowering *l, Instr *call) {
    Versions all = {.l = l};
    all.known.arena = &all.arena;
    Copier outside = {.all = &all};
    const char *problem = link_call(&outside, call, (Spot){0, true});
    if (problem)
        report(l, call->place, "%s", problem);
    renaming_free(&all.known);
    arena_free(&all.arena);
}
