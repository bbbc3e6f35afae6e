/* What the tests of `verify` share: compiling a text, and the numeric value of a bound. */
#ifndef PRAM_TEST_CLAIMS_PROGRAMS_H
#define PRAM_TEST_CLAIMS_PROGRAMS_H

#include "compiler/analysis/growth/verdict.h"
#include "compiler/compile.h"
#include "tests/support/suite.h"

/* It can `use` the library. Errors are left in the program. */
Program *compile_text(const char *text);

/* Fails the test if the program has errors. */
Program *expect_compiled(Program *program, const char *text);

/* Lasts until the test ends. */
const char *order_shown(const Order *order);

Figure order_at(const Order *order, Figure n);

#endif
