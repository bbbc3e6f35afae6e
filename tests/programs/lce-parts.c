/* The modules under the LCE programs, with sizes small enough to reach the cases that it seldom
 * meets. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/vm.h"

START_TEST(counting_by_groups) {
    Vm *vm =
        vm_open_text("use \"lib/count.pram\" as bits\n"
                     "op tally(xs[300])\n  return bits.tally(len(xs), 300, j -> xs[j])\nend\n"
                     "op select(xs[300])\n  local chosen[300]\n"
                     "  return chosen[0 : bits.select(len(xs), 300, j -> xs[j], chosen)]\nend\n",
                     " ");
    for (Word count = 0; count <= 300; count++) {
        Word bits[300], chosen[300], total = 0, odds = draw(5);
        for (Word j = 0; j < count; j++)
            if ((bits[j] = draw(4) < odds))
                chosen[total++] = j;
        ck_assert_int_eq(vm_call(vm, "tally", ARGS(LIST(bits, count)))->word, total);
        expect_list(vm_call(vm, "select", ARGS(LIST(bits, count))), chosen, (size_t)total);
    }
    vm_close(vm);
}
END_TEST

START_TEST(searching_finds_every_place) {
    Vm *vm = vm_open_text("use \"lib/search.pram\" as search\nop last(count, answer)\n"
                          "  return search.last(count, 9000, j -> j <= answer)\nend\n",
                          " ");
    for (Word count = 1; count <= 9000; count += count < 150 ? 1 : 590)
        for (Word answer = 0; answer < count; answer++)
            EXPECT(CALL(vm, "last", count, answer) == answer, "%ld of %ld", answer, count);
    vm_close(vm);
}
END_TEST

START_TEST(sorting_is_stable) {
    Vm *vm = vm_open_text("use \"lib/bulk.pram\" as bulk (n = 200)\nop sort(xs[200])\n"
                          "  local order[200], scratch[200]\n"
                          "  bulk.sort(len(xs), (i, j) -> xs[i] < xs[j], order, scratch)\n"
                          "  return order[0 : len(xs)]\nend\n",
                          " ");
    for (Word count = 0; count <= 200; count++) {
        Word keys[200], order[200], values = 1 + draw(40), listed = 0;
        for (Word i = 0; i < count; i++)
            keys[i] = draw(values);
        for (Word key = 0; key < values; key++)
            for (Word i = 0; i < count; i++)
                if (keys[i] == key)
                    order[listed++] = i;
        expect_list(vm_call(vm, "sort", ARGS(LIST(keys, count))), order, (size_t)count);
    }
    vm_close(vm);
}
END_TEST

enum { ITEMS = 200, BATCH = 4 };

static const char sequence_program[] =
    "param d = 4\n"
    "use \"lib/sequence.pram\" as list (n = 200, d = d, batch = 4, sequences = 2, fields = 2)\n"
    "op splice(from, to, starts[4], tags[4], shift)\n"
    "  local row[4][3]\n"
    "  par k < len(starts) upto 4\n"
    "    row[k][0] = starts[k]\n    row[k][1] = tags[k]\n    row[k][2] = -tags[k]\n"
    "  end\n"
    "  list.splice(1, from, to, len(starts), row, shift)\nend\n"
    "op build(starts[201], tags[200])\n"
    "  list.build(1, len(tags), k -> starts[k], (k, field) -> tags[k] * (1 - 2 * field))\nend\n"
    "op around(p)\n"
    "  local row[5][3]\n"
    "  var before, inside, count = list.excerpt(1, p, p, 2, 2, row)\n"
    "  return [count, row[0][0], row[count][0], row[before][1], row[before][2]]\nend\n";

typedef struct {
    Word count, start[ITEMS + 1], tag[ITEMS];
} Items;

static void splice_some(Vm *vm, Items *items, bool growing) {
    Word removed = draw(growing ? 2 : BATCH + 1), added = draw(growing ? BATCH + 1 : 2);
    removed = removed < items->count ? removed : items->count;
    added = added < ITEMS - items->count ? added : ITEMS - items->count;
    Word places[] = {0, items->count - removed, draw(items->count - removed + 1)};
    Word at = places[draw(4) ? 2 : draw(2)], from = items->start[at],
         to = items->start[at + removed];
    Word starts[BATCH], tags[BATCH], end = from;
    for (Word k = 0; k < added; k++, end += 1 + draw(3)) {
        starts[k] = end;
        tags[k] = draw(1000);
    }
    vm_call(vm, "splice",
            ARGS(WORD(from), WORD(to), LIST(starts, added), LIST(tags, added), WORD(end - to)));
    size_t later = (size_t)(items->count - at - removed);
    memmove(&items->start[at + added], &items->start[at + removed], (later + 1) * sizeof(Word));
    memmove(&items->tag[at + added], &items->tag[at + removed], later * sizeof(Word));
    memcpy(&items->start[at], starts, (size_t)added * sizeof(Word));
    memcpy(&items->tag[at], tags, (size_t)added * sizeof(Word));
    items->count += added - removed;
    for (Word k = at + added; k <= items->count; k++)
        items->start[k] += end - to;
}

static void check_around(Vm *vm, const Items *items, Word k) {
    Word first = k > 2 ? k - 2 : 0, end = k + 2 < items->count ? k + 2 : items->count;
    Word p = items->start[k] + draw(items->start[k + 1] - items->start[k]);
    Word wanted[] = {end - first, items->start[first], items->start[end], items->tag[k],
                     -items->tag[k]};
    expect_list(vm_call(vm, "around", ARGS(WORD(p))), wanted, COUNT_OF(wanted));
}

/* A fan-out of 5 gives trees of three levels, which split, fuse, grow and shrink all the time. */
START_TEST(sequences_follow_an_array) {
    Vm *vm = vm_open_text(sequence_program, "d=%d invariants", 1 + _i);
    Items items = {0};
    for (int round = 0; round < 1500; round++) {
        splice_some(vm, &items, round / 250 % 2 == 0);
        if (round % 170 == 0)
            vm_call(vm, "build",
                    ARGS(LIST(items.start, items.count + 1), LIST(items.tag, items.count)));
        for (int k = 0; k < 3 && items.count; k++)
            check_around(vm, &items, draw(items.count));
    }
    vm_close(vm);
}
END_TEST

