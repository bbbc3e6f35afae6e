/* The search for an input that breaks a program; docs/test.md says what it tries. This and
 * counterexample.h are the interface of the folder. It opens no file and prints nothing unasked,
 * and the same options give the same result. */
#ifndef PRAM_TESTER_H
#define PRAM_TESTER_H

#include "vm/test/counterexample.h"

enum { DEFAULT_TEST_CASES = 10000 };

typedef struct TestResult TestResult;

typedef struct {
    Subject program;
    Subject reference;  /* there is none if its `compile` is NULL */
    const Define *pins; /* params that the search leaves alone */
    size_t pin_count;
    const char *const *ops; /* the ops to call; all, if there are none */
    size_t op_count;
    const char *scenario; /* if not NULL, all calls come from it */
    uint64_t cases;       /* the budget; 0 means the default */
    /* The program's model, or MODEL_COUNT for its own; the seed of the search; limits; interrupt.
     */
    MachineOptions machine;
    /* If not NULL, and without a reference: whether a failure is one to report. A call with any
     * other is undone and skipped, and what a scenario asserts does not count. */
    bool (*wanted)(void *context, const Failure *failure);
    /* If not NULL, called before each case. */
    void (*progress)(void *context, const TestResult *so_far);
    void *context;
} TestOptions;

/* Columns: name, spelling. */
#define TEST_VERDICTS(X)                                                                           \
    X(PASSED, "passed")                                                                            \
    X(FAILED, "failed")             /* there is a counterexample, and it has been replayed */      \
    X(INCONCLUSIVE, "inconclusive") /* too few inputs were accepted */                             \
    X(INTERRUPTED, "interrupted")                                                                  \
    X(UNUSABLE, "unusable") /* the programs or the options allow no search */

typedef enum {
#define X(name, spelling) TEST_##name,
    TEST_VERDICTS(X)
#undef X
} TestVerdict;

typedef struct {
    const char *name;
    uint64_t calls;   /* that were accepted */
    uint64_t empty;   /* of those: whose lists were all empty */
    uint64_t open;    /* of those: whose answers were not compared */
    uint64_t skipped; /* that were not accepted */
    Word largest;     /* size at which a call was accepted */
} OpCoverage;

typedef enum { LINE_WITHOUT_CODE, LINE_NEVER_RAN, LINE_RAN } LineState;

typedef struct {
    const char *path;
    unsigned char *lines; /* a LineState for each line's number */
    size_t line_count;
} FileCoverage;

struct TestResult {
    TestVerdict verdict;
    Status status;                 /* the exit code */
    Problem problem;               /* unless it passed */
    const Program *uncompiled;     /* if the problem is only the first of this one's errors */
    Counterexample counterexample; /* if it failed */

    /* What was covered. */
    Model model;
    uint64_t cases;
    const char *size_name; /* the param that is the size; NULL if there is none */
    Word *sizes;           /* at which some call was accepted, ascending */
    size_t size_count;
    Word exhausted;      /* all small calls were made up to this size; 0 if at none */
    const char **varied; /* the other params that took several values */
    size_t varied_count;
    OpCoverage *ops;
    size_t op_count;
    FileCoverage *files;
    size_t file_count;
    uint64_t unusable_settings; /* choices of params that did not compile, or that `init` refused */
    uint64_t reference_failures; /* skipped calls that the reference neither refused nor answered */
    uint64_t open_answers;       /* not compared, since the reference's depend on the seed */
    bool seed_matters;           /* without a reference: some answer depends on the seed */

    /* What the rest points into. */
    Arena arena;
    Replay replay;
};

TestResult *test_program(const TestOptions *options);
void test_result_free(TestResult *result);

/* What was covered, for a result that passed or is inconclusive or interrupted. */
void print_test_summary(FILE *out, const TestResult *result, const TestOptions *options);

/* The member "test". */
void json_put_test_summary(JsonWriter *json, const TestResult *result);

#endif
