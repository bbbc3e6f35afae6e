/* Limits on what the compiler accepts. docs/limits.md lists them for users. */
#ifndef PRAM_LIMITS_H
#define PRAM_LIMITS_H

enum {
    MAX_SOURCE_BYTES = 64 << 20, /* of one file */
    MAX_NAME_LENGTH = 255,
    MAX_NAMES = 255,          /* declared by one line */
    MAX_NESTING = 500,        /* of blocks, calls, modules and the operators of an expression */
    MAX_EXPANSION = 25000000, /* statements and expressions, once every call is inlined */
    MAX_INSTRUCTIONS = 5000000,
    MAX_COMPILER_MIB = 2048, /* for the syntax trees and the program together */
    MAX_INSTANCES = 20000,   /* of modules */
    MAX_VERSIONS = 20000,    /* of recursive procs, for one call from outside */
    MAX_RECURSION = 2000,    /* calls and blocks inside one another, in such a call */
    MAX_CLAIM_TERMS = 10000,
    MAX_RANK = 4,    /* indices of an array */
    MAX_RESULTS = 8, /* words that a proc returns */
    MAX_ERRORS = 20, /* reported in one run */
};

#endif
