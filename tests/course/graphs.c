/* Breadth-first search, Luby's set, Borůvka's forest and tree contraction, against sequential code.
 */
#include "tests/classic/shapes.h"

static void breadth_first(Trial t) {
    Word ends[MOST_WORDS], count = make_graph(ends, t.n, t.shape);
    Word distance[MOST_WORDS] = {0}, queue[MOST_WORDS] = {t.shape == 2 ? 0 : draw(t.n)}, queued = 1;
    for (Word v = 0; v < t.n; v++)
        distance[v] = v == queue[0] ? 0 : -1;
    for (Word done = 0; done < queued; done++) {
        for (Word arc = 0; arc < count; arc++) {
            if (ends[arc] == queue[done] && distance[ends[arc ^ 1]] < 0) {
                distance[ends[arc ^ 1]] = distance[ends[arc]] + 1;
                queue[queued++] = ends[arc ^ 1];
            }
        }
    }
    call_on(t.vm, "load", ends, count);
    expect_list(vm_call(t.vm, "distances", ARGS(WORD(queue[0]))), distance, (size_t)t.n);
}

/* A path has as many levels as can be. To look at every arc in each would take n^2 operations. */
START_TEST(breadth_first_follows_each_arc_once) {
    uint64_t operations[2];
    for (int large = 0; large < 2; large++) {
        Word n = large ? 512 : 64, ends[MOST_WORDS];
        Vm *vm = vm_open("classic/breadth-first.pram", "n=%d", (int)n);
        call_on(vm, "load", ends, make_graph(ends, n, 2));
        CALL(vm, "distances", 0);
        operations[large] = vm->last.cost.operations;
        vm_close(vm);
    }
    ck_assert_uint_lt(operations[1], operations[0] * 8 * 10 / 7); /* n log 2n */
}

/* A set is independent and maximal if it is just the vertices that have no neighbour in it. */
static void luby(Trial t) {
    Word ends[MOST_WORDS], count = make_graph(ends, t.n, t.shape), lonely[MOST_WORDS];
    const Value *set = call_on(t.vm, "independent_set", ends, count);
    EXPECT(set->length == (size_t)t.n, "not one bit for each vertex");
    for (Word v = 0; v < t.n; v++)
        lonely[v] = 1;
    for (Word arc = 0; arc < count; arc++)
        if (set->words[ends[arc]] && ends[arc] != ends[arc ^ 1])
            lonely[ends[arc ^ 1]] = 0;
    expect_list(set, lonely, (size_t)t.n);
}

/* Kruskal's algorithm: take the lightest edge between two trees, until there is none. */
static void expect_forest(Trial t, const Word *ends, const Word *weights, Word edges) {
    Word joined[MOST_WORDS], chosen[MOST_WORDS] = {0};
    fill_order(joined, t.n, 2);
    for (;;) {
        Word best = -1;
        for (Word e = 0; e < edges; e++)
            if ((best < 0 || weights[e] < weights[best]) &&
                root_of(joined, ends[2 * e]) != root_of(joined, ends[2 * e + 1]))
                best = e;
        if (best < 0)
            break;
        chosen[best] = 1;
        joined[root_of(joined, ends[2 * best])] = root_of(joined, ends[2 * best + 1]);
    }
    expect_list(vm_call(t.vm, "spanning_forest", ARGS(LIST(ends, 2 * edges), LIST(weights, edges))),
                chosen, (size_t)edges);
}

static void boruvka(Trial t) {
    Word ends[MOST_WORDS], weights[MOST_WORDS], edges = make_graph(ends, t.n, t.shape) / 2;
    fill_words(weights, edges, (int)draw(SHAPES));
    expect_forest(t, ends, weights, edges);

    /* On a path with the weights of a ruler's marks, the trees only halve in each round. */
    for (Word e = 0; e < t.n - 1; e++) {
        ends[2 * e] = e;
        ends[2 * e + 1] = e + 1;
        weights[e] = t.shape % 2 ? (e + 1) & -(e + 1) : e;
    }
    if (t.shape < 2)
        expect_forest(t, ends, weights, t.n - 1);
}

