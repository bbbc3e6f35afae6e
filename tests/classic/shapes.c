#include "tests/classic/shapes.h"

void link_nodes(Word *next, Word count, int shape, bool rings) {
    Word order[MOST_WORDS], first = 0;
    fill_order(order, count, shape);
    for (Word i = 0; i < count; i++) {
        bool cut = i == count - 1 || ((shape == 1 || shape == 6) && draw(4) == 0);
        next[order[i]] = !cut ? order[i + 1] : rings ? order[first] : -1;
        if (cut)
            first = i + 1;
    }
}

Word grow_tree(Word *parent, Word count, int shape) {
    Word order[MOST_WORDS];
    fill_order(order, count, shape);
    parent[order[0]] = order[0];
    for (Word i = 1; i < count; i++) {
        Word above = shape == 0 ? 0 : shape == 1 ? (i - 1) / 2 : shape <= 5 ? i - 1 : draw(i);
        parent[order[i]] = order[above];
    }
    return order[0];
}

Word root_of(const Word *parent, Word node) {
    while (parent[node] != node)
        node = parent[node];
    return node;
}

Word list_edges(Word *ends, const Word *parent, Word n) {
    Word order[MOST_WORDS], count = 0;
    fill_order(order, n, 0);
    for (Word i = 0; i < n; i++) {
        Word child = order[i], turned = draw(2);
        if (parent[child] == child)
            continue;
        ends[count + turned] = child;
        ends[count + 1 - turned] = parent[child];
        count += 2;
    }
    return count;
}

Word make_graph(Word *ends, Word n, int shape) {
    Word parent[MOST_WORDS];
    if (shape < 5) {
        grow_tree(parent, n, shape);
        return list_edges(ends, parent, n);
    }
    Word count = 2 * (shape == 5 ? draw(n) : shape == 6 ? n : 2 * n);
    for (Word i = 0; i < count; i++)
        ends[i] = draw(n);
    return count;
}
