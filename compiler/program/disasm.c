#include "compiler/program/disasm.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/program/unique-names.h"
#include "compiler/support/text.h"

enum { COMMENT_COLUMN = 44, NAMES_PER_LINE = 8 };

typedef struct {
    FILE *out;
    UniqueNames *names; /* NULL for the names of the source */
    int base;           /* the depth of the body that is being printed */
    Place shown;        /* the latest place named in a comment */
} Printer;

static void print_operand(const Printer *p, Operand operand) {
    if (operand.variable)
        print_variable(p->out, p->names, operand.variable);
    else
        print_static(p->out, p->names, operand.constant);
}

static void print_list(const Printer *p, const Operand *operands, int count) {
    for (int i = 0; i < count; i++) {
        fputs(", ", p->out);
        print_operand(p, operands[i]);
    }
}

static void print_cell(const Printer *p, const Array *array, const Operand *indices, int count) {
    fputs(array_spelling(p->names, array), p->out);
    for (int i = 0; i < count; i++) {
        fputc('[', p->out);
        print_operand(p, indices[i]);
        fputc(']', p->out);
    }
}

static void print_argument(const Printer *p, Argument argument) {
    int count = argument.operand_count;
    if (argument.array) {
        print_cell(p, argument.array, argument.operands, count - 2);
        fputc('[', p->out);
        print_operand(p, argument.operands[count - 2]);
        fputs(" : ", p->out);
    }
    print_operand(p, argument.operands[count - 1]);
    fputs(argument.array ? "]" : "", p->out);
}

/* Prints a message up to its end or "\n", and moves `*shown` past the operands in it. */
static void print_text(const Printer *p, const char *text, const Operand **shown) {
    fputc('"', p->out);
    for (; *text && *text != '\n'; text++) {
        if (*text != SHOW_NUMBER && *text != SHOW_CHARACTER) {
            fprintf(p->out, "%s%c", strchr("\\\"", *text) ? "\\" : *text == '{' ? "{" : "", *text);
            continue;
        }
        Operand operand = *(*shown)++;
        if (operand.variable || operand.constant->open) {
            fputc('{', p->out);
            print_operand(p, operand);
            fputs(*text == SHOW_CHARACTER ? ":c}" : "}", p->out);
        } else if (*text == SHOW_NUMBER) {
            fprintf(p->out, "%" PRId64, operand.constant->word);
        } else {
            Word code = operand.constant->word;
            fprintf(p->out, "%s\\U%08" PRIX64, code == '{' ? "{" : "",
                    code < 0 || code > MAX_CODE_POINT ? 0xFFFD : code);
        }
    }
    fputc('"', p->out);
}

static void print_call(const Printer *p, const Instr *instr) {
    if (instr->array) {
        fprintf(p->out, "var %s = ", array_spelling(p->names, instr->array));
    } else if (instr->dest) {
        print_variable(p->out, p->names, instr->dest);
        fputs(" = ", p->out);
    }
    fprintf(p->out, "%s(", instr->callee->name);
    for (int i = 0; i < instr->callee->parameter_count; i++) {
        fputs(i ? ", " : "", p->out);
        print_argument(p, instr->arguments[i]);
    }
    fputc(')', p->out);
}

static void print_recurse(const Printer *p, const Instr *instr) {
    for (int i = 0; i < instr->result_count; i++) {
        fputs(i ? ", " : "var ", p->out);
        print_variable(p->out, p->names, instr->results[i]);
    }
    fprintf(p->out, "%s%s(", instr->result_count ? " = " : "",
            recursion_spelling(p->names, instr->recursion));
    for (int i = 0; i < argument_count(instr); i++) {
        const Argument *argument = &instr->arguments[i];
        fputs(i ? ", " : "", p->out);
        if (argument->array)
            print_cell(p, argument->array, argument->operands, argument->operand_count);
        else
            print_operand(p, argument->operands[0]);
    }
    fputc(')', p->out);
}

static void print_leave(const Printer *p, const Instr *instr) {
    int count = 1;
    for (const Instr *around = instr->enclosing; around != instr->target;
         around = around->enclosing)
        count++;
    if (count > 1)
        fprintf(p->out, "leave %d", count);
    else
        fputs(instr->target->op == OP_INLINE ? "leave" : "break", p->out);
}

