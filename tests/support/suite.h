/* What every test program shares: its main(), seeded randomness and the project's folders. */
#ifndef PRAM_TEST_SUITE_H
#define PRAM_TEST_SUITE_H

#include <check.h>

#include "compiler/program/program.h"

/* Each test program defines this, and adds its tests to `tests`. */
void add_tests(TCase *tests);

/* Like ck_assert_msg(), but silent when it holds, so that it is cheap in a long loop. */
#define EXPECT(condition, ...)                                                                     \
    do {                                                                                           \
        if (!(condition))                                                                          \
            ck_abort_msg(__VA_ARGS__);                                                             \
    } while (0)

/* 0 .. limit - 1. Each test starts from the same seed, unless it calls seed_random(). */
Word draw(Word limit);
void seed_random(uint64_t seed);

/* Text that lasts until the test ends. */
const char *format_text(const char *format, ...) PRINTF_LIKE(1, 2);

/* A path in the source tree. */
const char *source_path(const char *relative);

/* A file in the folder that PRAM_DATA names; NULL if that is unset, and the test is then left out.
 */
const char *data_path(const char *name);

/* The decoded text of a file that must exist. */
const char *read_text(const char *path);

#endif
