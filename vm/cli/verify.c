/* pram-vm verify */
#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/findings.h"
#include "vm/report/output.h"

static int verify(int argc, char **argv) {
    ProgramArgs source = {0};
    bool everything = false;
    const Option options[] = {
        PROGRAM_OPTIONS(source),
        JSON_OPTION,
        {"all", 0, NULL, "also print the bounds that have no claim", .flag = &everything},
        {0},
    };
    TextList operands = parse_command_line(&verify_command, options, argc, argv);
    Program *program = load_program(operands.items[0], &source, NULL);
    if (!program)
        return STATUS_ERROR;
    Findings findings = verify_program(program, everything || !program->claim_count);
    Status status = STATUS_DONE;
    for (size_t i = 0; i < findings.count; i++)
        if (has_failed(&findings.items[i]))
            status = STATUS_WRONG;
    if (json_output) {
        print_json_findings(stdout, program, &findings);
    } else {
        print_findings(stdout, program, &findings);
        print_findings_summary(stdout, program, &findings);
    }
    findings_free(&findings);
    program_free(program);
    return (int)status;
}

const Command verify_command = {
    "verify",
    "PROGRAM",
    "Prove the program's claims for every input and all sizes",
    "O-bounds are derived from the caps in the program's text, and nothing is run. A claim is\n"
    "proved, unproved, or refuted by a lower bound. The exit code is 1 unless all are proved.\n",
    1,
    1,
    verify,
};
