/* Running the workload under the debugger: where the calls come from, and the hooks that stop. */
#include "vm/debug/session.h"

#include <stdlib.h>
#include <string.h>

#include "vm/engine/inspect.h"
#include "vm/report/describe.h"
#include "vm/script/fit.h"

enum { DEFAULT_LIMIT = 64 };

int shown_depth(const Debugger *d) {
    return d->instr && d->now.depth == AFTER_STEP ? stack_depth(d->instr) : d->now.depth;
}

Viewpoint frame_viewpoint(const Debugger *d, int depth) {
    const Symbol *globals = d->program->symbols;
    const Symbol *symbols = d->instr ? stack_frame(d->instr, depth).symbols : globals;
    return (Viewpoint){d->timeline.machine, symbols, globals, 0};
}

const Routine *current_routine(const Debugger *d) {
    if (d->failure && d->failure->routine)
        return d->failure->routine;
    return d->timeline.entries[d->now.call]->line.call.routine;
}

static bool may_go_on(const Debugger *d) {
    return !d->rewinding && !d->quitting;
}

static void stop(Debugger *d) {
    d->selected = shown_depth(d);
    d->listed = (Place){0};
    show_stop(d);
    prompt(d);
}

/* Reports a wrong answer of the call that has just ended. */
static bool answer_is_wrong(Debugger *d) {
    enum { WIDTH = 60 };
    if (d->now.step || !d->now.call || d->now.call <= d->motion.from.call ||
        d->motion.phase != PHASE_FORWARD || d->motion.heedless)
        return false;
    const ScriptLine *line = &d->timeline.entries[d->now.call - 1]->line;
    if (line->expected.kind == VALUE_NONE || values_equal(&line->call.result, &line->expected))
        return false;
    char *got = value_text(&line->call.result, WIDTH, false);
    char *wanted = value_text(&line->expected, WIDTH, false);
    char *message = xprintf("the answer is %s, but %s was expected", got, wanted);
    print_message(stdout, line->expected_place, "mismatch", message, wants_colour(stdout));
    free(message);
    free(wanted);
    free(got);
    d->status = STATUS_WRONG;
    return true;
}

/* Whether the run stops here; if so, it has said why. */
static bool must_stop(Debugger *d) {
    if (answer_is_wrong(d))
        return true;
    if (debugger_interrupted) {
        puts(console_is_terminal() ? "\nInterrupted." : "Interrupted.");
        if (d->instr && d->now.depth != AFTER_STEP)
            d->now.depth = stack_depth(d->instr);
        return true;
    }
    Verdict verdict = judge(d);
    if (verdict == VERDICT_BREAKPOINT)
        report_breakpoints(d);
    if (verdict == VERDICT_BEGINNING)
        puts("The run begins here.");
    return verdict != VERDICT_GO;
}

/* A motion that begins here may also end here, in a deeper frame. */
static bool visit(Debugger *d) {
    while (may_go_on(d) && must_stop(d))
        stop(d);
    return may_go_on(d);
}

static bool before_step(void *context, Machine *machine, const Instr *instr) {
    Debugger *d = context;
    d->previous = d->instr;
    d->instr = running_instr(&d->sites, machine, instr);
    d->now.step++;
    d->now.depth = 0;
    if (!visit(d))
        return false;
    note_watched_writes(d);
    return true;
}

static bool after_write(void *context, Machine *machine, const Instr *instr) {
    (void)machine, (void)instr;
    Debugger *d = context;
    d->now.depth = AFTER_STEP;
    return !d->write_count || visit(d);
}

static void at_failure(void *context, Machine *machine, const Failure *failure) {
    Debugger *d = context;
    if (failure->kind == FAILURE_STOPPED)
        return;
    /* No hook has seen a step that passes a limit, or one of an invariant. */
    if (failure->routine != current_routine(d) || failure->step != d->now.step)
        d->instr = failure->instr ? running_instr(&d->sites, machine, failure->instr) : NULL;
    d->failure = failure;
    d->now.depth = AFTER_STEP;
    d->write_count = 0;
    d->status = failure_info[failure->kind].status;
    print_failure(stdout, failure, wants_colour(stdout));
    print_advice(stdout, d->program, &d->timeline.entries[d->now.call]->line.call, failure);
    stop(d);
    d->failure = NULL;
}

static void give_up(Debugger *d) {
    const Failure *failure = machine_failure(d->timeline.machine);
    fflush(stdout);
    print_failure(stderr, failure, wants_colour(stderr));
    d->status = failure_info[failure->kind].status;
    d->quitting = true;
}

/* Does what a command could not do from inside a call. */
static void carry_out_requests(Debugger *d) {
    if (d->rewinding && !timeline_rewind(&d->timeline, d->rewind_to))
        give_up(d);
    if (d->discarding)
        timeline_remove(&d->timeline, d->rewind_to);
    if (d->pending)
        timeline_insert(&d->timeline, d->pending_at, *d->pending);
    d->visited &= !d->rewinding;
    d->rewinding = d->discarding = false;
    d->pending = NULL;
}

