/* apps/dyck1.pram and apps/dyck.pram against a stack. */
#include "tests/programs/refusals.h"

enum { MOST = 2048 };

typedef struct {
    const char *path, *settings;
    Word n, types;
    int rounds; /* of a random test */
} Setup;

#define DYCK1 "apps/dyck1.pram"
#define DYCK "apps/dyck.pram"

typedef struct {
    Vm *vm;
    Word n, types;
    Word bracket[MOST + 1]; /* from 1; 0 is void */
} Subject;

static Subject open_subject(const Setup *setup) {
    Vm *vm = vm_open(setup->path, "n=%ld %s", setup->n, setup->settings);
    return (Subject){.vm = vm, .n = setup->n, .types = setup->types};
}

static bool balanced(const Subject *subject) {
    Word stack[MOST], depth = 0;
    for (Word i = 1; i <= subject->n; i++) {
        Word s = subject->bracket[i];
        if (s > 0)
            stack[depth++] = s;
        else if (s < 0 && (depth == 0 || stack[--depth] != -s))
            return false;
    }
    return depth == 0;
}

/* One update, which must leave a taken place alone; then a query. Zero resets. */
static void update(Subject *subject, Word i, Word s) {
    if (s)
        CALL(subject->vm, "set", i, s);
    else
        CALL(subject->vm, "reset", i);
    if (!s || !subject->bracket[i])
        subject->bracket[i] = s;
    EXPECT(CALL0(subject->vm, "member") == balanced(subject),
           "member is wrong after %ld at place %ld of %ld", s, i, subject->n);
}

static void replace(Subject *subject, Word i, Word s) {
    if (subject->bracket[i])
        update(subject, i, 0);
    if (s)
        update(subject, i, s);
}

static Word bracket_of(char c) {
    static const char openers[] = "([{", closers[] = ")]}";
    const char *opener = strchr(openers, c), *closer = strchr(closers, c);
    EXPECT(opener || closer, "%c is not a bracket", c);
    return opener ? opener - openers + 1 : closers - closer - 1;
}

static bool accepts(Subject *subject, const char *text) {
    Word length = (Word)strcspn(text, "\n");
    for (Word i = 1; i <= subject->n; i++)
        replace(subject, i, i <= length ? bracket_of(text[i - 1]) : 0);
    return CALL0(subject->vm, "member");
}

static const Setup small[] = {
    {DYCK1, "invariants", 1, 1, 0},
    {DYCK1, "invariants", 2, 1, 0},
    {DYCK1, "invariants", 5, 1, 0},
    {DYCK1, "", 9, 1, 0},
    {DYCK, "d=1 naive=1 invariants", 1, 2, 0},
    {DYCK, "d=1 naive=1 invariants", 4, 2, 0},
    {DYCK, "d=2 naive=1", 6, 2, 0},
    {DYCK, "d=3 naive=1", 6, 2, 0},
    {DYCK, "d=2", 4, 2, 0},
};

/* Counts through all strings in a Gray code, so that each is one replacement from the last. */
START_TEST(every_short_string) {
    Subject subject = open_subject(&small[_i]);
    Word base = 2 * subject.types + 1, strings = 1;
    for (Word i = 0; i < subject.n; i++)
        strings *= base;
    for (Word number = 1; number < strings; number++) {
        Word i = 1;
        for (Word rest = number; rest % base == 0; rest /= base)
            i++;
        Word s = subject.bracket[i];
        replace(&subject, i, s == subject.types ? -s : s + 1);
    }
    vm_close(subject.vm);
}
END_TEST

/* A new pair in void places keeps a balanced string so, if what lies between them is balanced. */
static void add_pair(Subject *subject) {
    Word from = 1 + draw(subject->n), to = 0, depth = 0, choices = 0;
    for (Word i = from + 1; i <= subject->n && depth >= 0; i++) {
        depth += (subject->bracket[i] > 0) - (subject->bracket[i] < 0);
        if (depth == 0 && !subject->bracket[i] && draw(++choices) == 0)
            to = i;
    }
    if (to && !subject->bracket[from]) {
        Word type = 1 + draw(subject->types);
        bool opener_first = draw(2);
        update(subject, opener_first ? from : to, opener_first ? type : -type);
        update(subject, opener_first ? to : from, opener_first ? -type : type);
    }
}

