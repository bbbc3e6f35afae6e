/* structures/names.pram and structures/function.pram against a table of all possible keys. */
#include "tests/programs/refusals.h"

enum { MOST = 1500, BATCH = 90, WIDEST = 12 };

typedef struct {
    Word n, d, k, m;
    const char *settings;
} Shape;

/* A large d with a small batch gives the least fan-out, and so the deepest trees. A batch of more
 * than 40 is counted by teams, and a key of more than 8 words is compared in parallel. */
static const Shape shapes[] = {
    {1, 1, 1, 1, "invariants"},   {2, 3, 2, 2, "invariants"},       {5, 2, 8, 1, "invariants"},
    {70, 9, 1, 1, "invariants"},  {110, 9, 2, 3, "invariants"},     {200, 3, 8, WIDEST, ""},
    {160, 2, 5, 2, "invariants"}, {500, 3, BATCH, 2, "invariants"}, {MOST, 9, 3, 2, ""},
};

/* Keys are known by numbers below 2n. */
typedef struct {
    Vm *vm;
    Shape shape;
    bool counted; /* names, not function */
    Word live, uses[2 * MOST];
    Word answer[2 * MOST]; /* the name or the value */
    bool in_use[MOST + 1]; /* by name */
} Subject;

static Subject open_subject(Shape shape, bool counted) {
    Vm *vm =
        vm_open(counted ? "structures/names.pram" : "structures/function.pram",
                "n=%ld d=%ld k=%ld m=%ld %s", shape.n, shape.d, shape.k, shape.m, shape.settings);
    return (Subject){.vm = vm, .shape = shape, .counted = counted};
}

/* Keys sort as their numbers do. They share long prefixes, and their words reach both extremes. */
static Value spell(const Subject *subject, const Word *numbers, Word count, Word *words) {
    static const Word digits[] = {INT64_MIN, -1, 0, INT64_MAX};
    Word m = subject->shape.m;
    for (Word i = 0; i < count; i++) {
        Word rest = numbers[i];
        for (Word w = m - 1; w > 0; w--, rest /= 4)
            words[i * m + w] = digits[rest % 4];
        words[i * m] = rest;
    }
    return LIST(words, count * m);
}

static Word ask(const Subject *subject, Word number) {
    Word words[WIDEST];
    Value key = spell(subject, &number, 1, words);
    return vm_call(subject->vm, subject->counted ? "name" : "get", &key, 1)->word;
}

static void check_key(const Subject *subject, Word number) {
    Word answer = ask(subject, number);
    EXPECT(answer == subject->answer[number], "key %ld has %ld, not %ld", number, answer,
           subject->answer[number]);
}

static void set_value(Subject *subject, Word number, Word value) {
    Word words[WIDEST];
    vm_call(subject->vm, "set", ARGS(spell(subject, &number, 1, words), WORD(value)));
    if (subject->uses[number])
        subject->answer[number] = value;
}

/* Any name will do that is in range and free. */
static void welcome(Subject *subject, Word number) {
    Word name = ask(subject, number);
    EXPECT(name >= 1 && name <= subject->shape.n && !subject->in_use[name],
           "key %ld got the name %ld", number, name);
    subject->in_use[name] = true;
    subject->answer[number] = name;
}

static Word count_newcomers(const Subject *subject, const Word *numbers, Word count) {
    bool seen[2 * MOST] = {0};
    Word newcomers = 0;
    for (Word i = 0; i < count; i++) {
        newcomers += !subject->uses[numbers[i]] && !seen[numbers[i]];
        seen[numbers[i]] = true;
    }
    return newcomers;
}

