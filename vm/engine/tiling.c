/* Makes passes over the tiles of a fork until their ledger is exact, and then lets the machine take
 * its steps. */
#include "vm/engine/tiling.h"

#include <stdlib.h>

/* Each pass gets the number of at least one more step right. Few forks need more than two. */
enum { MOST_PASSES = 12 };

static void share_tiles(void *context, size_t thread) {
    Tiler *tilers = context;
    if (thread == STILL_WAITING)
        heed_outside(tilers);
    else
        take_tiles(&tilers[thread]);
}

/* The outcome is in the first tiler, unless the pass is broken off. */
static void make_pass(Pass *pass, Tiler *tilers) {
    size_t count = pass->tilers;
    for (size_t i = 0; i < count; i++) {
        Ledger ledger = tilers[i].ledger;
        ledger_reopen(&ledger);
        failure_free(&tilers[i].failure);
        free(tilers[i].found.indices);
        tilers[i] = (Tiler){.pass = pass, .number = i, .on_caller = i == 0, .ledger = ledger};
    }
    if (count == 1)
        take_tiles(tilers);
    else
        workers_share(pass->plan->run->shop->workers, share_tiles, tilers);
    for (size_t i = 1; i < count && !pass->broken_off; i++) {
        if (pass->plan->run->machine->options.tile && !tilers[i].ledger.root) {
            tilers[i].on_caller = true; /* its thread has slept through its share */
            take_tiles(&tilers[i]);
        }
        if (!pass->broken_off && !ledger_merge(&tilers->ledger, &tilers[i].ledger))
            pass->broken_off = true;
    }
}

/* Numbers the steps. If every number that tiles have consulted turns out as they took it to be,
 * they have run as the real machine would: by induction, since a step's number depends only on the
 * steps before it. */
typedef struct {
    Reader reader;
    uint64_t next;
    bool changed;
} Counter;

static bool number_entry(Reader *reader, Entry *entry, const Step *step) {
    Counter *counter = (Counter *)reader;
    const Marks *written = marks_of_stage(entry->marks, STAGE_WRITE);
    /* Tickets make no difference to lanes that agree. */
    bool disputed = written && written->rule == MODEL_ARBITRARY && written->disputed;
    counter->changed |= (entry->consulted || disputed) && entry->number != counter->next;
    entry->number = counter->next;
    counter->next += is_taken(entry, step);
    return !entry->closed;
}

static bool same_spot(const Spot *a, const Spot *b) {
    return a->entry == b->entry && a->stage == b->stage && a->cell == b->cell;
}

/* Returns whether the first tiler has come to hold the exact outcome. */
static bool make_passes(const Plan *plan, Tiler *tilers, size_t count) {
    Spot sought = {0};
    for (int i = 0; i < MOST_PASSES; i++, count = 1) {
        Pass pass = {.plan = plan, .tilers = count, .sought = sought};
        make_pass(&pass, tilers);
        if (pass.hopeless)
            return false;
        if (pass.broken_off)
            continue;
        Counter counter = {{.visit = number_entry}, plan->run->cost->time + 1, false};
        ledger_read(&tilers->ledger, &counter.reader);
        if (!counter.changed && !tilers->spot.marked)
            return true;
        if (!counter.changed && same_spot(&tilers->spot, &sought)) {
            Party second = tilers->failure.parties[0];
            tilers->failure.parties[0] = tilers->found;
            tilers->found = second;
            return true;
        }
        sought = tilers->spot.marked ? tilers->spot : (Spot){0};
    }
    return false;
}

/* Lets the real machine take the steps. */
typedef struct {
    Reader reader;
    Run *run;
    Tiler *tiler;
    uint64_t *local_words; /* by array */
} Replay;

/* For --weakest. */
static void classify_entry(Run *run, const Entry *entry, int end_stage) {
    for (int stage = 0; stage < end_stage; stage++) {
        const Marks *marks = marks_of_stage(entry->marks, stage);
        Model model = (Model)entry->needs[stage];
        if (marks && marks->shared && !marks->writes)
            model = MODEL_CREW;
        else if (marks && marks->shared)
            model = marks->disputed || run->model == MODEL_SUM ? run->model : MODEL_COMMON;
        if (model != MODEL_EREW)
            note_need(run, stage, model);
    }
}

