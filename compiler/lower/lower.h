/* Lowering turns syntax trees into a Program: it instantiates modules, resolves names, inlines
 * calls and breaks expressions into instructions. This header is private to its files.
 *
 * After an error a function returns a harmless stand-in (TERM_ERROR, or the word 0), so that one
 * run finds many errors. */
#ifndef PRAM_LOWER_H
#define PRAM_LOWER_H

#include "compiler/compile.h"
#include "compiler/program/statics.h"
#include "compiler/program/symbols.h"
#include "compiler/syntax/ast.h"

typedef struct Scope Scope;
typedef struct Instance Instance;
typedef struct Expansion Expansion;

/* The instances that one `use` makes. */
typedef struct Family {
    Instance **members;
    size_t count;
    const Static *size; /* NULL if the `use` has no index */
    bool is_called;     /* a call that picks its member at run time is being lowered */
    Place place;
    struct Family *next;
} Family;

typedef struct {
    Stmt *definition; /* a proc or an op, or else: */
    const Expr *lambda;
    const Scope *scope;
    Instance *instance;
    const Expansion *origin; /* of a lambda: the call in which it is written */
    const Routine *routine;  /* of an op of the main file */
    double size;             /* its forecast_expansion(), or 0 until that is known */
} Function;

typedef enum { TERM_ERROR, TERM_NOTHING, TERM_WORD, TERM_WORDS, TERM_VIEW } TermKind;

/* What an expression comes to at compile time. */
typedef struct {
    TermKind kind;
    Operand word;
    const View *view;
    const Operand *words; /* the results of a proc that returns several */
    int count;
} Term;

/* Values, functions and modules have separate names: `op length()` may return `shared length`. */
typedef enum { SPACE_VALUE, SPACE_FUNCTION, SPACE_MODULE, SPACE_COUNT } Space;

typedef struct {
    Term term;
    const char *read_only; /* what the value is, if it cannot be assigned: "a const" */
    Function *function;
    Family *family; /* NULL after an error in the `use` */
} Meaning;

struct Scope {
    const Scope *parent;
    struct Binding *bindings[SPACE_COUNT];
    const Symbol *symbols; /* NULL until it declares a value or a module */
};

struct Instance {
    Stmt *items;
    Scope scope;
    const char *prefix; /* of its names: "", or "text." */
    const Site *site;
    const Membership *membership; /* NULL outside all families */
    const Instance *parent;
    const Source *source;
    Family *families; /* its own `use` lines, in order */
};

/* A call that is being inlined. */
struct Expansion {
    Expansion *caller;
    Function *function;
    const Meaning *arguments;
    struct Draft *draft; /* NULL until it is known to be recursive */
    bool recurs;         /* it has met a call of itself */
    const Site *use;     /* that made its instance, or NULL */
    Instr *instr;        /* the INLINE, which is dropped if nothing needs it */
    Block *outside;      /* the caller's block */
    Term result;
    Place result_place;
    Operand *stored; /* the caller's temporaries, once results are returned through them */
    int most_results;
    bool returned; /* a `return` has been seen */
    bool left;     /* one of them needs a LEAVE */
};

/* A text with SHOW_NUMBER and SHOW_CHARACTER marks, and the operands that they show. */
typedef struct {
    const char *text;
    Operand *operands;
    int count;
} Message;

/* Where code is being written. Whoever changes a field restores it. */
typedef struct {
    Routine *routine;
    Block *block;
    Scope *scope;
    const Site *site;
    Expansion *expansion; /* NULL in the routine's own lines */
    struct Draft *draft;  /* of the innermost recursive proc (recursion.h), or NULL */
    const struct Breakable *breakable;
    int generation;   /* enclosing forks */
    bool forked;      /* one of them is within the current call */
    bool last;        /* nothing of the current call comes after this statement */
    bool static_only; /* no instruction may be emitted, so faults stay in the Static */
    bool formula;     /* in a claim */
    bool dead;        /* never runs at these parameters, so bad static values are no errors */
    /* In an inner invariant: its name, and the least ids of what it may change. */
    const char *invariant;
    size_t first_variable, first_array;
    const Expr *returned; /* by the op itself, so that the VM checks it */
    /* The condition of an `assert` without a message. If it is a comparison, it explains itself. */
    const Expr *asserted;
    Message *explanation;
} Context;

