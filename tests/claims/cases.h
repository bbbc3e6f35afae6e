/* Tables of small programs, each with one claim and the verdict that it must get. */
#ifndef PRAM_TEST_CLAIMS_CASES_H
#define PRAM_TEST_CLAIMS_CASES_H

#include <stddef.h>

/* HELD is proved, but only with some size not growing. */
typedef enum { PROVED, UNPROVED, REFUTED, HELD } Expected;

/* The body is that of `op f(x, xs[])`, and ';' stands for a new line. */
typedef struct {
    Expected verdict;
    const char *claim, *body, *declarations;
} Case;

#define STEP "cell = 1"

/* The prelude stands before the declarations of each case, and may have claims of its own. */
void expect_verdicts(const char *prelude, const Case *cases, size_t count);

#endif
