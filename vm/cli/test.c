/* pram-vm test */
#include <inttypes.h>
#include <stdlib.h>

#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/cli/tracing.h"
#include "vm/report/output.h"
#include "vm/report/progress.h"
#include "vm/test/tester.h"

static void show_progress(void *context, const TestResult *so_far) {
    if (progress_due(context))
        progress_show(context, "case %" PRIu64 ", sizes up to %" PRId64, so_far->cases,
                      so_far->size_count ? so_far->sizes[so_far->size_count - 1] : 0);
}

static void report_counterexample(const TestResult *result, const TestOptions *options,
                                  const char *const *folders, Junit *junit) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    print_counterexample(out, &result->counterexample, &options->program, folders);
    close_text(out);
    junit_attach(junit, text);
    if (json_output) {
        JsonWriter json = json_begin_line(stdout);
        json_put_counterexample(&json, &result->counterexample);
        json_end_line(&json);
    } else {
        printf("\n%s", text);
    }
    free(text);
}

static void report(const TestResult *result, const TestOptions *options, const char *const *folders,
                   Junit *junit) {
    bool searched = result->verdict != TEST_UNUSABLE, failed = result->verdict == TEST_FAILED;
    if (searched && !failed && !json_output)
        print_test_summary(stdout, result, options);
    if (result->uncompiled)
        report_compile_errors(result->uncompiled);
    else if (result->status)
        report_problem(result->problem);
    if (failed)
        report_counterexample(result, options, folders, junit);
    if (searched)
        junit_add(junit, "test", result->status ? &result->problem : NULL);
    if (searched && json_output) {
        JsonWriter json = json_begin_line(stdout);
        json_put_test_summary(&json, result);
        json_end_line(&json);
    }
}

static int test(int argc, char **argv) {
    static Arena arena; /* static, since a usage error leaves from here */
    ProgramArgs source = {0};
    MachineArgs machine = {0};
    TestOptions chosen = {0};
    TextList ops = {0};
    const char *against = NULL, *junit_path = NULL;
    const Option options[] = {
        {"against", 0, "PROGRAM", "compare the answers with this program's", .text = &against},
        {"scenario", 0, "NAME", "take all calls from this scenario", .text = &chosen.scenario},
        {"op", 0, "NAME", "call only this op; may be repeated", .list = &ops},
        {"cases", 0, "N", "the budget of the search (default 10000)", .count = &chosen.cases},
        {"seed", 0, "N", "seed of the search (default 0)", .number = &machine.options.seed},
        PROGRAM_OPTIONS(source),
        JSON_OPTION,
        JUNIT_OPTION(junit_path),
        MODEL_OPTION(machine),
        {"max-steps", 0, "N", "steps for one call", .count = &machine.options.max_steps},
        {"max-operations", 0, "N", "operations for one call",
         .count = &machine.options.max_operations},
        {"max-memory", 0, "SIZE", "memory in use, as in 512M", .size = &machine.options.max_memory},
        {0},
    };
    TextList operands = parse_command_line(&test_command, options, argc, argv);
    const char *paths[] = {operands.items[0], against};
    ProgramFile files[] = {{paths[0], source.folders}, {paths[1], source.folders}};
    Progress progress = progress_begin();
    chosen.program = (Subject){compile_file, &files[0], paths[0]};
    chosen.reference = (Subject){against ? compile_file : NULL, &files[1], against};
    chosen.pins = parse_defines(source.defines, &arena);
    chosen.pin_count = source.defines.count;
    chosen.ops = ops.items;
    chosen.op_count = ops.count;
    chosen.machine = machine_options(&machine, NULL);
    chosen.progress = show_progress;
    chosen.context = &progress;
    Junit *junit = junit_path ? start_junit(junit_path, (TextList){paths, against ? 2 : 1}) : NULL;
    if (junit_path && !junit)
        return STATUS_ERROR;

    TestResult *result = test_program(&chosen);
    progress_clear(&progress);
    report(result, &chosen, source.folders.items, junit);
    Status status = result->status;
    test_result_free(result);
    arena_free(&arena);
    return (int)junit_close(junit, status);
}

const Command test_command = {
    "test",
    "PROGRAM",
    "Search for an input that breaks a program",
    "It tries all small calls, then structured and random ones at many sizes, and\n"
    "shrinks the first that fails. Inputs that 'require' refuses are skipped.\n"
    "Wrong answers show only with --against. A param that -D sets is not varied.\n",
    1,
    1,
    test,
};