/* A loop or `inline` around the current statement, within its call and fork. */
typedef struct Breakable {
    const struct Breakable *outer;
    const Instr *instr;
} Breakable;

typedef struct {
    Program *program;
    const CompileOptions *options;
    Statics statics;
    Arena scratch; /* for what is not needed after lowering */
    Context at;
    struct File *files;
    size_t file_count;
    Instance **instances; /* each after those it uses */
    size_t instance_count, instances_begun;
    int nesting;
    size_t expansion;
    bool abandoned; /* a limit was passed or a file was unusable: report nothing more */
} Lowering;

#define ERROR_TERM ((Term){.kind = TERM_ERROR})

/* routines.c */
void lower_program(Program *program, const CompileOptions *options);

/* files.c: each file is read and parsed once. Returns false after an error. */
bool load_main_file(Lowering *l, Instance *instance);
bool load_used_file(Lowering *l, Instance *instance, const char *name, Place place);
void free_files(Lowering *l);

/* modules.c. NULL after an error. */
Instance *instantiate_main(Lowering *l);
/* The member of this number, which is named in the text. */
Instance *picked_member(const Family *family, size_t number);
void declare_consts(Lowering *l, const Decl *decls);
Array *declare_array(Lowering *l, ArrayKind kind, const Decl *decl, const char *prefix);

/* names.c */
void bind_name(Lowering *l, Space space, const char *name, Place place, Meaning meaning);
void bind_value(Lowering *l, const char *name, Place place, Term term, const char *read_only);
const Meaning *look_up(const Scope *scope, Space space, const char *name);
/* Like look_up(), but reports a missing name. */
const Meaning *resolve(Lowering *l, const Scope *scope, Space space, const char *name, Place place);
void close_scope(Scope *scope);
const Symbol *visible_symbols(const Scope *scope);

