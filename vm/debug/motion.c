/* Deciding where a command that moves comes to rest, forwards or back. */
#include "vm/debug/session.h"

/* Some of the positions of the current step, by their depths. Empty if from > to. */
typedef struct {
    int from, to;
} Depths;

static const Depths NO_DEPTHS = {1, 0};

static int compare_steps(Position a, Position b) {
    if (a.call != b.call)
        return a.call < b.call ? -1 : 1;
    return a.step < b.step ? -1 : a.step > b.step;
}

static void begin(Debugger *d, Motion motion, Phase phase) {
    motion.phase = phase;
    motion.depth = d->instr ? d->selected : 0;
    motion.site = d->instr ? stack_frame(d->instr, d->selected).site : NULL;
    d->motion = motion;
    d->moving = true;
}

/* Makes the call again from its beginning, which is the first position that counts. */
static void rewind_to(Debugger *d, size_t call) {
    d->motion.from = (Position){call, 0, -1};
    d->rewinding = true;
    d->rewind_to = call;
}

void move_forward(Debugger *d, Motion motion) {
    begin(d, motion, PHASE_FORWARD);
    d->motion.from = d->now;
    if (motion.stride == STRIDE_STEP)
        d->motion.from.depth = AFTER_STEP;
}

void move_from(Debugger *d, size_t call, Motion motion) {
    begin(d, motion, PHASE_FORWARD);
    rewind_to(d, call);
}

/* Surveys the call that leads up to `end`, or goes to the beginning if there is none. */
static void survey_before(Debugger *d, Position end) {
    Motion *motion = &d->motion;
    bool between = !end.step && end.depth != AFTER_STEP;
    motion->to = end;
    motion->found = 0;
    if (between && !end.call)
        motion->phase = PHASE_BEGINNING;
    rewind_to(d, between && end.call ? end.call - 1 : end.call);
}

void move_back(Debugger *d, Motion motion) {
    begin(d, motion, PHASE_SURVEY);
    survey_before(d, d->now);
}

static void end_survey(Debugger *d) {
    Motion *motion = &d->motion;
    if (motion->found < motion->count) {
        motion->count -= motion->found;
        survey_before(d, (Position){.call = motion->from.call});
    } else {
        motion->count = motion->found - motion->count + 1;
        motion->phase = PHASE_RETURN;
        rewind_to(d, motion->from.call);
    }
}

/* The frames that begin a line with this step, and one that a call has just returned to. */
static Depths fresh_depths(const Debugger *d, Transition change) {
    return (Depths){change.kept + !(change.moved || change.returned), stack_depth(d->instr)};
}

static Depths stride_depths(const Debugger *d) {
    const Motion *motion = &d->motion;
    int innermost = d->instr ? stack_depth(d->instr) : 0;
    if (d->now.depth == AFTER_STEP || motion->stride == STRIDE_BREAKPOINT)
        return NO_DEPTHS;
    if (motion->stride == STRIDE_TARGET && compare_steps(d->now, motion->target) < 0)
        return NO_DEPTHS;
    if (!d->instr || motion->stride == STRIDE_STEP || motion->stride == STRIDE_TARGET)
        return (Depths){innermost, innermost};
    Transition change = stack_transition(d->previous, d->instr);
    if (motion->stride == STRIDE_FINISH)
        return change.kept < motion->depth ? (Depths){change.kept, change.kept} : NO_DEPTHS;
    Depths fresh = fresh_depths(d, change);
    if (motion->stride == STRIDE_NEXT) {
        fresh.to = shared_depth(d->instr->site, motion->site);
        fresh.from += change.kept == motion->depth && change.returned && !change.moved;
    }
    return fresh;
}

/* Where a breakpoint could be met. */
static Depths breakpoint_depths(const Debugger *d) {
    const Motion *motion = &d->motion;
    bool heeded =
        motion->phase == PHASE_FORWARD ? !motion->heedless : motion->stride == STRIDE_BREAKPOINT;
    if (!heeded || !d->instr || !d->breakpoint_count)
        return NO_DEPTHS;
    if (d->now.depth == AFTER_STEP)
        return (Depths){AFTER_STEP, AFTER_STEP};
    Transition change = stack_transition(d->previous, d->instr);
    return (Depths){change.kept + !change.moved, stack_depth(d->instr)};
}

static bool holds(Depths depths, int depth) {
    return depths.from <= depth && depth <= depths.to;
}

/* The depths of the current step that lie within the motion's ends. */
static Depths open_depths(const Debugger *d) {
    const Motion *motion = &d->motion;
    Depths open = {0, d->instr ? stack_depth(d->instr) : 0};
    if (d->now.depth == AFTER_STEP)
        open = (Depths){AFTER_STEP, AFTER_STEP};
    if (compare_steps(d->now, motion->from) == 0 && open.from <= motion->from.depth)
        open.from = motion->from.depth + 1;
    if (motion->phase == PHASE_SURVEY && compare_steps(d->now, motion->to) == 0 &&
        open.to >= motion->to.depth)
        open.to = motion->to.depth - 1;
    return open;
}

Verdict judge(Debugger *d) {
    Motion *motion = &d->motion;
    if (compare_steps(d->now, motion->from) < 0)
        return VERDICT_GO;
    if (motion->phase == PHASE_BEGINNING)
        return VERDICT_BEGINNING;
    Depths open = open_depths(d), counted = stride_depths(d), armed = breakpoint_depths(d);
    for (int depth = open.from; depth <= open.to; depth++) {
        bool met = holds(armed, depth) && meets_breakpoint(d, depth);
        bool counts = motion->stride == STRIDE_BREAKPOINT ? met : holds(counted, depth);
        if (motion->phase == PHASE_SURVEY) {
            motion->found += counts;
        } else if (counts ? --motion->count == 0 : met) {
            d->now.depth = depth;
            return met ? VERDICT_BREAKPOINT : VERDICT_ARRIVED;
        }
    }
    if (motion->phase == PHASE_SURVEY && compare_steps(d->now, motion->to) >= 0)
        end_survey(d);
    return VERDICT_GO;
}