/* Gives two children to one leaf after the other: the oldest, the newest, or any. */
static void grow_expression(Word *parents, Word count, int shape) {
    Word names[MOST_WORDS], leaves[MOST_WORDS] = {0}, first = 0;
    fill_order(names, count - 1, shape);
    parents[0] = 0;
    for (Word made = 1; made < count; made += 2, first++) {
        Word pick = shape == 1                 ? first
                    : shape >= 2 && shape <= 5 ? made - 1
                                               : first + draw(made - first);
        Word above = leaves[pick];
        leaves[pick] = leaves[first];
        for (Word k = made; k < made + 2; k++) {
            leaves[k] = names[k - 1] + 1;
            parents[leaves[k]] = above;
        }
    }
}

static uint64_t value_of(Word node, const Word *parents, const Word *labels, Word count) {
    uint64_t sum = 0, product = 1;
    bool is_leaf = true;
    for (Word child = 1; child < count; child++) {
        if (parents[child] == node) {
            uint64_t value = value_of(child, parents, labels, count);
            sum += value;
            product *= value;
            is_leaf = false;
        }
    }
    return is_leaf ? (uint64_t)labels[node] : labels[node] == '+' ? sum : product;
}

static void tree_contraction(Trial t) {
    Word count = t.count - 1 + t.count % 2, parents[MOST_WORDS], labels[MOST_WORDS];
    grow_expression(parents, count, t.shape);
    fill_words(labels, count, t.shape == 6 ? 6 : 0);
    for (Word v = 1; v < count; v++)
        labels[parents[v]] = draw(2) ? '+' : '*';
    Word value = (Word)value_of(0, parents, labels, count), nodes[MOST_WORDS];
    for (Word v = 0; v < count; v++) {
        nodes[2 * v] = parents[v];
        nodes[2 * v + 1] = labels[v];
    }
    call_on(t.vm, "load", nodes, 2 * count);
    EXPECT_WORD(vm_call(t.vm, "evaluate", NO_ARGS), value);
    EXPECT_WORD(vm_call(t.vm, "evaluate", NO_ARGS), value);
}

/* Of all ways to give parents to the nodes 1 to 4, it takes just the binary trees: 4 choices of the
 * inner node, times 3 of its sibling. */
START_TEST(tree_contraction_refuses_all_that_is_no_binary_tree) {
    Vm *vm = vm_open("classic/tree-contraction.pram", "n=5");
    int taken = 0;
    for (Word code = 0; code < 625; code++) {
        Word nodes[] = {0,   '+',           code % 5, '+',        code / 5 % 5,
                        '+', code / 25 % 5, '+',      code / 125, '+'};
        FailureKind kind = vm_try(vm, "load", ARGS(LIST(nodes, 10)))->kind;
        EXPECT(kind == FAILURE_NONE || kind == FAILURE_REQUIRE, "tree %d fails oddly", (int)code);
        taken += kind == FAILURE_NONE;
    }
    ck_assert_int_eq(taken, 12);
    vm_close(vm);
}

static const Oracle oracles[] = {
    {"breadth-first", "", 129, breadth_first},
    {"breadth-first", "model=max", 17, breadth_first},
    {"luby", "", 257, luby},
    {"boruvka", "", 65, boruvka},
    {"tree-contraction", "", 257, tree_contraction},
};

START_TEST(agrees_with_its_oracle) {
    try_sizes(&oracles[_i]);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, agrees_with_its_oracle, 0, COUNT_OF(oracles));
    tcase_add_test(tests, breadth_first_follows_each_arc_once);
    tcase_add_test(tests, tree_contraction_refuses_all_that_is_no_binary_tree);
}