/* emit.c */
void report(Lowering *l, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
/* False, after an error, once the program has passed a limit. */
bool fits(Lowering *l, Place place);
/* How far lowering has come. Code that stands in a block of its own can be given up again. */
typedef struct {
    size_t errors, arrays, unchecked, versions;
    const Folding *foldings;
} Checkpoint;
Checkpoint checkpoint_of(const Lowering *l);
void roll_back(Lowering *l, Checkpoint to);
/* Guards each recursion against the limits. If it returns true, ascend() must follow. */
bool descend(Lowering *l, Place place);
void ascend(Lowering *l);
Operand constant(const Static *value);
Operand literal(Lowering *l, Word value);
Term word_term(Operand word);
Term view_term(Lowering *l, View view);
void add_variable(Block *block, Variable *variable);
Operand new_variable(Lowering *l, Block *block, const char *name, Place place);
/* The index of a fork or loop, in its block. */
Variable *new_index(Lowering *l, Instr *instr, const char *name, Place place);
Array *new_array(Lowering *l, ArrayKind kind, const char *name, Place place);
Instr *new_instr(Lowering *l, Opcode op, Place place, const Operand *operands, int count);
void add_blocks(Lowering *l, Instr *instr, int count);
void add_instr(Block *block, Instr *instr);
Instr *append(Lowering *l, Instr *instr);
Instr *emit(Lowering *l, Opcode op, Place place, const Operand *operands, int count);
/* Appends `instr` with a new temporary as its dest. */
Operand yield(Lowering *l, Instr *instr);
/* op(a, b), folded if it can be. A unary op ignores `b`. */
Operand apply(Lowering *l, Opcode op, Place place, Operand a, Operand b);
Operand apply_static(Lowering *l, Opcode op, Place place, Operand a, Operand b, Operand c);
/* 1 where `value` is not zero, and 0 elsewhere. */
Operand truth(Lowering *l, Place place, Operand value);
void emit_move(Lowering *l, Place place, Variable *dest, Operand value);
/* The same, where `value` is not used again and variables from `mark` on are new. */
void move_result(Lowering *l, Place place, Variable *dest, Operand value, size_t mark);
/* `value` in a variable of its own: itself if it is new since `mark`, otherwise a copy. */
Operand own_variable(Lowering *l, Place place, Operand value, size_t mark);
/* Whether running `block` and using `result` can neither fault, conflict nor cost much. */
bool is_harmless(const Lowering *l, const Block *block, Operand result);
/* Moves the instructions, variables and arrays of `from` to the end of the current block. */
void splice_block(Lowering *l, Block *from);

/* expressions.c */
Term lower_term(Lowering *l, const Expr *expr);
/* Reads the term if it is a cell; what is then no word is an error. */
Term as_word(Lowering *l, Term term, Place place);
Operand lower_word(Lowering *l, const Expr *expr);
/* NULL after an error. `what` starts the message for a value that is not static. */
const Static *lower_static(Lowering *l, const Expr *expr, const char *what);
/* The same for a size, a count or a cap, which must be known exactly. */
const Static *lower_size(Lowering *l, const Expr *expr, const char *what);
bool check_size(Lowering *l, const Static *size, Place place, const char *what);
/* What a name, or a member of a module, means. NULL after an error. */
const Meaning *lower_reference(Lowering *l, const Expr *expr, Space space);

/* arrays.c */
bool is_array(Term term);
Term lower_index(Lowering *l, const Expr *expr);
Term lower_slice(Lowering *l, const Expr *expr);
Term lower_array_literal(Lowering *l, const Expr *expr);
Operand view_length(Lowering *l, const View *view, Place place);
/* An unappended READ of a cell. */
Instr *new_read(Lowering *l, const View *cell, Place place);
/* Reports it if this code must not write to the array. */
void note_write(Lowering *l, const Array *array, Place place);
void emit_write(Lowering *l, const View *cell, Operand value, Place place);
void emit_local(Lowering *l, Array *array);
/* A row or slice as the VM passes it to or from an op. */
Argument view_argument(Lowering *l, const View *view, Place place);
/* The same view, unaffected by later assignments to its indices. */
Term freeze_view(Lowering *l, const View *view, Place place);
Operand compare_arrays(Lowering *l, const View *a, const View *b, Place place, Message *difference);

/* calls.c */
Term lower_call(Lowering *l, const Expr *expr);
int word_count(Term term);
Term words_term(const Operand *words, int count);
/* Lowers the function's body, with the arguments, to the end of the current block. */
void inline_body(Lowering *l, Expansion *expansion, Place place);
void lower_return(Lowering *l, const Stmt *stmt);
/* Lowers a proc that nothing calls, only to find its errors. */
void check_unused_proc(Lowering *l, Function *function);

/* recursion.c: a call of a recursive proc from outside, and one from within `active`. */
Term call_recursion(Lowering *l, Function *function, const Meaning *arguments, Place place);
/* Ends the body of a recursive proc. */
void finish_draft(Lowering *l, Expansion *expansion);
Term call_itself(Lowering *l, Expansion *active, const Meaning *arguments, Place place);

/* forecast.c: about how many statements and expressions a call comes to, erring on the low side. */
double forecast_expansion(Function *function);

/* builtins.c */
bool is_builtin(const char *name);
Term lower_builtin(Lowering *l, const Expr *call);
void lower_core(Lowering *l, const Stmt *stmt);
/* The i-th name that is_builtin() accepts, or NULL after the last. */
const char *builtin_name(int i);

/* messages.c */
void lower_check(Lowering *l, const Stmt *stmt);
void lower_emit(Lowering *l, const Stmt *stmt, Mark mark);
/* A string literal as UTF-8 in the program's arena. */
const char *string_text(Lowering *l, const Expr *string);

/* statements.c */
void lower_statements(Lowering *l, const Stmt *stmt);
/* The variable that `expr` names, if it may be assigned; otherwise NULL, after an error. */
Variable *lower_destination(Lowering *l, const Expr *expr);

/* control.c */
void lower_control(Lowering *l, const Stmt *stmt);
void lower_leave(Lowering *l, const Stmt *stmt);
Instr *emit_switch(Lowering *l, Place place, Operand selector, const Static *size);

#endif
