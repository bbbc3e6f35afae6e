/* The inside of the debugger, shared by its files.
 *
 * The debugger is an observer, and its prompt runs inside the hooks, so what it shows is the
 * machine itself. To go back, it undoes the current call and makes it again up to an earlier step;
 * runs are deterministic, so that gives exactly the earlier state. */
#ifndef PRAM_SESSION_H
#define PRAM_SESSION_H

#include <limits.h>

#include "vm/debug/debugger.h"
#include "vm/debug/stack.h"
#include "vm/debug/timeline.h"
#include "vm/debug/values.h"

/* A point where the run can stop. Positions are ordered by their fields. One step has several,
 * since a line that calls a proc begins with the same step as the proc's first line. */
typedef struct {
    size_t call;   /* how many calls are done */
    uint64_t step; /* the one that is about to take effect; 0 between calls */
    int depth;     /* of the innermost frame that is shown, or AFTER_STEP */
} Position;

/* The step has changed a watched cell, or has failed. */
enum { AFTER_STEP = INT_MAX - 1 };

/* Which positions a motion counts. */
typedef enum {
    STRIDE_STEP,
    STRIDE_LINE,
    STRIDE_NEXT,
    STRIDE_FINISH,
    STRIDE_BREAKPOINT,
    STRIDE_TARGET, /* all from Motion.target on */
} Stride;

/* A motion backwards surveys one call after another until it has passed enough positions, and then
 * makes that call once more to return to the right one. */
typedef enum { PHASE_FORWARD, PHASE_SURVEY, PHASE_RETURN, PHASE_BEGINNING } Phase;

typedef struct {
    Stride stride;
    uint64_t count;
    Position target;
    bool heedless; /* of breakpoints and wrong answers */
    /* Set by motion.c. */
    Phase phase;
    Position from, to; /* only positions between these count; `to` is for a survey */
    uint64_t found;
    const Site *site; /* of the selected frame when the motion began */
    int depth;
} Motion;

/* It watches `cells` if they have an array, or stops in `function`, or else at `place`. */
typedef struct {
    int number;
    char *name; /* as it is listed */
    Place place;
    char *function;
    bool in_any_module; /* `function` also matches text.function */
    Datum cells;
    Expression *condition;
    bool disabled, temporary;
    uint64_t hits;
} Breakpoint;

/* A processor that is about to write to a watched cell. */
typedef struct {
    int breakpoint; /* its number */
    size_t lane;
    const Word *cell;
    Word old;
} WatchedWrite;

typedef struct {
    int number;
    Query query;
} Display;

typedef struct {
    const DebugSetup *setup;
    const Program *program;
    Timeline timeline;
    bool exhausted; /* the workload has no more calls */
    char *ending;   /* if it ended with an error, the report */
    Status ending_status, status;
    bool refused; /* some command was wrong */

    Position now;
    const Instr *instr, *previous; /* of this step and the last; NULL outside the steps of a call */
    RunSites sites;
    const Failure *failure; /* that the run has stopped at, or NULL */
    int selected;           /* the depth of the frame that commands speak of */
    Motion motion;
    bool visited; /* the position between these two calls has been seen */
    /* A command asks for these, and they are done once the machine has left the call. */
    bool moving, rewinding, quitting;
    size_t rewind_to;
    bool discarding; /* the typed call at rewind_to has failed, and is to be removed */
    Entry *pending;  /* a typed call, to be inserted at pending_at */
    size_t pending_at;

    Breakpoint *breakpoints;
    size_t breakpoint_count;
    WatchedWrite *writes;
    size_t write_count;
    Display *displays;
    size_t display_count;
    int breakpoints_made, displays_made;

    size_t limit;      /* of Format */
    Place listed;      /* the line that `list` goes on with; its source is NULL after a stop */
    StackFrame shown;  /* at the latest stop */
    size_t shown_call; /* counted from 1; 0 if that stop was between calls */
    char *repeated;    /* what an empty line does, or NULL */
    Arena arena;
} Debugger;

/* A command. Its argument has no blanks around it. */
typedef void Handler(Debugger *d, const char *argument);

