/* The compiled program: all that the VM and the analyses see of the compiler.
 *
 * A routine is a tree of blocks of three-address instructions (opcodes.h). Every proc call has been
 * inlined and every module instance flattened. Each instruction is one synchronous step of all the
 * processors that reach it; a loop takes one step for each test, the last included, and `inline`
 * and `slice` take none. No code is left out because of a parameter's value, so what an analysis
 * finds in the tree holds for every n.
 *
 * A recursive proc cannot be inlined. It is there twice: as a Recursion, which stands for all n
 * too, and as the Versions of it that run at these parameters. */
#ifndef PRAM_PROGRAM_H
#define PRAM_PROGRAM_H

#include "compiler/program/limits.h"
#include "compiler/program/opcodes.h"
#include "compiler/program/source.h"
#include "compiler/support/alloc.h"

/* A size or a cost, which may pass 64 bits. Infinite where there is no bound. */
typedef long double Figure;

/* The figures of static values stop here, so that no product of a few of them is infinite. */
#define LARGEST_FIGURE 0x1p1000L

#define MODELS(X)                                                                                  \
    X(EREW, "erew")                                                                                \
    X(CREW, "crew")                                                                                \
    X(COMMON, "common")                                                                            \
    X(ARBITRARY, "arbitrary")                                                                      \
    X(PRIORITY, "priority")                                                                        \
    X(SUM, "sum")                                                                                  \
    X(MAX, "max")                                                                                  \
    X(MIN, "min")

typedef enum {
#define X(name, spelling) MODEL_##name,
    MODELS(X)
#undef X
        MODEL_COUNT
} Model;

extern const char *const model_names[MODEL_COUNT];

typedef enum {
    STATIC_LITERAL,
    STATIC_PARAM,    /* of the main file; args[0] is its default, if that is in force and derived */
    STATIC_MEMBER,   /* the number of an instance in a family: any of 0 .. args[0] - 1 */
    STATIC_ARGUMENT, /* a parameter of a Recursion */
    STATIC_APPLY,    /* op(args) */
} StaticKind;

/* A value known before the run, with the expression that gives it. Equal expressions are one node.
 */
typedef struct Static {
    StaticKind kind;
    Opcode op;
    const struct Static *args[3];
    Word word; /* as an operand: wrapped to 64 bits */
    /* As a size, a count or a cap it is not wrapped. `unwrapped` (exact.h) holds that value if it
     * is not the word, and `exact` is the figure nearest to it. */
    const struct Exact *unwrapped;
    Figure exact;
    bool lost;         /* too long to be known, so it is no size; `exact` is then 0 */
    bool varies;       /* depends on the main file's n */
    bool open;         /* depends on a STATIC_ARGUMENT, so it varies, and word and exact are 0 */
    bool needed;       /* it is open, and used where only a static value will do */
    bool pinned;       /* it chose a file or an instance, or how many there are */
    bool ambiguous;    /* a member whose code stands for all, but is also named in another role */
    bool in_claim;     /* an operator written in a claim, where OP_DIV is exact */
    const char *fault; /* why it has no value at these parameters; word and exact are then 0 */
    const char *name;  /* of the first param or const that held it, or NULL */
    size_t id;         /* below Program.static_count, and above those of its args */
    int height;
} Static;

/* One word for each processor that runs the block that declares it. It starts at zero. */
typedef struct Variable {
    const char *name; /* NULL for a temporary */
    Place place;
    const Site *site;      /* the inlined call that declares it */
    struct Variable *next; /* in its block */
    size_t id;             /* below Program.variable_count */
    int depth;             /* of its block */
    int slot;              /* below Routine.slot_count; blocks side by side share slots */
} Variable;

typedef struct {
    Variable *variable; /* or else: */
    const Static *constant;
    bool last_use;    /* nothing reads the variable after this instruction */
    bool from_memory; /* its value may depend on memory, so `erew` lets one child read it */
} Operand;

/* The place of an instance in a family, and in those around that. If the count depends on n, the
 * last member stands for all that there are at any n. */
typedef struct Membership {
    const Static *number, *count;
    const struct Membership *outer;
} Membership;

