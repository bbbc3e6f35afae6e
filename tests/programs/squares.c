/* square-free.pram and squares.pram against brute force. */
#include <ctype.h>
#include <string.h>

#include "tests/programs/repetitive.h"
#include "tests/support/shell.h"
#include "tests/support/vm.h"

enum { LONGEST = 1000 };

typedef struct {
    Word count, longest, runs[3 * LONGEST];
    size_t run_words;
} Squares;

static bool has_period(const Word *text, Word length, Word p) {
    return memcmp(text, text + p, (size_t)(length - p) * sizeof *text) == 0;
}

static Word shortest_period(const Word *text, Word length) {
    Word p = 1;
    while (!has_period(text, length, p))
        p++;
    return p;
}

/* Straight from the definitions. A run is a square whose period cannot be extended to the left,
 * extended to the right, and with no shorter period. */
static Squares brute_force(const Word *text, Word n) {
    Squares found = {0};
    for (Word p = 1; 2 * p <= n; p++)
        for (Word start = 0; start + 2 * p <= n; start++) {
            if (!has_period(text + start, 2 * p, p))
                continue;
            found.count++;
            found.longest = 2 * p;
            if (start > 0 && text[start - 1] == text[start - 1 + p])
                continue;
            Word stop = start + 2 * p;
            while (stop < n && text[stop] == text[stop - p])
                stop++;
            if (shortest_period(text + start, stop - start) == p) {
                memcpy(found.runs + found.run_words, (Word[]){p, start + 1, stop}, sizeof(Word[3]));
                found.run_words += 3;
            }
        }
    return found;
}

/* squares.pram, and the string that it should hold. */
typedef struct {
    Vm *vm;
    Word n, text[LONGEST];
} Subject;

static void check(Subject *subject) {
    Squares wanted = brute_force(subject->text, subject->n);
    ck_assert_int_eq(CALL0(subject->vm, "count"), wanted.count);
    EXPECT(CALL0(subject->vm, "longest") == wanted.longest, "the longest square is wrong");
    EXPECT(CALL0(subject->vm, "square_free") == (wanted.count == 0), "square_free is wrong");
    expect_list(vm_call(subject->vm, "runs", NO_ARGS), wanted.runs, wanted.run_words);
}

static Subject open_squares(Word n, int d, bool naive) {
    Subject subject = {.n = n};
    subject.vm = vm_open("apps/squares.pram", "n=%d d=%d naive=%d", (int)n, d, naive);
    make_string(UNARY, subject.text, n);
    check(&subject);
    return subject;
}

static void load(Subject *subject) {
    vm_call(subject->vm, "load", ARGS(LIST(subject->text, subject->n)));
    check(subject);
}

static void set(Subject *subject, Word i, Word c) {
    subject->text[i] = c;
    CALL(subject->vm, "set", i + 1, c);
    check(subject);
}

/* Edits in pairs: a letter that is mostly taken back, or a copy from some way off that stays. */
static void exercise(Subject *subject, StringKind kind, int rounds) {
    make_string(kind, subject->text, subject->n);
    load(subject);
    for (int round = 0; round < rounds; round++) {
        Word i = round == 0 ? subject->n / 2 : draw(subject->n), old = subject->text[i];
        set(subject, i, draw_letter());
        if (draw(4))
            set(subject, i, old);
        else
            set(subject, (i + 1 + draw(subject->n)) % subject->n, subject->text[i]);
    }
}

static const struct {
    int n, d, rounds;
} SHAPES[] = {{1, 1, 2},   {2, 3, 4},   {3, 2, 4},   {5, 3, 8},   {8, 1, 8},
              {15, 2, 10}, {16, 3, 10}, {23, 9, 8},  {37, 1, 10}, {50, 2, 10},
              {64, 4, 8},  {100, 3, 8}, {191, 2, 4}, {270, 3, 3}};

START_TEST(squares_agree_with_brute_force) {
    Subject subject = open_squares(SHAPES[_i].n, SHAPES[_i].d, true);
    for (StringKind kind = 0; kind < STRING_KINDS; kind++)
        exercise(&subject, kind, SHAPES[_i].rounds);
    vm_close(subject.vm);
}
END_TEST

