#include "tests/oracle/generator.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tests/oracle/patterns.h"
#include "vm/engine/chance.h"

enum { NOTES = 8 };

static void say_statement(Generator *g);

/* What a block computed must reach memory, or no comparison would see it. */
static void say_statements(Generator *g, int count) {
    g->at.depth++;
    for (; count > 0 && g->fuel > 0; count--, g->fuel--)
        say_statement(g);
    if (g->cut)
        say(g, "notes[%d][$m] = xor($v, $v)\n", roll(g, NOTES));
    else if (roll(g, 4))
        say(g, "trail[$m] = trail[$m] * 31 + xor($v, $v)\n");
}

void say_block(Generator *g) {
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
                                         "bits[$m] upto @",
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
    static const char *const lists[] = {"a[$d : n + 8]", "[$e, $e]", "u[$e & 1]", "q[1][$e % 3][0]",
                                        "u[$d / 2]"};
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
    static const char *const values[] = {"$e", "$e", "$e", "$r", "$m $< $n"};
    int first = g->next_name++, second = g->next_name++;
    say(g, "var v%d, v%d = ", first, second);
    if (can_call(g) && g->at.procs == PROCS && roll(g, 4) == 0)
        say_call(g, PROCS - 1);
    else
        say(g, "%s", ANY(g, values));
    say(g, "\n");
    declare_word(g, first, false);
    declare_word(g, second, false);
}

/* Concurrent writes that `common` allows. */
static void say_agreement(Generator *g) {
    static const char *const writes[] = {"$o[$m / 4] = $m / 4 * $k", "b[$m % 5] = $m % 5 + $k",
                                         "$o[$e % N] = $k", "s = $k",
                                         "q[$e & 1][$e % 3][$e & 1][1] = $k"};
    const Name *variable = pick(g, false, true, MODEL_COMMON);
    if (variable && roll(g, 3) == 0)
        say(g, "%s = $k\n", variable->text);
    else
        say(g, "%s\n", ANY(g, writes));
}

static void say_statement(Generator *g) {
    static const char *const assignments[] = {
        "$w, $w = $v, $v\n", "$W, $w = $r, $e\n", "$w = $e\n",  "$w = $e\n", "$w += $e\n",
        "$W = $e\n",         "$W = $e\n",         "$W -= $v\n", "$W = $r\n", "$w = $r\n"};
    static const char *const branches[] = {
        "if $c\n$bend\n", "if $c\n$belse\n$bend\n", "switch bits[$m]\ncase 0\n$bcase 1\n$bend\n",
        "if $c\n$belse if $c\n$belse\n$bend\n",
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
    else if (kind < 7 && g->cut && roll(g, 8))
        say(g, roll(g, 2) ? "$w = $e\n" : "$W = $e\n");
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

static void share(Generator *g, const char *text, Name array) {
    array.generation = -1;
    Name *name = declare(g, array, 0);
    snprintf(name->text, sizeof name->text, "%s", text);
    name->sink = strchr("btqs", *text) != NULL;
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

/* A call of `r` by itself. Two children of one processor have the same number, so they only meet if
 * the program dares. */
static void say_recursive_call(Generator *g) {
    static const char *const sizes[] = {"m / 2", "(m + 1) / 2", "m - 1", "m - m / 2", "log(m)"};
    static const char *const lists[] = {"xs",           "xs",        "xs[0 : len(xs)]",
                                        "b[1 : N + 8]", "u[$m & 1]", "a"};
    static const char *const places[][2] = {{"v1 += ", ""},
                                            {"own[0] = ", ""},
                                            {"if $c\nv1 = ", "end\n"},
                                            {"if $c\nreturn 1 + ", "end\n"},
                                            {"repeat k < $e & 3 upto 3\nv1 -= ", "end\n"},
                                            {"par k < $e & 1 upto 1\nown[k] = ", "end\n"},
                                            {"par k < 2\nown[k] = k + ", "end\n"}};
    const char *const *place = places[roll(g, (Word)COUNT_OF(places) - !dares(g, MODEL_ARBITRARY))];
    say(g, "%sr($m, $e, %s, f, %s, %s, %s)\n%s", place[0], g->cut ? "xs" : ANY(g, lists),
        ANY(g, sizes), roll(g, 2) ? "at + m" : "$k", roll(g, 2) ? "own" : "up", place[1]);
}

/* `m` is its size, `at` an offset, and `up` a local array of one of its callers. */
static void say_recursive_proc(Generator *g) {
    begin_routine(
        g,
        (Position){
            .width = g->lanes, .depth = 3, .results = 1, .can_return = true, .in_proc = true},
        4);
    share(g, "xs", (Name){.rank = 1, .extent = {LONG}});
    say(g, "\nproc r(v0, v1, xs[], f(), m, at, up[])\nlocal own[abs(m) + 2]\n"
           "own[1] = f(at) + len(up) + up[0]\n");
    say_block(g);
    bool returns_early = roll(g, 2);
    say(g, returns_early ? "if m <= 1\nreturn $e + own[1]\nend\n" : "if m > 1\n");
    for (int calls = 1 + roll(g, 2); calls > 0; calls--)
        say_recursive_call(g);
    say(g, "%s$breturn v1 + own[0] * m + own[1]\nend\n", returns_early ? "" : "end\n");
}

static void say_proc(Generator *g, int number, bool recurs) {
    Position at = {.width = g->lanes, .depth = 2, .procs = number, .in_proc = true};
    at.results = number == PROCS - 1 ? 2 : 1;
    at.can_return = true;
    begin_routine(g, at, 5);
    share(g, "xs", (Name){.rank = 1, .extent = {LONG}});
    say(g, "\nproc p%d(v0, v1, xs[], f())\nv1 += f($e)\n", number);
    if (recurs)
        say(g, "v1 += r($m, v1 + $e, xs, f, $d, $k, [$e])\n");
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

static char *generate(uint64_t seed, Word lanes, bool for_tiles) {
    static const int slip_rates[] = {40, 200, 2000};
    char *text;
    size_t length;
    Generator g = {.out = open_text(&text, &length), .state = scramble(seed), .lanes = lanes};
    g.temper = (Model)roll(&g, MODEL_ARBITRARY + 1);
    g.slips = ANY(&g, slip_rates);
    g.cut = for_tiles ? 1 + (roll(&g, 3) == 0) : 0;
    say(&g, "param n = %" PRId64 "\nconst N = %d * n\n", lanes, FAN);
    say(&g, "shared a[N + 8], b[N + 8], t[N + 8][2], u[2][N + 8], q[2][3][2][2], s\n"
            "shared trail[N], bits[N]\n\n"
            "init\npar i < n\na[i] = i * i %% 23 - $d\nb[i] = i * $K\n"
            "bits[i] = popcount(i) & 1\nend\nend\n");
    if (for_tiles)
        say(&g, "\nshared notes[%d][N]\n", NOTES);
    bool recurs = roll(&g, for_tiles ? 6 : 2) == 0;
    if (recurs)
        say_recursive_proc(&g);
    for (int i = 0; i < PROCS; i++)
        say_proc(&g, i, recurs && i == 1);
    for (int i = 0; i < OPS; i++)
        say_op(&g, i);
    fclose(g.out);
    char *program = indented(text);
    free(text);
    return program;
}

char *generate_program(uint64_t seed, Word lanes) {
    return generate(seed, lanes, false);
}

char *generate_program_for_tiles(uint64_t seed, Word lanes) {
    return generate(seed, lanes, true);
}