typedef enum {
    ARRAY_SHARED,
    ARRAY_LOCAL,
    ARRAY_PASSED,    /* an op's argument, or a result that a scenario received; it has rank 1 */
    ARRAY_PARAMETER, /* of a Recursion; its versions have the real array instead */
} ArrayKind;

typedef struct Array {
    ArrayKind kind;
    const char *name; /* with its instance, such as "text.size" */
    Place place;
    int rank;                     /* 0 for a single word */
    const Static *dims[MAX_RANK]; /* ARRAY_PASSED: the most words an op takes, or NULL */
    const Membership *membership; /* ARRAY_SHARED: of its instance, or NULL */
    Variable *length;             /* ARRAY_PASSED */
    Operand *lengths;             /* ARRAY_PARAMETER, in place of `dims` */
    bool is_written;              /* by some instruction */
    struct Array *next;           /* in its block, unless it is shared */
    size_t id;                    /* its index in Program.arrays */
} Array;

typedef struct Instr Instr;
typedef struct Routine Routine;
typedef struct Recursion Recursion;
typedef struct Version Version;

typedef struct {
    Instr *first, *last;
    Variable *variables, *last_variable;
    Array *arrays; /* whose life ends with the block */
    int depth;     /* 0 for the body of a routine */
    int first_slot, end_slot;
} Block;

/* A word, or a slice of `array`: the operands are then the indices of its row, `from` and `to`.
 * A Recursion gets those two as words of their own. */
typedef struct {
    const Array *array;
    Operand *operands;
    int operand_count;
} Argument;

/* In Instr.text these stand for the next operand, shown as a number or as a character. */
enum { SHOW_NUMBER = '\1', SHOW_CHARACTER = '\2' };

/* The text of the `assert` that guards an index into a slice. */
#define OUTSIDE_SLICE "index \1 is outside the slice [\1 : \1]"

/* What OP_EMIT draws. Each has a mnemonic of its own. A node has no `to`, which repeats `from`. */
typedef enum { MARK_INTERVAL, MARK_NODE, MARK_ARROW, MARK_EDGE, MARK_COUNT } Mark;

extern const char *const mark_mnemonics[MARK_COUNT];

struct Instr {
    Opcode op;
    int operand_count;
    Operand *operands;
    Variable *dest;
    const Array *array;
    Instr *next;
    const Static *cap; /* NULL if a fork or loop has none */
    Block *blocks;
    Block *facts; /* unmeasured, so not among `blocks`; it changes nothing outside itself */
    int block_count;
    int left_slot; /* a loop or inline that is left early: a spare slot; otherwise -1 */
    bool escapes;  /* it is, or holds, a LEAVE whose target is outside it */
    Mark mark;
    const Instr *enclosing; /* the innermost loop or inline around it */
    const Instr *target;
    const char *text;
    const Routine *callee;
    const Recursion *recursion;
    Version *version; /* NULL inside a Recursion, and where the call cannot run at these params */
    Argument *arguments; /* one for each parameter of the callee or the recursion */
    Variable **results;  /* of its own block, and not assigned before */
    int result_count;
    Place place;
    const struct Symbol *symbols; /* the names that its line sees (symbols.h) */
    const Site *site;             /* NULL in the routine's own lines */
    size_t id;                    /* below Program.instruction_count */
};

typedef enum {
    ROUTINE_OP,
    ROUTINE_INIT,
    ROUTINE_SCENARIO,
    ROUTINE_INVARIANT,
    ROUTINE_VIEW
} RoutineKind;

typedef enum { VALUE_NONE, VALUE_WORD, VALUE_ARRAY } ValueKind;

typedef struct {
    const char *name;
    Variable *variable; /* or else: */
    Array *array;       /* or else, in a Recursion: */
    const Static *constant;
    bool shrinks; /* it is a size */
} Parameter;

/* A recursive proc for one call from outside, with its static arguments left open. Its body uses no
 * variable or local array of a caller. No size is negative, and in each of its own calls that is no
 * fault, one size is smaller and none is larger. */
struct Recursion {
    const Site *site;
    Place place;
    Parameter *parameters;
    int parameter_count;
    Block body;
    const Instr *entry; /* the call from outside */
};

