/* The instruction table. One row for each instruction drives the enum, the mnemonics, the built-in
 * functions, constant folding, the engine's kernels and the disassembler. */
#ifndef PRAM_OPCODES_H
#define PRAM_OPCODES_H

#include <stdbool.h>
#include <stdint.h>

typedef int64_t Word;

/* Arithmetic wraps, so it is done on unsigned words. */
#define WRAPPING(a, operator, b) ((Word)((uint64_t)(a) operator(uint64_t)(b)))

static inline Word floor_div(Word a, Word b) {
    if (b == -1)
        return WRAPPING(0, -, a);
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

static inline Word floor_mod(Word a, Word b) {
    Word rest = b == -1 ? 0 : a % b;
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/* `mnemonic dest, a, b`. Columns: name, mnemonic, operator or NULL for a function, result. The
 * result is defined only where arithmetic_fault() finds nothing. */
#define BINARY_INSTRUCTIONS(X)                                                                     \
    X(ADD, "add", "+", WRAPPING(a, +, b))                                                          \
    X(SUB, "sub", "-", WRAPPING(a, -, b))                                                          \
    X(MUL, "mul", "*", WRAPPING(a, *, b))                                                          \
    X(DIV, "div", "/", floor_div(a, b))                                                            \
    X(MOD, "mod", "%", floor_mod(a, b))                                                            \
    X(AND, "and", "&", (a & b))                                                                    \
    X(OR, "or", "|", (a | b))                                                                      \
    X(XOR, "xor", NULL, (a ^ b))                                                                   \
    X(SHL, "shl", "<<", WRAPPING(a, <<, b))                                                        \
    X(SHR, "shr", ">>", (a >> b))                                                                  \
    X(MIN, "min", NULL, (a < b ? a : b))                                                           \
    X(MAX, "max", NULL, (a > b ? a : b))                                                           \
    X(EQ, "eq", "==", (a == b))                                                                    \
    X(NE, "ne", "!=", (a != b))                                                                    \
    X(LT, "lt", "<", (a < b))                                                                      \
    X(LE, "le", "<=", (a <= b))                                                                    \
    X(GT, "gt", ">", (a > b))                                                                      \
    X(GE, "ge", ">=", (a >= b))

/* `mnemonic dest, a`. */
#define UNARY_INSTRUCTIONS(X)                                                                      \
    X(NEG, "neg", "-", WRAPPING(0, -, a))                                                          \
    X(NOT, "not", "not ", (a == 0))                                                                \
    X(ABS, "abs", NULL, (a < 0 ? WRAPPING(0, -, a) : a))                                           \
    X(LOG2, "log2", NULL, (a > 0 ? 63 - __builtin_clzll((unsigned long long)a) : -1))              \
    X(POPCOUNT, "popcount", NULL, __builtin_popcountll((unsigned long long)a))

/* Functions of static values, which never become instructions. Columns: name, spelling, operator,
 * arguments. CHOOSE is `b if a else c`; POLYLOG stands only in claims. */
#define STATIC_FUNCTIONS(X)                                                                        \
    X(POW, "^", "^", 2)                                                                            \
    X(ROOT, "root", NULL, 2)                                                                       \
    X(LOG, "log", NULL, 1)                                                                         \
    X(LOGSTAR, "logstar", NULL, 1)                                                                 \
    X(POW2CEIL, "pow2ceil", NULL, 1)                                                               \
    X(POLYLOG, "polylog", NULL, 1)                                                                 \
    X(CHOOSE, "if", NULL, 3)

/* The rest. Each comment says what the fields of an Instr (program.h) mean for it. */
#define OTHER_INSTRUCTIONS(X)                                                                      \
    X(MOV, "mov")             /* dest = operand 0 */                                               \
    X(READ, "read")           /* dest = array[operands] */                                         \
    X(WRITE, "write")         /* array[all operands but the last] = the last operand */            \
    X(LOCAL, "local")         /* each processor gets a zeroed `array` until the block ends */      \
    X(PAR, "par")             /* fork operand 0 children, at most `cap`; dest numbers them */      \
    X(REPEAT, "repeat")       /* operand 0 rounds, at most `cap`; dest numbers them */             \
    X(WHILE, "while")         /* rounds of block 0 while operand 0 is not zero */                  \
    X(IF, "if")               /* block 0 where operand 0 is not zero, then block 1 elsewhere */    \
    X(SWITCH, "switch")       /* block number operand 0; `cap` is the number of blocks */          \
    X(INLINE, "inline")       /* block 0, the body of the proc `text`; takes no step */            \
    X(SLICE, "slice")         /* fault unless 0 <= operand 0 <= operand 1 <= operand 2; no step */ \
    X(INVARIANT, "invariant") /* `facts` named `text`, run only on request; takes no step */       \
    X(YIELD, "yield")         /* ends a recursive proc with these results; takes no step */        \
    X(LEAVE, "leave")         /* go on after `target`, an enclosing loop or inline */              \
    X(RETURN, "return")       /* end the routine with nothing, operand 0, or a slice of `array` */ \
    X(RECURSE, "recurse")     /* `results` = `version`(operands), for `recursion`(arguments) */    \
    X(REQUIRE, "require")     /* fault unless operand 0; `text` shows the other operands */        \
    X(ASSERT, "assert")       /* the same, for the program's own mistakes */                       \
    X(RANDOM, "random")       /* dest = a number below operand 0, drawn by each processor */       \
    X(CALL, "call")           /* in scenarios: dest or `array` = callee(arguments) */              \
    X(EMIT, "emit")           /* a `mark`: from, to, colour; `text` is the row, "\n", the label */

typedef enum {
#define X(name, ...) OP_##name,
    BINARY_INSTRUCTIONS(X) UNARY_INSTRUCTIONS(X) STATIC_FUNCTIONS(X) OTHER_INSTRUCTIONS(X)
#undef X
        OPCODE_COUNT
} Opcode;

typedef enum { FORM_ARITHMETIC, FORM_STATIC, FORM_OTHER } Form;

typedef struct {
    const char *mnemonic;
    const char *symbol; /* NULL if it is written as a function */
    Form form;
    int arity;
} OpcodeInfo;

extern const OpcodeInfo opcodes[OPCODE_COUNT];

/* OPCODE_COUNT if there is none. */
Opcode opcode_named(const char *mnemonic);

static inline bool is_comparison(Opcode op) {
    return op >= OP_EQ && op <= OP_GE;
}

static inline bool takes_step(Opcode op) {
    return op != OP_INLINE && op != OP_SLICE && op != OP_INVARIANT && op != OP_YIELD;
}

static inline bool can_fault(Opcode op) {
    return op == OP_DIV || op == OP_MOD || op == OP_SHL || op == OP_SHR;
}

/* Why `op` has no result for the second operand `b`, or NULL. */
static inline const char *arithmetic_fault(Opcode op, Word b) {
    if ((op == OP_DIV || op == OP_MOD) && b == 0)
        return "division by zero";
    if ((op == OP_SHL || op == OP_SHR) && (b < 0 || b > 63))
        return "shift outside 0..63";
    return 0;
}

/* The result of an arithmetic instruction; a unary one ignores `b`. */
static inline Word arithmetic(Opcode op, Word a, Word b) {
    switch (op) {
#define X(name, mnemonic, symbol, result)                                                          \
    case OP_##name:                                                                                \
        return result;
        BINARY_INSTRUCTIONS(X)
        UNARY_INSTRUCTIONS(X)
#undef X
    default:
        return a;
    }
}

#endif