enum { KEYS = 300 };

/* Keys differ in their first and tenth words, so both ways of comparing are used. */
static const char dictionary_program[] =
    "param d = 4\n"
    "use \"lib/dictionary.pram\" as names (n = 304, d = d, batch = 4, dictionaries = 2, m = 3,\n"
    "                                    wider = 8)\n"
    "proc word(key, w)\n  return key / 20 if w == 0 else key % 20 if w == 9 else 7\nend\n"
    "op add(keys[4])\n"
    "  local name[4]\n"
    "  names.intern(1, len(keys), (i, w) -> word(keys[i], w), name)\n"
    "  names.retain(1, len(keys), i -> name[i])\n"
    "  return name[0 : len(keys)]\nend\n"
    "op drop(old[4])\n  names.release(1, len(old), i -> old[i])\nend\n"
    "op find(key)\n  return names.find(1, w -> word(key, w))\nend\n"
    "op build(keys[304])\n"
    "  local name[304]\n"
    "  par i < len(keys) upto 304, w < 11\n    names.stage(1, i, w, word(keys[i], w))\n  end\n"
    "  names.build(1, len(keys), name)\n"
    "  return name[0 : len(keys)]\nend\n";

typedef struct {
    Word uses[KEYS], name[KEYS];
} Names;

static void add_keys(Vm *vm, Names *names, const char *op, const Word *keys, Word count) {
    const Value *given = vm_call(vm, op, ARGS(LIST(keys, count)));
    for (Word i = 0; i < count; i++) {
        Word name = given->words[i];
        for (Word key = 0; key < KEYS; key++)
            EXPECT(name > 0 &&
                       (!names->uses[key] || (names->name[key] == name) == (key == keys[i])),
                   "key %ld got the name %ld", keys[i], name);
        names->uses[keys[i]]++;
        names->name[keys[i]] = name;
    }
}

static void drop_keys(Vm *vm, Names *names, Word key) {
    Word old[BATCH], count = 0;
    for (Word tried = 0; tried < KEYS && count < BATCH; tried++) {
        if (names->uses[key]) {
            names->uses[key]--;
            old[count++] = names->name[key];
        }
        key = (key + draw(3)) % KEYS;
    }
    vm_call(vm, "drop", ARGS(LIST(old, count)));
}

START_TEST(dictionaries_follow_a_table) {
    Vm *vm = vm_open_text(dictionary_program, "d=%d invariants", 2 + _i);
    Names names = {0};
    Word keys[KEYS];
    for (Word i = 0; i < KEYS; i++)
        keys[i] = draw(KEYS);
    add_keys(vm, &names, "build", keys, _i ? KEYS : 0);
    for (int round = 0; round < 900; round++) {
        Word near = draw(KEYS), count = draw(BATCH + 1), spread = draw(2) ? 5 : KEYS;
        for (Word i = 0; i < count; i++)
            keys[i] = (near + draw(spread)) % KEYS;
        if (round / 225 % 2 == (draw(8) > 0))
            add_keys(vm, &names, "add", keys, count);
        else
            drop_keys(vm, &names, near);
        ck_assert_int_eq(CALL(vm, "find", near), names.uses[near] ? names.name[near] : 0);
    }
    vm_close(vm);
}
END_TEST

/* Each name is its own key. The tree is the last of three that taper, so it holds a quarter of n.
 */
