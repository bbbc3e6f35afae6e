/* Attacks on the caps of lce/sizes.pram. Hill climbing looks for a text in which one edit changes
 * as many runs as possible, or is felt as far away as possible. PRAM_LONG=1 climbs for longer, and
 * prints what it reached. */
#include <stdlib.h>
#include <string.h>

#include "tests/programs/lce-oracle.h"

/* The attack looks this far, times 2^level, to each side. */
enum { BEHIND = 9, AHEAD = 14 };

enum { LEVELS = 3, HALF = 2 * (BEHIND + AHEAD) << LEVELS, MIDDLE = HALF / 2, CAPACITY = 2 * HALF };

static const char probes[] =
    "op cap(goal, level)\n"
    "  return lce.stretches.margin(3 - 2 * goal, level) if goal else lce.sizes.CHANGED\n"
    "end\n"
    "op changed(level)\n"
    "  local path[2][d][3]\n"
    "  var range = lce.pipeline.factors.levels.changed[level]\n"
    "  return lce.pipeline.factors.levels.runs.between(level, range[0], range[1], path)\n"
    "end\n"
    "op matched(level, a, b, way, m)\n"
    "  return lce.pipeline.factors.levels.matched(level, a, b, way, 0, m)\n"
    "end\n";

typedef struct {
    Word symbols[HALF], edit; /* `edit` is the symbol that goes into the middle */
} Text;

typedef Word Score(Twin *twin, const Text *text, int level);

/* The edit is made and undone in turn, so that the level takes it once in each direction. */
static Word changed_runs(Twin *twin, const Text *text, int level) {
    Word most = 0;
    twin_load(twin, text->symbols, HALF);
    for (int update = 0; update < level + 2; update++) {
        if (update % 2)
            twin_delete(twin, MIDDLE);
        else
            twin_insert(twin, MIDDLE, text->edit);
        Word runs = update >= level ? CALL(twin->vm, "changed", level) : 0;
        most = runs > most ? runs : most;
    }
    return most;
}

/* In two copies that differ in the middle: how many symbols before that their factors differ, for
 * a comparison in this direction. */
static Word reach(Twin *twin, const Text *text, int level, Word way) {
    Word both[CAPACITY], m = (Word)(way > 0 ? AHEAD : BEHIND) << level, from = MIDDLE - way * m;
    memcpy(both, text->symbols, sizeof text->symbols);
    memcpy(both + HALF, text->symbols, sizeof text->symbols);
    both[HALF + MIDDLE] = text->edit;
    twin_load(twin, both, CAPACITY);
    return m - CALL(twin->vm, "matched", level, from, HALF + from, way, m);
}

static Word reach_ahead(Twin *twin, const Text *text, int level) {
    return reach(twin, text, level, 1);
}

static Word reach_behind(Twin *twin, const Text *text, int level) {
    return reach(twin, text, level, -1);
}

/* Small symbols make repetitions, and those with one high bit make late coin flips count. */
static Word some_symbol(void) {
    return draw(3) ? draw(8) : draw(2) ? draw(256) : (Word)1 << draw(63);
}

static void mutate(Text *text, int level) {
    Word radius = 1 + draw((Word)AHEAD << level), at = MIDDLE - radius + draw(2 * radius);
    Word period = 1 + draw(6), kind = draw(8);
    if (kind == 0)
        text->edit = some_symbol();
    for (Word k = kind == 1 ? draw(4 << level) : -1; k >= 0; k--)
        text->symbols[at - k] = text->symbols[at - k - period];
    if (kind > 1)
        text->symbols[at] = some_symbol();
}

START_TEST(no_text_passes_a_cap) {
    static const char *const goals[] = {"changed runs", "reach ahead", "reach behind"};
    static Score *const scores[] = {changed_runs, reach_ahead, reach_behind};
    int goal = _i % 3, level = 1 + _i / 3, rounds = getenv("PRAM_LONG") ? 6000 : 60;
    Twin twin = twin_open_lean("", probes, CAPACITY, format_text("top=%lld", (long long)INT64_MAX));
    Word cap = CALL(twin.vm, "cap", goal, level), best = 0;
    Text text = {.edit = 8};
    for (Word k = 0; k < HALF; k++)
        text.symbols[k] = draw(8);
    for (int round = 0; round < rounds; round++) {
        Text tried = text;
        for (Word changes = 1 + draw(4); changes; changes--)
            mutate(&tried, level);
        Word score = scores[goal](&twin, &tried, level);
        EXPECT(score <= cap, "level %d: %s is %ld, above %ld", level, goals[goal], score, cap);
        if (score >= best) {
            best = score;
            text = tried;
            Word i = draw(HALF - 1);
            twin_check_pair(&twin, i, goal ? HALF + i : draw(HALF));
        }
    }
    EXPECT(best > 2, "the attack on level %d got nowhere", level);
    if (getenv("PRAM_LONG"))
        printf("level %d: %s %ld of %ld\n", level, goals[goal], best, cap);
    fflush(stdout);
    twin_close(&twin);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_text_passes_a_cap, 0, 3 * LEVELS);
}
