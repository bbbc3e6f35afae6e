#include "compiler/support/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "compiler/support/alloc.h"

enum { REPLACEMENT = 0xFFFD };

int32_t utf8_next(const char **cursor) {
    static const int32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *p = (const unsigned char *)(*cursor)++;
    if (*p < 0x80)
        return *p;
    if (*p < 0xC0 || *p >= 0xF8)
        return -1;
    int more = *p >= 0xF0 ? 3 : *p >= 0xE0 ? 2 : 1;
    int32_t code = *p & (0x3F >> more);
    for (int i = 1; i <= more; i++) {
        if ((p[i] & 0xC0) != 0x80)
            return -1;
        code = code << 6 | (p[i] & 0x3F);
    }
    if (code < least[more] || code > MAX_CODE_POINT || (code >= 0xD800 && code < 0xE000))
        return -1;
    *cursor += more;
    return code;
}

size_t utf8_encode(int64_t code, char out[5]) {
    if (code < 0 || code > MAX_CODE_POINT || (code >= 0xD800 && code < 0xE000))
        code = REPLACEMENT;
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    out[length] = '\0';
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(length == 1 ? code : (0xF00 >> length & 0xFF) | code);
    return length;
}

size_t utf8_count(const char *text, size_t bytes) {
    size_t count = 0;
    for (size_t i = 0; i < bytes; i++)
        count += (text[i] & 0xC0) != 0x80;
    return count;
}

size_t whole_characters(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    for (int back = 0; back < 3 && length && (text[length] & 0xC0) == 0x80; back++)
        length--;
    return length;
}

char *text_sanitize(const char *text) {
    char *clean = xcalloc(3 * strlen(text) + 5, 1);
    for (char *out = clean; *text;)
        out += utf8_encode(utf8_next(&text), out);
    return clean;
}

void text_print(FILE *out, const char *text, size_t bytes) {
    for (const char *end = text + bytes; text < end;) {
        int32_t code = utf8_next(&text);
        bool control = (code < ' ' && code != '\t') || (code >= 0x7F && code < 0xA0);
        char encoded[5];
        utf8_encode(control ? REPLACEMENT : code, encoded);
        fputs(encoded, out);
    }
}

