/* The inside of a machine, shared by the files of the engine.
 *
 * The active processors are always one dense run of lanes, called a frame. A fork makes a frame of
 * children; a branch that splits its processors makes a frame for each side. A variable is a column
 * in the frame that declares it, and inner frames gather a copy when they first read it. So the
 * host's work follows the active processors, never the reserved ones. */
#ifndef PRAM_STATE_H
#define PRAM_STATE_H

#include "vm/engine/fusion.h"
#include "vm/engine/machine.h"

typedef struct Frame {
    struct Frame *parent;
    size_t count;
    Column up;           /* each lane's lane in the parent; it never falls */
    int generation;      /* how many forks lead here */
    const Instr *fork;   /* that made it, or NULL */
    struct Copy *copies; /* of outer variables */
    struct Copy *maps;   /* like `up`, to farther ancestors */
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
} Storage;

/* One operation can make at most one page of the host resident. */
enum { PAGE_BYTES = 4096 };

/* One routine being run. A scenario's run is suspended while that of an op goes on. */
typedef struct Run {
    Machine *machine;
    Workshop *shop;
    const Routine *routine;
    Call *call; /* NULL if it is not measured */
    struct Run *outer;
    const Instr *instr; /* of the latest step */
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
    uint64_t scratch;         /* words of local arrays that exist now */
    bool watched;             /* an observer sees each step */
    bool checks_reads;        /* concurrent reads are conflicts, or still tell the weakest model */
    bool borrowing;           /* some slot may hold a borrowed column */
    const Instr *chain_start; /* NULL if no arithmetic is pending */
    IntervalSink *sink;
    void *sink_context;
} Run;

struct Machine {
    const Program *program;
    MachineOptions options;
    Workshop shop;
    Chain chain;      /* of the innermost run; it is empty when another starts */
    Storage *storage; /* by array */
    Budget budget;
    Run *run;
    const Call *call;                  /* running, or having its invariants checked */
    uint64_t calls, steps, operations; /* the last two since the latest call from outside */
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

/* meter.c: limits, and whatever else is not done in every step. */
bool checkpoint(Run *run, const Instr *instr, uint64_t active);
/* Adds what the run has done since the latest checkpoint to the machine's totals. */
void settle_meter(Run *run);

/* Counts a step of `active` processors. */
static inline bool take_step(Run *run, const Instr *instr, uint64_t active) {
    Cost *cost = run->cost;
    run->instr = instr;
    cost->time++;
    cost->operations += active;
    if (active > cost->active)
        cost->active = active;
    return cost->operations < run->next_checkpoint || checkpoint(run, instr, active);
}

/* lanes.c */
/* Makes a frame inside the current one, and makes it current. It takes over `up`. */
Frame *push_frame(Run *run, Column up, size_t count, const Instr *fork);
void pop_frame(Run *run);
/* Each current lane's lane in an outer frame; borrowed until the current frame is popped. */
const Column *map_to(Run *run, const Frame *home);
const Column *gather_slot(Run *run, Slot *slot);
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

/* A constant is put into `*room`. */
static inline const Column *read_operand(Run *run, const Operand *operand, Column *room) {
    if (operand->variable)
        return read_slot(run, &run->slots[operand->variable->slot]);
    *room = uniform(operand->constant->word);
    return room;
}

static inline void clear_slot(Run *run, Slot *slot) {
    if (slot->copy)
        drop_copies(run, slot);
    column_set(run->shop, &slot->value, uniform(0));
    slot->home = NULL;
}

/* Frees the columns of variables that are not read again, so that their buffers stay in cache. */
static inline void retire_operands(Run *run, const Instr *instr) {
    for (int i = 0; i < instr->operand_count && !run->watched; i++)
        if (instr->operands[i].last_use)
            clear_slot(run, &run->slots[instr->operands[i].variable->slot]);
}

/* execute.c */
bool run_block(Run *run, const Block *block);

/* control.c */
bool run_fork(Run *run, const Instr *instr);
bool run_loop(Run *run, const Instr *instr);
bool run_branch(Run *run, const Instr *instr);
bool run_switch(Run *run, const Instr *instr);
bool run_inline(Run *run, const Instr *instr);
void run_leave(Run *run, const Instr *instr);
/* Narrows the frame to the lanes that have not left `construct`; false if there are none. */
bool drop_leavers(Run *run, const Instr *construct);

/* access.c */
bool run_read(Run *run, const Instr *instr);
bool run_write(Run *run, const Instr *instr);
/* Assigns to the instruction's dest from a frame that is not its home. It takes over `value`. */
bool assign_outer(Run *run, const Instr *instr, Slot *slot, Column value);
/* Under `erew`: children may not all read a variable of their parent that depends on memory. */
bool check_operand_reads(Run *run, const Instr *instr);

/* Retires the operands and assigns to the dest. It takes over `value`. */
static inline bool finish_step(Run *run, const Instr *instr, Column value) {
    retire_operands(run, instr);
    Slot *slot = &run->slots[instr->dest->slot];
    if (!slot->home)
        slot->home = run->open[instr->dest->depth].frame;
    if (slot->home != run->frame)
        return assign_outer(run, instr, slot, value);
    column_set(run->shop, &slot->value, value);
    return true;
}

/* memory.c */
/* Whether `bytes` more fit under the limit. If so, they are taken from Budget.room. */
bool budget_allows(Machine *machine, Figure bytes);
/* Whether a write to these cells fits under the limit. */
bool budget_allows_write(Machine *machine, const Storage *storage, Word *origin, const Column *at,
                         size_t count);
/* Zeroed memory for `copies` of the array; false if the host has no room. */
bool storage_open(Machine *machine, const Array *array, size_t copies);
bool map_shared_memory(Machine *machine);
/* With Machine.maps_on_demand: maps the shared arrays that the instruction is about to use. */
bool map_arrays_of(Machine *machine, const Instr *instr);
/* Makes a passed array hold a copy of the list, and sets its length. */
void storage_fill(Run *run, const Array *array, const Value *list);
void storage_close(Machine *machine, Storage *storage);

/* driver.c: the instructions that talk to the world outside the PRAM. */
bool run_driver_instr(Run *run, const Instr *instr);

/* failure.c. Each records a failure, tells the observers, and returns false. */
enum { NO_LANE = -1 };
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
