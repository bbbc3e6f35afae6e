#include "tests/debug/replies.h"

#include <stdlib.h>
#include <string.h>

static Arena kept;

Replies debug_session(const char *arguments, const char *commands) {
    write_file("commands", commands);
    Outcome outcome = shell("pram-vm debug --echo %s <commands 2>&1", arguments);
    EXPECT(!contains(outcome.out, "Sanitizer") && !contains(outcome.out, "runtime error"),
           "%.3000s", strstr(outcome.out, "ERROR") ? strstr(outcome.out, "ERROR") : outcome.out);
    size_t lines = 0;
    for (const char *c = commands; *c; c++)
        lines += *c == '\n';
    Replies replies = {arena_alloc(&kept, lines, sizeof(char *)), 0, outcome.status};
    const char *at = outcome.out, *end = at + strlen(at);
    for (; at < end && replies.count < lines; replies.count++) {
        const char *from = strchrnul(at, '\n');
        at = memmem(from, (size_t)(end - from), "\n(pram) ", strlen("\n(pram) "));
        at = at ? at + 1 : end;
        replies.text[replies.count] = arena_strndup(&kept, from + 1, (size_t)(at - from - 1));
    }
    EXPECT(replies.count == lines, "%zu replies to %zu commands:\n%.3000s", replies.count, lines,
           outcome.out);
    return replies;
}

const char *repeated(const char *lines, size_t times) {
    size_t length = strlen(lines);
    char *text = arena_alloc(&kept, times * length + 1, 1);
    for (size_t i = 0; i < times; i++)
        memcpy(text + i * length, lines, length + 1);
    return text;
}
