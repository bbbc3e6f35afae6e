/* The textbook programs on linked lists, trees and graphs, against sequential searches. */
#include "tests/classic/shapes.h"

static void expect_ranks(const Value *result, const Word *next, Word n) {
    Word ranks[MOST_WORDS] = {0};
    for (Word i = 0; i < n; i++)
        for (Word node = next[i]; node >= 0; node = next[node])
            ranks[i]++;
    expect_list(result, ranks, (size_t)n);
}

static void list_ranking(Trial t) {
    Word next[MOST_WORDS];
    link_nodes(next, t.n, t.shape, false);
    call_on(t.vm, "load", next, t.n);
    CALL0(t.vm, "rank_nodes");
    expect_ranks(vm_call(t.vm, "result", NO_ARGS), next, t.n);
}

static void random_mate(Trial t) {
    Word next[MOST_WORDS];
    link_nodes(next, t.count, t.shape, false);
    expect_ranks(call_on(t.vm, "ranks", next, t.count), next, t.count);
}

static void repaired_ranks(Trial t) {
    Word next[MOST_WORDS], looped[MOST_WORDS];
    link_nodes(next, t.n, t.shape, false);
    for (Word i = 0; i < t.n; i++)
        looped[i] = next[i] < 0 ? i : next[i];
    expect_ranks(call_on(t.vm, "repaired_ranks", looped, t.n), next, t.n);
}

static void ring_colouring(Trial t) {
    Word next[MOST_WORDS];
    link_nodes(next, t.count, t.shape, true);
    const Value *colours = call_on(t.vm, "three_colours", next, t.count);
    EXPECT(colours->length == (size_t)t.count, "not one colour for each node");
    for (Word i = 0; i < t.count; i++) {
        Word own = colours->words[i];
        EXPECT(own >= 0 && own < 3 && (next[i] == i || own != colours->words[next[i]]),
               "node %d of %d has a bad colour", (int)i, (int)t.count);
    }
}

static void cut_some_edges(Word *parent, Word count) {
    for (Word cuts = draw(4); cuts > 0; cuts--) {
        Word node = draw(count);
        parent[node] = node;
    }
}

static void forest_roots(Trial t) {
    Word parent[MOST_WORDS], roots[MOST_WORDS];
    grow_tree(parent, t.count, t.shape);
    if (t.shape != 2)
        cut_some_edges(parent, t.count);
    for (Word i = 0; i < t.count; i++)
        roots[i] = root_of(parent, i);
    expect_list(call_on(t.vm, "roots", parent, t.count), roots, (size_t)t.count);
}

static void expect_rooted(Vm *vm, const Word *parent, Word n) {
    Word depth[MOST_WORDS] = {0}, size[MOST_WORDS] = {0};
    for (Word i = 0; i < n; i++) {
        size[i]++;
        for (Word node = i; parent[node] != node; node = parent[node]) {
            depth[i]++;
            size[parent[node]]++;
        }
    }
    expect_list(vm_call(vm, "parents", NO_ARGS), parent, (size_t)n);
    expect_list(vm_call(vm, "depths", NO_ARGS), depth, (size_t)n);
    expect_list(vm_call(vm, "sizes", NO_ARGS), size, (size_t)n);
}

/* Turns the path from `root` to the old root around. */
static void move_root(Word *parent, Word root) {
    Word below = root, node = root, above;
    while ((above = parent[node]) != node) {
        parent[node] = below;
        below = node;
        node = above;
    }
    parent[node] = below;
}

static void euler_tour(Trial t) {
    Word parent[MOST_WORDS], ends[MOST_WORDS], root = grow_tree(parent, t.n, t.shape);
    call_on(t.vm, "load", ends, list_edges(ends, parent, t.n));
    for (int round = 0; round < 2; round++, root = draw(t.n)) {
        move_root(parent, root);
        CALL(t.vm, "root_at", root);
        expect_rooted(t.vm, parent, t.n);
    }
}

/* Of all ways to choose 3 edges on 4 vertices, loops and repeats included, it takes just the trees:
 * Cayley's 16, each in 3! orders and 2^3 directions. */