static void remove_pair(Subject *subject) {
    Word from = 1 + draw(subject->n), to = from;
    if (subject->bracket[from] <= 0)
        return;
    for (Word depth = 1; depth > 0;
         depth += (subject->bracket[to] > 0) - (subject->bracket[to] < 0))
        to++;
    update(subject, from, 0);
    update(subject, to, 0);
}

/* Changes a few places, and restores them in another order. */
static void disturb(Subject *subject) {
    Word count = 1 + draw(3), places[3], saved[3];
    for (Word k = 0; k < count; k++) {
        places[k] = 1 + draw(subject->n);
        saved[k] = subject->bracket[places[k]];
    }
    for (Word k = 0; k < count; k++) {
        Word type = 1 + draw(subject->types), s = draw(2) ? type : -type;
        if (saved[k] && draw(2))
            replace(subject, places[k], saved[k] > 0 ? type : -type);
        else
            update(subject, places[k], draw(3) ? s : 0);
    }
    for (Word k = 0; k < count; k++)
        replace(subject, places[k], saved[k]);
}

static const Setup large[] = {
    {DYCK1, "invariants", 13, 1, 500},
    {DYCK1, "invariants", 100, 1, 1000},
    {DYCK1, "", 1500, 1, 1000},
    {DYCK, "d=1 naive=1 invariants", 17, 2, 300},
    {DYCK, "d=2 naive=1 invariants", 50, 3, 600},
    {DYCK, "d=3 naive=1 invariants", 27, 2, 600},
    {DYCK, "d=3 naive=1", 200, 0x10FFFF, 600},
    {DYCK, "d=6 naive=1", 61, 2, 600},
    {DYCK, "d=2", 150, 2, 150},
    {DYCK, "d=3", 45, 3, 80},
    {DYCK, "d=2 paper=1", 45, 3, 80},
};

/* Random strings are almost never balanced, so this walks among those that are. */
START_TEST(edits_near_balanced_strings) {
    Subject subject = open_subject(&large[_i]);
    for (int round = 0; round < large[_i].rounds; round++) {
        add_pair(&subject);
        if (round % 3 == 0)
            remove_pair(&subject);
        if (round % 2 == 0)
            disturb(&subject);
        EXPECT(balanced(&subject), "the walk has left the language");
    }
    vm_close(subject.vm);
}
END_TEST

static const Setup nests[] = {
    {DYCK1, "", 300, 1, 0},
    {DYCK, "d=4 naive=1", 300, 2, 0},
    {DYCK, "d=2", 140, 2, 0},
};

/* One deep nest of periodic types: long comparisons, which an edit in the middle shifts by one. */
START_TEST(a_deep_nest) {
    Subject subject = open_subject(&nests[_i]);
    Word n = subject.n;
    for (Word i = 1; i <= n / 2; i++) {
        Word type = i % 3 ? 1 : subject.types;
        update(&subject, i, type);
        update(&subject, n + 1 - i, -type);
    }
    for (Word depth = 1; depth <= 6; depth++) {
        update(&subject, n / 2 + 1 - depth, 0);
        update(&subject, n + 1 - depth, 0);
    }
    ck_assert(balanced(&subject));
    for (int round = 0; round < 20; round++)
        disturb(&subject);
    vm_close(subject.vm);
}
END_TEST

START_TEST(types_must_match_and_nest) {
    Subject subject = open_subject(&(Setup){DYCK, "", 6, 3, 0});
    ck_assert(!accepts(&subject, "(]"));
    ck_assert(!accepts(&subject, "([)]"));
    ck_assert(!accepts(&subject, ")("));
    ck_assert(accepts(&subject, "([]{})"));
    ck_assert(accepts(&subject, ""));
    vm_close(subject.vm);
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    Vm *vm = vm_open(_i ? DYCK : DYCK1, "n=5");
    EXPECT_REFUSED("position 0", vm, "set", ARGS(WORD(0), WORD(1)));
    EXPECT_REFUSED("position 6", vm, "reset", ARGS(WORD(6)));
    const Word bad[] = {0, _i ? 0x110000 : 2, _i ? -0x110000 : -2, INT64_MIN};
    for (size_t k = 0; k < COUNT_OF(bad); k++)
        EXPECT_REFUSED("not a bracket", vm, "set", ARGS(WORD(1), WORD(bad[k])));
    ck_assert(CALL0(vm, "member"));
    vm_close(vm);
}
END_TEST

