/* Code is made by expanding patterns, in which $x stands for a random piece; see expand().
 *
 * A run ends at its first conflict, so random accesses would test little under the strict models.
 * Each processor therefore has a number of its own, and each program has a temper: the weakest
 * model that it tries to obey. Now and then it slips. */
#include "tests/oracle/generator.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/engine/chance.h"

enum {
    MOST_NAMES = 256,
    PROCS = 3,
    OPS = 3,
    FAN = 4,  /* arrays have a word for each of FAN * n processors */
    LONG = 0, /* as an extent: that many words, and a few more */
    DEEPEST_BLOCK = 5,
    DEEPEST_EXPRESSION = 3,
};

typedef struct {
    char text[16];
    int generation; /* of the processors that own it; -1 for shared memory */
    bool fixed;     /* cannot be assigned, and does not depend on memory */
    int rank, extent[MAX_RANK];
} Name;

/* Where code is being written; a block restores it when it ends. */
typedef struct {
    size_t names; /* how many are in scope */
    int me;       /* the variable v<me> numbers the processors, below `width` */
    Word width;
    int generation, depth;
    int loops;   /* around it; negative if a fork is nearer than any */
    int results; /* words to return, or -1 for a list */
    int procs;   /* that it may call */
    bool can_return, in_proc;
} Position;

typedef struct {
    FILE *out;
    uint64_t state;
    Word lanes;
    Model temper;
    int slips;   /* one risk in this many is taken */
    int fuel;    /* statements left for this routine */
    int nesting; /* of the current expression */
    int next_name;
    Name names[MOST_NAMES];
    Position at;
} Generator;

static void say(Generator *g, const char *format, ...) PRINTF_LIKE(2, 3);

static int roll(Generator *g, Word sides) {
    return (int)random_below(&g->state, sides);
}

#define ANY(g, choices) ((choices)[roll(g, COUNT_OF(choices))])

static bool slips(Generator *g) {
    return roll(g, g->slips) == 0;
}

static bool dares(Generator *g, Model model) {
    return g->temper >= model || slips(g);
}

static Name *declare(Generator *g, Name name, int number) {
    snprintf(name.text, sizeof name.text, "v%d", number);
    g->at.names -= g->at.names == MOST_NAMES;
    g->names[g->at.names] = name;
    return &g->names[g->at.names++];
}

