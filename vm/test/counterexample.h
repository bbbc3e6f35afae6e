/* A run that is said to fail: replaying it from a fresh start, and showing how to repeat it. It may
 * come from the search (tester.h) or from anywhere else. */
#ifndef PRAM_COUNTEREXAMPLE_H
#define PRAM_COUNTEREXAMPLE_H

#include "compiler/compile.h"
#include "vm/report/describe.h"
#include "vm/script/script.h"

/* A program that can be compiled at any params. As with compile(), errors are left in the result.
 */
typedef struct {
    Program *(*compile)(void *context, const Define *defines, size_t count);
    void *context;
    const char *path; /* as a command line would name it */
} Subject;

typedef struct {
    const Define *params;
    size_t param_count;
    const char *script;   /* each line ends in a newline */
    const char *scenario; /* NULL, unless the failure is in a scenario's own code */
    /* The seed, and whatever else `run` must be told. MODEL_COUNT means the program's own model. */
    MachineOptions options;
} Counterexample;

typedef struct {
    Status status;   /* the exit code of `run`; STATUS_DONE if nothing failed */
    Problem problem; /* unless nothing failed */
    bool refused;    /* the failure is only that the input is not one for this program */
    /* What the problem points into. */
    Program *program;
    Machine *machine;
    Script *script;
    ScriptLine line;
    char *message;
} Replay;

/* Whether the failure is the caller's mistake: a `require`, or a list that is too long. */
bool is_refusal(const Failure *failure);

Replay replay_counterexample(const Counterexample *example, const Subject *subject);
void replay_free(Replay *replay);

/* The script, and the command that replays it. `folders` are those of -I, and end with NULL. */
void print_counterexample(FILE *out, const Counterexample *example, const Subject *subject,
                          const char *const *folders);

/* The member "counterexample". */
void json_put_counterexample(JsonWriter *json, const Counterexample *example);

#endif
