#include "compiler/support/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Edit distance that ignores case and counts two swapped letters as one edit. */
static size_t distance(const char *a, size_t rows, const char *b, size_t columns) {
    size_t cost[SUGGEST_LONGEST + 1][SUGGEST_LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            size_t differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                smaller(cost[i - 1][j - 1] + differ, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

Suggestion suggestion_for(const char *typed) {
    return (Suggestion){.typed = typed, .distance = (strlen(typed) + 1) / 3 + 1};
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
    size_t typed = strlen(suggestion->typed), offered = strlen(name);
    if (typed > SUGGEST_LONGEST || offered > SUGGEST_LONGEST)
        return;
    size_t edits = distance(suggestion->typed, typed, name, offered);
    if (edits < suggestion->distance) {
        suggestion->distance = edits;
        snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean '%s'?", name);
    }
}
