/* Going back gives exactly the state that going forwards showed. */
#include <stdlib.h>
#include <string.h>

#include "tests/debug/replies.h"

/* Nested forks of uneven width, branches that split, processors that leave loops and procs early,
 * local arrays, a lambda, and writes whose winner depends on the number of the call. */
static const char program[] = "model arbitrary\n"
                              "param n = 5\n"
                              "shared a[n], t[2][n], winner\n"
                              "init\n"
                              "  par i < n\n"
                              "    a[i] = 3 * i % n\n"
                              "  end\n"
                              "end\n"
                              "proc find(row[], test())\n"
                              "  repeat k < len(row) upto n\n"
                              "    if test(row[k])\n"
                              "      return k\n"
                              "    end\n"
                              "  end\n"
                              "  return -1\n"
                              "end\n"
                              "op mix(x)\n"
                              "  var last\n"
                              "  par i < n\n"
                              "    local mine[2]\n"
                              "    if a[i] % 2\n"
                              "      par j < i upto n\n"
                              "        mine[j % 2] = j + x\n"
                              "        winner = 10 * i + j\n"
                              "      end\n"
                              "    else\n"
                              "      t[0][i] = find(a[0 : 3], v -> v > i)\n"
                              "      last = i\n"
                              "    end\n"
                              "    var left = a[i] % 3\n"
                              "    while left > 0\n"
                              "      left -= 1\n"
                              "    end\n"
                              "    a[i] += mine[0] + winner\n"
                              "  end\n"
                              "  t[1][x] = last\n"
                              "  return winner\n"
                              "end\n"
                              "scenario example\n"
                              "  mix(random(n))\n"
                              "  mix(a[1] % n)\n"
                              "end\n";

#define LOOK "backtrace\ninfo step\ninfo locals\ninfo shared\ninfo processors\ninfo calls\n"
enum { LOOKS = 6, STRIDE = LOOKS + 1, MOST_STOPS = 400 };

/* What the looks say after the reply at `index`. */
static const char *state_after(const Replies *replies, size_t index) {
    const char *state = "";
    for (size_t i = 1; i <= LOOKS; i++)
        state = format_text("%s%s", state, replies->text[index + i]);
    return state;
}

static void expect_state(const Replies *a, size_t i, const Replies *b, size_t j) {
    const char *got = state_after(a, i), *wanted = state_after(b, j);
    EXPECT(strcmp(got, wanted) == 0, "after reply %zu:\n%s\nbut forwards:\n%s", i, got, wanted);
}

/* Every stop of a run that only goes forwards; the beginning is stop 0. */
static Replies tour(const char *command, size_t *last) {
    write_file("p.pram", program);
    const char *stops = repeated(format_text("%s\n" LOOK, command), MOST_STOPS);
    Replies replies = debug_session("p.pram", format_text("# begin\n" LOOK "%s", stops));
    for (*last = 0; !contains(replies.text[(*last + 1) * STRIDE], "has ended");)
        ck_assert_uint_lt(++*last, MOST_STOPS);
    ck_assert_uint_gt(*last, 20);
    return replies;
}

static const struct {
    const char *forward, *back, *options;
} pairs[] = {
    {"stepi", "backi", ""},
    {"stepi", "backi", "--undo-memory 1"},   /* every call is forgotten */
    {"stepi", "backi", "--undo-memory 400"}, /* some are */
    {"step", "back", ""},
    {"next", "reverse-next", ""},
};

START_TEST(each_move_back_restores_the_earlier_state) {
    size_t last;
    Replies forwards = tour(pairs[_i].forward, &last);
    const char *stops = repeated(format_text("%s\n" LOOK, pairs[_i].back), last + 1);
    Replies backwards = debug_session(format_text("p.pram %s", pairs[_i].options),
                                      format_text("continue\n" LOOK "%s", stops));
    for (size_t i = 0; i <= last; i++)
        expect_state(&backwards, i * STRIDE, &forwards, (last - i) * STRIDE);
    EXPECT_TEXT(backwards.text[(last + 1) * STRIDE], "The run begins here.");
}

