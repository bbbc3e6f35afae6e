/* The inside of a machine, shared by the files of the engine.
 *
 * The active processors are always one dense run of lanes, called a frame. A fork makes a frame of
 * children; a branch that splits its processors makes a frame for each side. A variable is a column
 * in the frame that declares it, and inner frames gather a copy when they first read it. So the
 * host's work follows the active processors, never the reserved ones. */
#ifndef PRAM_STATE_H
#define PRAM_STATE_H

#include "vm/engine/code.h"
#include "vm/engine/fusion.h"
#include "vm/engine/gather.h"
#include "vm/engine/machine.h"

typedef struct Frame {
    struct Frame *parent;
    size_t count;
    Column up;           /* each lane's lane in the parent; it never falls */
    int generation;      /* how many forks lead here */
    const Instr *fork;   /* that made it, or NULL */
    struct Copy *copies; /* of outer variables */
    struct Copy *maps;   /* like `up`, to farther ancestors */
    uint64_t skipped;    /* in a tile of one parent's children: how many come before it */
} Frame;

typedef struct {
    Column value;
    Frame *home;       /* NULL until it is assigned */
    struct Copy *copy; /* the innermost */
} Slot;

typedef struct Copy {
    Column column;
    Frame *frame; /* the one that holds a copy; the one that a map leads to */
    Slot *slot;
    bool is_newer; /* than the slot's own column, which gets the outermost copy when that ends */
    struct Copy *outer;       /* the slot's next copy */
    struct Copy *prev, *next; /* in the frame's list */
} Copy;

/* An array's memory. A local array has one copy for each lane of its home, end to end. */
typedef struct {
    Word *cells; /* NULL while the array does not exist */
    Word extent[MAX_RANK], scale[MAX_RANK];
    size_t words, total; /* of one copy, and of all */
    Frame *home;
    Column buffer; /* holds the cells, unless they are mapped */
    bool mapped;
    bool shaped; /* `extent`, `scale` and `words` are set */
} Storage;

enum {
    PAGE_BYTES = 4096,        /* one operation can make at most one page of the host resident */
    BYTES_PER_PROCESSOR = 24, /* what the host needs, with the few columns that one step makes */
    MOST_CLEARED_WORDS = 1 << 20, /* larger local arrays are mapped, and zeroed only where used */
};

/* A call of a recursive proc that has not returned. */
typedef struct Activation {
    const Instr *call;
    const struct Activation *outer;
} Activation;

/* One routine being run. A scenario's run is suspended while that of an op goes on. */
typedef struct Run {
    Machine *machine;
    Workshop *shop;
    Storage *storage;
    const Routine *routine;
    const Code *code;
    struct Tiler *tiler;    /* NULL unless this runs tiles for another run */
    Call *call;             /* NULL if it is not measured */
    const Value *arguments; /* one for each parameter */
    struct Run *outer;
    const Step *step;             /* the latest */
    const Instr *invariant;       /* the inner one that is being checked, or NULL */
    const Activation *activation; /* the innermost, or NULL */
    Slot *slots;
    Frame *frame;
    struct {
        Frame *frame;
        const Block *block;
    } * open; /* by depth */
    int depth;
    Model model;
    Figure reserved;
    Cost *cost;
    uint64_t next_checkpoint; /* a value of cost->operations */
    uint64_t checked_steps, checked_operations;
    uint64_t scratch;        /* words of local arrays that exist now */
    bool watched;            /* an observer sees each step */
    bool checks_reads;       /* concurrent reads are conflicts, or still tell the weakest model */
    bool borrowing;          /* some slot may hold a borrowed column */
    const Step *chain_start; /* NULL if no arithmetic is pending */
    IntervalSink *sink;
    void *sink_context;
} Run;

struct Machine {
    const Program *program;
    MachineOptions options;
    Workshop shop;
    Chain chain;      /* of the innermost run; it is empty when another starts */
    Storage *storage; /* by array */
    Code *code;       /* by routine; empty until it runs */
    Budget budget;
    Run *run;
    const Call *call;                  /* running, or having its invariants checked */
    uint64_t calls, steps, operations; /* the last two since the latest call from outside */
    uint64_t tiled_forks;
    uint64_t random_state;
    Model weakest;
    Failure failure;
    bool viewing;
    bool maps_on_demand; /* some shared arrays did not fit into the address space at the start */
    Observer *observers;
    size_t observer_count;
    Frame *free_frames;
    Copy *free_copies;
};

/* A function that returns false has either recorded a failure or met a `return`. */

/* machine.c */
bool call_op(Machine *machine, Call *call);

/* Checks an invariant that stands inside a routine, if that was asked for. */
bool run_invariant(Run *run, const Step *step);
/* Gives the run its slots, and takes them and its frames away. */
void run_open(Run *run, Machine *machine, const Code *code);
void run_close(Run *run);

