#include "compiler/syntax/advice.h"

#include <ctype.h>
#include <regex.h>
#include <string.h>

#include "compiler/support/alloc.h"

#define NAME "[A-Za-z_][A-Za-z0-9_]*"

typedef struct {
    const char *pattern, *advice;
} Habit;

/* The first that matches a line counts. Lines come without indentation, comment or string. */
static const Habit line_habits[] = {
    {"^/[/*]", "a comment starts with '#'"},
    {"//", "a comment starts with '#', and '/' already rounds down"},
    {"^(elif|elsif|elseif)[ (]", "write 'else if'"},
    {"^(int|long|let|auto|word) +" NAME, "declare a variable with 'var'"},
    {"^claim .*log +[a-z0-9]", "a function needs brackets, as in log(n)"},
    {"^param +" NAME "$", "a param needs a default, as in 'param n = 8'"},
    {"^var +" NAME " *\\[", "declare an array with 'local', or outside any op with 'shared'"},
    {"^(par|repeat) +" NAME " *<=", "a range is written with '<'; for i <= n write i < n + 1"},
    {"^(par|repeat) +[^<]*$", "a range names its index, as in 'i < n'"},
    {"^(if|else|while|par|repeat|op|proc)( .*)?(:| do| then)$",
     "the first line of a block needs no ':', 'do' or 'then'"},
    {"^end +[a-z]+$", "every block ends with a plain 'end'"},
    {"^(if|else if|while|assert|require) .*[^=<>!]=[^=]", "write '==' to compare"},
    {"^[^=]*(:=|<-)", "write '=' to assign"},
    {"(\\+\\+|--)$", "write '+= 1' or '-= 1'"},
    {"\\*\\*", "write '^' for a power"},
    {"([*/%&|^]|<<|>>)=", "only '+=' and '-=' exist; write the others out, as in x = x * 2"},
    {"[^<>-][<>]=? *[A-Za-z0-9_]+ *[<>]=?[^<>]", "comparisons do not chain; join them with 'and'"},
    {NAME "\\[[^][(]*,", "each index has its own brackets, as in t[i][j]"},
};

static const Habit name_habits[] = {
    {"^[Tt]rue$", "write 1"},
    {"^[Ff]alse$", "write 0"},
    {"^sqrt$", "write root(n, 2)"},
    {"^pow$", "write a^b"},
    {"^(lg|ln)$", "write log(n), which is to base 2"},
    {"^(O|Theta)$", "a claim is an O-bound already, so leave that out"},
    {"^(print|printf|println|puts)$", "return the value, or look at it with 'pram-vm debug'"},
    {"^(elif|elsif|elseif)$", "write 'else if'"},
    {"^(int|long|let|auto)$", "declare a variable with 'var'"},
    {"^continue$", "put the rest of the round under an 'if'"},
    {"^n$", "declare it first, as in 'param n = 8'"},
};

/* The patterns are compiled at the first error, and kept. */
static regex_t line_regexes[COUNT_OF(line_habits)], name_regexes[COUNT_OF(name_habits)];

static void compile_habits(const Habit *habits, regex_t *regexes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (regcomp(&regexes[i], habits[i].pattern, REG_EXTENDED | REG_NOSUB) != 0)
            out_of_memory();
}

static void compile_all(void) {
    compile_habits(line_habits, line_regexes, COUNT_OF(line_habits));
    compile_habits(name_habits, name_regexes, COUNT_OF(name_habits));
}

static const char *first_match(const Habit *habits, const regex_t *regexes, size_t count,
                               const char *text) {
    static bool compiled; /* only one thread ever runs the compiler */
    if (!compiled)
        compile_all();
    compiled = true;
    for (size_t i = 0; i < count; i++)
        if (regexec(&regexes[i], text, 0, NULL, 0) == 0)
            return habits[i].advice;
    return NULL;
}

const char *advice_for_line(Place place) {
    enum { LONGEST = 200 };
    size_t bytes;
    const char *line = place_line(place, &bytes);
    if (!line || bytes >= LONGEST)
        return NULL;
    line += strspn(line, " \t");
    size_t length = strcspn(line, "\n#\"'");
    while (length && strchr(" \t", line[length - 1]))
        length--;
    char code[LONGEST] = "";
    return first_match(line_habits, line_regexes, COUNT_OF(line_habits),
                       memcpy(code, line, length));
}

const char *advice_for_name(const char *name) {
    return first_match(name_habits, name_regexes, COUNT_OF(name_habits), name);
}

Meant keyword_meant(const char *line) {
    static const struct {
        const char *word;
        Meant meant;
    } keywords[] = {
        {"for", MEANT_PAR},       {"forall", MEANT_PAR},     {"foreach", MEANT_PAR},
        {"parfor", MEANT_PAR},    {"def", MEANT_PROC},       {"func", MEANT_PROC},
        {"function", MEANT_PROC}, {"procedure", MEANT_PROC}, {"void", MEANT_PROC},
        {"endif", MEANT_END},     {"endfor", MEANT_END},     {"endpar", MEANT_END},
        {"endwhile", MEANT_END},
    };
    size_t length = 0;
    while (islower((unsigned char)line[length]))
        length++;
    const char *next = line + length + strspn(line + length, " \t");
    bool goes_on = next > line + length && (isalpha((unsigned char)*next) || *next == '(');
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (strncmp(keywords[i].word, line, length) == 0 && !keywords[i].word[length] &&
            (keywords[i].meant == MEANT_END ? strchr("#\n", *next) != NULL : goes_on))
            return keywords[i].meant;
    return MEANT_NOTHING;
}