static bool starts_with(const char *bytes, size_t length, const char *mark) {
    return length >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

static const char *utf16_encoding(const char *bytes, size_t length) {
    if (length < 2)
        return NULL;
    if (starts_with(bytes, length, "\xFF\xFE") || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (starts_with(bytes, length, "\xFE\xFF") || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

bool text_is_utf16(const char *bytes, size_t length) {
    return utf16_encoding(bytes, length) != NULL;
}

/* NULL if the bytes are not text in that encoding. */
static char *convert(const char *encoding, const char *bytes, size_t length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t room = 3 * length;
    char *text = xcalloc(room + 1, 1), *out = text, *in = (char *)bytes;
    bool done = iconv(converter, &in, &length, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (done && text + strlen(text) == out)
        return text;
    free(text);
    return NULL;
}

static void normalize(char *text) {
    const char *in = text + (strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    for (; *in; in++) {
        if (*in != '\r')
            *text++ = *in;
        else if (in[1] != '\n')
            *text++ = '\n';
    }
    *text = '\0';
}

static size_t line_of(const char *text, const char *at) {
    size_t line = 1;
    for (; text < at; text++)
        line += *text == '\n' || (*text == '\r' && text[1] != '\n');
    return line;
}

/* What is not UTF-8 is Windows-1252, unless other parts of it are UTF-8. Takes over the text. */
static char *from_narrow(char *text, char **error) {
    const char *bad = NULL, *good = NULL;
    for (const char *next = text; *next && !(bad && good);) {
        const char *at = next;
        int32_t code = (unsigned char)*next < 0x80 ? *next++ : utf8_next(&next);
        bad = !bad && code < 0 ? at : bad;
        good = !good && code >= 0x80 ? at : good;
    }
    if (!bad)
        return text;
    char *converted = good ? NULL : convert("WINDOWS-1252", text, strlen(text));
    if (good)
        *error = xprintf("it mixes encodings: line %zu has UTF-8, and line %zu has a byte that is "
                         "not; save it as UTF-8",
                         line_of(text, good), line_of(text, bad));
    free(text);
    return converted;
}

char *text_decode(const char *bytes, size_t length, char **error) {
    const char *wide = utf16_encoding(bytes, length);
    char *text = NULL, *why = NULL;
    if (wide)
        text = convert(wide, bytes, length);
    else if (!memchr(bytes, '\0', length))
        text = from_narrow(memcpy(xcalloc(length + 1, 1), bytes, length), &why);
    if (text)
        normalize(text);
    else
        *error = why ? why : xstrdup("it is not text in UTF-8, UTF-16 or Windows-1252");
    return text;
}

static char *read_stream(FILE *stream, size_t limit, size_t *read, char **error) {
    struct stat status;
    bool too_large = fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode) &&
                     (uintmax_t)status.st_size > limit;
    size_t length = 0, room = 1 << 15;
    char *bytes = NULL;
    for (bool more = !too_large; more; more = length == room && !too_large) {
        room = 2 * room > limit ? limit + 1 : 2 * room;
        bytes = xrealloc(bytes, room, 1);
        length += fread(bytes + length, 1, room - length, stream);
        too_large = length > limit;
    }
    if (ferror(stream))
        *error = xstrdup(strerror(errno));
    else if (too_large)
        *error = xprintf("it is larger than the limit of %zu MiB", limit >> 20);
    if (ferror(stream) || too_large) {
        free(bytes);
        bytes = NULL;
    }
    *read = length;
    errno = too_large ? EFBIG : 0;
    return bytes;
}

char *bytes_read_file(const char *path, size_t limit, size_t *length, char **error) {
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        *error = xstrdup(strerror(errno));
        return NULL;
    }
    char *bytes = read_stream(stream, limit, length, error);
    int cause = errno;
    fclose(stream);
    errno = cause;
    return bytes;
}

char *text_read_file(const char *path, size_t limit, char **error) {
    size_t length;
    char *bytes = bytes_read_file(path, limit, &length, error);
    char *text = bytes ? text_decode(bytes, length, error) : NULL;
    free(bytes);
    return text;
}

char *path_beside(const char *neighbour, const char *name) {
    const char *slash = strrchr(neighbour, '/');
    if (!slash || name[0] == '/')
        return xstrdup(name);
    return xprintf("%.*s/%s", (int)(slash - neighbour), neighbour, name);
}

char *explain_character(int32_t code) {
    static const struct {
        int32_t first, last;
        const char *what, *instead;
    } lookalikes[] = {
        {0x2018, 0x201B, "a curly quote", "'"},
        {0x201C, 0x201F, "a curly quote", "\""},
        {0x2010, 0x2015, "a typographic dash", "a plain minus, -"},
        {0x2212, 0x2212, "a typographic minus", "a plain minus, -"},
        {0x00A0, 0x00A0, "a no-break space", "a plain space"},
        {0x2000, 0x200B, "a typographic space", "a plain space"},
        {0x202F, 0x202F, "a no-break space", "a plain space"},
        {0x00D7, 0x00D7, "a multiplication sign", "*"},
        {0x2217, 0x2217, "a typographic asterisk", "*"},
        {0x2264, 0x2264, "a mathematical sign", "<="},
        {0x2265, 0x2265, "a mathematical sign", ">="},
        {0x2260, 0x2260, "a mathematical sign", "!="},
        {0xFB00, 0xFB04, "a ligature", "its letters one by one"},
    };
    char shown[5];
    utf8_encode(code, shown);
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++)
        if (code >= lookalikes[i].first && code <= lookalikes[i].last)
            return xprintf("%s (U+%04X) is %s, as pasted from a PDF or a word processor; type %s",
                           shown, (unsigned)code, lookalikes[i].what, lookalikes[i].instead);
    if (code > ' ' && code < 0x7F)
        return xprintf("unexpected character '%s'", shown);
    if (code <= 0xA0)
        return xprintf("unexpected character U+%04X", (unsigned)code);
    return xprintf("unexpected character '%s' (U+%04X)", shown, (unsigned)code);
}
