/* Integer, character and string literals, spelled alike in programs, scripts and data files.
 * Each scanner moves `*cursor` past what it read and returns NULL, or returns what is wrong. */
#ifndef PRAM_LITERAL_H
#define PRAM_LITERAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Decimal or hex digits after a sign that the caller has read. Hex may fill all 64 bits. */
const char *scan_integer(const char **cursor, bool negative, int64_t *value);

/* 'c', with C escapes. */
const char *scan_character(const char **cursor, int64_t *value);

/* "text", with C escapes, as a heap array of code points, which the caller frees in any case. */
const char *scan_string(const char **cursor, int64_t **codes, size_t *length);

/* Reads decimal, hex or a power such as 2^20, with a sign, and moves past it. */
bool parse_number(const char **text, int64_t *value);

#endif
