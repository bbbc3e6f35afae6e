/* Keeps a harness from opening any file that its input names, unless that is one of the tests.
 * The linker's --wrap sends the calls of text_read_file() and bytes_read_file() here. */
#ifndef PRAM_FUZZ_FENCE_H
#define PRAM_FUZZ_FENCE_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/alloc.h"

static bool lies_in(const char *path, const char *folder) {
    char *whole = realpath(path, NULL), *fence = realpath(folder, NULL);
    bool inside =
        whole && fence && strncmp(whole, fence, strlen(fence)) == 0 && whole[strlen(fence)] == '/';
    free(whole);
    free(fence);
    return inside;
}

static char *refuse_file(char **error) {
    *error = xstrdup("it is outside the fuzzer's folders");
    return NULL;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
char *__real_text_read_file(const char *path, size_t limit, char **error);
char *__real_bytes_read_file(const char *path, size_t limit, size_t *length, char **error);

char *__wrap_text_read_file(const char *path, size_t limit, char **error) {
    return lies_in(path, SOURCE_TREE "/tests") ? __real_text_read_file(path, limit, error)
                                               : refuse_file(error);
}

char *__wrap_bytes_read_file(const char *path, size_t limit, size_t *length, char **error) {
    return lies_in(path, SOURCE_TREE "/tests") ? __real_bytes_read_file(path, limit, length, error)
                                               : refuse_file(error);
}
// NOLINTEND(bugprone-reserved-identifier)

#endif