static void add_batch(Subject *subject, const Word *numbers, Word count) {
    Word words[BATCH * WIDEST], live = subject->live + count_newcomers(subject, numbers, count);
    Value keys = spell(subject, numbers, count, words);
    if (live > subject->shape.n) {
        EXPECT_REFUSED("room for", subject->vm, "add", &keys, 1);
        return;
    }
    vm_call(subject->vm, "add", &keys, 1);
    subject->live = live;
    for (Word i = 0; i < count; i++) {
        Word *uses = &subject->uses[numbers[i]];
        *uses = subject->counted ? *uses + 1 : 1;
        if (subject->counted && *uses == 1)
            welcome(subject, numbers[i]);
    }
}

static void remove_batch(Subject *subject, const Word *numbers, Word count) {
    Word words[BATCH * WIDEST];
    Value keys = spell(subject, numbers, count, words);
    vm_call(subject->vm, subject->counted ? "sub" : "remove", &keys, 1);
    for (Word i = 0; i < count; i++) {
        Word number = numbers[i];
        if (subject->uses[number] == 0 || --subject->uses[number] > 0)
            continue;
        if (subject->counted)
            subject->in_use[subject->answer[number]] = false;
        subject->answer[number] = 0;
        subject->live--;
    }
}

typedef enum { SCATTERED, RISING, FALLING, ORDERS } Order;

/* Mostly keys that the change affects, met in the given order; but also repeats and any others. */
static Word draw_batch(const Subject *subject, Order order, bool present, Word *numbers) {
    Word universe = 2 * subject->shape.n,
         count = draw(4) ? subject->shape.k : draw(subject->shape.k);
    Word step = order == FALLING ? universe - 1 : 1, at = order == FALLING ? 0 : universe - 1;
    for (Word i = 0; i < count; i++) {
        at = order == SCATTERED ? draw(universe) : (at + step) % universe;
        for (Word tries = 0; tries < universe && (subject->uses[at] > 0) != present; tries++)
            at = (at + step) % universe;
        numbers[i] = draw(8) ? at : i > 0 && draw(2) ? numbers[draw(i)] : draw(universe);
    }
    return count;
}

static void drift(Subject *subject, Word target, Order order) {
    while (subject->live != target) {
        Word numbers[BATCH];
        bool grows = (subject->live < target) == (draw(8) != 0);
        Word count = draw_batch(subject, order, !grows, numbers);
        (grows ? add_batch : remove_batch)(subject, numbers, count);
        for (Word i = 0; i < count; i++) {
            check_key(subject, numbers[i]);
            if (!subject->counted)
                set_value(subject, numbers[i], draw(2001) - 1000);
        }
    }
    for (Word number = 0; number < 2 * subject->shape.n; number++)
        check_key(subject, number);
}

START_TEST(filling_and_emptying_agree_with_a_table) {
    Subject subject = open_subject(shapes[_i / 2], _i % 2);
    Word n = subject.shape.n;
    for (int trip = 0; trip < (n < 10 ? 30 : n < MOST ? ORDERS : 1); trip++) {
        drift(&subject, n, (Order)(trip % ORDERS));
        drift(&subject, 0, (Order)((trip + _i) % ORDERS));
    }
    vm_close(subject.vm);
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    Subject subject = open_subject((Shape){2, 3, 4, 2, "invariants"}, _i);
    const Word words[] = {1, 2, 3};
    EXPECT_REFUSED("whole keys", subject.vm, "add", ARGS(LIST(words, 3)));
    EXPECT_REFUSED("whole keys", subject.vm, _i ? "sub" : "remove", ARGS(LIST(words, 1)));
    EXPECT_REFUSED("2 words, not 1", subject.vm, _i ? "name" : "get", ARGS(LIST(words, 1)));
    add_batch(&subject, (Word[]){0, 1, 2}, 3);
    add_batch(&subject, (Word[]){3, 2, 3, 2}, 4);
    ck_assert_int_eq(subject.live, 2);
    check_key(&subject, 0);
    vm_close(subject.vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, filling_and_emptying_agree_with_a_table, 0, 2 * COUNT_OF(shapes));
    tcase_add_loop_test(tests, bad_arguments_are_refused, 0, 2);
}
