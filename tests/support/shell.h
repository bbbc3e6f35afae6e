/* Running pram-vm as a user would, in a fresh folder that is removed when the test passes. */
#ifndef PRAM_TEST_SHELL_H
#define PRAM_TEST_SHELL_H

#include <jansson.h>

#include "tests/support/suite.h"

/* The texts last until the test ends. */
typedef struct {
    int status; /* the exit code, or 128 + the signal */
    const char *out, *err;
} Outcome;

/* Runs a line of sh, with the pram-vm under test on PATH and the source tree in $SRC. */
Outcome shell(const char *format, ...) PRINTF_LIKE(1, 2);

/* Both write into the folder. */
void write_file(const char *name, const char *text);
void write_bytes(const char *name, const void *bytes, size_t length);

/* Every line must be JSON. The caller frees the array. */
json_t *json_lines(const char *text);

#define EXPECT_STATUS(outcome, wanted)                                                             \
    ck_assert_msg((outcome).status == (wanted), "exit code %d, not %d:\n%.1500s\n%.1500s",         \
                  (outcome).status, (wanted), (outcome).err, (outcome).out)

#define EXPECT_TEXT(text, part)                                                                    \
    ck_assert_msg(contains((text), (part)), "no \"%s\" in:\n%.3000s", (part), (text))

bool contains(const char *text, const char *part);

#endif