/* session.c */
/* The depth of the innermost frame that is shown. */
int shown_depth(const Debugger *d);
Viewpoint frame_viewpoint(const Debugger *d, int depth);
const Routine *current_routine(const Debugger *d);

/* commands.c */
/* Reads and obeys commands until one of them moves or quits. */
void prompt(Debugger *d);
void refuse(Debugger *d, const char *format, ...) PRINTF_LIKE(2, 3);
/* Refuses with a heap message, if there is one, and frees it. Returns whether there was. */
bool refuse_with(Debugger *d, char *error);
/* Reads a number from `least` up and moves past it; false after refusing. */
bool take_number(Debugger *d, const char **text, uint64_t least, uint64_t *number);
/* The same for a whole argument, which leaves `*number` as it is if it is empty. */
bool read_number_argument(Debugger *d, const char *argument, uint64_t least, uint64_t *number);
/* The names of the commands, and of the topics of `info`; NULL past the last. */
const char *command_name(size_t index);
const char *topic_name(size_t index);
/* The name of the command that `word` stands for, or NULL. */
const char *command_called(const char *word);

/* motion.c */
/* Each sets the run going, from the current position or from the beginning. */
void move_forward(Debugger *d, Motion motion);
void move_back(Debugger *d, Motion motion);
void move_from(Debugger *d, size_t call, Motion motion);
typedef enum { VERDICT_GO, VERDICT_ARRIVED, VERDICT_BREAKPOINT, VERDICT_BEGINNING } Verdict;
/* Whether the motion stops at the current step; if so, now.depth says in which frame. */
Verdict judge(Debugger *d);

/* running.c */
Handler do_run, do_start, do_continue, do_step, do_next, do_stepi, do_finish, do_back, do_backi,
    do_reverse_next, do_reverse_continue, do_goto, do_call;

/* breakpoints.c */
Handler do_break, do_tbreak, do_watch, do_delete, do_disable, do_enable, info_breakpoints;
void free_breakpoints(Debugger *d);
/* Whether a breakpoint is met at this depth of the current step, or a watched cell has changed. */
bool meets_breakpoint(const Debugger *d, int depth);
/* Says which, counts the hits, and deletes those that are temporary. */
void report_breakpoints(Debugger *d);
/* Before a step: notes the old values of the watched cells that it writes. */
void note_watched_writes(Debugger *d);

/* locations.c */
/* Reads LINE, FILE:LINE or the name of an op or proc. A name also gives the place of its first
 * step. It returns NULL, or a heap message. */
char *parse_location(const Debugger *d, const char *text, Breakpoint *location);
/* Moves the place down to the first line that takes a step; false if there is none. */
bool snap_to_code(const Program *program, Place *place);
bool names_function(const Breakpoint *location, const char *name);
/* Gives the name of each op and proc that takes a step, some of them many times. */
typedef void NameSink(void *context, const char *name);
void each_function(const Program *program, NameSink *sink, void *context);
/* The file's name without its folders. */
const char *file_name(const Source *source);

/* showing.c */
Handler do_print, do_display, do_undisplay, do_backtrace, do_frame, do_up, do_down, do_list;
void show_stop(Debugger *d);
void show_call(const Call *call, bool done);
void show_source_line(Place place, bool current);
void show_instruction(const Debugger *d);
/* False, after refusing, between calls. */
bool need_frame(Debugger *d);
/* The parameters of a frame, or the other names that it declares, the latest first. The caller
 * frees the array. */
const Symbol **frame_symbols(const Debugger *d, int depth, bool parameters, size_t *count);

/* views.c */
Handler do_view;

/* info.c */
Handler info_args, info_locals, info_shared, info_processors, info_step, info_calls, info_display;

/* console.c */
/* Set by Ctrl-C. */
extern volatile sig_atomic_t debugger_interrupted;
void console_open(Debugger *d);
void console_close(void);
bool console_is_terminal(void);
/* The next line, on the heap; NULL at the end. */
char *console_read(void);

/* completion.c: offers whatever can stand after `line`, which is the text before the last word. */
void complete(const Debugger *d, const char *line, const char *word, NameSink *sink, void *context);

#endif