static const struct {
    int n, d;
    StringKind kind;
} HIERARCHIES[] = {{1, 3, UNARY},           {7, 1, COIN_FLIPS},  {45, 2, MIRRORED},
                   {70, 4, NESTED_PERIODS}, {100, 3, FIBONACCI}, {130, 2, THUE},
                   {200, 3, BROKEN_PERIOD}, {333, 5, PERIODIC}};

START_TEST(squares_agree_on_the_hierarchy) {
    Subject subject = open_squares(HIERARCHIES[_i].n, HIERARCHIES[_i].d, false);
    set(&subject, subject.n / 3, 'b');
    exercise(&subject, HIERARCHIES[_i].kind, 6);
    vm_close(subject.vm);
}
END_TEST

/* A Gray code visits every binary string with one substitution each. */
START_TEST(squares_agree_on_all_short_strings) {
    Subject subject = open_squares(_i, 1 + _i % 3, true);
    for (unsigned code = 1; code < 1U << _i; code++) {
        Word i = __builtin_ctz(code);
        set(&subject, i, 'a' + 'b' - subject.text[i]);
    }
    vm_close(subject.vm);
}
END_TEST

/* The only square has period p. It is made and broken at either end, as far from its cell's block
 * as a symbol can be. */
START_TEST(every_period_and_start_has_an_owner) {
    enum { N = 34 };
    Subject subject = open_squares(N, 2, true);
    for (Word p = 1; 2 * p <= N; p++)
        for (Word start = 0; start + 2 * p <= N; start++) {
            for (Word i = 0; i < N; i++)
                subject.text[i] = i >= start + p && i < start + 2 * p ? i - p : i;
            load(&subject);
            Word edge = (start + p) % 2 ? start : start + 2 * p - 1, old = subject.text[edge];
            set(&subject, edge, N);
            set(&subject, edge, old);
        }
    vm_close(subject.vm);
}
END_TEST

/* OEIS A006156. A ternary Gray code visits each word by one substitution. */
START_TEST(ternary_square_free_words_are_counted) {
    static const Word WORDS[] = {1, 3, 6, 12, 18, 30, 42, 60};
    Vm *vm = vm_open("apps/square-free.pram", "n=%d", _i);
    Word letter[COUNT_OF(WORDS)] = {0}, found = 0;
    for (Word code = 1;; code++) {
        found += CALL0(vm, "square_free");
        Word i = 0;
        for (Word rest = code; rest % 3 == 0; rest /= 3)
            i++;
        if (i == _i)
            break;
        letter[i] = (letter[i] + 1) % 3;
        CALL(vm, "set", i + 1, 'a' + letter[i]);
    }
    ck_assert_int_eq(found, WORDS[_i]);
    vm_close(vm);
}
END_TEST

static void expect_refusal(Subject *subject, const char *op, const Value *arguments, int count) {
    ck_assert_int_eq(vm_try(subject->vm, op, arguments, count)->kind, FAILURE_REQUIRE);
    check(subject);
}

START_TEST(bad_calls_change_nothing) {
    Subject subject = open_squares(4, 2, true);
    const Word bad_symbol[] = {'b', 'c', 'd', -1};
    expect_refusal(&subject, "load", ARGS(LIST(bad_symbol, 3)));
    expect_refusal(&subject, "load", ARGS(LIST(bad_symbol, 4)));
    expect_refusal(&subject, "set", ARGS(WORD(0), WORD('b')));
    expect_refusal(&subject, "set", ARGS(WORD(5), WORD('b')));
    expect_refusal(&subject, "set", ARGS(WORD(1), WORD(-1)));
    expect_refusal(&subject, "set", ARGS(WORD(1), WORD(0x110000)));
    set(&subject, 0, 0x10FFFF);
    set(&subject, 3, 0);
    vm_close(subject.vm);
}
END_TEST

