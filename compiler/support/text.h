/* The one place where users' files become text: UTF-8, with "\n" ending each line. */
#ifndef PRAM_TEXT_H
#define PRAM_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_CODE_POINT = 0x10FFFF };

/* Whether the bytes begin like UTF-16, with or without a byte-order mark. */
bool text_is_utf16(const char *bytes, size_t length);

/* Decodes UTF-8, UTF-16 or Windows-1252. Returns a heap string, or NULL with a heap message in
 * `*error`. The result holds no NUL. */
char *text_decode(const char *bytes, size_t length, char **error);

/* A file's bytes on the heap, or NULL with a heap message in `*error`. More than `limit` bytes are
 * refused, and only then is errno EFBIG. */
char *bytes_read_file(const char *path, size_t limit, size_t *length, char **error);
/* The same, decoded. */
char *text_read_file(const char *path, size_t limit, char **error);

/* The path of `name` as seen from the file `neighbour`, on the heap. */
char *path_beside(const char *neighbour, const char *name);

/* Returns the code point at `*cursor` and moves past it. A malformed byte gives -1. */
int32_t utf8_next(const char **cursor);
/* Writes a NUL-terminated encoding; what is no code point becomes U+FFFD. Returns the length. */
size_t utf8_encode(int64_t code, char out[5]);
size_t utf8_count(const char *text, size_t bytes);
/* How many of the first `most` bytes can be taken without splitting a character. */
size_t whole_characters(const char *text, size_t most);

/* A heap copy that is valid UTF-8, for paths and arguments, which can hold any bytes. */
char *text_sanitize(const char *text);

/* Prints text with control characters replaced, so that it cannot drive a terminal. */
void text_print(FILE *out, const char *text, size_t bytes);

/* A heap message for a character that has no place where it stands, naming the usual causes. */
char *explain_character(int32_t code);

#endif
