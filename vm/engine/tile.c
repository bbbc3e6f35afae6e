/* One thread's part in a tiled fork: it cuts tiles, runs them, and keeps their ledger. */
#include <stdlib.h>
#include <string.h>

#include "vm/engine/inspect.h"
#include "vm/engine/tiling.h"

enum {
    TILES_AT_A_TIME = 32, /* that a thread claims */
    LARGEST_TILE = 4096,
    GOOD_WIDTH = 1024,    /* the mean width of a tile's steps that hides their fixed cost */
    MOST_WIDTH = 1 << 17, /* a tile does not grow once a step is this wide */
    LONG_ROW = 256,       /* so many children get tiles without their cousins */
    OPERATIONS_BETWEEN_LOOKS = 1 << 16,
    MOST_PAGE_BYTES = 32 << 20,
};

/* The real machine's columns are only lent, since threads cannot share a count of references. */
static Column lent(Column column) {
    if (is_listed(&column))
        column.owner = NULL;
    return column;
}

static void copy_frames(Run *run, const Frame *frame) {
    if (frame->parent)
        copy_frames(run, frame->parent);
    push_frame(run, lent(frame->up), frame->count, frame->fork);
}

/* NULL for a frame of the scenario that has made the call, or for none. */
static Frame *copy_of(const Tiler *tiler, const Frame *wanted) {
    Frame *copy = tiler->run.frame;
    for (const Frame *frame = tiler->pass->plan->run->frame; frame && frame != wanted;
         frame = frame->parent)
        copy = copy->parent;
    return copy;
}

static void copy_machine(Tiler *tiler) {
    const Plan *plan = tiler->pass->plan;
    const Run *real = plan->run;
    Machine *machine = &tiler->machine;
    Run *run = &tiler->run;
    *machine = (Machine){.program = real->machine->program,
                         .options = real->machine->options,
                         .shop = {.kernels = real->shop->kernels},
                         .budget = real->machine->budget,
                         .calls = real->machine->calls,
                         .run = run};
    size_t arrays = machine->program->array_count;
    machine->storage = xcalloc(arrays, sizeof(Storage));
    *run = (Run){.routine = real->routine,
                 .call = real->call,
                 .tiler = tiler,
                 .activation = real->activation};
    run_open(run, machine, real->code);
    run->cost = &tiler->cost;
    run->model = real->model;
    run->depth = real->depth;
    copy_frames(run, real->frame);
    for (int depth = 0; depth <= real->depth; depth++)
        run->open[depth].frame = copy_of(tiler, real->open[depth].frame);
    for (size_t i = 0; i < arrays; i++) {
        if (!real->storage[i].cells)
            continue;
        run->storage[i] = real->storage[i];
        run->storage[i].home = copy_of(tiler, real->storage[i].home);
    }
    size_t slots = (size_t)plan->fork->bodies->first_slot;
    for (size_t i = 0; i < slots; i++)
        if (real->slots[i].home)
            run->slots[i] =
                (Slot){lent(real->slots[i].value), copy_of(tiler, real->slots[i].home), NULL};
    tiler->outer_slots = memcpy(xcalloc(slots, sizeof(Slot)), run->slots, slots * sizeof(Slot));
    tiler->generation = run->frame->generation + 1;
}

static void free_machine(Tiler *tiler) {
    run_close(&tiler->run);
    free_spare_frames(&tiler->machine);
    workshop_trim(&tiler->machine.shop);
    free(tiler->machine.storage);
    free(tiler->outer_slots);
}

/* Closes the entries after the earliest failure, and from the step that passes a limit. */
typedef struct {
    Reader reader;
    const Entry *failed;
    uint64_t steps, operations; /* left */
    bool over;
} Closer;

