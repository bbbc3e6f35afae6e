/* Options that several commands share: which program to compile, and which machine to run it on. */
#ifndef PRAM_LOAD_H
#define PRAM_LOAD_H

#include "compiler/compile.h"
#include "vm/cli/options.h"
#include "vm/engine/machine.h"

typedef struct {
    TextList defines, folders;
} ProgramArgs;

typedef struct {
    const char *model;
    uint64_t threads;
    MachineOptions options;
} MachineArgs;

// clang-format off
#define PROGRAM_OPTIONS(args)                                                                      \
    {"define", 'D', "NAME=VALUE", "set a param, as in -D n=2^16", .list = &(args).defines},        \
    {"include", 'I', "DIR", "also look for modules in DIR", .list = &(args).folders}

#define MODEL_OPTION(args)                                                                         \
    {"model", 0, "M", "erew, crew, common, arbitrary, priority, sum, max or min",                  \
     .text = &(args).model}

#define MACHINE_OPTIONS(args)                                                                      \
    MODEL_OPTION(args),                                                                            \
    {"invariants", 0, NULL, "check the invariants after each call",                                \
     .flag = &(args).options.invariants},                                                          \
    {"seed", 0, "N", "seed for random() and the arbitrary model (default 0)",                      \
     .number = &(args).options.seed},                                                              \
    {"threads", 0, "N", "threads for wide steps (default: the cores, up to 8)",                    \
     .count = &(args).threads},                                                                    \
    {"max-steps", 0, "N", "steps for one call or scenario (default 2*10^8)",                       \
     .count = &(args).options.max_steps},                                                          \
    {"max-operations", 0, "N", "operations for one call or scenario (default 10^11)",              \
     .count = &(args).options.max_operations},                                                     \
    {"max-memory", 0, "SIZE", "memory in use, as in 512M (default 3/4 of what there is)",            \
     .size = &(args).options.max_memory}
// clang-format on

/* The folder of the programs that come with pram-vm, on the heap. */
char *library_folder(void);

/* One for each text of -D, with room for one more. It does not return after a usage error. */
Define *parse_defines(TextList texts, Arena *arena);

/* The program at `path`, or the one of that name on -I or in the library. */
typedef struct {
    const char *path;
    TextList folders;
} ProgramFile;

/* Compiles a ProgramFile. Errors are left in the program. */
Program *compile_file(void *file, const Define *defines, size_t count);

/* The same with the params of -D. `extra`, if not NULL, is one more. */
Program *compile_program(const char *path, const ProgramArgs *args, const Define *extra);

/* The same, but reports errors and then returns NULL. */
Program *load_program(const char *path, const ProgramArgs *args, const Define *extra);

/* The arguments for a second program, which gets those -D that it has params for. */
ProgramArgs args_for_other(const char *path, const ProgramArgs *args, Arena *arena);

/* The options for a machine that runs `program`. Ctrl-C and SIGTERM then interrupt that machine.
 * With no program and no --model, the model is MODEL_COUNT. */
MachineOptions machine_options(const MachineArgs *args, const Program *program);

/* Whether one of those signals has come. */
bool was_interrupted(void);

#endif