static void print_declaration(const Printer *p, const Array *array) {
    Operand dims[MAX_RANK];
    for (int i = 0; i < array->rank; i++)
        dims[i] = (Operand){.constant = array->dims[i]};
    int sized = array->dims[0] ? array->rank : 0;
    print_cell(p, array, dims, sized);
    for (int i = sized; i < array->rank; i++)
        fputs("[]", p->out);
}

static void print_range(const Printer *p, const Instr *instr) {
    print_variable(p->out, p->names, instr->dest);
    fputs(" < ", p->out);
    print_operand(p, instr->operands[0]);
    if (instr->cap && instr->cap != instr->operands[0].constant) {
        fputs(" upto ", p->out);
        print_static(p->out, p->names, instr->cap);
    }
}

static void print_operands(const Printer *p, const Instr *instr) {
    const Operand *operands = instr->operands;
    int count = instr->operand_count;
    switch (instr->op) {
    case OP_READ:
        print_variable(p->out, p->names, instr->dest);
        fputs(", ", p->out);
        print_cell(p, instr->array, operands, count);
        break;
    case OP_WRITE:
        print_cell(p, instr->array, operands, count - 1);
        print_list(p, &operands[count - 1], 1);
        break;
    case OP_LOCAL:
        print_declaration(p, instr->array);
        break;
    case OP_PAR:
    case OP_REPEAT:
        print_range(p, instr);
        break;
    case OP_INLINE:
    case OP_INVARIANT:
        fputs(instr->text, p->out);
        break;
    case OP_SLICE:
    case OP_YIELD:
        print_operand(p, operands[0]);
        print_list(p, operands + 1, count - 1);
        break;
    case OP_RETURN:
        print_argument(p, (Argument){instr->array, instr->operands, count});
        break;
    case OP_WHILE:
    case OP_IF:
    case OP_SWITCH:
    case OP_REQUIRE:
    case OP_ASSERT:
        print_operand(p, *operands++);
        if (instr->text) {
            fputs(", ", p->out);
            print_text(p, instr->text, &operands);
        }
        break;
    case OP_EMIT:
        operands += 3;
        print_text(p, instr->text, &operands);
        print_list(p, instr->operands, instr->mark == MARK_NODE ? 1 : 2);
        fputs(", ", p->out);
        print_text(p, strchr(instr->text, '\n') + 1, &operands);
        print_list(p, &instr->operands[2], 1);
        break;
    default:
        print_variable(p->out, p->names, instr->dest);
        print_list(p, operands, count);
    }
}

static char *spelled_instr(UniqueNames *names, const Instr *instr) {
    char *text;
    size_t length;
    Printer p = {.out = open_text(&text, &length), .names = names};
    if (instr->op == OP_CALL) {
        print_call(&p, instr);
    } else if (instr->op == OP_RECURSE) {
        print_recurse(&p, instr);
    } else if (instr->op == OP_LEAVE) {
        print_leave(&p, instr);
    } else if (instr->op == OP_RETURN && !instr->operand_count) {
        fputs("return", p.out);
    } else {
        fprintf(p.out, "%s ",
                instr->op == OP_EMIT
                    ? mark_mnemonics[instr->mark]
                    : opcodes[instr->op == OP_YIELD ? OP_RETURN : instr->op].mnemonic);
        print_operands(&p, instr);
    }
    fclose(p.out);
    return text;
}

char *instr_text(const Instr *instr) {
    return spelled_instr(NULL, instr);
}

static void print_variables(const Printer *p, const Block *block, int indent) {
    int count = 0;
    for (const Variable *variable = block->variables; variable; variable = variable->next) {
        if (!needs_declaration(p->names, variable))
            continue;
        if (count++ % NAMES_PER_LINE == 0)
            fprintf(p->out, "%s%*svar ", count > 1 ? "\n" : "", indent, "");
        else
            fputs(", ", p->out);
        print_variable(p->out, p->names, variable);
    }
    fputs(count ? "\n" : "", p->out);
}

