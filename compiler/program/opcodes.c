#include "compiler/program/opcodes.h"

#include <string.h>

#define BINARY(name, mnemonic, symbol, result) {mnemonic, symbol, FORM_ARITHMETIC, 2},
#define UNARY(name, mnemonic, symbol, result) {mnemonic, symbol, FORM_ARITHMETIC, 1},
#define STATIC(name, mnemonic, symbol, arity) {mnemonic, symbol, FORM_STATIC, arity},
#define OTHER(name, mnemonic) {mnemonic, NULL, FORM_OTHER, 0},

const OpcodeInfo opcodes[OPCODE_COUNT] = {BINARY_INSTRUCTIONS(BINARY) UNARY_INSTRUCTIONS(UNARY)
                                              STATIC_FUNCTIONS(STATIC) OTHER_INSTRUCTIONS(OTHER)};

Opcode opcode_named(const char *mnemonic) {
    int op = 0;
    while (op < OPCODE_COUNT && strcmp(opcodes[op].mnemonic, mnemonic) != 0)
        op++;
    return (Opcode)op;
}
