/* structures/string.pram and structures/marked-string.pram against plain arrays. */
#include "tests/programs/refusals.h"

enum { MOST = 2000, BATCH = 50 };

typedef struct {
    const char *settings;
    Word n, k;
} Shape;

/* A large d gives the least fan-out, 3, and so the deepest trees. */
static const Shape shapes[] = {
    {"d=1 invariants", 1, 1},  {"d=3 invariants", 2, 8},
    {"d=1 invariants", 30, 8}, {"d=2 invariants", 101, 3},
    {"d=3 invariants", 27, 8}, {"d=9 invariants", 250, BATCH},
    {"d=3", 900, 8},           {"d=9", MOST, 2},
};

typedef struct {
    Vm *vm;
    Word n, k;                                   /* k is 0 for the string without marks */
    Word size, text[MOST + 2], marked[MOST + 2]; /* from 1 */
} Subject;

static Subject open_subject(const Shape *shape, bool marks) {
    Vm *vm = marks ? vm_open("structures/marked-string.pram", "n=%ld k=%ld %s", shape->n, shape->k,
                             shape->settings)
                   : vm_open("structures/string.pram", "n=%ld %s", shape->n, shape->settings);
    return (Subject){.vm = vm, .n = shape->n, .k = marks ? shape->k : 0};
}

static void insert_at(Subject *subject, Word i, Word c) {
    CALL(subject->vm, "insert", i, c);
    for (Word j = ++subject->size; j > i; j--) {
        subject->text[j] = subject->text[j - 1];
        subject->marked[j] = subject->marked[j - 1];
    }
    subject->text[i] = c;
    subject->marked[i] = 0;
}

static void delete_at(Subject *subject, Word i) {
    CALL(subject->vm, "delete", i);
    subject->size--;
    for (Word j = i; j <= subject->size; j++) {
        subject->text[j] = subject->text[j + 1];
        subject->marked[j] = subject->marked[j + 1];
    }
}

static void load_random(Subject *subject, Word size) {
    subject->size = size;
    for (Word i = 1; i <= size; i++) {
        subject->text[i] = draw(0x110000);
        subject->marked[i] = 0;
    }
    vm_call(subject->vm, "load", ARGS(LIST(subject->text + 1, size)));
}

static Word nearest_mark(const Subject *subject, Word i, Word step) {
    for (i += step; i >= 1 && i <= subject->size; i += step)
        if (subject->marked[i])
            return i;
    return 0;
}

/* Unmarking aims at marks, which keeps them rare enough for whole subtrees to have none. */
static void change_marks(Subject *subject) {
    Word xs[BATCH], count = draw(subject->k + 1);
    bool mark = draw(3) == 0;
    for (Word item = 0; item < count; item++) {
        Word i = item > 0 && draw(4) == 0 ? xs[item - 1] : 1 + draw(subject->size);
        Word next = mark ? 0 : nearest_mark(subject, i, 1);
        xs[item] = next ? next : i;
    }
    vm_call(subject->vm, mark ? "mark" : "unmark", ARGS(LIST(xs, count)));
    for (Word item = 0; item < count; item++)
        subject->marked[xs[item]] = mark;
}

static void check_queries(const Subject *subject) {
    Vm *vm = subject->vm;
    EXPECT(CALL0(vm, "length") == subject->size, "the length is not %ld", subject->size);
    Word i = 1 + draw(subject->size + 1), room = subject->size + 1 - i;
    Word m = draw(1 + (room > 20 && draw(50) ? 20 : room));
    expect_list(vm_call(vm, "substr", ARGS(WORD(i), WORD(m))), subject->text + i, (size_t)m);
    EXPECT(room == 0 || CALL(vm, "char", i) == subject->text[i], "char(%ld) is wrong", i);
    if (subject->k) {
        i = draw(subject->size + 2);
        EXPECT(CALL(vm, "succ", i) == nearest_mark(subject, i, 1), "succ(%ld) is wrong", i);
        EXPECT(CALL(vm, "pred", i) == nearest_mark(subject, i, -1), "pred(%ld) is wrong", i);
    }
}

