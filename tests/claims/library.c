/* Every claim in the library is proved, Theorem 1 for each depth, and the manual is right. */
#include <ftw.h>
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
               each->claim->text, verdict_names[each->verdict],
               order_shown(&each->derived.upper.order));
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
    const char *const ops[] = {"init", "insert", "delete", "lcp", "lcs"};
    Program *program = compile_file(source_path("pram-programs/lce/lce.pram"), &(Define){"d", _i});
    expect_all_proved(program);
    Arena arena = {0};
    Estimator estimator = estimator_new(program, POLYLOG_SOME, &arena);
    Number two_over_d = number_multiply(number_of(2), (Number){1, _i - 1}, ABOVE);
    for (size_t i = 0; i < COUNT_OF(ops); i++) {
        const Routine *routine = program_routine(program, i ? ROUTINE_OP : ROUTINE_INIT, ops[i]);
        RoutineGrowth growth = derive_routine(&estimator, routine);
        const Order *processors = &growth.processors.upper.order;
        ck_assert_str_eq(order_shown(&growth.time.upper.order), "1");
        EXPECT(!processors->unbounded &&
                   number_compare(processors->powers[FACTOR_N], two_over_d) <= 0,
               "%s has %s processors", ops[i], order_shown(processors));
    }
    Order space = derive_space(&estimator, program).upper.order, most = ORDER_ONE;
    most.powers[FACTOR_N] = most.powers[FACTOR_LOG] = most.powers[FACTOR_STAR] = number_of(1);
    EXPECT(order_compare(&space, &most) <= 0, "the space is %s", order_shown(&space));
    arena_free(&arena);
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
    tcase_add_test(tests, the_library_keeps_its_claims);
    tcase_add_loop_test(tests, theorem_1_holds_for_each_depth, 2, 9);
}
