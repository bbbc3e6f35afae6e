/* Maps from the parts of some code to the parts of its copy. */
#include "compiler/lower/recursion.h"

#include <uthash.h>

typedef struct Renamed {
    void *replacement;
    UT_hash_handle hh;
} Renamed;

// NOLINTBEGIN(clang-analyzer-*,bugprone-*): the checks cannot follow uthash's macros.
void **renamed_bytes(Renaming *renaming, const void *key, size_t bytes) {
    Renamed *entry;
    HASH_FIND(hh, renaming->entries, key, bytes, entry);
    if (!entry) {
        const void *kept = arena_copy(renaming->arena, key, bytes, 1);
        entry = ARENA_NEW(renaming->arena, Renamed);
        HASH_ADD_KEYPTR(hh, renaming->entries, kept, bytes, entry);
    }
    return &entry->replacement;
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

void **renamed(Renaming *renaming, const void *pointer) {
    return renamed_bytes(renaming, (const void *)&pointer, sizeof pointer);
}

void renaming_free(Renaming *renaming) {
    HASH_CLEAR(hh, renaming->entries);
}

const Static *renamed_static(Lowering *l, Renaming *renaming, const Static *value,
                             bool closed_too) {
    if (!value || !(closed_too ? value->varies : value->open))
        return value;
    void **copy = renamed(renaming, value);
    if (*copy || value->kind == STATIC_MEMBER || !value->args[0])
        return *copy ? *copy : value;
    const Static *args[3];
    for (int i = 0; i < 3; i++)
        args[i] = renamed_static(l, renaming, value->args[i], closed_too);
    if (value->kind == STATIC_APPLY)
        args[0] = static_apply(&l->statics, value->op, args[0], args[1], args[2]);
    return *copy = (void *)args[0];
}
