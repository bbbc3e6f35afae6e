/* Stands between the lexer and the parser and looks after lines and blocks: it joins continued
 * lines, ends the last one, and closes a block whose `end` is missing, so that the error can point
 * at that block instead of at the end of the file. */
#include "compiler/parser.h"

#include <stdlib.h>

#include "compiler/errors.h"

struct Layout {
    Span *open; /* the first token of each open block */
    size_t open_count;
    Span suspect; /* a block whose `end` was indented less than its first line */
    int brackets; /* open on this line */
    int previous; /* the latest token given to the parser */
    bool holding; /* a token waits while blocks are closed */
    int held;
    Span held_span;
};

static bool starts_routine(int token) {
    return token == TOKEN_OP || token == TOKEN_PROC || token == TOKEN_INIT ||
           token == TOKEN_SCENARIO || token == TOKEN_INVARIANT || token == TOKEN_VIEW;
}

static bool opens_block(int token) {
    return starts_routine(token) || token == TOKEN_PAR || token == TOKEN_REPEAT ||
           token == TOKEN_WHILE || token == TOKEN_IF || token == TOKEN_SWITCH ||
           token == TOKEN_INLINE;
}

static bool continues_line(const struct Layout *layout) {
    int token = layout->previous;
    return layout->brackets > 0 &&
           (token == ',' || token == '(' || token == '[' || token == TOKEN_ARROW ||
            token == TOKEN_AND || token == TOKEN_OR);
}

static int next_token(PRAM_STYPE *value, Span *span, Parser *parser) {
    struct Layout *layout = parser->layout;
    if (layout->holding) {
        layout->holding = false;
        *span = layout->held_span;
        return layout->held;
    }
    int token;
    do
        token = scan_token(value, parser->scanner);
    while (token == TOKEN_NEWLINE && continues_line(layout));
    *span = token == TOKEN_YYEOF ? (Span){parser->next, parser->span.to, parser->span.to}
                                 : parser->span;
    return token;
}

/* Gives `instead` to the parser now, and `token` later. */
static int postpone(struct Layout *layout, int token, Span span, int instead) {
    layout->holding = true;
    layout->held = token;
    layout->held_span = span;
    return instead;
}

static int close_unclosed(Parser *parser, int token, Span span) {
    struct Layout *layout = parser->layout;
    Span block = layout->open[--layout->open_count];
    if (layout->suspect.place.source)
        block = layout->suspect;
    syntax_error(parser, block.place, "this '%.*s' has no 'end'", (int)(block.to - block.from),
                 block.place.source->text + block.from);
    return postpone(layout, token, span, TOKEN_END);
}

static void track_blocks(struct Layout *layout, int token, Span span) {
    if (starts_routine(token))
        layout->suspect = (Span){0};
    if (opens_block(token)) {
        APPEND(layout->open, layout->open_count, span);
    } else if (token == TOKEN_END && layout->open_count) {
        Span block = layout->open[--layout->open_count];
        if (span.place.column < block.place.column && !layout->suspect.place.source)
            layout->suspect = block;
    }
}

/* Nothing more would be reported, so the rest of the file is not worth reading. */
static bool gives_up(Parser *parser) {
    Program *program = parser->program;
    if ((program->arena.bytes + parser->arena->bytes) >> 20 < MAX_COMPILER_MIB)
        return program->error_count >= MAX_ERRORS;
    syntax_error(parser, parser->span.place, TOO_MUCH_TO_COMPILE, MAX_COMPILER_MIB);
    return true;
}

int pram_lex(PRAM_STYPE *value, Span *span, Parser *parser) {
    struct Layout *layout = parser->layout;
    if (gives_up(parser)) {
        *span = parser->span;
        return TOKEN_YYEOF;
    }
    bool after_closing = layout->holding && layout->previous == TOKEN_END;
    int token = next_token(value, span, parser);
    if (after_closing || (token == TOKEN_YYEOF && !parser->line_start))
        token = postpone(layout, token, *span, TOKEN_NEWLINE);
    else if (parser->line_start && layout->open_count &&
             (token == TOKEN_YYEOF || starts_routine(token)))
        token = close_unclosed(parser, token, *span);
    else if (parser->line_start)
        track_blocks(layout, token, *span);
    parser->line_start = token == TOKEN_NEWLINE;
    layout->brackets += (token == '(' || token == '[') - (token == ')' || token == ']');
    if (parser->line_start)
        layout->brackets = 0;
    layout->previous = token;
    return token;
}

static Stmt *parse(Parser parser) {
    struct Layout layout = {0};
    parser.line_start = true;
    parser.layout = &layout;
    scanner_open(&parser);
    pram_parse(&parser);
    scanner_close(&parser);
    free(layout.open);
    return parser.result;
}

Stmt *parse_source(Program *program, Arena *arena, const Source *source) {
    return parse((Parser){
        .program = program, .arena = arena, .names = &program->arena, .next = {source, 1, 1}});
}

const Expr *parse_expression(Arena *names, Arena *arena, const char *text, Place place) {
    Program *errors = xcalloc(1, sizeof *errors);
    Source source = {.text = arena_printf(arena, "const x = (%s)", text), .first_line = 1};
    const Stmt *stmt = parse((Parser){.program = errors,
                                      .arena = arena,
                                      .names = names,
                                      .next = {&source, 1, 1},
                                      .inside = place});
    const Expr *expr = errors->error_count ? NULL : stmt->decls->value;
    program_free(errors);
    return expr;
}