/* A copy of a Recursion for one set of static values and arrays. Many calls can share it, but it is
 * never entered twice at once. Its depth and slots lie beyond those of all its callers. */
struct Version {
    const Site *site;      /* its caller is that of the Recursion, whoever calls it in a run */
    Variable **parameters; /* one for each operand of a call */
    int parameter_count;
    Block body;
    int height;    /* how many blocks it can open at once */
    size_t number; /* its index in Routine.versions */
};

/* A static division or shift in a statement. It was folded, but at another n it may be a fault. */
typedef struct Folding {
    const Static *value;
    Place place;
    const Site *site;
    const struct Folding *next;
} Folding;

struct Routine {
    RoutineKind kind;
    const char *name;
    Place place;
    Parameter *parameters;
    int parameter_count;
    ValueKind result;
    Block body;
    Version **versions; /* each after those that it calls */
    size_t version_count;
    bool is_randomized;
    const Folding *foldings;
    int slot_count, depth_count;
    /* Of a scenario: its calls of the ops of modules. These are inlined like procs, so they are
     * neither measured nor checked for concurrent reads. */
    const Site **unchecked;
    size_t unchecked_count;
    size_t id; /* its index in Program.routines */
};

typedef enum {
    MEASURE_TIME,
    MEASURE_PROCESSORS,
    MEASURE_WORK,
    MEASURE_OPERATIONS,
    MEASURE_SPACE,
    MEASURE_COUNT
} Measure;

extern const char *const measure_names[MEASURE_COUNT];

typedef struct {
    const Routine *routine; /* NULL for space */
    Measure measure;
    const Static *bound; /* as written and unfolded, so that 1/d can be read as a fraction */
    const char *text;
    Place place;
} Claim;

typedef struct {
    Place place;
    const Site *site;
    const char *message;
} CompileError;

typedef struct Program {
    Model model;
    const Source **sources; /* the main file first */
    size_t source_count;
    const Static **params; /* of the main file */
    size_t param_count;
    const struct Symbol *symbols; /* the names that the main file declares */
    const Array **arrays;         /* of every kind */
    size_t array_count;
    /* The main file's ops and scenarios, and the invariants and views of every instance. The first
     * is always `init`: the init blocks of all instances, and empty if there are none. */
    Routine **routines;
    size_t routine_count;
    const Routine **by_name; /* the same, sorted for program_routine() */
    Claim *claims;
    size_t claim_count;
    bool shaped_by_n; /* it has other instructions at another n, as when a family grows with n */
    size_t static_count, variable_count, instruction_count;
    CompileError *errors; /* if there are any, nothing else here may be used */
    size_t error_count;
    Arena arena;
} Program;

void program_free(Program *program);

/* Fills `by_name`, once all routines are there. */
void program_sort_routines(Program *program);

/* The routine of that kind and name, or the first of that kind if `name` is NULL; or NULL. */
const Routine *program_routine(const Program *program, RoutineKind kind, const char *name);

/* A heap message that says there is no such routine, and what there is. */
char *program_explain_missing(const Program *program, RoutineKind kind, const char *name);

const char *routine_keyword(RoutineKind kind);

/* How many `arguments` it has. */
int argument_count(const Instr *instr);

/* The body of the recursive proc that the instruction calls from outside, or NULL. */
const Block *entered_body(const Instr *instr);

/* Whether calls of it are measured and reported: an op, or an init that does something. */
bool routine_is_measured(const Routine *routine);

/* Whether it is the number of the member that stands for all in its family. */
bool stands_for_all(const Static *number);

/* Whether one of the families grows with n. */
bool is_in_growing_family(const Membership *membership);

/* Whether another instance stands for this one. */
bool is_stood_in_for(const Membership *membership);

/* The words of a shared array, or of one processor's local array. */
Figure array_words(const Array *array);

/* The exact value, brought into the range of a word. */
Word static_clamped(const Static *value);

/* MODEL_COUNT if there is none. */
Model model_named(const char *name);

/* A heap message that says there is no such model, and what there is. */
char *model_explain_missing(const char *name);

#endif
