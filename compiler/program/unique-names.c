#include "compiler/program/unique-names.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <uthash.h>

/* A static value with more operators above one another than this gets a const. */
enum { TALLEST_INLINE = 3 };

typedef struct Taken {
    const char *name;
    size_t uses;
    UT_hash_handle hh;
} Taken;

struct UniqueNames {
    const Program *program;
    Arena arena;
    Taken *global, *local;
    const Static **statics; /* by id, those that the text needs */
    const char **static_names, **array_names, **variable_names;
    const char **recursion_names; /* by the instruction that enters it */
    const Static **open;          /* of the latest recursive proc, each after its arguments */
    size_t open_count;
    bool *implicit; /* by variable: declared without `var` */
};

// NOLINTBEGIN(clang-analyzer-*,bugprone-*): the checks cannot follow uthash's macros.
static Taken *find_taken(const UniqueNames *names, const char *name) {
    Taken *taken;
    HASH_FIND_STR(names->local, name, taken);
    if (!taken)
        HASH_FIND_STR(names->global, name, taken);
    return taken;
}

static void take(UniqueNames *names, Taken **table, const char *name) {
    Taken *taken = ARENA_NEW(&names->arena, Taken);
    *taken = (Taken){.name = name, .uses = 1};
    HASH_ADD_KEYPTR(hh, *table, name, strlen(name), taken);
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

static const char *unique(UniqueNames *names, Taken **table, const char *wanted) {
    char *base = arena_printf(&names->arena, "%s", wanted), *end = base;
    for (const char *c = wanted; *c; c++)
        if (*c != ']' && *c != ')')
            *end++ = isalnum((unsigned char)*c) ? *c : '_';
    *end = '\0';
    const char *name = base;
    for (Taken *first = find_taken(names, base); first && find_taken(names, name);)
        name = arena_printf(&names->arena, "%s_%zu", base, ++first->uses);
    take(names, table, name);
    return name;
}

static void need_static(UniqueNames *names, const Static *value) {
    if (!value || names->statics[value->id])
        return;
    names->statics[value->id] = value;
    for (int i = 0; i < 3 && value->kind != STATIC_MEMBER; i++)
        need_static(names, value->args[i]);
}

static void need_operands(UniqueNames *names, const Operand *operands, int count) {
    for (int i = 0; i < count; i++)
        need_static(names, operands[i].constant);
}

static void need_block(UniqueNames *names, const Block *block) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        need_operands(names, instr->operands, instr->operand_count);
        need_static(names, instr->cap);
        for (int i = 0; i < argument_count(instr); i++)
            need_operands(names, instr->arguments[i].operands, instr->arguments[i].operand_count);
        for (int i = 0; instr->op == OP_LOCAL && i < instr->array->rank; i++)
            need_static(names, instr->array->dims[i]);
        if (entered_body(instr))
            need_block(names, entered_body(instr));
        for (int i = 0; i < instr->block_count; i++)
            need_block(names, &instr->blocks[i]);
        if (instr->facts)
            need_block(names, instr->facts);
    }
}

/* Claims are printed in full, since a const would round their fractions; here are their leaves. */
static void need_formula(UniqueNames *names, const Static *value) {
    if (!value->in_claim)
        need_static(names, value);
    for (int i = 0; i < 3 && value->args[i] && value->in_claim; i++)
        need_formula(names, value->args[i]);
}

static void spell_statics(UniqueNames *names) {
    const Program *program = names->program;
    for (size_t i = 0; i < program->param_count; i++) {
        need_static(names, program->params[i]);
        names->static_names[program->params[i]->id] =
            unique(names, &names->global, program->params[i]->name);
    }
    for (size_t i = 0; i < program->array_count; i++)
        for (int j = 0; j < program->arrays[i]->rank && program->arrays[i]->kind != ARRAY_LOCAL;
             j++)
            need_static(names, program->arrays[i]->dims[j]);
    for (size_t i = 0; i < program->routine_count; i++)
        need_block(names, &program->routines[i]->body);
    for (size_t i = 0; i < program->claim_count; i++)
        need_formula(names, program->claims[i].bound);
    /* An op can hide a built-in function, but not from the consts above it. */
    bool hidden[OPCODE_COUNT];
    for (int op = 0; op < OPCODE_COUNT; op++)
        hidden[op] =
            !opcodes[op].symbol && program_routine(program, ROUTINE_OP, opcodes[op].mnemonic);
    for (size_t id = 0; id < program->static_count; id++) {
        const Static *value = names->statics[id];
        if (value && value->kind == STATIC_APPLY && !value->fault && !value->open &&
            (value->name || value->height > TALLEST_INLINE || hidden[value->op]))
            names->static_names[id] =
                unique(names, &names->global, value->name ? value->name : "C");
    }
}