static bool close_entry(Reader *reader, Entry *entry, const Step *step) {
    Closer *closer = (Closer *)reader;
    if (entry->closed)
        return false;
    bool taken = is_taken(entry, step);
    closer->over |= taken && (!closer->steps || entry->active > closer->operations);
    entry->closed = closer->over;
    if (taken && !closer->over) {
        closer->steps--;
        closer->operations -= entry->active;
    }
    closer->over |= entry == closer->failed;
    return true;
}

/* No later tile needs to go further than the run will, and it might never come back. */
static void draw_horizon(Tiler *tiler) {
    const Machine *real = tiler->pass->plan->run->machine;
    Closer closer = {{.visit = close_entry},
                     tiler->spot.entry,
                     real->options.max_steps - real->steps,
                     real->options.max_operations - real->operations,
                     false};
    ledger_read(&tiler->ledger, &closer.reader);
    if (__builtin_add_overflow(tiler->cost.operations, closer.operations, &tiler->allowance))
        tiler->allowance = UINT64_MAX;
}

/* Whether the steps that this thread has seen may be enough to pass a limit. */
static bool is_past_limit(const Tiler *tiler) {
    const Machine *real = tiler->pass->plan->run->machine;
    return tiler->cost.operations > tiler->allowance ||
           tiler->cost.time > real->options.max_steps - real->steps;
}

static bool break_off(Tiler *tiler, bool hopeless) {
    if (hopeless)
        tiler->pass->hopeless = true;
    tiler->pass->broken_off = true;
    return false;
}

void heed_outside(Tiler *tiler) {
    Machine *real = tiler->pass->plan->run->machine;
    tell_tick(real);
    if (is_interrupted(real))
        break_off(tiler, true);
}

/* What checkpoint() does for a run without tiles. */
static bool look_around(Tiler *tiler) {
    Machine *machine = &tiler->machine;
    const Ledger *ledger = &tiler->ledger;
    size_t bytes = ledger->pages.bytes + ledger->marks.bytes;
    Figure fresh = (Figure)(bytes - tiler->charged) + (Figure)machine->shop.fresh_bytes;
    if (tiler->maps)
        fresh += (Figure)PAGE_BYTES * (Figure)(tiler->cost.operations - tiler->last_look);
    tiler->charged = bytes;
    machine->shop.fresh_bytes = 0;
    tiler->last_look = tiler->cost.operations;
    tiler->next_look = tiler->last_look + OPERATIONS_BETWEEN_LOOKS;
    machine->budget.room -=
        fresh < (Figure)machine->budget.room ? (uint64_t)fresh : machine->budget.room;
    if (tiler->on_caller)
        heed_outside(tiler);
    if (ledger->pages.bytes > MOST_PAGE_BYTES ||
        (double)ledger->marks.bytes > tiler->pass->plan->most_held || !budget_allows(machine, 1))
        return break_off(tiler, true);
    if (is_past_limit(tiler))
        draw_horizon(tiler);
    return !tiler->pass->broken_off && !tiler->entry->closed;
}

bool note_tile_step(Run *run, const Step *step, uint64_t active) {
    Tiler *tiler = run->tiler;
    Entry *entry = tiler->entry = entry_of(tiler->page, step);
    if (entry->closed) {
        run->cost->operations -= takes_step(step->op) ? active : 0;
        return false;
    }
    tiler->now = (Spot){.entry = entry, .stage = STAGE_FAULT};
    tiler->lanes_before = entry->active;
    entry->active += active;
    return (run->cost->operations < tiler->next_look && !run->shop->fresh_bytes) ||
           look_around(tiler);
}

void begin_round(Tiler *tiler, const Body *body) {
    Entry *test = tiler->entry;
    if (!test->round) {
        test->round = page_new(&tiler->ledger, body);
        for (size_t i = 0; test == tiler->spot.entry && i <= body->reach; i++)
            test->round->entries[i].closed = true;
        tiler->next_look = 0;
    }
    tiler->page = test->round;
}

