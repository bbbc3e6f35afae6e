/* Compiling the program and its reference at the same params, and what their text tells. */
#include "vm/test/rig.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"

enum { COMPILE_EFFORT = 300000, INSTRUCTION_EFFORT = 700 };

/* For programs whose text has no bound, so that an endless loop is soon found. */
enum { UNBOUNDED_STEPS = 2000000, UNBOUNDED_OPERATIONS = 1000000000, UNBOUNDED_MEMORY = 1 << 30 };

const Static *param_named(const Program *program, const char *name) {
    for (size_t i = 0; name && i < program->param_count; i++)
        if (strcmp(program->params[i]->name, name) == 0)
            return program->params[i];
    return NULL;
}

static bool has_reference(const Rig *rig) {
    return rig->judge == &rig->reference;
}

static Program *compile_side(Rig *rig, const Side *side) {
    const Subject *subject = side->subject;
    Program *program = subject->compile(subject->context, side->defines, side->define_count);
    rig->effort += COMPILE_EFFORT + (uint64_t)INSTRUCTION_EFFORT * program->instruction_count;
    return program;
}

/* Of two values for one param, the later stays. */
static void define(Side *side, const char *name, Word value) {
    for (size_t i = 0; i < side->define_count; i++) {
        if (strcmp(side->defines[i].name, name) == 0) {
            side->defines[i].value = value;
            return;
        }
    }
    APPEND(side->defines, side->define_count, ((Define){name, value}));
}

/* Takes over the message, and returns false. */
static bool refuse(Rig *rig, const char *kind, Place place, char *message) {
    TestResult *result = rig->result;
    result->problem = (Problem){kind, arena_adopt(&result->arena, message), place, NULL, NULL};
    return false;
}

/* The result keeps the program, for a problem that points into it. */
static void hand_over(Rig *rig, Side *side) {
    rig->result->replay.program = side->plain;
    side->plain = NULL;
}

static bool refuse_uncompiled(Rig *rig, Side *side) {
    rig->result->uncompiled = side->plain;
    rig->result->problem = problem_of_compiling(side->plain, 0);
    hand_over(rig, side);
    return false;
}

/* A pin is for each program that has the param. If none has, the compiler says so. */
static bool compile_plain(Rig *rig, Side *side, const Side *other) {
    const TestOptions *options = rig->options;
    for (size_t i = 0; i < options->pin_count; i++) {
        const char *name = options->pins[i].name;
        if (side->plain->error_count || param_named(side->plain, name) ||
            (side == &rig->tested && !(other->plain && param_named(other->plain, name))))
            define(side, name, options->pins[i].value);
    }
    if (side->define_count) {
        program_free(side->plain);
        side->plain = compile_side(rig, side);
    }
    return !side->plain->error_count || refuse_uncompiled(rig, side);
}

static bool same_signature(const Routine *op, const Routine *wanted) {
    bool same = op->parameter_count == wanted->parameter_count &&
                (op->result == wanted->result || wanted->result == VALUE_NONE);
    for (int i = 0; same && i < op->parameter_count; i++)
        same = !op->parameters[i].array == !wanted->parameters[i].array;
    return same;
}

static char *explain_signature(const Routine *wanted) {
    static const char *const results[] = {"", ", and returns a word", ", and returns a list"};
    char *message;
    size_t length;
    FILE *out = open_text(&message, &length);
    fprintf(out, "the reference has 'op %s(", wanted->name);
    for (int i = 0; i < wanted->parameter_count; i++)
        fprintf(out, "%s%s%s", i ? ", " : "", wanted->parameters[i].name,
                wanted->parameters[i].array ? "[]" : "");
    fprintf(out, ")'%s; this program must too, unless --op names the ops to test",
            results[wanted->result]);
    close_text(out);
    return message;
}

static bool is_chosen(const TestOptions *options, const Routine *routine) {
    bool chosen = !options->op_count;
    for (size_t i = 0; i < options->op_count; i++)
        chosen |= strcmp(options->ops[i], routine->name) == 0;
    return chosen && routine->kind == ROUTINE_OP;
}

