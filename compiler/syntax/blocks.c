/* Stands between the lexer and the parser and looks after lines and blocks: it joins continued
 * lines, ends the last one, and closes a block whose `end` is missing, so that the error can point
 * at that block instead of at the end of the file. */
#include "compiler/syntax/parser.h"

#include <stdlib.h>

#include "compiler/program/errors.h"

struct Blocks {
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
           token == TOKEN_INLINE || token == TOKEN_INNER_INVARIANT;
}

static bool continues_line(const struct Blocks *blocks) {
    int token = blocks->previous;
    return blocks->brackets > 0 &&
           (token == ',' || token == '(' || token == '[' || token == TOKEN_ARROW ||
            token == TOKEN_AND || token == TOKEN_OR);
}

static int next_token(PRAM_STYPE *value, Span *span, Parser *parser) {
    struct Blocks *blocks = parser->blocks;
    if (blocks->holding) {
        blocks->holding = false;
        *span = blocks->held_span;
        return blocks->held;
    }
    int token;
    do
        token = scan_token(value, parser->scanner);
    while (token == TOKEN_NEWLINE && continues_line(blocks));
    *span = token == TOKEN_YYEOF ? (Span){parser->next, parser->span.to, parser->span.to}
                                 : parser->span;
    return token;
}

/* Gives `instead` to the parser now, and `token` later. */
static int postpone(struct Blocks *blocks, int token, Span span, int instead) {
    blocks->holding = true;
    blocks->held = token;
    blocks->held_span = span;
    return instead;
}

static int close_unclosed(Parser *parser, int token, Span span) {
    struct Blocks *blocks = parser->blocks;
    Span block = blocks->open[--blocks->open_count];
    if (blocks->suspect.place.source)
        block = blocks->suspect;
    syntax_error(parser, block.place, "this '%.*s' has no 'end'", (int)(block.to - block.from),
                 block.place.source->text + block.from);
    return postpone(blocks, token, span, TOKEN_END);
}

static void track_blocks(struct Blocks *blocks, int token, Span span) {
    if (starts_routine(token))
        blocks->suspect = (Span){0};
    if (opens_block(token)) {
        APPEND(blocks->open, blocks->open_count, span);
    } else if (token == TOKEN_END && blocks->open_count) {
        Span block = blocks->open[--blocks->open_count];
        if (span.place.column < block.place.column && !blocks->suspect.place.source)
            blocks->suspect = block;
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
    struct Blocks *blocks = parser->blocks;
    if (gives_up(parser)) {
        *span = parser->span;
        return TOKEN_YYEOF;
    }
    bool after_closing = blocks->holding && blocks->previous == TOKEN_END;
    int token = next_token(value, span, parser);
    /* One that is not indented is more likely a declaration after a missing `end`. */
    if (token == TOKEN_INVARIANT && parser->line_start && blocks->open_count &&
        span->place.column > blocks->open[0].place.column)
        token = TOKEN_INNER_INVARIANT;
    if (after_closing || (token == TOKEN_YYEOF && !parser->line_start))
        token = postpone(blocks, token, *span, TOKEN_NEWLINE);
    else if (parser->line_start && blocks->open_count &&
             (token == TOKEN_YYEOF || starts_routine(token)))
        token = close_unclosed(parser, token, *span);
    else if (parser->line_start)
        track_blocks(blocks, token, *span);
    parser->line_start = token == TOKEN_NEWLINE;
    blocks->brackets += (token == '(' || token == '[') - (token == ')' || token == ']');
    if (parser->line_start)
        blocks->brackets = 0;
    blocks->previous = token;
    return token;
}

static Stmt *parse(Parser parser) {
    struct Blocks blocks = {0};
    parser.line_start = true;
    parser.blocks = &blocks;
    scanner_open(&parser);
    pram_parse(&parser);
    scanner_close(&parser);
    free(blocks.open);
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