/* The first instruction of each source line names that line. */
static void print_line(Printer *p, const Instr *instr, int indent) {
    char *text = spelled_instr(p->names, instr);
    int width = fprintf(p->out, "%*s%s", indent, "", text);
    free(text);
    if (!p->shown.source || instr->place.source != p->shown.source ||
        instr->place.line != p->shown.line) {
        const char *path = instr->place.source->path, *slash = strrchr(path, '/');
        const char *name = slash ? slash + 1 : path;
        fprintf(p->out, "%*s# ", width < COMMENT_COLUMN ? COMMENT_COLUMN - width : 1, "");
        text_print(p->out, name, strlen(name));
        fprintf(p->out, ":%d", instr->place.line);
        p->shown = instr->place;
    }
    fputc('\n', p->out);
}

static void print_block(Printer *p, const Block *block) {
    int indent = 2 * (block->depth - p->base) + 2;
    print_variables(p, block, indent);
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        print_line(p, instr, indent);
        for (int i = 0; i < instr->block_count; i++) {
            if (instr->op == OP_SWITCH)
                fprintf(p->out, "%*scase %d\n", indent, "", i);
            else if (i > 0 && !instr->blocks[i].first)
                continue;
            else if (i > 0)
                fprintf(p->out, "%*selse\n", indent, "");
            print_block(p, &instr->blocks[i]);
        }
        if (instr->facts)
            print_block(p, instr->facts);
        if (instr->block_count || instr->facts)
            fprintf(p->out, "%*send\n", indent, "");
    }
}

static void print_parameters(const Printer *p, const Parameter *parameters, int count) {
    for (int i = 0; i < count; i++) {
        fputs(i ? ", " : "", p->out);
        if (parameters[i].array)
            print_declaration(p, parameters[i].array);
        else
            print_operand(p, (Operand){.variable = parameters[i].variable,
                                       .constant = parameters[i].constant});
    }
}

/* A proc for each call of a recursive one from outside. */
static void print_recursions(Printer *p, const Block *block) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        for (int i = 0; i < instr->block_count; i++)
            print_recursions(p, &instr->blocks[i]);
        if (instr->facts)
            print_recursions(p, instr->facts);
        if (!entered_body(instr))
            continue;
        const Recursion *recursion = instr->recursion;
        print_recursions(p, &recursion->body);
        spell_recursion(p->names, recursion);
        fprintf(p->out, "\nproc %s(", recursion_spelling(p->names, recursion));
        print_parameters(p, recursion->parameters, recursion->parameter_count);
        fputs(")\n", p->out);
        print_open_values(p->out, p->names);
        p->base = recursion->body.depth;
        print_block(p, &recursion->body);
        p->base = 0;
        fputs("end\n", p->out);
    }
}

static void print_routine(Printer *p, const Routine *routine) {
    print_recursions(p, &routine->body);
    spell_routine(p->names, routine);
    fprintf(p->out, "\n%s", routine_keyword(routine->kind));
    if (routine->kind != ROUTINE_INIT)
        fprintf(p->out, " %s", routine_spelling(p->names, routine));
    bool bracketed = routine->kind == ROUTINE_OP || routine->parameter_count;
    fputs(bracketed ? "(" : "", p->out);
    print_parameters(p, routine->parameters, routine->parameter_count);
    fputs(bracketed ? ")\n" : "\n", p->out);
    print_block(p, &routine->body);
    fputs("end\n", p->out);
}

void disassemble(FILE *out, const Program *program) {
    Printer p = {.out = out, .names = unique_names_new(program)};
    fprintf(out, "model %s\n", model_names[program->model]);
    print_definitions(out, p.names);
    for (size_t i = 0; i < program->array_count; i++) {
        if (program->arrays[i]->kind == ARRAY_SHARED) {
            fputs("shared ", out);
            print_declaration(&p, program->arrays[i]);
            fputc('\n', out);
        }
    }
    for (size_t i = 0; i < program->routine_count; i++)
        if (program->routines[i]->kind != ROUTINE_INIT || program->routines[i]->body.first)
            print_routine(&p, program->routines[i]);
    for (size_t i = 0; i < program->claim_count; i++) {
        const Claim *claim = &program->claims[i];
        fputs(i ? "claim " : "\nclaim ", out);
        if (claim->routine)
            fprintf(out, "%s: ", claim->routine->name);
        fprintf(out, "%s ", measure_names[claim->measure]);
        print_formula(out, p.names, claim->bound);
        fputc('\n', out);
    }
    unique_names_free(p.names);
}