typedef enum { ANYWHERE, FRONT, BACK, MIDDLE, SPOTS } Spot;

static Word position(Spot spot, Word count) {
    const Word at[] = {
        [ANYWHERE] = 1 + draw(count), [FRONT] = 1, [BACK] = count, [MIDDLE] = (count + 1) / 2};
    return at[spot];
}

static void drift(Subject *subject, Word target, Spot spot) {
    while (subject->size != target) {
        bool grows = (subject->size < target) == (draw(8) != 0);
        if (subject->size == 0 || (grows && subject->size < subject->n))
            insert_at(subject, position(spot, subject->size + 1), draw(0x110000));
        else
            delete_at(subject, position(spot, subject->size));
        if (subject->k && subject->size && draw(3) == 0)
            change_marks(subject);
        if (draw(2))
            check_queries(subject);
    }
}

/* Edits at one spot leave the nodes as empty, or as full, as they can be. */
START_TEST(filling_and_emptying_agree_with_an_array) {
    Subject subject = open_subject(&shapes[_i / 2], _i % 2);
    Word n = subject.n;
    for (int trip = 0; trip < (n > 500 ? 1 : SPOTS); trip++) {
        drift(&subject, n, (Spot)trip);
        EXPECT_REFUSED("full", subject.vm, "insert", ARGS(WORD(1), WORD(1)));
        drift(&subject, 0, (Spot)((trip + _i / 2) % SPOTS));
    }
    drift(&subject, (n + 3) / 4, ANYWHERE);
    load_random(&subject, n);
    drift(&subject, n / 2, ANYWHERE);
    vm_close(subject.vm);
}
END_TEST

START_TEST(a_mark_moves_and_dies_with_its_symbol) {
    Subject subject = open_subject(&(Shape){"", 5, 1}, true);
    insert_at(&subject, 1, 'a');
    vm_call(subject.vm, "mark", ARGS(LIST((Word[]){1}, 1)));
    insert_at(&subject, 1, 'b');
    ck_assert_int_eq(CALL(subject.vm, "succ", 0), 2);
    delete_at(&subject, 2);
    insert_at(&subject, 2, 'c');
    ck_assert_int_eq(CALL(subject.vm, "succ", 0), 0);
    vm_close(subject.vm);
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    Subject subject = open_subject(&(Shape){"invariants", 9, 2}, _i);
    Vm *vm = subject.vm;
    load_random(&subject, 3);
    EXPECT_REFUSED("position 5", vm, "insert", ARGS(WORD(5), WORD(1)));
    EXPECT_REFUSED("not a symbol", vm, "insert", ARGS(WORD(1), WORD(-1)));
    EXPECT_REFUSED("position 4", vm, "delete", ARGS(WORD(4)));
    EXPECT_REFUSED("position 0", vm, "char", ARGS(WORD(0)));
    EXPECT_REFUSED("out of range", vm, "substr", ARGS(WORD(2), WORD(3)));
    if (subject.k) {
        const Word batch[] = {2, 4};
        EXPECT_REFUSED("position 4", vm, "mark", ARGS(LIST(batch, 2)));
        EXPECT_REFUSED("position 4", vm, "unmark", ARGS(LIST(batch, 2)));
        EXPECT_REFUSED("position -1", vm, "succ", ARGS(WORD(-1)));
        EXPECT_REFUSED("position 5", vm, "pred", ARGS(WORD(5)));
    }
    for (int round = 0; round < 10; round++)
        check_queries(&subject);
    vm_close(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, filling_and_emptying_agree_with_an_array, 0, 2 * COUNT_OF(shapes));
    tcase_add_test(tests, a_mark_moves_and_dies_with_its_symbol);
    tcase_add_loop_test(tests, bad_arguments_are_refused, 0, 2);
}