static void seek_first_party(Run *run, const Touches *touches) {
    Tiler *tiler = run->tiler;
    for (size_t lane = 0; lane < touches->count && !tiler->found.indices; lane++)
        if (touches->origin + (size_t)column_at(touches->at, lane) == tiler->pass->sought.cell)
            tiler->found =
                (Party){inspect_indices(run->machine, lane), (size_t)(tiler->lanes_before + lane),
                        column_at(touches->values, lane)};
}

size_t mark_access(Run *run, int stage, size_t span, Touches touches) {
    Tiler *tiler = run->tiler;
    Entry *entry = tiler->entry;
    Arena *arena = &tiler->ledger.marks;
    size_t bytes = arena->bytes;
    bool writes = stage == STAGE_WRITE;
    Marks *marks = marks_of_stage(entry->marks, stage);
    if (!marks) {
        Model rule = writes || run->model == MODEL_EREW ? run->model : MODEL_COMMON;
        marks = marks_new(arena, stage, rule, writes, span);
        marks->next = entry->marks;
        entry->marks = marks;
    }
    if (tiler->pass->sought.entry == entry && tiler->pass->sought.stage == stage)
        seek_first_party(run, &touches);
    /* Without the step's number there are no tickets, and a dispute calls for another pass. */
    Column ranks = marks->rule == MODEL_ARBITRARY && entry->number
                       ? draw_tickets(run)
                       : uniform(-(Word)tiler->first_child);
    touches.ranks = &ranks;
    size_t lane = marks_add(marks, arena, run->shop, &touches);
    column_drop(run->shop, &ranks);
    if (lane < touches.count)
        tiler->now =
            (Spot){entry, stage, true, touches.origin + (size_t)column_at(touches.at, lane)};
    /* For --weakest, one concurrent read settles all later ones. */
    if (!writes && marks->shared && run->model != MODEL_EREW)
        run->checks_reads = false;
    if (arena->bytes != bytes)
        tiler->next_look = 0;
    return lane;
}

/* Returns whether the failure of the latest tile is the earliest so far. A tile never passes the
 * step of that one, and has higher lanes. */
static bool keep_failure(Tiler *tiler) {
    Failure *failure = &tiler->machine.failure;
    if (failure->kind == FAILURE_MEMORY || tiler->pass->tilers > 1)
        break_off(tiler, failure->kind == FAILURE_MEMORY);
    if (tiler->now.entry == tiler->spot.entry && tiler->now.stage >= tiler->spot.stage) {
        failure_free(failure);
        return false;
    }
    for (int i = 0; i < failure->party_count; i++)
        failure->parties[i].lane += (size_t)tiler->lanes_before;
    failure_free(&tiler->failure);
    tiler->failure = *failure;
    tiler->spot = tiler->now;
    *failure = (Failure){0};
    return true;
}

static uint64_t children_of(const Column *counts, size_t parent) {
    Word count = column_at(counts, parent);
    return count > 0 ? (uint64_t)count : 0;
}

static void find_parent(Tiler *tiler) {
    const Column *counts = tiler->pass->plan->counts;
    if (is_uniform(counts)) {
        tiler->parent = (size_t)(tiler->first_child / (uint64_t)counts->base);
        tiler->eldest = tiler->parent * (uint64_t)counts->base;
    }
    while (tiler->eldest + children_of(counts, tiler->parent) <= tiler->first_child)
        tiler->eldest += children_of(counts, tiler->parent++);
}

/* Makes the frame of a tile of at most `most` lanes. It holds either children of one parent, for
 * whom the parent's variables are uniform, or all children of several. */