static bool choose_ops(Rig *rig) {
    const TestOptions *options = rig->options;
    TestResult *result = rig->result;
    const Program *judge = rig->judge->plain;
    for (size_t i = 0; i < options->op_count; i++)
        if (!program_routine(judge, ROUTINE_OP, options->ops[i]))
            return refuse(rig, "usage", (Place){0},
                          program_explain_missing(judge, ROUTINE_OP, options->ops[i]));
    result->ops = arena_alloc(&result->arena, judge->routine_count, sizeof *result->ops);
    for (size_t i = 0; i < judge->routine_count; i++) {
        const Routine *wanted = judge->routines[i];
        if (!is_chosen(options, wanted))
            continue;
        const Routine *op = program_routine(rig->tested.plain, ROUTINE_OP, wanted->name);
        if (!op || !same_signature(op, wanted)) {
            Place place = op ? op->place : (Place){.source = rig->tested.plain->sources[0]};
            hand_over(rig, &rig->tested);
            return refuse(rig, "compile", place, explain_signature(wanted));
        }
        result->ops[result->op_count++].name = arena_printf(&result->arena, "%s", wanted->name);
    }
    return result->op_count || refuse(rig, "usage", (Place){0},
                                      xprintf("%s has no op to test", rig->judge->subject->path));
}

bool is_pinned(const TestOptions *options, const char *name) {
    for (size_t i = 0; i < options->pin_count; i++)
        if (strcmp(options->pins[i].name, name) == 0)
            return true;
    return false;
}

/* The size is the judge's n, or else its first param. It varies even if the program lacks it, since
 * one that is written for a single size must not pass. Other params vary only if both have them. */
static void choose_params(Rig *rig) {
    TestResult *result = rig->result;
    const Program *judge = rig->judge->plain;
    bool has_n = param_named(judge, "n");
    result->varied = arena_alloc(&result->arena, MOST_VARIED, sizeof *result->varied);
    for (size_t i = 0; i < judge->param_count; i++) {
        const char *name = arena_printf(&result->arena, "%s", judge->params[i]->name);
        if (has_n ? strcmp(name, "n") == 0 : !result->size_name)
            result->size_name = name;
        else if (param_named(rig->tested.plain, name) && !is_pinned(rig->options, name) &&
                 result->varied_count < MOST_VARIED)
            result->varied[result->varied_count++] = name;
    }
}

bool rig_open(Rig *rig, const TestOptions *options, TestResult *result) {
    *rig = (Rig){options, result, .tested.subject = &options->program,
                 .reference.subject = &options->reference};
    rig->judge = options->reference.compile ? &rig->reference : &rig->tested;
    rig->tested.plain = compile_side(rig, &rig->tested);
    if (has_reference(rig)) {
        rig->reference.plain = compile_side(rig, &rig->reference);
        if (!compile_plain(rig, &rig->reference, &rig->tested))
            return false;
    }
    if (!compile_plain(rig, &rig->tested, &rig->reference) || !choose_ops(rig))
        return false;
    choose_params(rig);
    Model model = options->machine.model;
    result->model = model == MODEL_COUNT ? rig->tested.plain->model : model;
    const char *scenario = options->scenario;
    return !scenario || program_routine(rig->judge->plain, ROUTINE_SCENARIO, scenario) ||
           program_routine(rig->tested.plain, ROUTINE_SCENARIO, scenario) ||
           refuse(rig, "usage", (Place){0},
                  program_explain_missing(rig->judge->plain, ROUTINE_SCENARIO, scenario));
}

static void note_constant(Rig *rig, Word constant) {
    for (size_t i = 0; i < rig->constant_count; i++)
        if (rig->constants[i] == constant)
            return;
    if (rig->constant_count < MOST_CONSTANTS)
        rig->constants[rig->constant_count++] = constant;
}

static void read_block(Rig *rig, Side *side, const Block *block) {
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        side->by_chance |= instr->op == OP_RANDOM;
        for (int i = 0; is_comparison(instr->op) && i < instr->operand_count; i++)
            if (!instr->operands[i].variable)
                note_constant(rig, instr->operands[i].constant->word);
        for (int i = 0; i < instr->block_count; i++)
            read_block(rig, side, &instr->blocks[i]);
        if (entered_body(instr))
            read_block(rig, side, entered_body(instr));
    }
}