static void declare_word(Generator *g, int number, bool fixed) {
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

/* A variable or an array, likelier a recent one, or NULL. Sharing it needs `model`. */
static const Name *pick(Generator *g, bool array, bool to_write, Model model) {
    for (int tries = 0; tries < 30; tries++) {
        Word count = (Word)g->at.names, among = roll(g, 2) && count > 6 ? 6 : count;
        const Name *name = &g->names[count - 1 - roll(g, among)];
        if (array != (name->rank > 0) || (to_write && name->fixed))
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

static bool can_call(const Generator *g) {
    return g->at.procs > 0 && g->at.width <= g->lanes && g->at.loops < 2;
}

/* The last proc returns two words, and the others one. */
static void say_call(Generator *g, int proc) {
    static const char *const lists[] = {"a", "b", "u[1]", "a[2 : N + 8]"};
    say(g, "p%d($m, $e, %s, ", proc, ANY(g, lists));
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

static void say_statement(Generator *g);

/* What a block computed must reach memory, or no comparison would see it. */
static void say_statements(Generator *g, int count) {
    g->at.depth++;
    for (; count > 0 && g->fuel > 0; count--, g->fuel--)
        say_statement(g);
    if (roll(g, 4))
        say(g, "trail[$m] = trail[$m] * 31 + xor($v, $v)\n");
}

static void say_block(Generator *g) {
    Position outer = g->at;
    say_statements(g, 1 + roll(g, 3));
    g->at = outer;
}

static void say_range(Generator *g, const char *keyword, int index, Word cap) {
    static const char *const counts[] = {"$e % (@ + 1) upto @",
                                         "@ - $m % 3 upto @",
                                         "@",
                                         "@",
                                         "@ * ($c) % (@ + 1) upto @",
                                         "min($e, @) upto @",
                                         "@ - ($v & 1)",
                                         "@ if $c else 0 upto @"};
    say(g, "%s v%d < ", keyword, index);
    const char *count = slips(g) ? "$e % (@ + 3) upto @" : ANY(g, counts);
    for (const char *mark; (mark = strchr(count, '@')); count = mark + 1)
        say(g, "%.*s%" PRId64, (int)(mark - count), count, cap);
    say(g, "%s\n", count);
}

static void say_fork(Generator *g) {
    Position outer = g->at;
    Word room = FAN * g->lanes / outer.width, cap = 1 + roll(g, room < 4 ? room : 4);
    if (room > FAN && roll(g, 4))
        cap = room / FAN;
    int index = g->next_name++, me = g->next_name++;
    say_range(g, "par", index, cap);
    g->at.generation++;
    g->at.width *= cap;
    g->at.loops = -abs(outer.loops);
    g->at.can_return = false;
    declare_word(g, index, true);
    if (outer.width > 1)
        say(g, "var v%d = $m * %" PRId64 " + v%d\n", me, cap, index);
    g->at.me = outer.width > 1 ? me : index;
    say_statements(g, 2 + roll(g, 4));
    say(g, "end\n");
    g->at = outer;
}

static void say_loop(Generator *g) {
    Position outer = g->at;
    int index = g->next_name++;
    if (roll(g, 3)) {
        say_range(g, "repeat", index, 1 + roll(g, 4));
    } else {
        say(g, "var v%d = $e & 3\nwhile v%d%s\nv%d -= 1\n", index, index,
            roll(g, 2) ? "" : " > 0 and $c", index);
    }
    declare_word(g, index, true);
    g->at.loops = abs(outer.loops) + 1;
    say_statements(g, 1 + roll(g, 3));
    say(g, "end\n");
    g->at = outer;
}

static void say_return(Generator *g) {
    static const char *const lists[] = {"a[$d : n + 8]", "[$e, $e]", "u[$e & 1]",
                                        "q[1][$e % 3][0]"};
    if (g->at.results < 0)
        say(g, "return %s\n", slips(g) ? "a[$k : $k]" : ANY(g, lists));
    else
        say(g, g->at.results == 2 ? "return $e, $e\n" : "return $e\n");
}

static void say_exit(Generator *g) {
    bool breaks = g->at.loops > 0 && (!g->at.can_return || roll(g, 3));
    if (!breaks && !(g->at.can_return && (g->at.in_proc || roll(g, 4) == 0))) {
        say(g, "inline part\n$bif $c\n$bleave\nend\n$bend\n");
        return;
    }
    say(g, roll(g, 2) ? "if $c\n" : "if $c\n$b");
    if (breaks)
        say(g, "break\n");
    else
        say_return(g);
    say(g, roll(g, 4) ? "end\n" : "else\n$bend\n");
}

static void say_array(Generator *g) {
    Name array = {.generation = g->at.generation, .rank = 1, .extent = {LONG}};
    int number = g->next_name++;
    if (roll(g, 4) == 0) {
        say(g, roll(g, 2) ? "var v%d = u[$m & 1]\n" : "var v%d = b[$m * 0 + 1 : N + 8]\n", number);
    } else if (g->at.width == 1 && roll(g, 2)) {
        say(g, "local v%d[N + 8]\n", number);
    } else if (roll(g, 4) == 0) {
        say(g, "var v%d = [$e, $e]\n", number);
        array.extent[0] = 2;
    } else {
        array.rank = roll(g, 2) ? 1 : 1 + roll(g, MAX_RANK);
        say(g, "local v%d", number);
        for (int i = 0; i < array.rank; i++)
            say(g, "[%d]", array.extent[i] = 1 + roll(g, array.rank > 2 ? 2 : 4));
        say(g, "\n");
    }
    declare(g, array, number);
}

static void say_variables(Generator *g) {
    int first = g->next_name++, second = g->next_name++;
    say(g, "var v%d, v%d = ", first, second);
    if (can_call(g) && g->at.procs == PROCS && roll(g, 4) == 0)
        say_call(g, PROCS - 1);
    else
        say(g, "$e");
    say(g, "\n");
    declare_word(g, first, false);
    declare_word(g, second, false);
}

/* Concurrent writes that `common` allows. */
static void say_agreement(Generator *g) {
    static const char *const writes[] = {"a[$m / 4] = $m / 4 * $k", "b[$m % 5] = $m % 5 + $k",
                                         "a[$e % N] = $k", "s = $k",
                                         "q[$e & 1][$e % 3][$e & 1][1] = $k"};
    const Name *variable = pick(g, false, true, MODEL_COMMON);
    if (variable && roll(g, 3) == 0)
        say(g, "%s = $k\n", variable->text);
    else
        say(g, "%s\n", ANY(g, writes));
}

static void say_statement(Generator *g) {
    static const char *const assignments[] = {"$w = $e\n", "$w = $e\n",  "$w += $e\n", "$W = $e\n",
                                              "$W = $e\n", "$W -= $v\n", "$W = $r\n",  "$w = $r\n"};
    static const char *const branches[] = {
        "if $c\n$bend\n", "if $c\n$belse\n$bend\n", "if $c\n$belse if $c\n$belse\n$bend\n",
        "switch 0 + $e % 3\ncase 0\n$bcase 1\n$bcase 2\n$bend\n"};
    static const char *const risks[] = {"assert $c\n", "require $c, \"{$v} is {{odd}\"\n",
                                        "switch 0 + $e % 3\ncase 0\ncase 1\n$bend\n"};
    int kind = roll(g, g->at.depth < DEEPEST_BLOCK ? 20 : 11);
    if (g->at.width == 1 && g->at.depth < DEEPEST_BLOCK && roll(g, 2))
        kind = 19;
    if (slips(g))
        say(g, "%s", ANY(g, risks));
    else if (kind < 2 && dares(g, MODEL_COMMON))
        say_agreement(g);
    else if (kind < 7)
        say(g, "%s", ANY(g, assignments));
    else if (kind < 10)
        say_variables(g);
    else if (kind < 11)
        say_array(g);
    else if (kind < 14)
        say(g, "%s", ANY(g, branches));
    else if (kind < 16 && abs(g->at.loops) < 3)
        say_loop(g);
    else if (kind < 18)
        say_exit(g);
    else
        say_fork(g);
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

static void say(Generator *g, const char *format, ...) {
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

static void share(Generator *g, const char *text, Name array) {
    array.generation = -1;
    Name *name = declare(g, array, 0);
    snprintf(name->text, sizeof name->text, "%s", text);
}

/* In both kinds of routine v0 numbers the processors and v1 is an argument. */
static void begin_routine(Generator *g, Position at, int fuel) {
    g->at = at;
    g->fuel = fuel;
    g->next_name = 2;
    share(g, "a", (Name){.rank = 1, .extent = {LONG}});
    share(g, "b", (Name){.rank = 1, .extent = {LONG}});
    share(g, "t", (Name){.rank = 2, .extent = {LONG, 2}});
    share(g, "u", (Name){.rank = 2, .extent = {2, LONG}});
    share(g, "q", (Name){.rank = 4, .extent = {2, 3, 2, 2}});
    share(g, "s", (Name){0});
    declare_word(g, 1, false);
}

static void say_proc(Generator *g, int number) {
    Position at = {.width = g->lanes, .depth = 2, .procs = number, .in_proc = true};
    at.results = number == PROCS - 1 ? 2 : 1;
    at.can_return = true;
    begin_routine(g, at, 5);
    share(g, "xs", (Name){.rank = 1, .extent = {LONG}});
    say(g, "\nproc p%d(v0, v1, xs[], f())\nv1 += f($e)\n", number);
    say_statements(g, 3);
    say_return(g);
    say(g, "end\n");
}

static void say_op(Generator *g, int number) {
    Position at = {.width = 1, .procs = PROCS, .results = roll(g, 3) ? 1 : -1, .can_return = true};
    begin_routine(g, at, g->lanes > 10000 ? 8 : 24);
    share(g, "xs", (Name){.rank = 1, .extent = {3}});
    say(g, "\nop f%d(v1, xs[4])\nvar v0\n", number);
    say_statements(g, 4);
    say_return(g);
    say(g, "end\n\nscenario s%d\nrepeat round < %d\n", number, g->lanes > 1000 ? 1 : 2);
    say(g, "var answer = f%d(random(9) - 2, [random(100), $K, $k])\nend\nend\n", number);
}

/* Patterns are written flush left. */
static char *indented(char *text) {
    static const char *const openers[] = {"op ",    "proc ",   "init",    "scenario ",
                                          "par ",   "if ",     "repeat ", "switch ",
                                          "while ", "inline ", "else",    "case "};
    char *result;
    size_t length;
    FILE *out = open_text(&result, &length);
    int depth = 0;
    for (char *line; (line = strsep(&text, "\n")) && text;) {
        depth -= !strncmp(line, "end", 3) || !strncmp(line, "else", 4) || !strncmp(line, "case", 4);
        fprintf(out, "%*s%s\n", 2 * depth, "", line);
        for (size_t i = 0; i < COUNT_OF(openers); i++)
            depth += strncmp(line, openers[i], strlen(openers[i])) == 0;
    }
    fclose(out);
    return result;
}

char *generate_program(uint64_t seed, Word lanes) {
    static const int slip_rates[] = {40, 200, 2000};
    char *text;
    size_t length;
    Generator g = {.out = open_text(&text, &length), .state = scramble(seed), .lanes = lanes};
    g.temper = (Model)roll(&g, MODEL_ARBITRARY + 1);
    g.slips = ANY(&g, slip_rates);
    say(&g, "param n = %" PRId64 "\nconst N = %d * n\n", lanes, FAN);
    say(&g, "shared a[N + 8], b[N + 8], t[N + 8][2], u[2][N + 8], q[2][3][2][2], s, trail[N]\n\n"
            "init\npar i < n\na[i] = i * i %% 23 - $d\nb[i] = i * $K\nend\nend\n");
    for (int i = 0; i < PROCS; i++)
        say_proc(&g, i);
    for (int i = 0; i < OPS; i++)
        say_op(&g, i);
    fclose(g.out);
    char *program = indented(text);
    free(text);
    return program;
}