/* meter.c: limits, and whatever else is not done in every step. */
bool checkpoint(Run *run, const Instr *instr, uint64_t active);
bool check_limits(Run *run, const Instr *instr);
bool is_interrupted(const Machine *machine);
void tell_tick(Machine *machine);
/* Adds what the run has done since the latest checkpoint to the machine's totals. */
void settle_meter(Run *run);

/* tile.c: what a tile does in every step instead. False if the tile is to go no further. */
bool note_tile_step(Run *run, const Step *step, uint64_t active);

/* Counts a step of `active` processors. */
static inline bool take_step(Run *run, const Step *step, uint64_t active) {
    Cost *cost = run->cost;
    run->step = step;
    cost->time++;
    cost->operations += active;
    if (active > cost->active)
        cost->active = active;
    if (__builtin_expect(cost->operations < run->next_checkpoint, true))
        return true;
    return run->tiler ? note_tile_step(run, step, active) : checkpoint(run, step->instr, active);
}

static inline void note_reserved(Run *run, Figure processors) {
    if (processors > run->cost->processors)
        run->cost->processors = processors;
}

static inline void note_scratch(Run *run, uint64_t words) {
    run->scratch += words;
    if (run->scratch > run->cost->scratch)
        run->cost->scratch = run->scratch;
}

/* lanes.c */
/* Makes a frame inside the current one, and makes it current. It takes over `up`. */
Frame *push_frame(Run *run, Column up, size_t count, const Instr *fork);
void pop_frame(Run *run);
/* Each current lane's lane in an outer frame; borrowed until the current frame is popped. */
const Column *map_to(Run *run, const Frame *home);
const Column *gather_slot(Run *run, Slot *slot);
/* Brings the slot's own column up to date with its copies. */
void save_slot(Run *run, Slot *slot);
void drop_copies(Run *run, Slot *slot);
/* Sets the slot for the current lanes, none of which shares its word with another. It takes over
 * `value`. */
void set_slot_within(Run *run, Slot *slot, Column value);
/* Makes the slot's column dense and exclusive, so that single words can be changed. */
Word *open_slot(Run *run, Slot *slot);
/* Copies every borrowed column that points into the storage, which is about to change. */
void end_borrowing(Run *run, const Storage *storage);
void free_spare_frames(Machine *machine);

/* The slot as the current lanes see it; borrowed until the slot changes. */
static inline const Column *read_slot(Run *run, Slot *slot) {
    if (slot->home == run->frame || is_uniform(&slot->value))
        return &slot->value;
    if (slot->copy && slot->copy->frame == run->frame)
        return &slot->copy->column;
    return gather_slot(run, slot);
}

static inline const Column *read_operand(Run *run, const Step *step, int operand) {
    return read_slot(run, &run->slots[step->operands[operand]]);
}

static inline void clear_slot(Run *run, Slot *slot) {
    if (slot->copy)
        drop_copies(run, slot);
    column_set(run->shop, &slot->value, uniform(0));
    slot->home = NULL;
}

/* Frees the columns of variables that are not read again, so that their buffers stay in cache. */
static inline void retire_operands(Run *run, const Step *step) {
    for (unsigned dying = run->watched ? 0 : step->dying; dying; dying &= dying - 1)
        clear_slot(run, &run->slots[step->operands[__builtin_ctz(dying)]]);
}

/* A variable gets its home when it is first assigned. */
static inline Frame *home_of_dest(Run *run, const Step *step) {
    Slot *slot = &run->slots[step->dest];
    if (!slot->home)
        slot->home = run->open[step->dest_depth].frame;
    return slot->home;
}

/* Of a fork or loop. It takes over `index`. */
static inline void set_index(Run *run, const Step *step, Column index) {
    run->slots[step->dest] = (Slot){.value = index, .home = run->frame};
}

/* execute.c */
bool run_block(Run *run, const Body *body);
/* A `local`, or an instruction that takes no step. */
bool run_uncounted_step(Run *run, const Step *step);
/* Any other, after take_step(). */
bool run_counted_step(Run *run, const Step *step);
/* Does the pending arithmetic of the steps before `end`. */
void finish_chain(Run *run, const Step *end);
void close_arrays(Run *run, const Body *body);

static inline bool is_counted(const Step *step) {
    return takes_step(step->op) && step->op != OP_LOCAL;
}

static inline void open_block(Run *run, const Body *body) {
    run->depth = body->depth;
    run->open[body->depth].frame = run->frame;
    run->open[body->depth].block = body->block;
}

static inline void close_block(Run *run, const Body *body) {
    if (body->arrays != body->arrays_end)
        close_arrays(run, body);
    run->depth = body->depth - 1;
}

/* scalar.c: run_block() for the first frame. */
bool run_alone(Run *run, const Body *body);

