/* The library programs whose ops are all proved safe. docs/library.md names them too. */
#ifndef PRAM_TEST_PROVED_H
#define PRAM_TEST_PROVED_H

static const char *const proved_programs[] = {
    "classic/bitonic-sort.pram",
    "classic/broadcast.pram",
    "classic/connected-components.pram",
    "classic/first-one.pram",
    "classic/forest-roots.pram",
    "classic/list-ranking.pram",
    "classic/matrix-product.pram",
    "classic/maximum.pram",
    "classic/maximum-loglog.pram",
    "classic/merge.pram",
    "classic/nearest-smaller.pram",
    "classic/or.pram",
    "classic/prefix-sums.pram",
    "classic/rank-sort.pram",
    "classic/reduction.pram",
    "classic/ring-colouring.pram",
    "classic/scan.pram",
    "classic/search.pram",
    "classic/string-matching.pram",
    "classic/transitive-closure.pram",
    "classic/luby.pram",
    "classic/maximum-cascading.pram",
    "classic/maximum-random.pram",
    "classic/range-minima.pram",
    "lib/first.pram",
    "lib/maximum.pram",
};

#endif
