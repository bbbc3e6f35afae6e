#include "vm/debug/timeline.h"

#include <stdlib.h>
#include <string.h>

#include "vm/report/output.h"

/* Holds `init` back when the machine starts, so that it can be a call like any other. */
static bool has_started(void *context, Machine *machine, const Call *call) {
    (void)machine, (void)call;
    return !((Timeline *)context)->starting;
}

static void free_machine(Timeline *timeline) {
    undo_free(timeline->undo);
    machine_free(timeline->machine);
}

static bool start_machine(Timeline *timeline) {
    Machine *machine = timeline->machine = machine_new(timeline->program, &timeline->options);
    timeline->undo = NULL;
    timeline->done = 0;
    machine_observe(machine, (Observer){timeline, .begin = has_started});
    timeline->starting = true;
    bool mapped = machine_start(machine) || machine_failure(machine)->kind == FAILURE_STOPPED;
    timeline->starting = false;
    if (!mapped)
        return false;
    machine_observe(machine, timeline->observer);
    timeline->undo = undo_new(machine, timeline->undo_bytes);
    return undo_calls(timeline->undo, 0);
}

bool timeline_open(Timeline *timeline) {
    const Routine *init = timeline->program->routines[0];
    if (routine_is_measured(init))
        timeline_insert(timeline, 0, (Entry){.line.call.routine = init});
    return start_machine(timeline);
}

void timeline_close(Timeline *timeline) {
    while (timeline->count)
        timeline_remove(timeline, timeline->count - 1);
    free(timeline->entries);
    free_machine(timeline);
}

void timeline_insert(Timeline *timeline, size_t index, Entry entry) {
    size_t later = timeline->count - index;
    APPEND(timeline->entries, timeline->count, NULL);
    Entry **at = &timeline->entries[index];
    memmove(at + 1, at, later * sizeof *at);
    *at = xcalloc(1, sizeof entry);
    **at = entry;
}

void timeline_remove(Timeline *timeline, size_t index) {
    Entry **at = &timeline->entries[index];
    script_line_free(&(*at)->line);
    free(*at);
    memmove(at, at + 1, (--timeline->count - index) * sizeof *at);
}

bool timeline_advance(Timeline *timeline) {
    Call *call = &timeline->entries[timeline->done]->line.call;
    value_free(&call->result);
    LastWords usual = set_last_words((LastWords){report_out_of_memory, timeline->machine});
    bool done = machine_call(timeline->machine, call);
    set_last_words(usual);
    timeline->done += done;
    return done;
}

bool timeline_rewind(Timeline *timeline, size_t calls) {
    if (undo_calls(timeline->undo, calls)) {
        timeline->done = calls;
        return true;
    }
    free_machine(timeline);
    return start_machine(timeline);
}