static void carry_out(Run *run, const Step *step, const Marks *marks) {
    if (step->op != OP_WRITE) {
        marks_store(marks, open_slot(run, &run->slots[step->dest]));
        return;
    }
    if (run->borrowing)
        end_borrowing(run, &run->storage[step->array]);
    marks_store(marks, run->storage[step->array].cells);
}

static bool replay_entry(Reader *reader, Entry *entry, const Step *step) {
    Replay *replay = (Replay *)reader;
    Run *run = replay->run;
    if (is_taken(entry, step)) {
        Figure words = step->op == OP_LOCAL ? array_words(step->instr->array) : 0;
        if (words > 0)
            note_scratch(run, replay->local_words[step->array] = entry->active);
        note_reserved(run, reader->reserved * (words > 0 ? words : 1));
        if (!take_step(run, step, entry->active))
            return false;
    }
    const Spot *spot = &replay->tiler->spot;
    if (run->machine->options.classify && run->call)
        classify_entry(run, entry, entry == spot->entry ? spot->stage : STAGE_COUNT);
    if (entry == spot->entry) {
        Failure failure = replay->tiler->failure;
        replay->tiler->failure = (Failure){0};
        failure.step = run->cost->time;
        return record_failure(run->machine, failure);
    }
    const Marks *marks = marks_of_stage(entry->marks, STAGE_WRITE);
    if (marks)
        carry_out(run, step, marks);
    return true;
}

static void end_locals(Reader *reader, const Body *body) {
    Replay *replay = (Replay *)reader;
    for (const size_t *id = body->arrays; id < body->arrays_end; id++) {
        replay->run->scratch -= replay->local_words[*id];
        replay->local_words[*id] = 0;
    }
}

static bool replay_ledger(const Plan *plan, Tiler *tiler, Word most) {
    Run *run = plan->run;
    Replay replay = {{replay_entry, end_locals, run->reserved * reserved_by(plan->fork, most)},
                     run,
                     tiler,
                     xcalloc(run->machine->program->array_count, sizeof(uint64_t))};
    run->machine->tiled_forks++;
    bool going = ledger_read(&tiler->ledger, &replay.reader);
    free(replay.local_words);
    return going;
}

static Tiled run_plan(const Plan *plan, Word most) {
    Run *run = plan->run;
    /* All tiles must number the cells of a variable alike, so it gets its home now. */
    for (size_t i = 0; i < plan->write_count; i++)
        if (plan->writes[i]->op != OP_WRITE)
            home_of_dest(run, plan->writes[i]);
    for (int slot = 0; slot < plan->fork->bodies->first_slot; slot++)
        save_slot(run, &run->slots[slot]);
    settle_meter(run);
    size_t count = workers_count(run->shop->workers);
    Tiler *tilers = xcalloc(count, sizeof *tilers);
    Tiled outcome = NOT_TILED;
    if (make_passes(plan, tilers, count))
        outcome = replay_ledger(plan, tilers, most) ? TILED : TILED_AND_FAILED;
    else if (is_interrupted(run->machine) && !check_limits(run, plan->fork->instr))
        outcome = TILED_AND_FAILED;
    for (size_t i = 0; i < count; i++) {
        ledger_free(&tilers[i].ledger);
        failure_free(&tilers[i].failure);
        free(tilers[i].found.indices);
    }
    free(tilers);
    return outcome;
}

Tiled run_in_tiles(Run *run, const Step *fork, const Column *counts, Extremes children) {
    Plan plan = {.run = run, .fork = fork, .counts = counts, .children = children.total};
    Tiled outcome = plan_tiles(&plan) ? run_plan(&plan, children.most) : NOT_TILED;
    plan_free(&plan);
    return outcome;
}
