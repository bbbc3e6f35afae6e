#include "vm/engine/ledger.h"

Page *page_new(Ledger *ledger, const Body *body) {
    Page *page = arena_alloc(&ledger->pages, 1, sizeof(Page) + (body->reach + 1) * sizeof(Entry));
    page->body = body;
    return page;
}

void ledger_free(Ledger *ledger) {
    arena_free(&ledger->pages);
    arena_free(&ledger->marks);
    ledger->root = NULL;
}

/* Each of these takes a page with the later rounds of its loop. */

static void reopen_pages(Page *page) {
    for (; page; page = page->entries[0].round) {
        for (size_t i = 0; i <= page->body->reach; i++) {
            Entry *entry = &page->entries[i];
            *entry = (Entry){.number = entry->number, .round = entry->round};
            if (i)
                reopen_pages(entry->round);
        }
    }
}

void ledger_reopen(Ledger *ledger) {
    reopen_pages(ledger->root);
    arena_free(&ledger->marks);
}

static bool merge_entry(Entry *entry, Entry *other) {
    entry->active += other->active;
    entry->most = other->most > entry->most ? other->most : entry->most;
    entry->consulted |= other->consulted;
    for (int stage = 0; stage < STAGE_COUNT; stage++)
        if (other->needs[stage] > entry->needs[stage])
            entry->needs[stage] = other->needs[stage];
    for (Marks *theirs = other->marks, *next; theirs; theirs = next) {
        next = theirs->next;
        Marks *ours = marks_of_stage(entry->marks, theirs->stage);
        if (!ours) {
            theirs->next = entry->marks;
            entry->marks = theirs;
        } else if (!marks_merge(ours, theirs)) {
            return false;
        }
    }
    return true;
}

static bool merge_pages(Page **page, Page *other) {
    for (; *page && other; page = &(*page)->entries[0].round, other = other->entries[0].round) {
        for (size_t i = 0; i <= other->body->reach; i++) {
            Entry *entry = &(*page)->entries[i];
            if (!merge_entry(entry, &other->entries[i]) ||
                (i && !merge_pages(&entry->round, other->entries[i].round)))
                return false;
        }
    }
    if (other)
        *page = other;
    return true;
}

bool ledger_merge(Ledger *ledger, Ledger *other) {
    return merge_pages(&ledger->root, other->root);
}

static bool read_body(Reader *reader, Page *page, const Body *body);

static bool read_step(Reader *reader, Page *page, const Step *step) {
    const Instr *instr = step->instr;
    Entry *entry = entry_of(page, step);
    if (!reader->visit(reader, entry, step))
        return false;
    bool going = true;
    if (is_loop(step)) {
        for (page = entry->round; page && going; page = page->entries[0].round)
            going =
                read_body(reader, page, page->body) && reader->visit(reader, page->entries, step);
        return going;
    }
    Figure outside = reader->reserved;
    if (step->op == OP_PAR)
        reader->reserved *= reserved_by(step, entry->most);
    for (int i = 0; i < instr->block_count && going; i++)
        going = read_body(reader, page, &step->bodies[i]);
    reader->reserved = outside;
    return going;
}

static bool read_body(Reader *reader, Page *page, const Body *body) {
    for (const Step *step = body->first; step < body->end; step++)
        if (!read_step(reader, page, step))
            return false;
    if (reader->leave)
        reader->leave(reader, body);
    return true;
}

bool ledger_read(const Ledger *ledger, Reader *reader) {
    return read_body(reader, ledger->root, ledger->root->body);
}
