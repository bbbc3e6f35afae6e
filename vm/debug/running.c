/* The commands that run the program, forwards or back. */
#include "vm/debug/session.h"

#include <stdlib.h>
#include <string.h>

static Motion towards(size_t call, uint64_t step) {
    return (Motion){STRIDE_TARGET, .count = 1, .target = {.call = call, .step = step}};
}

/* A mistyped call should not bar the way to the rest of the run. */
static bool discard_failed_call(Debugger *d) {
    d->discarding = d->failure && d->timeline.entries[d->now.call]->typed;
    if (d->discarding)
        puts("The call that failed is undone and dropped.");
    return d->discarding;
}

static void go_forward(Debugger *d, Stride stride, const char *argument) {
    Motion motion = {stride, .count = 1};
    if (!read_number_argument(d, argument, 1, &motion.count))
        return;
    if (!d->failure)
        move_forward(d, motion);
    else if (discard_failed_call(d))
        move_from(d, d->now.call, towards(d->now.call, 0));
    else
        puts("The run cannot go on from here; 'back' goes to what led to this.");
}

static void go_back(Debugger *d, Stride stride, const char *argument) {
    Motion motion = {stride, .count = 1};
    if (read_number_argument(d, argument, 1, &motion.count))
        move_back(d, motion);
}

void do_run(Debugger *d, const char *argument) {
    (void)argument;
    move_from(d, 0, (Motion){STRIDE_BREAKPOINT, .count = 1});
}

void do_start(Debugger *d, const char *argument) {
    (void)argument;
    /* The beginning itself is the first position. */
    move_from(d, 0, (Motion){STRIDE_LINE, .count = 2});
}

void do_continue(Debugger *d, const char *argument) {
    go_forward(d, STRIDE_BREAKPOINT, argument);
}

void do_step(Debugger *d, const char *argument) {
    go_forward(d, STRIDE_LINE, argument);
}

void do_next(Debugger *d, const char *argument) {
    go_forward(d, STRIDE_NEXT, argument);
}

void do_stepi(Debugger *d, const char *argument) {
    go_forward(d, STRIDE_STEP, argument);
}

void do_finish(Debugger *d, const char *argument) {
    go_forward(d, STRIDE_FINISH, argument);
}

void do_back(Debugger *d, const char *argument) {
    go_back(d, STRIDE_LINE, argument);
}

void do_backi(Debugger *d, const char *argument) {
    go_back(d, STRIDE_STEP, argument);
}

void do_reverse_next(Debugger *d, const char *argument) {
    go_back(d, STRIDE_NEXT, argument);
}

void do_reverse_continue(Debugger *d, const char *argument) {
    go_back(d, STRIDE_BREAKPOINT, argument);
}

void do_goto(Debugger *d, const char *argument) {
    uint64_t call, step = 1;
    if (!take_number(d, &argument, 1, &call) || !read_number_argument(d, argument, 0, &step))
        return;
    Motion motion = towards((size_t)call - 1, step);
    motion.heedless = true;
    move_from(d, motion.target.call < d->now.call ? motion.target.call : d->now.call, motion);
}

void do_call(Debugger *d, const char *argument) {
    Source *source = ARENA_NEW(&d->arena, Source);
    *source = (Source){"<call>", arena_printf(&d->arena, "%s", argument), 1, 0};
    Entry entry = {parse_script_line(d->program, source->text, (Place){source, 1, 1},
                                     machine_budget(d->timeline.machine)),
                   true};
    if (entry.line.error || !entry.line.call.routine) {
        refuse(d, "%s",
               entry.line.error ? entry.line.error : "expected a call, as a script has it");
        script_line_free(&entry.line);
        return;
    }
    size_t at = d->now.call;
    bool before_init = !at && routine_is_measured(d->program->routines[0]);
    if (!discard_failed_call(d) && (d->now.step || d->failure) && !before_init)
        printf("Call %zu is undone first; it will be made again after yours.\n", at + 1);
    d->pending = arena_copy(&d->arena, &entry, 1, sizeof entry);
    d->pending_at = at + before_init;
    move_from(d, at, towards(d->pending_at + 1, 0));
}