/* control.c */
bool run_fork(Run *run, const Step *step);
bool run_loop(Run *run, const Step *step);
bool run_branch(Run *run, const Step *step);
bool run_switch(Run *run, const Step *step);
bool run_inline(Run *run, const Step *step);
void run_leave(Run *run, const Step *step);
/* Narrows the frame to the lanes that have not left the body; false if there are none. */
bool drop_leavers(Run *run, const Body *body);
/* Makes a frame of the children of the first `parents` lanes, of which there is at least one. */
void push_children(Run *run, const Step *fork, const Column *counts, size_t parents,
                   Extremes children);

/* A loop or inline that can be left keeps a column that says which lanes have. */
static inline void begin_leavable(Run *run, const Body *body) {
    if (body->left_slot >= 0)
        run->slots[body->left_slot].home = run->frame;
}

static inline void end_leavable(Run *run, const Body *body) {
    if (body->left_slot >= 0)
        clear_slot(run, &run->slots[body->left_slot]);
}

/* recurse.c */
bool run_recurse(Run *run, const Step *step);
void run_yield(Run *run, const Step *step);
/* inspect_sites() for any run. */
Site *sites_in_run(const Run *run, const Instr *instr);

/* tiling.c */
enum {
    TILED_WEIGHT = 1 << 17, /* a lighter fork stays in cache as it is */
    WORDS_PER_LANE = 8,     /* so many words of local arrays weigh as much as a lane */
};

static inline double fork_weight(const Step *fork, uint64_t children) {
    return (double)children * (1 + fork->bodies->local_words / WORDS_PER_LANE);
}

typedef enum { NOT_TILED, TILED, TILED_AND_FAILED } Tiled;

/* Runs the body of the fork if it can in tiles; otherwise it changes nothing. */
Tiled run_in_tiles(Run *run, const Step *fork, const Column *counts, Extremes children);

/* access.c */
bool run_read(Run *run, const Step *step);
bool run_write(Run *run, const Step *step);
/* Assigns to the step's dest from a frame that is not its home. It takes over `*value`. */
bool assign_outer(Run *run, const Step *step, const Column *value);
/* Under `erew`: children may not all read a variable of their parent that depends on memory. */
bool check_operand_reads(Run *run, const Step *step);
/* The same for the words that a call passes to a recursive proc. */
bool check_passed_reads(Run *run, const Instr *call);
/* For --weakest: that stage (ledger.h) of the step is allowed by no model before `model`. */
void note_need(Run *run, int stage, Model model);
/* Each lane's ticket for a write under `arbitrary`. */
Column draw_tickets(Run *run);

/* Retires the operands and assigns to the dest. It takes over `value`. */
static inline __attribute__((always_inline)) bool finish_step(Run *run, const Step *step,
                                                              Column value) {
    retire_operands(run, step);
    if (home_of_dest(run, step) != run->frame) {
        Column moved = value;
        return assign_outer(run, step, &moved);
    }
    column_set(run->shop, &run->slots[step->dest].value, value);
    return true;
}

/* memory.c */
/* Whether `bytes` more fit under the limit. If so, they are taken from Budget.room. */
bool budget_allows(Machine *machine, Figure bytes);
/* Whether a write to these cells fits under the limit. */
bool budget_allows_write(Machine *machine, const Storage *storage, Word *origin, const Column *at,
                         size_t count);
/* False if the array has more words than the host can count. */
bool storage_shape(Storage *storage, const Array *array);
/* Zeroed memory for `copies` of a shaped array; false if the host has no room. */
bool storage_open(Workshop *shop, Storage *storage, size_t copies, size_t most_cleared);
bool map_shared_memory(Machine *machine);
/* With Machine.maps_on_demand: maps the shared arrays that the instruction is about to use. */
bool map_arrays_of(Machine *machine, const Instr *instr);
/* Makes a passed array hold a copy of the list, and sets its length. */
void storage_fill(Run *run, const Array *array, const Value *list);
void storage_close(Machine *machine, Storage *storage);

/* driver.c: the instructions that talk to the world outside the PRAM. */
bool run_driver_step(Run *run, const Step *step);

/* failure.c. Each records a failure, tells the observers, and returns false. */
enum { NO_LANE = -1 };
bool record_failure(Machine *machine, Failure failure);
bool fail(Run *run, const Instr *instr, FailureKind kind, ptrdiff_t lane, const char *format, ...)
    PRINTF_LIKE(5, 6);
bool fail_outside(Machine *machine, FailureKind kind, Place place, const char *format, ...)
    PRINTF_LIKE(4, 5);
bool fail_bounds(Run *run, const Instr *instr);
bool fail_memory(Run *run, const Instr *instr);
bool fail_memory_outside(Machine *machine, Place place);
/* Two lanes clash in the instruction's cell or, if it is given, in `variable`. */
bool fail_conflict(Run *run, const Instr *instr, FailureKind kind, const Variable *variable,
                   const size_t lanes[2], const Column *values);
void failure_free(Failure *failure);
/* A message up to its end or "\n", with the values that `lane` has for `*operands`, which moves on.
 */
char *format_message(const Machine *machine, const char *text, const Operand **operands,
                     size_t lane);

#endif
