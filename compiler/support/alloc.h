/* Allocation that never returns NULL, and arenas for data that is freed all at once. */
#ifndef PRAM_ALLOC_H
#define PRAM_ALLOC_H

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

#define PRINTF_LIKE(at, first) __attribute__((format(printf, at, first)))
#define NEVER_NULL __attribute__((returns_nonnull))
#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

/* Ends the process with a report and the exit code of a limit. */
_Noreturn void out_of_memory(void);

/* Makes that report in place of a plain message. It finds a little memory free. */
typedef struct {
    void (*report)(void *context);
    void *context;
} LastWords;

/* Returns those that were set before. */
LastWords set_last_words(LastWords words);

NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xrealloc(void *old, size_t count, size_t size);
NEVER_NULL char *xstrdup(const char *text);
NEVER_NULL char *xprintf(const char *format, ...) PRINTF_LIKE(1, 2);
NEVER_NULL char *xvprintf(const char *format, va_list args) PRINTF_LIKE(1, 0);

/* A stream that writes to a heap string, which is complete after close_text(). */
NEVER_NULL FILE *open_text(char **text, size_t *length);
void close_text(FILE *stream);

/* Makes room for one more item in a heap array that has only ever grown through this function. */
NEVER_NULL void *grow_array(void *items, size_t count, size_t size);

/* Appends `item` to such an array; both `items` and `count` are updated. */
#define APPEND(items, count, item)                                                                 \
    do {                                                                                           \
        (items) = grow_array((items), (count), sizeof *(items));                                   \
        (items)[count] = (item);                                                                   \
        (count)++;                                                                                 \
    } while (0)

/* A zeroed Arena is empty and ready. Its memory comes zeroed. */
typedef struct Arena {
    struct Chunk *chunks;
    char *next;
    size_t room;
    size_t bytes; /* taken from the heap */
} Arena;

NEVER_NULL void *arena_alloc(Arena *arena, size_t count, size_t size);
NEVER_NULL void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
NEVER_NULL char *arena_strndup(Arena *arena, const char *text, size_t length);
NEVER_NULL char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
/* Moves a heap string into the arena. */
NEVER_NULL char *arena_adopt(Arena *arena, char *text);
void arena_free(Arena *arena);

#define ARENA_NEW(arena, Type) ((Type *)arena_alloc((arena), 1, sizeof(Type)))

#endif