static const char tree_program[] =
    "param d = 4\n"
    "use \"lib/key-tree.pram\" as tree (n = 1200, d = d, trees = 3, batch = 4, slots = 10, full = "
    "1,\n"
    "                                   largest = 300, apart = 1)\n"
    "shared forgotten\n"
    "proc forget(count)\n"
    "  forgotten = 0\n  repeat j < count upto 4\n    forgotten += tree.leaving[2][j]\n  end\nend\n"
    "op change(names[10])\n"
    "  local edit[10][2]\n"
    "  par i < len(names) upto 10\n"
    "    var name = names[i], place, before = tree.locate(2, other -> other <= name)\n"
    "    edit[i][0] = place\n    edit[i][1] = name\n"
    "    if name < 0\n      tree.removal(2, -name, edit[i])\n    end\n"
    "  end\n"
    "  forgotten = 0\n"
    "  tree.change(2, len(names), edit, (a, b) -> a < b, forget)\n"
    "  return forgotten\nend\n"
    "op floor(name)\n"
    "  var place, found = tree.locate(2, other -> other <= name)\n  return found\nend\n"
    "op count()\n  return tree.check(2, (a, b) -> a < b)\nend\n";

/* Fills up to ten rows with names near each other that come and go, and with gaps. */
static Word mixed_batch(bool *present, Word *rows, Word most_coming, Word most_going) {
    bool touched[KEYS + 1] = {false};
    Word near = draw(KEYS), spread = draw(4) ? 12 : KEYS, left[] = {most_coming, most_going};
    Word count = draw(11);
    for (Word i = 0; i < count; i++) {
        Word name = 1 + (near + draw(spread)) % KEYS;
        rows[i] = 0;
        if (!touched[name] && left[present[name]]-- > 0) {
            rows[i] = present[name] ? -name : name;
            present[name] = !present[name];
            touched[name] = true;
        }
    }
    return count;
}

START_TEST(trees_take_mixed_batches) {
    Vm *vm = vm_open_text(tree_program, "d=%d", 3 + 2 * _i);
    bool present[KEYS + 1] = {true};
    for (int round = 0; round < 2400; round++) {
        bool growing = round / 600 % 2 == 0, both = round % 600 < 200;
        Word rows[10], gone = 0, held = 0, below = draw(KEYS + 1), asked = below;
        Word count =
            mixed_batch(present, rows, growing || both ? BATCH : 0, growing && !both ? 1 : BATCH);
        for (Word i = 0; i < count; i++)
            gone -= rows[i] < 0 ? rows[i] : 0;
        for (Word name = 1; name <= KEYS; name++)
            held += present[name];
        while (!present[below])
            below--;
        ck_assert_int_eq(vm_call(vm, "change", ARGS(LIST(rows, count)))->word, gone);
        ck_assert_int_eq(CALL(vm, "floor", asked), below);
        ck_assert_int_eq(CALL0(vm, "count"), held);
    }
    vm_close(vm);
}
END_TEST

/* Lemma 11: a deactivated factor is alone, and other blocks have 2 to 4 unless their stretch has 1.
 */
static void check_blocks(const Word *names, const Word *starts, Word count) {
    for (Word from = 0, to; from < count; from = to) {
        EXPECT(starts[from] == 1, "no block starts at %ld", from);
        for (to = from + 1; to < count && !starts[to]; to++)
            EXPECT(names[to] >= 0 && names[to - 1] >= 0, "a deactivated factor is merged at %ld",
                   to);
        bool alone = names[from] < 0 ||
                     ((from == 0 || names[from - 1] < 0) && (to == count || names[to] < 0));
        EXPECT(to - from <= 4 && (alone || to - from >= 2), "a block of %ld at %ld", to - from,
               from);
    }
}

static Word other_name(Word left, Word right, Word range) {
    Word name;
    do
        name = draw(12) ? draw(range) : -1;
    while (name >= 0 && (name == left || name == right));
    return name;
}

START_TEST(coin_flipping_cuts_locally) {
    enum { COUNT = 60, ROUNDS = 5 };
    static const Word ranges[] = {3, 4, 16, 0x110000};
    Vm *vm = vm_open("lce/coin-flipping.pram", "n=%d", COUNT);
    for (int round = 0; round < 1500; round++) {
        Word names[COUNT + 1], starts[COUNT], count = 1 + draw(COUNT), range = ranges[round % 4];
        for (Word i = 0; i <= count; i++)
            names[i] = other_name(i ? names[i - 1] : -1, -1, range);
        const Value *result = vm_call(vm, "block_starts", ARGS(LIST(names, count)));
        ck_assert_uint_eq(result->length, (size_t)count);
        memcpy(starts, result->words, result->length * sizeof(Word));
        check_blocks(names, starts, count);
        Word changed = draw(count);
        names[changed] = other_name(changed ? names[changed - 1] : -1, names[changed + 1], range);
        result = vm_call(vm, "block_starts", ARGS(LIST(names, count)));
        for (Word i = 0; i < count; i++)
            EXPECT(result->words[i] == starts[i] || (changed >= i - 5 && changed <= i + ROUNDS + 5),
                   "name %ld changes bit %ld", changed, i);
    }
    vm_close(vm);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, counting_by_groups);
    tcase_add_test(tests, searching_finds_every_place);
    tcase_add_test(tests, sorting_is_stable);
    tcase_add_loop_test(tests, sequences_follow_an_array, 0, 4);
    tcase_add_loop_test(tests, dictionaries_follow_a_table, 0, 3);
    tcase_add_loop_test(tests, trees_take_mixed_batches, 0, 2);
    tcase_add_test(tests, coin_flipping_cuts_locally);
}