START_TEST(a_random_walk_meets_the_same_states) {
    enum { MOVES = 60 };
    size_t last, at = 0, visited[MOVES];
    Replies forwards = tour(pairs[_i].forward, &last);
    const char *commands = "";
    for (size_t i = 0; i < MOVES; i++) {
        size_t to = (at + 1 + (size_t)draw((Word)last)) % (last + 1);
        commands =
            format_text("%s%s %zu\n" LOOK, commands, to > at ? pairs[_i].forward : pairs[_i].back,
                        to > at ? to - at : at - to);
        visited[i] = at = to;
    }
    Replies walk = debug_session(format_text("p.pram %s", pairs[_i].options), commands);
    for (size_t i = 0; i < MOVES; i++)
        expect_state(&walk, i * STRIDE, &forwards, visited[i] * STRIDE);
}

START_TEST(the_steps_and_answers_are_those_of_run) {
    write_file("p.pram", program);
    json_t *rows = json_lines(shell("pram-vm run p.pram --json --seed 7").out);
    Replies replies = debug_session("p.pram --seed 7", "continue\nbacki 90\nrun\ninfo calls\n");
    size_t steps = 0, last;
    for (size_t i = 1; i < 3; i++) {
        const json_t *row = json_array_get(rows, i);
        EXPECT_TEXT(replies.text[3], format_text("=> %lld (time %lld,",
                                                 json_integer_value(json_object_get(row, "result")),
                                                 json_integer_value(json_object_get(row, "time"))));
    }
    json_decref(rows);
    rows = json_lines(shell("pram-vm run p.pram --json").out);
    for (size_t i = 0; i < 3; i++)
        steps += (size_t)json_integer_value(json_object_get(json_array_get(rows, i), "time"));
    json_decref(rows);
    tour("stepi", &last);
    ck_assert_uint_eq(last, steps + 3); /* and a stop after each call */
}

START_TEST(reverse_continue_meets_the_same_breakpoints) {
    write_file("p.pram", program);
    const char *set = "break find\nbreak 32 if left == 1\nwatch winner\nwatch t[0]\n";
    enum { SET = 4, TRIES = 30 };
    Replies forwards =
        debug_session("p.pram", format_text("%s%s", set, repeated("continue\n" LOOK, TRIES)));
    size_t hits = 0;
    while (!contains(forwards.text[SET + hits * STRIDE], "has ended"))
        ck_assert_uint_lt(++hits, TRIES);
    ck_assert_uint_ge(hits, 8);
    Replies backwards = debug_session(
        "p.pram", format_text("continue\n%s%s", set, repeated("rc\n" LOOK, hits + 1)));
    for (size_t i = 0; i < hits; i++)
        expect_state(&backwards, 1 + SET + i * STRIDE, &forwards, SET + (hits - 1 - i) * STRIDE);
    EXPECT_TEXT(backwards.text[1 + SET + hits * STRIDE], "The run begins here.");
}

START_TEST(going_back_deep_in_an_lce_script) {
    write_file("s.ops", format_text("load \"abracadabra\"\n%slcp 1 3 => 10\n",
                                    repeated("insert 1 'b'\ninsert 1 'a'\n", 5)));
    Replies replies = debug_session("lce/lce.pram s.ops -D n=64",
                                    "goto 6 900\n" LOOK "goto 11 2000\n" LOOK "back 3000\n"
                                    "goto 6 900\n" LOOK "goto 11 2000\n" LOOK "continue\n");
    expect_state(&replies, 2 * STRIDE + 1, &replies, 0);
    expect_state(&replies, 3 * STRIDE + 1, &replies, STRIDE);
    EXPECT_TEXT(replies.text[0], "[call 6, step 900, ");
    EXPECT_TEXT(replies.text[4 * STRIDE + 1], "After call 12: lcp 1 3 => 10 ");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_move_back_restores_the_earlier_state, 0, COUNT_OF(pairs));
    tcase_add_loop_test(tests, a_random_walk_meets_the_same_states, 0, COUNT_OF(pairs));
    tcase_add_test(tests, the_steps_and_answers_are_those_of_run);
    tcase_add_test(tests, reverse_continue_meets_the_same_breakpoints);
    tcase_add_test(tests, going_back_deep_in_an_lce_script);
}
