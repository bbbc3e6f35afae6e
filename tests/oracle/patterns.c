#include "tests/oracle/patterns.h"

#include <inttypes.h>
#include <stdlib.h>

#include "vm/engine/chance.h"

int roll(Generator *g, Word sides) {
    return (int)random_below(&g->state, sides);
}

bool slips(Generator *g) {
    return roll(g, g->slips) == 0;
}

bool dares(Generator *g, Model model) {
    return g->temper >= model || slips(g);
}

Name *declare(Generator *g, Name name, int number) {
    snprintf(name.text, sizeof name.text, "v%d", number);
    name.sink = g->cut && !name.fixed && roll(g, 2);
    g->at.names -= g->at.names == MOST_NAMES;
    g->names[g->at.names] = name;
    return &g->names[g->at.names++];
}

void declare_word(Generator *g, int number, bool fixed) {
    declare(g, (Name){.generation = g->at.generation, .fixed = fixed}, number);
}

/* Whether no two processors can meet in it. */
static bool is_own(const Generator *g, const Name *name) {
    return name->generation == g->at.generation || g->at.width == 1;
}

static int long_dimension(const Name *array) {
    for (int i = 0; i < array->rank; i++)
        if (array->extent[i] == LONG)
            return i;
    return -1;
}

static bool spoils_tiles(const Generator *g, const Name *name, bool to_write) {
    bool older = g->at.in_proc ? name->generation < 0
                               : name->generation < g->cut && g->at.generation >= g->cut;
    return g->cut && older && name->sink != to_write;
}

const Name *pick(Generator *g, bool array, bool to_write, Model model) {
    for (int tries = 0; tries < 30; tries++) {
        Word count = (Word)g->at.names, among = roll(g, 2) && count > 6 ? 6 : count;
        const Name *name = &g->names[count - 1 - roll(g, among)];
        if (array != (name->rank > 0) || (to_write && name->fixed) ||
            spoils_tiles(g, name, to_write))
            continue;
        if (name->fixed || is_own(g, name) || long_dimension(name) >= 0 || g->temper >= model ||
            (tries == 0 && slips(g)))
            return name;
    }
    return NULL;
}

static void say_cell(Generator *g, const Name *array, Model sharing) {
    static const char *const distinct[] = {
        "$m", "$m", "$m + $d", "N - 1 - $m", "($m + $k) % N", "xor($m, 3)", "$m * 65537 % N"};
    static const char *const shared[] = {"$m / 2",  "$m % 3", "$d",           "$e % N",
                                         "$m >> 3", "$e & 7", "(N - $m) / 3", "$m < $n"};
    say(g, "%s", array->text);
    for (int i = 0; i < array->rank; i++) {
        if (slips(g) && roll(g, 4) == 0)
            say(g, roll(g, 2) ? "[$e]" : "[$m * 5 - $d]");
        else if (array->extent[i] != LONG)
            say(g, roll(g, 3) ? "[$e %% %d]" : "[%d - 1]", array->extent[i]);
        else
            say(g, "[%s]", roll(g, 2) && dares(g, sharing) ? ANY(g, shared) : ANY(g, distinct));
    }
}

static void say_variable(Generator *g) {
    const Name *name = pick(g, false, false, MODEL_CREW);
    say(g, "%s", name ? name->text : "$m");
}

static void say_read(Generator *g) {
    const Name *array = pick(g, true, false, MODEL_CREW);
    if (array)
        say_cell(g, array, MODEL_CREW);
    else
        say(g, "a[$m]");
}

static void say_target(Generator *g, bool array) {
    const Name *name = pick(g, array, true, MODEL_ARBITRARY);
    if (name)
        say_cell(g, name, MODEL_ARBITRARY);
    else
        say(g, "b[$m]");
}

bool can_call(const Generator *g) {
    return g->at.procs > 0 && g->at.width <= g->lanes && g->at.loops < 2;
}

void say_call(Generator *g, int proc) {
    static const char *const lists[] = {"a", "b", "u[1]", "a[2 : N + 8]"};
    say(g, "p%d($m, $e, %s, ", proc, g->cut ? "a" : ANY(g, lists));
    Position outer = g->at;
    int parameter = g->next_name++;
    declare_word(g, parameter, false);
    say(g, "v%d -> $v + v%d * $k)", parameter, parameter);
    g->at = outer;
}