UniqueNames *unique_names_new(const Program *program) {
    UniqueNames *names = xcalloc(1, sizeof *names);
    Arena *arena = &names->arena;
    names->program = program;
    names->statics = arena_alloc(arena, program->static_count, sizeof(Static *));
    names->static_names = arena_alloc(arena, program->static_count, sizeof(char *));
    names->array_names = arena_alloc(arena, program->array_count, sizeof(char *));
    names->variable_names = arena_alloc(arena, program->variable_count, sizeof(char *));
    names->implicit = arena_alloc(arena, program->variable_count, sizeof(bool));
    names->recursion_names = arena_alloc(arena, program->instruction_count, sizeof(char *));
    spell_statics(names);
    for (size_t i = 0; i < program->array_count; i++)
        if (program->arrays[i]->kind == ARRAY_SHARED)
            names->array_names[i] = unique(names, &names->global, program->arrays[i]->name);
    return names;
}

void unique_names_free(UniqueNames *names) {
    HASH_CLEAR(hh, names->global);
    HASH_CLEAR(hh, names->local);
    arena_free(&names->arena);
    free(names->open);
    free(names);
}

static void spell_variable(UniqueNames *names, const Variable *variable) {
    if (variable && !names->variable_names[variable->id])
        names->variable_names[variable->id] =
            unique(names, &names->local, variable->name ? variable->name : "t");
}

/* Each gets a const, which also keeps the arguments in it static when the text is compiled. */
static void spell_open(UniqueNames *names, const Static *value) {
    if (!value || !value->open || names->static_names[value->id])
        return;
    for (int i = 0; i < 3; i++)
        spell_open(names, value->args[i]);
    names->static_names[value->id] = unique(names, &names->local, value->name ? value->name : "C");
    if (value->kind == STATIC_APPLY)
        APPEND(names->open, names->open_count, value);
}

static void spell_operands(UniqueNames *names, const Operand *operands, int count) {
    for (int i = 0; i < count; i++) {
        spell_variable(names, operands[i].variable);
        spell_open(names, operands[i].constant);
    }
}

static void spell_array(UniqueNames *names, const Array *array) {
    if (!array || names->array_names[array->id])
        return;
    const char *name = names->array_names[array->id] = unique(names, &names->local, array->name);
    for (int i = 0; i < array->rank; i++)
        spell_open(names, array->dims[i]);
    if (array->length) {
        bool hidden = program_routine(names->program, ROUTINE_OP, "len");
        names->variable_names[array->length->id] =
            arena_printf(&names->arena, hidden ? "%s.len" : "len(%s)", name);
        names->implicit[array->length->id] = true;
    }
}

static void spell_block(UniqueNames *names, const Block *block) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        spell_array(names, instr->array);
        spell_operands(names, instr->operands, instr->operand_count);
        for (int i = 0; i < argument_count(instr); i++)
            spell_operands(names, instr->arguments[i].operands, instr->arguments[i].operand_count);
        spell_open(names, instr->cap);
        for (int i = 0; i < instr->result_count; i++) {
            spell_variable(names, instr->results[i]);
            names->implicit[instr->results[i]->id] = true;
        }
        spell_variable(names, instr->dest);
        if (instr->dest && instr->block_count)
            names->implicit[instr->dest->id] = true;
        for (int i = 0; i < instr->block_count; i++)
            spell_block(names, &instr->blocks[i]);
        if (instr->facts)
            spell_block(names, instr->facts);
    }
}

static void spell_parameters(UniqueNames *names, const Parameter *parameters, int count) {
    HASH_CLEAR(hh, names->local);
    names->open_count = 0;
    for (const Parameter *parameter = parameters; parameter < parameters + count; parameter++) {
        spell_open(names, parameter->constant);
        spell_array(names, parameter->array);
        spell_variable(names, parameter->variable);
        if (parameter->variable)
            names->implicit[parameter->variable->id] = true;
    }
}

