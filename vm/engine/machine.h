/* The PRAM: runs a compiled program in synchronous steps, checks them and measures them. */
#ifndef PRAM_MACHINE_H
#define PRAM_MACHINE_H

#include <signal.h>

#include "compiler/support/status.h"
#include "vm/engine/value.h"
#include "vm/host/memory.h"

typedef struct Machine Machine;

#define DEFAULT_MAX_STEPS UINT64_C(200000000)
#define DEFAULT_MAX_OPERATIONS UINT64_C(100000000000)

/* A zero limit or thread count means the default. */
typedef struct {
    Model model;
    uint64_t seed;
    int threads;
    /* For each call from outside; a scenario is one such call, with all the calls that it makes. */
    uint64_t max_steps, max_operations;
    uint64_t max_memory; /* bytes in use; see host_default_limit() */
    bool invariants;     /* check them after init and after each op */
    bool classify;       /* find the weakest model that the run obeys */
    uint64_t schedule;   /* if not zero, measure Cost.scheduled on this many processors */
    size_t tile;         /* for tests: if not zero, tile every fork that can be, this narrowly */
    const volatile sig_atomic_t *interrupt; /* the run ends soon after this is set */
} MachineOptions;

/* docs/cost-model.md defines these. */
typedef struct {
    uint64_t time, active, operations, scratch, scheduled;
    Figure processors;
} Cost;

static inline Figure cost_work(const Cost *cost) {
    return (Figure)cost->time * cost->processors;
}

/* One measured call. */
typedef struct {
    const Routine *routine;
    const Value *arguments; /* one for each parameter */
    Place place;            /* in the script or scenario, if any */
    uint64_t number;        /* counts measured calls from 1 */
    Value result;
    Cost cost; /* so far */
} Call;

/* Columns: name, JSON reason, JSON kind, exit code. */
#define FAILURES(X)                                                                                \
    X(NONE, "none", "none", STATUS_DONE)                                                           \
    X(EXPECTATION, "assert", "mismatch", STATUS_WRONG) /* an assert in a scenario */               \
    X(READ_CONFLICT, "read", "conflict", STATUS_CONFLICT)                                          \
    X(WRITE_CONFLICT, "write", "conflict", STATUS_CONFLICT)                                        \
    X(BOUNDS, "bounds", "fault", STATUS_FAULT)                                                     \
    X(ARITHMETIC, "arithmetic", "fault", STATUS_FAULT)                                             \
    X(CAP, "cap", "fault", STATUS_FAULT)                                                           \
    X(REQUIRE, "require", "fault", STATUS_FAULT)                                                   \
    X(ASSERT, "assert", "fault", STATUS_FAULT)                                                     \
    X(INVARIANT, "invariant", "fault", STATUS_FAULT)                                               \
    X(STEPS, "steps", "limit", STATUS_LIMIT)                                                       \
    X(OPERATIONS, "operations", "limit", STATUS_LIMIT)                                             \
    X(MEMORY, "memory", "limit", STATUS_LIMIT)                                                     \
    X(INTERRUPTED, "signal", "interrupted", STATUS_INTERRUPTED)                                    \
    X(STOPPED, "observer", "stopped", STATUS_ERROR)

typedef enum {
#define X(name, ...) FAILURE_##name,
    FAILURES(X)
#undef X
} FailureKind;

typedef struct {
    const char *reason, *kind;
    Status status;
} FailureInfo;

extern const FailureInfo failure_info[];

/* A processor in a failure. */
typedef struct {
    char *indices; /* "i=3, j=5", or "" outside any fork */
    size_t lane;   /* its place among the active processors */
    Word value;    /* in a conflict: what it writes or reads */
} Party;

typedef struct {
    FailureKind kind;
    char *message;
    Place place;
    const Site *site;
    const Instr *instr;     /* NULL if it happened outside any */
    Site *own_sites;        /* inside a recursion, `site` points to these */
    const Routine *routine; /* NULL if memory could not be mapped */
    uint64_t step;          /* of that routine, from 1 */
    char *call;             /* the measured call that was running or being checked, or NULL */
    Place call_place;
    char *cell; /* of a conflict: "beaten[3]" */
    /* A fault names the first processor that has it. A conflict names the first one that clashes
     * with an earlier one, after the first that touches the same cell. */
    Party parties[2];
    int party_count;
} Failure;

/* Observers see measured calls. Any hook may be NULL; one that returns false stops the run. The
 * hooks `step` and `wrote` may look at the processors through inspect.h, and so may `failed` if
 * some observer has one of those two. */
typedef struct {
    void *context;
    bool (*begin)(void *context, Machine *machine, const Call *call);
    /* Before a step takes effect; the call's cost already counts it. */
    bool (*step)(void *context, Machine *machine, const Instr *instr);
    /* After a `write` has taken effect. */
    bool (*wrote)(void *context, Machine *machine, const Instr *instr);
    bool (*end)(void *context, Machine *machine, const Call *call);
    /* At any failure, measured or not, with memory as it was before the failing step. */
    void (*failed)(void *context, Machine *machine, const Failure *failure);
    /* Every few thousand operations, measured or not: a chance to show progress. */
    void (*tick)(void *context, Machine *machine);
} Observer;

/* One thing that a view draws: an interval in a row, or a part of the graph that `row` names. */
typedef struct {
    const char *row, *label;
    Word from, to, colour;
    Mark mark;
} Interval;

typedef void IntervalSink(void *context, const Interval *interval);

/* The program must outlive the machine. */
Machine *machine_new(const Program *program, const MachineOptions *options);
void machine_free(Machine *machine);
void machine_observe(Machine *machine, Observer observer);

/* Each of these returns false on a failure, which machine_failure() describes until the next. */

/* Maps shared memory and runs `init`. It comes first. */
bool machine_start(Machine *machine);
/* The caller sets routine, arguments (of the right kinds) and place, and frees the result. */
bool machine_call(Machine *machine, Call *call);
bool machine_run_scenario(Machine *machine, const Routine *scenario);

const Failure *machine_failure(const Machine *machine);

/* For the last words of a process (alloc.h): makes the lack of memory the failure of the step that
 * is running. The machine can do nothing afterwards. */
const Failure *machine_abandon(Machine *machine);

/* The memory limit, which data files count towards. */
Budget *machine_budget(Machine *machine);

/* Runs a view, which an observer may do as well, on copies of the arrays that it follows. If it
 * fails, the run goes on, and the result is a heap message; otherwise NULL. */
char *machine_run_view(Machine *machine, const Routine *view, IntervalSink *sink, void *context);

/* With MachineOptions.classify: the weakest model under which the run so far would be the same. */
Model machine_weakest_model(const Machine *machine);

/* The call as a script would write it, with long lists cut, on the heap. */
char *call_text(const Call *call);

#endif