/* `init` writes closed forms. They must be what the queries find in the same string. */
START_TEST(init_leaves_what_a_load_of_its_string_would) {
    static const char program[] =
        "param n = 1\nparam d = 3\n"
        "use \"apps/square-free.pram\" as base (n = n, d = d, naive = 1)\n"
        "op load(text[n])\n  base.load(text)\nend\n"
        "op state()\n"
        "  local all[8 * base.BANDS * n]\n"
        "  par band < base.BANDS, i < n\n"
        "    var at = 8 * (band * n + i)\n"
        "    par word < 3\n"
        "      all[at + word] = base.cells.occurrences.borders.stored[band * n + i][word]\n"
        "      all[at + 3 + word] = base.cells.copies[band][i][word]\n"
        "    end\n"
        "    all[at + 6] = base.owned[band][i]\n    all[at + 7] = base.period[band][i]\n"
        "  end\n"
        "  return all[0 : len(all)]\nend\n";
    static const Word sizes[] = {1, 2, 3, 5, 12, 13, 31, 50, 97, 200};
    Word text[200];
    for (size_t k = 0; k < COUNT_OF(text); k++)
        text[k] = 'a';
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        Vm *fresh = vm_open_text(program, "n=%ld d=%d", sizes[k], _i);
        Vm *loaded = vm_open_text(program, "n=%ld d=%d", sizes[k], _i);
        vm_call(loaded, "load", ARGS(LIST(text, sizes[k])));
        const Value *wanted = vm_call(loaded, "state", NO_ARGS);
        expect_list(vm_call(fresh, "state", NO_ARGS), wanted->words, wanted->length);
        vm_close(fresh);
        vm_close(loaded);
    }
}
END_TEST

START_TEST(init_is_a_small_part_of_a_run) {
    Outcome outcome = shell("pram-vm run apps/squares.pram -D n=1000 --scenario sweep --summary | "
                            "awk '{ ops[$1] = $NF } END { exit !(ops[\"init\"] > 0 && 5 * "
                            "ops[\"init\"] < ops[\"load\"]) }'");
    EXPECT_STATUS(outcome, 0);
}
END_TEST

static const char *const PROGRAMS[] = {"prefix-suffix", "matching", "square-free", "squares"};

START_TEST(claims_are_proved) {
    for (int d = 1; d < 8; d += d) {
        Outcome outcome =
            shell("pram-vm verify \"$SRC/pram-programs/apps/%s.pram\" -D d=%d", PROGRAMS[_i], d);
        EXPECT_STATUS(outcome, 0);
    }
}
END_TEST

START_TEST(scenarios_pass_at_any_size) {
    const char *run = format_text("pram-vm run \"$SRC/pram-programs/apps/%s.pram\"", PROGRAMS[_i]);
    Outcome outcome =
        shell("%s && for n in 1 2 7 40; do for s in example sweep; do "
              "%s --scenario $s -D n=$n -D naive=1 || exit; done; done && %s -D paper=1",
              run, run, run);
    EXPECT_STATUS(outcome, 0);
}
END_TEST

START_TEST(an_empty_string_is_refused) {
    Outcome outcome = shell("pram-vm run \"$SRC/pram-programs/apps/%s.pram\" -D n=0", PROGRAMS[_i]);
    EXPECT_STATUS(outcome, 4);
    EXPECT_TEXT(outcome.err, "n must be at least 1");
}
END_TEST

START_TEST(runs_of_a_genome) {
    Subject subject = open_squares(LONGEST, 3, false);
    const char *base = strchr(read_text(data_path("MT-human.fa")), '\n');
    for (Word i = 0; i < subject.n; base++)
        if (isalpha((unsigned char)*base))
            subject.text[i++] = (unsigned char)*base;
    load(&subject);
    for (int edit = 0; edit < 5; edit++)
        set(&subject, draw(subject.n), "ACGT"[draw(4)]);
    vm_close(subject.vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, squares_agree_with_brute_force, 0, COUNT_OF(SHAPES));
    tcase_add_loop_test(tests, squares_agree_on_the_hierarchy, 0, COUNT_OF(HIERARCHIES));
    tcase_add_loop_test(tests, squares_agree_on_all_short_strings, 1, 12);
    tcase_add_test(tests, every_period_and_start_has_an_owner);
    tcase_add_loop_test(tests, ternary_square_free_words_are_counted, 1, 8);
    tcase_add_loop_test(tests, init_leaves_what_a_load_of_its_string_would, 1, 5);
    tcase_add_test(tests, init_is_a_small_part_of_a_run);
    tcase_add_test(tests, bad_calls_change_nothing);
    tcase_add_loop_test(tests, claims_are_proved, 0, COUNT_OF(PROGRAMS));
    tcase_add_loop_test(tests, scenarios_pass_at_any_size, 0, COUNT_OF(PROGRAMS));
    tcase_add_loop_test(tests, an_empty_string_is_refused, 0, COUNT_OF(PROGRAMS));
    if (data_path("MT-human.fa"))
        tcase_add_test(tests, runs_of_a_genome);
}