static const struct {
    const char *name;
    Setup setup;
} files[] = {
    {"lisp.brackets", {DYCK1, "", 1620, 1, 40}},
    {"json.brackets", {DYCK1, "", 798, 1, 40}},
    {"lisp.brackets", {DYCK, "d=3", 1620, 3, 10}},
    {"json.brackets", {DYCK, "d=3", 798, 3, 10}},
};

static void expect_only_the_original(Subject *subject, Word i, Word other) {
    Word original = subject->bracket[i];
    replace(subject, i, other);
    ck_assert(!CALL0(subject->vm, "member"));
    replace(subject, i, original);
    ck_assert(CALL0(subject->vm, "member"));
}

/* With one type, every kind of bracket counts as a parenthesis, and retyping turns it round. */
START_TEST(brackets_of_real_files) {
    Subject subject = open_subject(&files[_i].setup);
    const char *text = read_text(data_path(files[_i].name));
    ck_assert_int_eq((Word)strcspn(text, "\n"), subject.n);
    for (Word i = 1; i <= subject.n; i++) {
        Word s = bracket_of(text[i - 1]);
        update(&subject, i, subject.types > 1 ? s : (s > 0) - (s < 0));
    }
    ck_assert(CALL0(subject.vm, "member"));
    for (int round = 0; round < files[_i].setup.rounds; round++) {
        Word i = 1 + draw(subject.n), s = subject.bracket[i];
        expect_only_the_original(&subject, i, 0);
        expect_only_the_original(&subject, i, subject.types == 1 ? -s : s > 0 ? s + 1 : s - 1);
    }
    vm_close(subject.vm);
}
END_TEST

static void note_interval(void *context, const Interval *interval) {
    const char **picture = context;
    if (interval->colour)
        *picture = format_text("%s%s: %ld-%ld %s #%ld\n", *picture, interval->row, interval->from,
                               interval->to, interval->label, interval->colour);
}

static const char *coloured_nodes(const Subject *subject) {
    const char *picture = "";
    const Routine *view = program_routine(subject->vm->program, ROUTINE_VIEW, "tree");
    ck_assert_pstr_eq(machine_run_view(subject->vm->machine, view, note_interval, &picture), NULL);
    return picture;
}

START_TEST(views_show_the_affected_path) {
    Subject subject = open_subject(&(Setup){DYCK1, "", 3, 1, 0});
    ck_assert_str_eq(coloured_nodes(&subject), "");
    accepts(&subject, "(((");
    ck_assert_str_eq(coloured_nodes(&subject), "level 2: 1-4 3×( #2\n"
                                               "level 1: 3-4 1×( #1\n"
                                               "level 0: 3-4 1×( #2\n");
    vm_close(subject.vm);

    subject = open_subject(&(Setup){DYCK, "d=2 naive=1", 4, 2, 0});
    ck_assert_str_eq(coloured_nodes(&subject), "");
    accepts(&subject, "(][");
    ck_assert_str_eq(coloured_nodes(&subject), "level 2: 1-5 1×( #1\n"
                                               "level 1: 1-3  #3\n"
                                               "level 1: 3-5 1×( #1\n"
                                               "level 0: 3-4 1×( #1\n");
    vm_close(subject.vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_short_string, 0, COUNT_OF(small));
    tcase_add_loop_test(tests, edits_near_balanced_strings, 0, COUNT_OF(large));
    tcase_add_loop_test(tests, a_deep_nest, 0, COUNT_OF(nests));
    tcase_add_test(tests, types_must_match_and_nest);
    tcase_add_loop_test(tests, bad_arguments_are_refused, 0, 2);
    tcase_add_test(tests, views_show_the_affected_path);
    if (data_path(files[0].name))
        tcase_add_loop_test(tests, brackets_of_real_files, 0, COUNT_OF(files));
}
