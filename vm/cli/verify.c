/* pram-vm verify */
#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/findings.h"
#include "vm/report/output.h"
#include "vm/report/progress.h"
#include "vm/safety/explain.h"

static void show_progress(void *context, const char *stage, size_t done, size_t total) {
    if (progress_due(context))
        progress_show(context, "%s, %zu of %zu done", stage, done, total);
}

/* `safety` is empty without --safety. */
static Status report(const Findings *findings, Safety *safety, const SafetyOptions *options,
                     const char *const *folders) {
    const Program *program = options->program;
    Status status = STATUS_DONE;
    for (size_t i = 0; i < findings->count; i++)
        if (has_failed(&findings->items[i]))
            status = STATUS_WRONG;
    for (size_t i = 0; i < safety->count; i++)
        if (safety->ops[i].verdict != VERDICT_PROVED)
            status = STATUS_WRONG;
    if (json_output) {
        print_json_findings(stdout, program, findings);
        print_json_safety(stdout, safety, options);
        return status;
    }
    size_t count;
    const Row *rows = safety_rows(safety, program, &count);
    print_findings(stdout, program, findings, rows, count);
    print_safety(stdout, safety, options, folders);
    print_findings_summary(stdout, program, findings);
    if (safety->count)
        print_safety_summary(stdout, safety, options);
    return status;
}

static int verify(int argc, char **argv) {
    ProgramArgs source = {0};
    MachineArgs machine = {0};
    SafetyOptions wanted = {0};
    bool everything = false, with_safety = false;
    const Option options[] = {
        PROGRAM_OPTIONS(source),
        JSON_OPTION,
        {"all", 0, NULL, "also print the bounds that have no claim", .flag = &everything},
        {"safety", 0, NULL, "also prove that no call has a conflict or a fault",
         .flag = &with_safety},
        MODEL_OPTION(machine),
        {"budget", 0, "N", "millions of the solver's steps for each op (default 40)",
         .count = &wanted.budget},
        {0},
    };
    TextList operands = parse_command_line(&verify_command, options, argc, argv);
    if (!with_safety && (machine.model || wanted.budget))
        usage_error("--%s needs --safety", machine.model ? "model" : "budget");
    const char *missing = with_safety ? prover_missing() : NULL;
    if (missing) {
        report_error("usage", (Place){0}, "--safety needs the solver Z3; %s", missing);
        return STATUS_ERROR;
    }
    MachineOptions chosen = with_safety ? machine_options(&machine, NULL) : (MachineOptions){0};
    Program *program = load_program(operands.items[0], &source, NULL);
    if (!program)
        return STATUS_ERROR;
    ProgramFile file = {operands.items[0], source.folders};
    Progress progress = progress_begin();
    wanted = (SafetyOptions){.program = program,
                             .subject = {compile_file, &file, file.path},
                             .model = chosen.model,
                             .budget = wanted.budget,
                             .interrupt = chosen.interrupt,
                             .progress = show_progress,
                             .context = &progress};
    Findings findings = verify_program(program, everything || !program->claim_count);
    Safety safety = with_safety ? check_safety(&wanted) : (Safety){0};
    progress_clear(&progress);
    Status status = STATUS_INTERRUPTED;
    if (safety.interrupted)
        report_error("interrupted", (Place){0}, "interrupted");
    else
        status = report(&findings, &safety, &wanted, source.folders.items);
    safety_free(&safety);
    findings_free(&findings);
    program_free(program);
    return (int)status;
}

const Command verify_command = {
    "verify",
    "PROGRAM",
    "Prove the program's claims for every input and all sizes",
    "O-bounds are derived from the caps in the program's text, and nothing is run. A claim is\n"
    "proved, unproved, or refuted by a lower bound. The exit code is 1 unless all are proved.\n"
    "\n"
    "With --safety, each op is also proved free of conflicts and faults, or refuted by a run\n"
    "that fails, or left unproved with its open lines. That needs the solver Z3.\n",
    1,
    1,
    verify,
};
