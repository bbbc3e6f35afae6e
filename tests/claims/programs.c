#include "tests/claims/programs.h"

#include <math.h>
#include <string.h>

Program *compile_text(const char *text) {
    const char *library = source_path("pram-programs");
    return compile(&(CompileOptions){
        .path = "test.pram", .text = text, .folders = &library, .folder_count = 1});
}

Program *expect_compiled(Program *program, const char *text) {
    EXPECT(!program->error_count, "line %d: %s, in:\n%.2000s", program->errors[0].place.line,
           program->errors[0].message, text);
    return program;
}

const char *expression(const Grammar *grammar, int depth) {
    if (!depth || !draw(6))
        return grammar->leaves[draw(grammar->leaf_count)];
    const char *form = grammar->forms[draw(grammar->form_count)], *text = "(";
    for (const char *hole; (hole = strchr(form, '@')); form = hole + 1)
        text =
            format_text("%s%.*s%s", text, (int)(hole - form), form, expression(grammar, depth - 1));
    return format_text("%s%s)", text, form);
}

const char *shown(const char *bound) {
    return bound ? bound : "unbounded";
}

Figure formula_at(const Static *formula, Figure n, Figure m) {
    if (formula->kind != STATIC_APPLY)
        return formula->kind == STATIC_LITERAL ? formula->exact : *formula->name == 'n' ? n : m;
    Figure a = formula_at(formula->args[0], n, m), star = 1;
    Figure b = formula->args[1] ? formula_at(formula->args[1], n, m) : 0;
    switch (formula->op) {
    case OP_ADD:
        return a + b;
    case OP_MUL:
        return a * b;
    case OP_DIV:
        return a / b;
    case OP_POW:
        return powl(a, b);
    case OP_MIN:
        return fminl(a, b);
    case OP_LOG:
        return fmaxl(log2l(a), 1);
    default:
        EXPECT(formula->op == OP_LOGSTAR, "no bound has '%s'", opcodes[formula->op].mnemonic);
        for (; a > 2; star++)
            a = log2l(a);
        return star;
    }
}

Figure bound_at(const char *bound, Figure n, Figure m) {
    if (!bound)
        return INFINITY;
    const char *text = format_text("param n = 2, m = 2\nclaim space %s\n", bound);
    Program *program = expect_compiled(compile_text(text), text);
    Figure value = formula_at(program->claims[0].bound, n, m);
    program_free(program);
    return value;
}
