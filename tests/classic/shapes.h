/* Linked lists, trees and graphs in the shapes of a Trial. */
#ifndef PRAM_TEST_SHAPES_H
#define PRAM_TEST_SHAPES_H

#include "tests/classic/inputs.h"

/* Links the nodes in some order, with a cut now and then for two of the shapes. The last node of
 * each piece points to -1, or to the first if the pieces are rings. */
void link_nodes(Word *next, Word count, int shape, bool rings);

/* A star, a binary tree, a random tree or, for shapes 2 to 5, a path. Returns the root. */
Word grow_tree(Word *parent, Word count, int shape);

Word root_of(const Word *parent, Word node);

/* The edges of a forest, each turned either way, in random order. Returns the number of ends. */
Word list_edges(Word *ends, const Word *parent, Word n);

/* A tree or, from shape 5 on, up to 2n random edges with loops and
 * repeats. Returns the number of ends. */
Word make_graph(Word *ends, Word n, int shape);

#endif
