/* Every claim in the library is proved, Theorem 1 for each depth, and the manual is right. */
#include <ftw.h>
#include <math.h>
#include <string.h>

#include "tests/claims/programs.h"
#include "tests/docs/page.h"

static size_t claims_proved;

static Program *compile_file(const char *path, const Define *define) {
    const char *library = source_path("pram-programs");
    CompileOptions options = {path, NULL, define, define != NULL, &library, 1};
    return expect_compiled(compile(&options), path);
}

static void expect_all_proved(const Program *program) {
    Findings findings = verify_program(program, false);
    for (const Finding *each = findings.items; each < findings.items + findings.count; each++)
        EXPECT(each->verdict == VERDICT_PROVED, "%s:%d: %s %s is %s; derived %s",
               program->sources[0]->path, each->claim->place.line, measure_names[each->measure],
               each->claim->text, verdict_names[each->verdict], shown(each->derived));
    claims_proved += findings.count;
    findings_free(&findings);
}

static bool has_param(const Program *program, const char *name) {
    for (size_t i = 0; i < program->param_count; i++)
        if (strcmp(program->params[i]->name, name) == 0)
            return true;
    return false;
}

static int verify_file(const char *path, const struct stat *status, int type) {
    (void)status;
    if (type != FTW_F || !strstr(path, ".pram") || !strstr(read_text(path), "\nclaim "))
        return 0;
    Program *program = compile_file(path, NULL);
    expect_all_proved(program);
    if (has_param(program, "d")) {
        program_free(program);
        program = compile_file(path, &(Define){"d", 7});
        expect_all_proved(program);
    }
    program_free(program);
    return 0;
}

START_TEST(the_library_keeps_its_claims) {
    ck_assert_int_eq(ftw(source_path("pram-programs"), verify_file, 16), 0);
    ck_assert_uint_gt(claims_proved, 200);
}
END_TEST

/* Stated here, so that weakening the claims in the file does not weaken the test. */
START_TEST(theorem_1_holds_for_each_depth) {
    Program *program = compile_file(source_path("pram-programs/lce/lce.pram"), &(Define){"d", _i});
    expect_all_proved(program);
    Findings findings = verify_program(program, true);
    const Figure n = 0x1p4000L;
    int checked = 0;
    for (const Finding *each = findings.items; each < findings.items + findings.count; each++) {
        const char *op = each->routine ? each->routine->name : "-";
        if (!strstr(" init insert delete lcp lcs - ", format_text(" %s ", op)))
            continue;
        Figure most = each->measure == MEASURE_TIME    ? 1
                      : each->measure == MEASURE_SPACE ? bound_at("n * log(n) * logstar(n)", n, 0)
                                                       : powl(n, 2.0L / _i);
        EXPECT(bound_at(each->derived, n, 0) <= most, "%s of %s is %s",
               measure_names[each->measure], op, shown(each->derived));
        checked++;
    }
    ck_assert_int_ge(checked, 15);
    findings_free(&findings);
    program_free(program);
}
END_TEST

/* A claim with polylog(n) leaves the logarithms open, but not the power of n. */
START_TEST(the_claims_on_squares_are_tight) {
    const char *path =
        _i ? "pram-programs/apps/squares.pram" : "pram-programs/apps/square-free.pram";
    Program *program = compile_file(source_path(path), NULL);
    Findings findings = verify_program(program, false);
    const Figure n = 0x1p4000L;
    for (const Finding *each = findings.items; each < findings.items + findings.count; each++) {
        const Static *claimed = each->claim->bound;
        if (claimed->op != OP_MUL || claimed->args[1]->op != OP_POLYLOG)
            continue;
        Figure excess = formula_at(claimed->args[0], n, 3) / bound_at(each->derived, n, 0);
        EXPECT(excess < 16, "%s is claimed, but %s derived", each->claim->text, each->derived);
    }
    findings_free(&findings);
    program_free(program);
}
END_TEST

START_TEST(the_manual_shows_real_output) {
    const char *path = _i ? "docs/sweep.md" : "docs/verify.md";
    PageResult result = run_page(read_text(source_path(path)));
    EXPECT(!result.error, "%s, %.3000s", path, result.error);
    ck_assert_int_ge(result.commands, 3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_manual_shows_real_output, 0, 2);
    tcase_add_loop_test(tests, the_claims_on_squares_are_tight, 0, 2);
    tcase_add_test(tests, the_library_keeps_its_claims);
    tcase_add_loop_test(tests, theorem_1_holds_for_each_depth, 2, 9);
}