static void read_routine(Rig *rig, Side *side, const Routine *routine) {
    read_block(rig, side, &routine->body);
    Bound bound = routine_bound(routine);
    if (isfinite(bound.time) && isfinite(bound.processors))
        return;
    MachineOptions *limits = &side->options;
    limits->max_steps = limits->max_steps ? limits->max_steps : UNBOUNDED_STEPS;
    limits->max_operations = limits->max_operations ? limits->max_operations : UNBOUNDED_OPERATIONS;
    limits->max_memory = limits->max_memory ? limits->max_memory : UNBOUNDED_MEMORY;
}

static void read_program(Rig *rig, Side *side) {
    const Program *program = side->program;
    side->options = rig->options->machine;
    side->options.threads = 1;
    if (program->error_count)
        return;
    side->options.model = side == &rig->tested ? rig->result->model : program->model;
    side->by_chance = side->options.model == MODEL_ARBITRARY;
    side->has_state = false;
    for (size_t i = 0; i < program->array_count; i++)
        side->has_state |= program->arrays[i]->kind == ARRAY_SHARED;
    read_routine(rig, side, program->routines[0]);
    side->ops = xrealloc(side->ops, rig->result->op_count, sizeof *side->ops);
    for (size_t i = 0; i < rig->result->op_count; i++) {
        side->ops[i] = program_routine(program, ROUTINE_OP, rig->result->ops[i].name);
        read_routine(rig, side, side->ops[i]);
    }
}

static void compile_at_setting(Rig *rig, Side *side) {
    const TestOptions *options = rig->options;
    const TestResult *result = rig->result;
    side->define_count = 0;
    for (size_t i = 0; i < options->pin_count; i++)
        if (param_named(side->plain, options->pins[i].name))
            define(side, options->pins[i].name, options->pins[i].value);
    for (size_t i = 0; i <= result->varied_count; i++) {
        const char *name = i ? result->varied[i - 1] : result->size_name;
        if (rig->setting.values[i] && param_named(side->plain, name))
            define(side, name, rig->setting.values[i]);
    }
    side->program = compile_side(rig, side);
}

/* Where the defaults of a param differ, the reference's holds for both. */
static void follow_reference(Rig *rig) {
    Side *side = &rig->tested;
    if (rig->reference.program->error_count)
        return;
    for (size_t i = 0; i < side->plain->param_count && !side->program->error_count; i++) {
        const char *name = side->plain->params[i]->name;
        const Static *theirs = param_named(rig->reference.program, name);
        if (theirs && theirs->word != param_named(side->program, name)->word) {
            define(side, name, theirs->word);
            program_free(side->program);
            side->program = compile_side(rig, side);
        }
    }
}

static void unset(Rig *rig) {
    trial_end(rig);
    if (rig->ran)
        note_coverage(rig);
    free(rig->ran);
    program_free(rig->tested.program);
    program_free(rig->reference.program);
    rig->ran = NULL;
    rig->tested.program = rig->reference.program = NULL;
    rig->constant_count = 0;
}

bool rig_set(Rig *rig, const Setting *setting) {
    if (rig->judge->program && memcmp(setting, &rig->setting, sizeof *setting) == 0)
        return rig->usable;
    bool compares = has_reference(rig);
    rig->setting = *setting;
    unset(rig);
    compile_at_setting(rig, &rig->tested);
    if (compares) {
        compile_at_setting(rig, &rig->reference);
        follow_reference(rig);
    }
    rig->usable = !rig->judge->program->error_count;
    if (!rig->usable)
        return false;
    if (compares)
        read_program(rig, &rig->reference);
    read_program(rig, &rig->tested);
    if (!rig->tested.program->error_count)
        rig->ran = xcalloc(rig->tested.program->instruction_count, sizeof *rig->ran);
    return true;
}

size_t rig_list_cap(const Rig *rig, size_t op, int parameter, size_t otherwise) {
    enum { LONGEST_LIST = 1 << 24 };
    const Static *cap = rig->judge->ops[op]->parameters[parameter].array->dims[0];
    Figure words = cap ? cap->exact : (Figure)otherwise;
    return words < 0 ? 0 : words > LONGEST_LIST ? LONGEST_LIST : (size_t)words;
}

void rig_close(Rig *rig) {
    unset(rig);
    case_free(&rig->accepted);
    Side *sides[] = {&rig->tested, &rig->reference};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        program_free(sides[i]->plain);
        free(sides[i]->defines);
        free(sides[i]->ops);
    }
}
