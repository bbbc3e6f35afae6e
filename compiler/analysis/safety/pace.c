/* Which questions are worth the budget. A long routine has many inlined copies of each line, and a
 * question that has failed at some of them is likely to fail at the next. */
#include "compiler/analysis/safety/walk.h"

#include <math.h>
#include <string.h>
#include <uthash.h>

typedef struct Record {
    size_t key[4];
    int credit; /* successes less failures */
    UT_hash_handle hh;
} Record;

// NOLINTBEGIN(clang-analyzer-*,bugprone-*): the checks cannot follow uthash's macros.
static Record *record_of(Walk *walk, Topic topic) {
    size_t key[] = {(uintptr_t)topic.place.source, (size_t)topic.place.line,
                    (size_t)topic.place.column, topic.number * TOPIC_KINDS + topic.kind};
    Record *record;
    HASH_FIND(hh, walk->records, key, sizeof key, record);
    if (!record) {
        record = ARENA_NEW(&walk->terms->arena, Record);
        memcpy(record->key, key, sizeof key);
        HASH_ADD(hh, walk->records, key, sizeof key, record);
    }
    return record;
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

void forget_records(Walk *walk) {
    HASH_CLEAR(hh, walk->records);
}

bool is_promising(Walk *walk, Topic topic) {
    return record_of(walk, topic)->credit >= (topic.kind == TOPIC_CHECK ? -1 : 0);
}

bool note_outcome(Walk *walk, Topic topic, bool proved) {
    record_of(walk, topic)->credit += proved ? 1 : -1;
    return proved;
}

bool may_ask(Walk *walk, Topic topic) {
    Figure done = (Figure)(walk->latest_id - walk->first_id + 1);
    Figure share = done / fmaxl((Figure)walk->length, done);
    Figure allowed = (Figure)walk->reasoner.budget * (1 + 3 * share) / 5;
    bool may =
        (Figure)reasoner_spent(&walk->reasoner) < allowed / (is_promising(walk, topic) ? 1 : 3);
    walk->was_hurried |= !may;
    return may;
}
