#include "tests/tester/mutate.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "vm/engine/chance.h"

/* A token may become another of its family. */
static const char *const families[][7] = {
    {"+", "-"},      {"*", "/", "%"}, {"<", "<=", ">", ">=", "==", "!="},
    {"<<", ">>"},    {"&", "|"},      {"=", "+=", "-="},
    {"and", "or"},   {"min", "max"},  {"par", "repeat"},
    {"log", "log2"}, {"not", ""},
};

static const char keywords[] = " as assert break const else end if init len local op proc require "
                               "return shared upto var while ";

/* How many tokens to either side a name may be taken from. */
enum { NEARBY = 25 };

typedef struct {
    const char *start, *line_start;
    int length, line;
} Token;

static bool is_name(const char *at) {
    return isalpha((unsigned char)*at) || *at == '_';
}

static const char *end_of_token(const char *at) {
    static const char pairs[][3] = {"<=", ">=", "==", "!=", "<<", ">>", "+=", "-=", "->"};
    if (*at == '#')
        return strchrnul(at, '\n');
    if (*at == '"' || *at == '\'') {
        const char *end = at + 1;
        while (*end && *end != *at)
            end += *end == '\\' && end[1] ? 2 : 1;
        return *end ? end + 1 : end;
    }
    if (is_name(at) || isdigit((unsigned char)*at)) {
        while (is_name(at) || isdigit((unsigned char)*at))
            at++;
        return at;
    }
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (strncmp(at, pairs[i], 2) == 0)
            return at + 2;
    return at + 1;
}

static const char *spelling(Token token) {
    return format_text("%.*s", token.length, token.start);
}

static bool is_among(Token token, const char *words) {
    return strstr(words, format_text(" %s ", spelling(token)));
}

/* The tokens of measured code. A declaration is taken to begin in the first column. */
static size_t read_tokens(const char *text, Token **tokens) {
    size_t count = 0;
    bool measured = false;
    Token token = {.line_start = text, .line = 1};
    for (const char *at = text; *at; at += token.length) {
        token.start = at;
        token.length = (int)(end_of_token(at) - at);
        if (at == token.line_start && is_name(at))
            measured = is_among(token, " op proc init const shared ");
        if (measured && !isspace((unsigned char)*at) && *at != '#')
            APPEND(*tokens, count, token);
        if (*at == '\n') {
            token.line++;
            token.line_start = at + 1;
        }
    }
    return count;
}

static const char *const *family_of(Token token) {
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (const char *const *member = families[i]; *member; member++)
            if (strcmp(*member, spelling(token)) == 0)
                return families[i];
    return NULL;
}

static bool is_own_name(Token token) {
    return is_name(token.start) && !is_among(token, keywords) && !family_of(token);
}

/* NULL if the draw gave nothing. */
static const char *draw_replacement(const Token *tokens, size_t count, size_t at, uint64_t *state) {
    Token token = tokens[at];
    const char *const *family = family_of(token);
    if (family) {
        Word members = 1;
        while (family[members])
            members++;
        return family[random_below(state, members)];
    }
    if (isdigit((unsigned char)*token.start))
        return format_text("%lld", strtoll(token.start, NULL, 0) + 2 * random_below(state, 2) - 1);
    size_t other = at + (size_t)random_below(state, 2 * NEARBY + 1) - NEARBY;
    bool declared = at && is_among(tokens[at - 1], " op proc ");
    return other < count && !declared && is_own_name(token) && is_own_name(tokens[other])
               ? spelling(tokens[other])
               : NULL;
}

Mutant mutate(const char *text, uint64_t seed) {
    enum { MOST_DRAWS = 10000 };
    Token *tokens = NULL;
    size_t count = read_tokens(text, &tokens);
    uint64_t state = scramble(seed);
    for (int draws = 0; count && draws < MOST_DRAWS; draws++) {
        size_t at = (size_t)random_below(&state, (Word)count);
        Token token = tokens[at];
        const char *now = draw_replacement(tokens, count, at, &state);
        if (!now || strcmp(now, spelling(token)) == 0)
            continue;
        free(tokens);
        const char *from = token.line_start + strspn(token.line_start, " ");
        const char *rest = token.start + token.length;
        return (Mutant){format_text("%.*s%s%s", (int)(token.start - text), text, now, rest),
                        token.line,
                        format_text("%.*s«%s → %s»%.*s", (int)(token.start - from), from,
                                    spelling(token), now, (int)strcspn(rest, "\n"), rest)};
    }
    free(tokens);
    ck_abort_msg("there is nothing to change in:\n%.1000s", text);
    return (Mutant){0};
}
