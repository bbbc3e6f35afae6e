/* The tokens of a .pram file. The text is valid UTF-8 with "\n" line ends (support/text.h). */
%option reentrant bison-bridge noyywrap nounput noinput nodefault never-interactive 8bit
%option prefix="pram_" outfile="lex.yy.c" extra-type="Parser *"

%{
#include "compiler/syntax/advice.h"
#include "compiler/syntax/parser.h"

#define YYSTYPE PRAM_STYPE
#define YY_DECL int scan_token(YYSTYPE *yylval_param, yyscan_t yyscanner)
#define YY_USER_ACTION advance_over(yyextra, yytext, (size_t)yyleng);
#define NAMED(token)                                                                 \
    yylval->name = read_name(yyextra);                                               \
    return yylval->name ? (token) : TOKEN_PRAM_error
#define LITERAL(read, token)                                                         \
    yylval->expr = read(yyextra);                                                    \
    return yylval->expr ? token : TOKEN_PRAM_error

/* Another language's keyword is an error, but is taken for ours, so that the blocks still match.
 * This is no rule, since flex's variable trailing context overflows a buffer on long tokens. */
static int name_token(Parser *parser) {
    static const struct {
        int token;
        const char *advice;
    } meant[] = {
        [MEANT_PAR] = {TOKEN_PAR, "write 'par i < n' to fork, or 'repeat i < n' to loop"},
        [MEANT_PROC] = {TOKEN_PROC, "write 'op' for an entry point, or 'proc' for a subroutine"},
        [MEANT_END] = {TOKEN_END, "every block ends with a plain 'end'"},
    };
    const char *text = parser->next.source->text + parser->span.from;
    Meant keyword = parser->line_start ? keyword_meant(text) : MEANT_NOTHING;
    if (keyword == MEANT_NOTHING)
        return TOKEN_NAME;
    syntax_error(parser, parser->span.place, "%s", meant[keyword].advice);
    return meant[keyword].token;
}
%}

name    [A-Za-z_][A-Za-z0-9_]*
operand [ \t]+([A-Za-z0-9_(']|-[^=\n])

%%

[ \t\f]+|#.*    ;
\n              return TOKEN_NEWLINE;

and             return TOKEN_AND;
as              return TOKEN_AS;
assert          return TOKEN_ASSERT;
break           return TOKEN_BREAK;
claim           return TOKEN_CLAIM;
const           return TOKEN_CONST;
else            return TOKEN_ELSE;
end             return TOKEN_END;
if              return TOKEN_IF;
init            return TOKEN_INIT;
invariant       return TOKEN_INVARIANT;
local           return TOKEN_LOCAL;
model           return TOKEN_MODEL;
not             return TOKEN_NOT;
op              return TOKEN_OP;
or              return TOKEN_OR;
par             return TOKEN_PAR;
param           return TOKEN_PARAM;
proc            return TOKEN_PROC;
repeat          return TOKEN_REPEAT;
require         return TOKEN_REQUIRE;
return          return TOKEN_RETURN;
scenario        return TOKEN_SCENARIO;
shared          return TOKEN_SHARED;
upto            return TOKEN_UPTO;
use             return TOKEN_USE;
var             return TOKEN_VAR;
view            return TOKEN_VIEW;
while           return TOKEN_WHILE;

  /* These three open a block only at the start of a line, so they stay free as names. */
inline/{operand} { NAMED(yyextra->line_start ? TOKEN_INLINE : TOKEN_NAME); }
switch/{operand} { NAMED(yyextra->line_start ? TOKEN_SWITCH : TOKEN_NAME); }
case/{operand}   { NAMED(yyextra->line_start ? TOKEN_CASE : TOKEN_NAME); }
{name}           { NAMED(name_token(yyextra)); }
"}"              {
                    reject_character(yyextra);
                    return yyextra->line_start ? TOKEN_END : TOKEN_PRAM_error;
                }

[0-9][A-Za-z0-9_]*(\.[0-9]+)? { LITERAL(read_number, TOKEN_NUMBER); }
'([^'\\\n]|\\.)*'?            { LITERAL(read_character, TOKEN_NUMBER); }
\"([^"\\\n]|\\.)*\"?          { LITERAL(read_string, TOKEN_STRING); }

"=="            return TOKEN_EQ;
"!="            return TOKEN_NE;
"<="            return TOKEN_LE;
">="            return TOKEN_GE;
"<<"            return TOKEN_SHL;
">>"            return TOKEN_SHR;
"+="            return TOKEN_ADD_TO;
"-="            return TOKEN_SUB_FROM;
"->"            return TOKEN_ARROW;
"."             return TOKEN_DOT;
[-+*/%&|^<>=()\[\],:] return yytext[0];

"&&"|"||"       {
                    syntax_error(yyextra, yyextra->span.place, "write '%s' for '%s'",
                                 yytext[0] == '&' ? "and" : "or", yytext);
                    return TOKEN_PRAM_error;
                }
.[\x80-\xBF]*   {
                    reject_character(yyextra);
                    return TOKEN_PRAM_error;
                }

%%

void scanner_open(Parser *parser) {
    if (pram_lex_init_extra(parser, &parser->scanner))
        out_of_memory();
    pram__scan_string(parser->next.source->text, parser->scanner);
}

void scanner_close(Parser *parser) {
    pram_lex_destroy(parser->scanner);
}
