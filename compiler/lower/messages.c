/* Statements that carry text: `require`, `assert` and those that draw. In the text, {x} shows the
 * value of an expression, {x:c} shows it as a character, and {{ is a brace. */
#include "compiler/lower/lower.h"

#include <string.h>

#include "compiler/support/text.h"

const char *string_text(Lowering *l, const Expr *string) {
    char *text = arena_alloc(&l->program->arena, 4 * string->code_count + 5, 1), *end = text;
    for (size_t i = 0; i < string->code_count; i++)
        end += utf8_encode(string->codes[i] < ' ' ? ' ' : string->codes[i], end);
    return text;
}

static bool skip(const char **cursor, const char *expected) {
    bool found = strncmp(*cursor, expected, strlen(expected)) == 0;
    *cursor += found ? strlen(expected) : 0;
    return found;
}

/* Moves past a field, whose opening brace has been read, and returns its mark. */
static char read_field(Lowering *l, const char **cursor, Place place, Operand *value) {
    const char *start = *cursor;
    size_t length = strcspn(start, "{}");
    *cursor += length;
    bool as_character = length > 2 && strncmp(*cursor - 2, ":c", 2) == 0;
    const char *text = arena_strndup(&l->scratch, start, length - (as_character ? 2 : 0));
    const Expr *expr =
        skip(cursor, "}") ? parse_expression(&l->program->arena, &l->scratch, text, place) : NULL;
    if (!expr)
        report(l, place, "braces in a text hold an expression, as in {x}; write {{ for a brace");
    *value = expr ? lower_word(l, expr) : literal(l, 0);
    return as_character ? SHOW_CHARACTER : SHOW_NUMBER;
}

static Message lower_message(Lowering *l, const Expr *expr) {
    if (expr->kind != EXPR_STRING) {
        report(l, expr->place, "expected text in quotes");
        return (Message){.text = ""};
    }
    const char *in = string_text(l, expr);
    char *text = arena_alloc(&l->program->arena, strlen(in) + 1, 1), *out = text;
    size_t braces = 0;
    for (const char *c = in; *c; c++)
        braces += *c == '{';
    Message message = {text, arena_alloc(&l->scratch, braces, sizeof(Operand)), 0};
    while (*in) {
        if (skip(&in, "{{"))
            *out = '{';
        else if (skip(&in, "{"))
            *out = read_field(l, &in, expr->place, &message.operands[message.count++]);
        else
            *out = *in++;
        out++;
    }
    return message;
}

/* Emits an instruction whose operands are `leading` and then those of the messages. */
static Instr *emit_with(Lowering *l, Opcode op, Place place, Message leading, Message first,
                        Message second) {
    Message parts[] = {leading, first, second};
    Operand *operands =
        arena_alloc(&l->scratch, (size_t)leading.count + (size_t)first.count + (size_t)second.count,
                    sizeof *operands);
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        for (int j = 0; j < parts[i].count; j++)
            operands[count++] = parts[i].operands[j];
    return emit(l, op, place, operands, count);
}

void lower_check(Lowering *l, const Stmt *stmt) {
    const Expr *condition = stmt->list, *text = condition->next;
    if (text && text->next)
        report(l, text->next->place, "'%s' takes a condition and a message",
               opcodes[stmt->op].mnemonic);
    Message message = {0};
    Context outer = l->at;
    l->at.asserted = text ? NULL : condition;
    l->at.explanation = &message;
    Operand holds = lower_word(l, condition);
    l->at = outer;
    Block failing = {0};
    l->at.block = &failing;
    if (text)
        message = lower_message(l, text);
    l->at = outer;
    if (failing.first) {
        /* The words of the message are computed only where the check fails. */
        Instr *branch = emit(l, OP_IF, stmt->place, &holds, 1);
        add_blocks(l, branch, 2);
        branch->blocks[1] = failing;
        l->at.block = &branch->blocks[1];
        holds = literal(l, 0);
    } else {
        splice_block(l, &failing);
    }
    Instr *check =
        emit_with(l, stmt->op, stmt->place, (Message){NULL, &holds, 1}, message, (Message){0});
    if (message.text)
        check->text = arena_printf(&l->program->arena, "%s", message.text);
    l->at = outer;
}

void lower_emit(Lowering *l, const Stmt *stmt, Mark mark) {
    int count = expr_count(stmt->list), needed = mark == MARK_NODE ? 2 : 3;
    if (l->at.routine && l->at.routine->kind != ROUTINE_VIEW)
        report(l, stmt->place, "only a view can %s'%s'", mark == MARK_INTERVAL ? "" : "use ",
               stmt->name);
    if (count < needed + (mark == MARK_INTERVAL) || count > needed + 2) {
        if (mark == MARK_INTERVAL)
            report(l, stmt->place,
                   "write: emit \"row\", from, to, \"label\", and a colour if wanted");
        else
            report(l, stmt->place, "write: %s \"graph\", %s, and \"label\" and a colour if wanted",
                   stmt->name, mark == MARK_NODE ? "number" : "from, to");
        return;
    }
    const Expr *from = stmt->list->next, *to = mark == MARK_NODE ? from : from->next;
    const Expr *label = to->next;
    Operand numbers[3];
    numbers[0] = lower_word(l, from);
    numbers[1] = to == from ? numbers[0] : lower_word(l, to);
    numbers[2] = label && label->next ? lower_word(l, label->next) : literal(l, 0);
    Message row = lower_message(l, stmt->list);
    Message text = label ? lower_message(l, label) : (Message){.text = ""};
    Instr *instr = emit_with(l, OP_EMIT, stmt->place, (Message){NULL, numbers, 3}, row, text);
    instr->text = arena_printf(&l->program->arena, "%s\n%s", row.text, text.text);
    instr->mark = mark;
}
