#include "compiler/support/literal.h"

#include <ctype.h>
#include <string.h>

#include "compiler/support/alloc.h"
#include "compiler/support/text.h"

/* 16 or more for what is no digit. */
static unsigned digit_value(char c) {
    if (c >= '0' && c <= '9')
        return (unsigned)(c - '0');
    return isxdigit((unsigned char)c) ? (unsigned)((c | 0x20) - 'a' + 10) : 16;
}

const char *scan_integer(const char **cursor, bool negative, int64_t *value) {
    const char *p = *cursor;
    unsigned base = p[0] == '0' && (p[1] | 0x20) == 'x' ? 16 : 10;
    p += base == 16 ? 2 : 0;
    if (digit_value(*p) >= base)
        return "expected a number";
    uint64_t magnitude = 0;
    bool overflow = false;
    for (; digit_value(*p) < base; p++) {
        overflow |= __builtin_mul_overflow(magnitude, base, &magnitude);
        overflow |= __builtin_add_overflow(magnitude, digit_value(*p), &magnitude);
    }
    if (*p == '.' && isdigit((unsigned char)p[1]))
        return "a word is a whole number, written without a decimal point";
    if (isalnum((unsigned char)*p) || *p == '_')
        return "malformed number; write it in decimal, or in hex after 0x";
    if (overflow || (base == 10 && magnitude > (uint64_t)INT64_MAX + negative))
        return "this number does not fit in a signed 64-bit word";
    *value = (int64_t)(negative ? 0 - magnitude : magnitude);
    *cursor = p;
    return NULL;
}

static const char *scan_code(const char **cursor, unsigned base, int least, int most,
                             int64_t *code) {
    int digits = 0;
    for (*code = 0; digits < most && digit_value(**cursor) < base; digits++)
        *code = *code * base + digit_value(*(*cursor)++);
    if (digits < least)
        return "this escape has too few digits";
    return *code > MAX_CODE_POINT ? "this escape is past the last code point, 10FFFF" : NULL;
}

/* One character of a literal, escaped or not. */
static const char *scan_symbol(const char **cursor, int64_t *code) {
    static const char letters[] = "abefnrtv\\'\"?", meanings[] = "\a\b\033\f\n\r\t\v\\'\"?";
    if (**cursor != '\\') {
        *code = utf8_next(cursor);
        return *code < 0 ? "this is not valid UTF-8" : NULL;
    }
    char letter = (*cursor)[1];
    if (digit_value(letter) < 8) {
        ++*cursor;
        return scan_code(cursor, 8, 1, 3, code);
    }
    if (letter == 'x' || letter == 'u' || letter == 'U') {
        int most = letter == 'x' ? 2 : letter == 'u' ? 4 : 8;
        *cursor += 2;
        return scan_code(cursor, 16, letter == 'x' ? 1 : most, most, code);
    }
    const char *known = letter ? strchr(letters, letter) : NULL;
    if (!known)
        return "unknown escape; write \\\\ for a backslash";
    *code = (unsigned char)meanings[known - letters];
    *cursor += 2;
    return NULL;
}

static bool ends_line(char c) {
    return c == '\0' || c == '\n';
}

const char *scan_character(const char **cursor, int64_t *value) {
    static const char malformed[] = "single quotes hold exactly one character, as in 'a'";
    const char *p = *cursor + 1;
    if (ends_line(*p) || *p == '\'')
        return malformed;
    const char *problem = scan_symbol(&p, value);
    if (problem)
        return problem;
    if (*p != '\'')
        return strncmp(p, "’", strlen("’")) ? malformed : "this ends in a curly quote; type '";
    *cursor = p + 1;
    return NULL;
}

const char *scan_string(const char **cursor, int64_t **codes, size_t *length) {
    const char *p = *cursor + 1;
    bool curly = false;
    *codes = NULL;
    *length = 0;
    while (*p != '"') {
        if (ends_line(*p))
            return curly ? "this string ends in a curly quote; type \""
                         : "this string has no closing quote";
        int64_t code;
        const char *start = p, *problem = scan_symbol(&p, &code);
        if (problem) {
            *cursor = start;
            return problem;
        }
        curly |= code == 0x201D;
        APPEND(*codes, *length, code);
    }
    *cursor = p + 1;
    return NULL;
}

bool parse_number(const char **text, int64_t *value) {
    const char *at = *text;
    bool negative = *at == '-';
    at += negative;
    if (scan_integer(&at, negative, value))
        return false;
    if (*at == '^') {
        int64_t base = negative ? (int64_t)(0 - (uint64_t)*value) : *value, exponent;
        at++;
        if (scan_integer(&at, false, &exponent) || exponent < 0 || exponent > 64)
            return false;
        for (*value = negative ? -1 : 1; exponent > 0; exponent--)
            if (__builtin_mul_overflow(*value, base, value))
                return false;
    }
    *text = at;
    return true;
}
