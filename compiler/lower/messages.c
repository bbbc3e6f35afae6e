/* Statements that carry text: `require`, `assert` and `emit`. In the text, {x} shows the value of
 * x, {x:c} shows it as a character, {len(xs)} shows a length, and {{ is a brace. */
#include "compiler/lower/lower.h"

#include <ctype.h>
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

/* If `*cursor` is at a field that names a word, moves past it and returns its mark; otherwise 0. */
static char read_field(Lowering *l, const char **cursor, Place place, Operand *value) {
    const char *p = *cursor;
    if (!skip(&p, "{"))
        return 0;
    bool length = skip(&p, "len(");
    const char *name = p;
    while (isalnum((unsigned char)*p) || *p == '_')
        p++;
    const Meaning *meaning =
        look_up(l->at.scope, SPACE_VALUE, arena_strndup(&l->scratch, name, (size_t)(p - name)));
    if (!meaning || length != is_array(meaning->term) || (length && !skip(&p, ")")))
        return 0;
    char mark = skip(&p, ":c") ? SHOW_CHARACTER : SHOW_NUMBER;
    if (!skip(&p, "}"))
        return 0;
    Term term = length ? word_term(view_length(l, meaning->term.view, place))
                       : as_word(l, meaning->term, place);
    *value = term.kind == TERM_WORD ? term.word : literal(l, 0);
    *cursor = p;
    return mark;
}

static Message lower_message(Lowering *l, const Expr *expr) {
    if (expr->kind != EXPR_STRING) {
        report(l, expr->place, "expected text in quotes");
        return (Message){.text = ""};
    }
    const char *in = string_text(l, expr);
    char *text = arena_alloc(&l->program->arena, strlen(in) + 1, 1), *out = text;
    Message message = {text, arena_alloc(&l->scratch, strlen(in) / 3 + 1, sizeof(Operand)), 0};
    while (*in) {
        if (skip(&in, "{{"))
            *out = '{';
        else if ((*out = read_field(l, &in, expr->place, &message.operands[message.count])))
            message.count++;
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
    if (text)
        message = lower_message(l, text);
    Instr *check =
        emit_with(l, stmt->op, stmt->place, (Message){NULL, &holds, 1}, message, (Message){0});
    if (message.text)
        check->text = arena_printf(&l->program->arena, "%s", message.text);
}

void lower_emit(Lowering *l, const Stmt *stmt) {
    int count = expr_count(stmt->list);
    if (l->at.routine && l->at.routine->kind != ROUTINE_VIEW)
        report(l, stmt->place, "only a view can 'emit'");
    if (count != 4 && count != 5) {
        report(l, stmt->place, "write: emit \"row\", from, to, \"label\", and a colour if wanted");
        return;
    }
    const Expr *from = stmt->list->next, *to = from->next, *label = to->next;
    Operand numbers[3];
    numbers[0] = lower_word(l, from);
    numbers[1] = lower_word(l, to);
    numbers[2] = label->next ? lower_word(l, label->next) : literal(l, 0);
    Message row = lower_message(l, stmt->list), text = lower_message(l, label);
    emit_with(l, OP_EMIT, stmt->place, (Message){NULL, numbers, 3}, row, text)->text =
        arena_printf(&l->program->arena, "%s\n%s", row.text, text.text);
}