static void push_tile(Tiler *tiler, size_t most) {
    const Plan *plan = tiler->pass->plan;
    Run *run = &tiler->run;
    find_parent(tiler);
    uint64_t skipped = tiler->first_child - tiler->eldest;
    uint64_t lanes = children_of(plan->counts, tiler->parent) - skipped;
    size_t parents = 1;
    for (bool joins = !skipped && lanes < LONG_ROW; joins; parents += joins) {
        size_t next = tiler->parent + parents;
        joins = next < run->frame->count && lanes + children_of(plan->counts, next) <= most;
        lanes += joins ? children_of(plan->counts, next) : 0;
    }
    Column first = uniform((Word)tiler->parent);
    if (parents == 1) {
        size_t count = lanes < most ? (size_t)lanes : most;
        push_frame(run, first, count, plan->fork->instr)->skipped = skipped;
        set_index(run, plan->fork, affine((Word)skipped, count > 1));
        return;
    }
    Column all = lent(*plan->counts), range = affine(first.base, 1);
    Column counts = column_gather(run->shop, &all, &range, parents);
    push_children(run, plan->fork, &counts, parents, survey_counts(run->shop, &counts, parents));
    column_drop(run->shop, &counts);
    Column *up = &run->frame->up;
    column_set(run->shop, up, column_compute(run->shop, OP_ADD, up, &first, run->frame->count, up));
}

/* A tile grows until its steps are wide enough, which depends on the forks and loops within it. */
static void resize(Tiler *tiler, uint64_t steps, uint64_t operations) {
    uint64_t widest = tiler->cost.active;
    if (operations < 2 * steps * GOOD_WIDTH && widest < MOST_WIDTH)
        tiler->size *= tiler->size < LARGEST_TILE ? 2 : 1;
    else if (operations > 8 * steps * GOOD_WIDTH || widest / 4 > MOST_WIDTH)
        tiler->size -= tiler->size / 2;
}

/* Returns how many children it has taken. */
static size_t run_tile(Tiler *tiler, size_t most) {
    const Plan *plan = tiler->pass->plan;
    const Machine *real = plan->run->machine;
    Run *run = &tiler->run;
    for (size_t i = 0; i < plan->read_count; i++)
        run->slots[plan->read_slots[i]] = tiler->outer_slots[plan->read_slots[i]];
    run->checks_reads = plan->run->checks_reads;
    tiler->machine.weakest = real->weakest;
    tiler->page = tiler->ledger.root;
    tiler->cost.time = tiler->cost.active = 0;
    uint64_t before = tiler->cost.operations;

    push_tile(tiler, most);
    size_t lanes = run->frame->count;
    run_block(run, plan->fork->bodies);
    pop_frame(run);

    if ((tiler->machine.failure.kind != FAILURE_NONE && keep_failure(tiler)) ||
        is_past_limit(tiler))
        draw_horizon(tiler);
    if (!real->options.tile && lanes > tiler->size / 2)
        resize(tiler, tiler->cost.time, tiler->cost.operations - before);
    return lanes;
}

void take_tiles(Tiler *tiler) {
    Pass *pass = tiler->pass;
    const Machine *real = pass->plan->run->machine;
    const uint64_t children = pass->plan->children;
    copy_machine(tiler);
    if (!tiler->ledger.root)
        tiler->ledger.root = page_new(&tiler->ledger, pass->plan->fork->bodies);
    tiler->allowance = real->options.max_operations - real->operations;
    tiler->size = real->options.tile ? real->options.tile : 1;
    for (uint64_t turn = 0; !pass->broken_off; turn++) {
        /* Forced tiles are dealt in turn, so that tests meet every tiler whatever the host does. */
        uint64_t share = real->options.tile ? tiler->size + 1 : tiler->size * TILES_AT_A_TIME;
        uint64_t child = real->options.tile ? (turn * pass->tilers + tiler->number) * share
                                            : atomic_fetch_add(&pass->next_child, share);
        if (child >= children)
            break;
        for (uint64_t end = children - child < share ? children : child + share;
             child < end && !pass->broken_off;) {
            tiler->first_child = child;
            child +=
                run_tile(tiler, end - child < tiler->size ? (size_t)(end - child) : tiler->size);
        }
    }
    free_machine(tiler);
}