static void stop_at_end(Debugger *d) {
    if (d->ending) {
        fputs(d->ending, stdout);
        d->status = d->ending_status;
    }
    puts("The run has ended; 'back' and 'call' still work.");
    stop(d);
    d->visited = false;
}

/* Runs the session until it wants one more call of the workload; false once it is over. */
static bool serve(Debugger *d) {
    Timeline *timeline = &d->timeline;
    for (carry_out_requests(d); !d->quitting; carry_out_requests(d)) {
        d->now = (Position){.call = timeline->done};
        d->instr = NULL;
        if (!d->visited) {
            d->visited = true;
            visit(d);
        } else if (timeline->done < timeline->count) {
            d->visited = !timeline_advance(timeline);
        } else if (d->exhausted) {
            stop_at_end(d);
        } else {
            return true;
        }
    }
    return false;
}

static bool offer(Debugger *d, ScriptLine line) {
    timeline_insert(&d->timeline, d->timeline.count, (Entry){.line = line});
    return serve(d);
}

static bool offer_scenario_call(void *context, Machine *machine, const Call *call) {
    (void)machine;
    if (call->routine->kind == ROUTINE_INIT)
        return true;
    Value *arguments = xcalloc((size_t)call->routine->parameter_count, sizeof *arguments);
    for (int i = 0; i < call->routine->parameter_count; i++) {
        const Value *given = &call->arguments[i];
        arguments[i] =
            given->kind == VALUE_WORD ? *given : array_value(given->words, given->length);
    }
    return offer(context, (ScriptLine){.call = {.routine = call->routine,
                                                .arguments = arguments,
                                                .place = call->place}});
}

typedef struct {
    Debugger *debugger;
    volatile sig_atomic_t abandoned;
} Director;

/* A scenario may run long between two calls, and Ctrl-C must work then too. */
static void heed_interrupt(void *context, Machine *machine) {
    (void)machine;
    Director *director = context;
    if (debugger_interrupted && !director->abandoned) {
        director->debugger->visited = false;
        director->abandoned = !serve(director->debugger);
    }
}

static FILE *begin_ending(Debugger *d, Status status) {
    static size_t length;
    d->ending_status = status;
    return open_text(&d->ending, &length);
}

/* A scenario cannot be rewound, so it runs on a machine of its own, and hands over each call before
 * it makes it there. */
static bool offer_scenario(Debugger *d) {
    Director director = {.debugger = d};
    MachineOptions options = d->setup->options;
    options.invariants = false;
    options.interrupt = &director.abandoned;
    Machine *machine = machine_new(d->program, &options);
    machine_observe(machine, (Observer){d, .begin = offer_scenario_call});
    machine_observe(machine, (Observer){&director, .tick = heed_interrupt});
    bool done = machine_start(machine) && machine_run_scenario(machine, d->setup->scenario);
    if (!done) {
        const Failure *failure = machine_failure(machine);
        FILE *out = begin_ending(d, failure_info[failure->kind].status);
        print_failure(out, failure, wants_colour(stdout));
        fclose(out);
    }
    machine_free(machine);
    return done && !d->quitting;
}

static bool offer_script(Debugger *d, Script *script) {
    ScriptLine line;
    while (script && script_next(script, d->program, machine_budget(d->timeline.machine), &line)) {
        if (line.error) {
            FILE *out = begin_ending(d, line.over_limit ? STATUS_LIMIT : STATUS_ERROR);
            print_message(out, line.error_place, "error", line.error, wants_colour(stdout));
            fclose(out);
            script_line_free(&line);
            return false;
        }
        if (!offer(d, line))
            return false;
    }
    return true;
}

static void run_session(Debugger *d) {
    const DebugSetup *setup = d->setup;
    console_open(d);
    prompt(d);
    bool going = serve(d) && (!setup->scenario || offer_scenario(d));
    for (size_t i = 0; going && i < setup->script_count; i++)
        going = offer_script(d, setup->scripts[i]);
    d->exhausted = true;
    serve(d);
    console_close();
}

Status debug_program(const DebugSetup *setup) {
    Debugger d = {.setup = setup, .program = setup->program, .limit = DEFAULT_LIMIT};
    d.timeline = (Timeline){
        .program = setup->program,
        .options = setup->options,
        .undo_bytes = setup->undo_bytes,
        .observer = {&d, .step = before_step, .wrote = after_write, .failed = at_failure}};
    d.timeline.options.interrupt = NULL;
    if (timeline_open(&d.timeline))
        run_session(&d);
    else
        give_up(&d);
    timeline_close(&d.timeline);
    free_breakpoints(&d);
    do_undisplay(&d, "");
    free(d.displays);
    free(d.ending);
    free(d.repeated);
    run_sites_free(&d.sites);
    arena_free(&d.arena);
    if (d.status == STATUS_DONE && d.refused && !console_is_terminal())
        return STATUS_ERROR;
    return d.status;
}