START_TEST(euler_tour_refuses_all_that_is_no_tree) {
    Vm *vm = vm_open("classic/euler-tour.pram", "n=4");
    int taken = 0;
    for (Word code = 0; code < 1 << 12; code++) {
        Word ends[6];
        for (int i = 0; i < 6; i++)
            ends[i] = code >> 2 * i & 3;
        FailureKind kind = vm_try(vm, "load", ARGS(LIST(ends, 6)))->kind;
        EXPECT(kind == FAILURE_NONE || kind == FAILURE_REQUIRE, "edges %d fail oddly", (int)code);
        taken += kind == FAILURE_NONE;
    }
    ck_assert_int_eq(taken, 768);
    CALL(vm, "root_at", 2); /* the last tree that it took is still whole */
    expect_list(vm_call(vm, "parents", NO_ARGS), (Word[]){3, 3, 2, 2}, 4);
    vm_close(vm);
}

static void transitive_closure(Trial t) {
    Word edges[MOST_WORDS] = {0}, path[MOST_WORDS], next[MOST_WORDS], n = t.n;
    link_nodes(next, n, t.shape, t.shape % 2);
    for (Word i = 0; i < n; i++) {
        if (t.shape == 0 || t.shape == 7)
            edges[draw(n * n)] = edges[draw(n * n)] = -5;
        else if (next[i] >= 0)
            edges[i * n + next[i]] = 1;
    }
    for (Word entry = 0; entry < n * n; entry++)
        path[entry] = edges[entry] != 0;
    for (Word via = 0; via < n; via++) /* Warshall */
        for (Word entry = 0; entry < n * n; entry++)
            path[entry] |= path[entry / n * n + via] & path[via * n + entry % n];
    expect_list(call_on(t.vm, "closure", edges, n * n), path, (size_t)(n * n));
}

static void expect_components(Vm *vm, const Word *ends, Word count, Word n) {
    Word joined[MOST_WORDS];
    fill_order(joined, n, 2);
    for (Word i = 0; i < count; i += 2)
        joined[root_of(joined, ends[i])] = root_of(joined, ends[i + 1]);
    const Value *labels = call_on(vm, "components", ends, count);
    EXPECT(labels->length == (size_t)n, "not one label for each vertex");
    for (Word i = 0; i < n; i++) {
        Word label = labels->words[i], root = root_of(joined, i);
        EXPECT(label >= 0 && label < n && root_of(joined, label) == root &&
                   label == labels->words[root],
               "vertex %d of %d has the wrong label", (int)i, (int)n);
    }
}

static void connected_components(Trial t) {
    Word parent[MOST_WORDS], ends[MOST_WORDS] = {0};
    grow_tree(parent, t.n, t.shape);
    expect_components(t.vm, ends, list_edges(ends, parent, t.n), t.n);
    Word count = 2 * (t.n * t.shape / 4);
    for (Word i = 0; i < count; i++)
        ends[i] = draw(t.n);
    expect_components(t.vm, ends, count, t.n);
}

START_TEST(components_of_every_graph_on_five_vertices) {
    Vm *vm = vm_open("classic/connected-components.pram", "n=5");
    for (int graph = 0; graph < 1 << 10; graph++) {
        Word ends[20], count = 0;
        for (int u = 0, edge = 0; u < 5; u++) {
            for (int v = 0; v < u; v++, edge++) {
                ends[count] = u;
                ends[count + 1] = v;
                count += graph >> edge & 1 ? 2 : 0;
            }
        }
        expect_components(vm, ends, count, 5);
    }
    vm_close(vm);
}

static const Oracle oracles[] = {
    {"list-ranking", "", 257, list_ranking},
    {"random-mate", "", 257, random_mate},
    {"conflicts/looped-tail", "", 33, repaired_ranks},
    {"ring-colouring", "", 1025, ring_colouring},
    {"forest-roots", "", 257, forest_roots},
    {"euler-tour", "", 65, euler_tour},
    {"transitive-closure", "", 20, transitive_closure},
    {"connected-components", "", 257, connected_components},
    /* Any winner will do, so these two extremes must as well. */
    {"connected-components", "model=min", 65, connected_components},
    {"connected-components", "model=max", 65, connected_components},
};

START_TEST(agrees_with_its_oracle) {
    try_sizes(&oracles[_i]);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, agrees_with_its_oracle, 0, COUNT_OF(oracles));
    tcase_add_test(tests, euler_tour_refuses_all_that_is_no_tree);
    tcase_add_test(tests, components_of_every_graph_on_five_vertices);
}
