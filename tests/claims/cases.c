#include "tests/claims/cases.h"

#include <string.h>

#include "compiler/analysis/growth/sizes.h"
#include "tests/claims/programs.h"

static Expected outcome_of(const Program *program, const Finding *finding) {
    Sizes sizes = program_sizes(program);
    int growing = 0;
    for (size_t i = 0; i < program->param_count; i++)
        growing += finding->roles[i] == ROLE_SIZE;
    if (finding->verdict == VERDICT_PROVED)
        return growing < sizes.count ? HELD : PROVED;
    return finding->verdict == VERDICT_REFUTED ? REFUTED : UNPROVED;
}

void expect_verdicts(const char *prelude, const Case *cases, size_t count) {
    static const char *const names[] = {"proved", "unproved", "refuted", "held"};
    const char *wrong = "";
    for (const Case *each = cases; each < cases + count; each++) {
        char *text = (char *)format_text("%s%s\nop f(x, xs[])\n%s\nend\nclaim %s\n", prelude,
                                         each->declarations, each->body, each->claim);
        for (char *at = text; (at = strchr(at, ';'));)
            *at = '\n';
        Program *program = expect_compiled(compile_text(text), text);
        Findings findings = verify_program(program, false);
        const Finding *last = findings.items;
        while (last->claim != &program->claims[program->claim_count - 1])
            last++;
        Expected got = outcome_of(program, last);
        if (got != each->verdict)
            wrong =
                format_text("%s\n%s, not %s, with %s derived: %s, for: %s", wrong, names[got],
                            names[each->verdict], shown(last->derived), each->claim, each->body);
        findings_free(&findings);
        program_free(program);
    }
    EXPECT(!*wrong, "%.3000s", wrong);
}
