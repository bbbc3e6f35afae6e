/* Running pram-vm as a user would, in a fresh folder that is removed when the test passes. */
#ifndef PRAM_TEST_SHELL_H
#define PRAM_TEST_SHELL_H

#include <jansson.h>

#include "tests/support/suite.h"

#if defined(__has_feature)
#define HAS_FEATURE(name) __has_feature(name)
#else
#define HAS_FEATURE(name) 0
#endif

/* CAPS begins a line that limits its time and memory. A sanitizer reserves terabytes of addresses,
 * and is slow. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||                               \
    HAS_FEATURE(address_sanitizer) || HAS_FEATURE(thread_sanitizer)
#define SANITIZED 1
#define CAPS "ulimit -t 300; "
#else
#define SANITIZED 0
#define CAPS "ulimit -t 30; ulimit -v 3000000; "
#endif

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
