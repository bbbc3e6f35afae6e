/* Long straight runs of wide arithmetic, which the engine fuses, against the plain engine. */
#include "vm/engine/fusion.h"

#include <stdlib.h>

#include "compiler/compile.h"
#include "tests/oracle/compare.h"
#include "tests/support/suite.h"

enum { VARIABLES = 5, STEPS = 70 };

static const char *any_operand(void) {
    static const char *const fixed[] = {"i", "8", "1", "-3", "outer"};
    return draw(3) ? format_text("x%d", (int)draw(VARIABLES)) : fixed[draw(COUNT_OF(fixed))];
}

static void print_step(FILE *out) {
    static const char *const ends_or_joins[] = {"a[i]",
                                                "a[n - 1 - i]",
                                                "a[x0 % n]",
                                                "i < n / 3",
                                                "x1",
                                                "3 * i",
                                                "x2 + (x3 if x4 & 1 else 0)"};
    int dest = (int)draw(VARIABLES);
    Opcode op = (Opcode)draw(ARITHMETIC_COUNT);
    if (draw(8) == 0) {
        fprintf(out, "x%d = %s\n", dest, ends_or_joins[draw(COUNT_OF(ends_or_joins))]);
        return;
    }
    fprintf(out, "%s x%d, %s", opcodes[op].mnemonic, dest, any_operand());
    if (opcodes[op].arity == 2)
        fprintf(out, can_fault(op) ? ", %s & 31 | 1" : ", %s", any_operand());
    /* Comparisons and masks would soon leave nothing but zeroes. */
    fprintf(out, "\nsum = sum * 31 + x%d\n", dest);
}

START_TEST(fused_steps_agree_with_single_ones) {
    seed_random((uint64_t)_i);
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    fprintf(out,
            "param n = %d\nshared a[n], b[n]\nop f(outer)\npar i < n\na[i] = i * i - 77777\n"
            "var sum, x0 = i, x1 = a[i], x2 = -i, x3 = 5, x4 = a[i] / 7\n",
            FUSED_LANES + 77);
    for (int step = 0; step < STEPS; step++)
        print_step(out);
    /* Every other program ends in a fault, with arithmetic still pending. */
    fprintf(out,
            "b[i] = sum\na[i] = x0 * x1 + x2 + x3 / %s + x4\nend\nend\nscenario s\nf(9)\nend\n",
            _i % 2 ? "(i - 500)" : "3");
    fclose(out);
    Program *program = compile(&(CompileOptions){.path = "fused.pram", .text = text});
    EXPECT(!program->error_count, "%s", program->errors[0].message);
    char *problem = find_disagreement(program, NULL, (Trial){.model = MODEL_CREW}, NULL);
    EXPECT(!problem, "%s\n%.3000s", problem, text);
    program_free(program);
    free(text);
}
END_TEST

/* A chain stores into the array that it reads, from below, from above, or from both sides. */
START_TEST(a_fused_write_overwrites_nothing_that_is_still_to_be_read) {
    const char *text = format_text(
        "param n = %d\nshared a[n + 600], b[n]\nop f()\n"
        "par i < n + 600\na[i] = i * i\nend\n"
        "par i < n\na[i + 1] = a[i] + a[i + 1]\nend\n"
        "par i < n\na[i] = a[i + 300] * 3 - a[i]\nend\n"
        "par i < n\na[i + 300] = a[i] + a[i + 599]\nend\n"
        "par i < n\nvar old = a[i], x = old * 5, y = x + i\na[i + 2] = x\nb[i] = x + y * old\nend\n"
        "par i < n\na[i + 601] = a[i] * 7\nend\n"
        "end\nscenario s\nf()\nend\n",
        (_i ? SHARED_LANES : FUSED_LANES) + 77);
    Program *program = compile(&(CompileOptions){.path = "fused.pram", .text = text});
    EXPECT(!program->error_count, "%s", program->errors[0].message);
    char *problem =
        find_disagreement(program, NULL, (Trial){.model = MODEL_CREW, .threads = 1 + _i}, NULL);
    EXPECT(!problem, "%s", problem);
    program_free(program);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, fused_steps_agree_with_single_ones, 0, 2);
    tcase_add_loop_test(tests, a_fused_write_overwrites_nothing_that_is_still_to_be_read, 0, 2);
}