void spell_routine(UniqueNames *names, const Routine *routine) {
    spell_parameters(names, routine->parameters, routine->parameter_count);
    spell_block(names, &routine->body);
}

/* The number at its end keeps it from hiding a built-in function. */
void spell_recursion(UniqueNames *names, const Recursion *recursion) {
    spell_parameters(names, recursion->parameters, recursion->parameter_count);
    spell_block(names, &recursion->body);
    const char **name = &names->recursion_names[recursion->entry->id];
    do
        *name = unique(names, &names->global,
                       arena_printf(&names->arena, "%s_1", recursion->site->name));
    while (program_routine(names->program, ROUTINE_OP, *name));
}

const char *recursion_spelling(const UniqueNames *names, const Recursion *recursion) {
    return names ? names->recursion_names[recursion->entry->id] : recursion->site->name;
}

bool needs_declaration(const UniqueNames *names, const Variable *variable) {
    return names->variable_names[variable->id] && !names->implicit[variable->id];
}

const char *routine_spelling(UniqueNames *names, const Routine *routine) {
    return strchr(routine->name, '.') ? unique(names, &names->global, routine->name)
                                      : routine->name;
}

const char *array_spelling(const UniqueNames *names, const Array *array) {
    return names ? names->array_names[array->id] : array->name;
}

void print_variable(FILE *out, const UniqueNames *names, const Variable *variable) {
    if (names || variable->name)
        fputs(names ? names->variable_names[variable->id] : variable->name, out);
    else
        fprintf(out, "t%d", variable->slot);
}

static void print_application(FILE *out, const UniqueNames *names, const Static *value) {
    const OpcodeInfo *info = &opcodes[value->op];
    const Static *const *args = value->args;
    if (value->op == OP_CHOOSE) {
        const Static *order[] = {args[1], args[0], args[2]};
        for (int i = 0; i < 3; i++) {
            fputs(i == 1 ? " if " : i == 2 ? " else " : "", out);
            print_static(out, names, order[i]);
        }
        return;
    }
    if (!info->symbol || info->arity == 1)
        fprintf(out, info->symbol ? "%s" : "%s(", info->symbol ? info->symbol : info->mnemonic);
    print_static(out, names, args[0]);
    if (args[1]) {
        fprintf(out, "%s%s ", info->symbol ? " " : "", info->symbol ? info->symbol : ",");
        print_static(out, names, args[1]);
    }
    fputs(info->symbol ? "" : ")", out);
}

void print_static(FILE *out, const UniqueNames *names, const Static *value) {
    const char *name = names ? names->static_names[value->id] : value->name;
    bool too_long = !names && !value->open && value->height > TALLEST_INLINE;
    if (name) {
        fputs(name, out);
    } else if (value->kind != STATIC_APPLY || (!value->in_claim && (value->fault || too_long))) {
        fprintf(out, value->word < 0 ? "(%" PRId64 ")" : "%" PRId64, value->word);
    } else {
        bool brackets = opcodes[value->op].symbol || value->op == OP_CHOOSE;
        fputs(brackets ? "(" : "", out);
        print_application(out, names, value);
        fputs(brackets ? ")" : "", out);
    }
}

void print_formula(FILE *out, const UniqueNames *names, const Static *value) {
    if (value->in_claim)
        print_application(out, names, value);
    else
        print_static(out, names, value);
}

void print_open_values(FILE *out, const UniqueNames *names) {
    for (size_t i = 0; i < names->open_count; i++) {
        fprintf(out, "  const %s = ", names->static_names[names->open[i]->id]);
        print_application(out, names, names->open[i]);
        fputc('\n', out);
    }
}

void print_definitions(FILE *out, const UniqueNames *names) {
    for (size_t id = 0; id < names->program->static_count; id++) {
        const Static *value = names->statics[id];
        if (!names->static_names[id])
            continue;
        fprintf(out, "%s %s = ", value->kind == STATIC_PARAM ? "param" : "const",
                names->static_names[id]);
        if (value->kind == STATIC_APPLY)
            print_application(out, names, value);
        else if (value->args[0])
            print_static(out, names, value->args[0]);
        else
            fprintf(out, "%" PRId64, value->word);
        fputc('\n', out);
    }
}