static void say_expression(Generator *g) {
    static const char *const leaves[] = {"$v", "$v", "$v", "$v",
                                         "$m", "$k", "$K", "($m * $k + $k)"};
    static const char *const risks[] = {"($e / $e)", "($e % $v)", "($e << $e)", "($e >> $v)"};
    static const char *const forms[] = {"$r",
                                        "$r",
                                        "$r",
                                        "($e + $e)",
                                        "($e + $e)",
                                        "($e - $e)",
                                        "($e * $e)",
                                        "($e / $z)",
                                        "($e % $z)",
                                        "($e / ($e | 1))",
                                        "($e & $e)",
                                        "($e | $e)",
                                        "xor($e, $e)",
                                        "($e % ($e | 1))",
                                        "($e << ($e & 63))",
                                        "($e << $d)",
                                        "($e >> $d)",
                                        "min($e, $e)",
                                        "($e >> ($e & 63))",
                                        "max($e, $e, $v)",
                                        "(-$e)",
                                        "abs($e)",
                                        "log2($e)",
                                        "popcount($e)",
                                        "($c)",
                                        "($e if $c else $e)"};
    int nesting = g->nesting++;
    if (nesting >= DEEPEST_EXPRESSION || roll(g, 4) <= nesting)
        say(g, "%s", ANY(g, leaves));
    else if (can_call(g) && roll(g, 16) == 0)
        say_call(g, roll(g, g->at.procs < PROCS ? g->at.procs : PROCS - 1));
    else if (!g->cut && roll(g, 24) == 0)
        say(g, slips(g) ? "random($v)" : roll(g, 2) ? "random(1 + $d)" : "random(max($e, 1))");
    else
        say(g, "%s", slips(g) ? ANY(g, risks) : ANY(g, forms));
    g->nesting = nesting;
}

static void say_condition(Generator *g) {
    static const char *const simple[] = {"$m $< $n", "$n $< $m",     "$v $< $k", "$e $< $e",
                                         "$e & 1",   "$m % 3 $< 1",  "$v",       "$m * $K $< $K",
                                         "$v $< $v", "n - $m $< $n", "$e % 5"};
    static const char *const joined[] = {"$c and $c", "($c or $c)", "not ($c)"};
    int nesting = g->nesting++;
    say(g, "%s", nesting < 2 && roll(g, 3) == 0 ? ANY(g, joined) : ANY(g, simple));
    g->nesting = nesting;
}

static void say_word(Generator *g, Word word) {
    fprintf(g->out, word < 0 ? "(%" PRId64 ")" : "%" PRId64, word);
}

static void expand(Generator *g, char code) {
    static const Word large[] = {INT64_MAX, INT64_MIN, INT64_MAX - 40, 1L << 62, -(1L << 53),
                                 1L << 32,  INT32_MAX, -1000003,       1000,     63};
    static const Word divisors[] = {1, 2, 3, 4, 7, 64, 1000, -1, -2, -5, 1L << 40, INT64_MIN};
    static const char *const comparisons[] = {"<", "<=", ">", ">=", "==", "!="};
    switch (code) {
    case 'e':
        say_expression(g);
        break;
    case 'c':
        say_condition(g);
        break;
    case 'v':
        say_variable(g);
        break;
    case 'r':
        say_read(g);
        break;
    case 'w':
    case 'W':
        say_target(g, code == 'W');
        break;
    case 'b':
        say_block(g);
        break;
    case 'm':
        fprintf(g->out, "v%d", g->at.me);
        break;
    case 'o':
        fputs(g->cut ? "b" : "a", g->out);
        break;
    case '<':
        fputs(ANY(g, comparisons), g->out);
        break;
    case 'K':
        say_word(g, ANY(g, large));
        break;
    case 'z':
        say_word(g, ANY(g, divisors));
        break;
    case 'n':
        say_word(g, roll(g, g->at.width + 2));
        break;
    case 'd':
        say_word(g, roll(g, 5));
        break;
    default:
        say_word(g, roll(g, 12) - 3);
    }
}

void say(Generator *g, const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *pattern = xvprintf(format, args);
    va_end(args);
    for (const char *c = pattern; *c; c++) {
        if (*c == '$')
            expand(g, *++c);
        else
            fputc(*c, g->out);
    }
    free(pattern);
}
