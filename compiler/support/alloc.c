#include "compiler/support/alloc.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/status.h"

enum { CHUNK_BYTES = 1 << 16, RESERVE_BYTES = 2 << 20 };

struct Chunk {
    struct Chunk *next;
    max_align_t data[];
};

static LastWords last_words;
static void *reserve; /* never touched, so it takes only addresses */

LastWords set_last_words(LastWords words) {
    LastWords earlier = last_words;
    last_words = words;
    reserve = reserve ? reserve : malloc(RESERVE_BYTES);
    return earlier;
}

void out_of_memory(void) {
    LastWords words = last_words;
    last_words = (LastWords){0};
    free(reserve);
    reserve = NULL;
    if (words.report)
        words.report(words.context);
    else
        fputs("pram-vm: error: out of memory\n", stderr);
    exit(STATUS_LIMIT);
}

static size_t bytes_for(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        out_of_memory();
    return bytes ? bytes : 1;
}

void *xcalloc(size_t count, size_t size) {
    void *memory = calloc(1, bytes_for(count, size));
    if (!memory)
        out_of_memory();
    return memory;
}

void *xrealloc(void *old, size_t count, size_t size) {
    void *memory = realloc(old, bytes_for(count, size));
    if (!memory)
        out_of_memory();
    return memory;
}

char *xstrdup(const char *text) {
    return xprintf("%s", text);
}

char *xvprintf(const char *format, va_list args) {
    char *text;
    if (vasprintf(&text, format, args) < 0)
        out_of_memory();
    return text;
}

char *xprintf(const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *text = xvprintf(format, args);
    va_end(args);
    return text;
}

FILE *open_text(char **text, size_t *length) {
    FILE *stream = open_memstream(text, length);
    if (!stream)
        out_of_memory();
    return stream;
}

void close_text(FILE *stream) {
    if (ferror(stream) || fclose(stream) != 0)
        out_of_memory();
}

void *grow_array(void *items, size_t count, size_t size) {
    /* The capacity is the next power of two, so it need not be stored. */
    if (items && (count & (count - 1)))
        return items;
    return xrealloc(items, count ? 2 * count : 1, size);
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    const size_t align = alignof(max_align_t);
    size_t bytes = (bytes_for(count, size) + align - 1) / align * align;
    if (bytes > arena->room) {
        size_t room = bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES;
        struct Chunk *chunk = xcalloc(1, sizeof *chunk + room);
        chunk->next = arena->chunks;
        *arena = (Arena){chunk, (char *)chunk->data, room, arena->bytes + room};
    }
    void *memory = arena->next;
    arena->next += bytes;
    arena->room -= bytes;
    return memory;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_alloc(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_strndup(Arena *arena, const char *text, size_t length) {
    return memcpy(arena_alloc(arena, length + 1, 1), text, length);
}

char *arena_adopt(Arena *arena, char *text) {
    char *copy = arena_strndup(arena, text, strlen(text));
    free(text);
    return copy;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *text = xvprintf(format, args);
    va_end(args);
    return arena_adopt(arena, text);
}

void arena_free(Arena *arena) {
    while (arena->chunks) {
        struct Chunk *next = arena->chunks->next;
        free(arena->chunks);
        arena->chunks = next;
    }
    *arena = (Arena){0};
}
