#include "tests/oracle/plain.h"

#include <math.h>
#include <stdlib.h>

#include "tests/oracle/processors.h"
#include "vm/engine/chance.h"

static void run_block(Job *job, Team team, const Block *block, const Word *indices);
static Value run_routine(Pram *pram, const Routine *routine, const Value *arguments);
static void run_recursion(Job *job, Team team, const Instr *call);

static Team empty_team(size_t room) {
    return (Team){xcalloc(room, sizeof(Processor *)), 0};
}

/* One step, in which each member stands for `each` processors. */
static void count_step(Job *job, Team team, uint64_t each) {
    Bill *bill = &job->bill;
    uint64_t active = team.count * each, schedule = job->pram->trial->schedule;
    bill->time++;
    bill->operations += active;
    bill->active = active > bill->active ? active : bill->active;
    bill->processors = fmaxl(bill->processors, job->reserved * (Figure)each);
    bill->scheduled += schedule ? (active + schedule - 1) / schedule : 0;
}

/* A variable that depends on memory is read like a cell; the words in a message are not read. */
static void read_operands(Job *job, Team team, const Instr *instr) {
    int count = instr->op == OP_REQUIRE || instr->op == OP_ASSERT ? 1 : instr->operand_count;
    for (int i = 0; i < count && !job->over && job->pram->weakest == MODEL_EREW; i++) {
        if (!instr->operands[i].from_memory)
            continue;
        Touch *touches = xcalloc(team.count, sizeof *touches);
        for (size_t lane = 0; lane < team.count; lane++) {
            Word *cell = variable_of(team.members[lane], instr->operands[i].variable);
            touches[lane] = (Touch){cell, *cell, lane};
        }
        read_together(job, team, instr, instr->operands[i].variable, touches);
        free(touches);
    }
}

/* NULL if an index is out of bounds. With fewer indices than the rank, the start of a row. */
static Word *cell_of(Memory *memory, const Processor *p, const Operand *indices, int count) {
    Word offset = 0;
    for (int i = 0; i < memory->array->rank; i++) {
        Word index = i < count ? value_of(p, indices[i]) : 0;
        if (i < count && (index < 0 || index >= memory->extent[i]))
            return NULL;
        offset = offset * memory->extent[i] + index;
    }
    return &memory->cells[offset];
}

/* Works out what one processor reads, writes or computes. Returns the reason of a fault, or NULL.
 */
static const char *evaluate(Job *job, const Processor *p, const Instr *instr, Touch *touch) {
    Word last = instr->operand_count ? value_of(p, instr->operands[instr->operand_count - 1]) : 0;
    if (instr->array) {
        touch->cell =
            cell_of(memory_of(job, p, instr->array), p, instr->operands, instr->array->rank);
        if (!touch->cell)
            return "bounds";
        touch->value = instr->op == OP_READ ? *touch->cell : last;
    } else if (arithmetic_fault(instr->op, last) || (instr->op == OP_RANDOM && last < 1)) {
        return "arithmetic";
    } else if (instr->op == OP_RANDOM && routine_is_measured(job->routine)) {
        uint64_t seed = step_seed(job->pram->trial->seed, job->pram->calls, job->bill.time);
        touch->value = lane_random(seed, touch->lane, last);
    } else if (instr->op == OP_RANDOM) {
        touch->value = random_below(&job->pram->random_state, last);
    } else {
        touch->value = arithmetic(instr->op, value_of(p, instr->operands[0]), last);
    }
    return NULL;
}

/* Everybody reads, and only then does anybody write. */
static void run_assignment(Job *job, Team team, const Instr *instr) {
    Touch *touches = xcalloc(team.count, sizeof *touches);
    for (size_t lane = 0; lane < team.count && !job->over; lane++) {
        touches[lane].lane = lane;
        const char *reason = evaluate(job, team.members[lane], instr, &touches[lane]);
        if (reason)
            fault(job, team, instr, reason, (ptrdiff_t)lane);
    }
    if (instr->op == OP_READ && !job->over)
        read_together(job, team, instr, NULL, touches);
    for (size_t lane = 0; lane < team.count && instr->dest; lane++)
        touches[lane].cell = variable_of(team.members[lane], instr->dest);
    if (!job->over)
        write_together(job, team, instr, instr->dest, touches);
    free(touches);
}

static Memory *give_array(Processor *p, Memory *memory) {
    memory->next = p->scope->arrays;
    return p->scope->arrays = memory;
}

static void give_list(Processor *p, const Array *array, const Value *list) {
    Memory *memory = give_array(p, new_memory(array, &(Word){(Word)list->length}));
    for (size_t i = 0; i < list->length; i++)
        memory->cells[i] = list->words[i];
    *variable_of(p, array->length) = (Word)list->length;
}

static void run_local(Job *job, Team team, const Instr *instr) {
    size_t words = 0;
    for (size_t lane = 0; lane < team.count; lane++)
        words = give_array(team.members[lane], new_memory(instr->array, NULL))->words;
    job->scratch += words * team.count;
    job->bill.scratch = job->scratch > job->bill.scratch ? job->scratch : job->bill.scratch;
    count_step(job, team, words ? words : 1);
}

/* Each member's count for a fork or loop, on the heap. */
static Word *counts_of(Job *job, Team team, const Instr *instr) {
    Word *counts = xcalloc(team.count, sizeof *counts);
    const Static *known = instr->operands[0].constant;
    for (size_t lane = 0; lane < team.count && !job->over; lane++) {
        Word count =
            known ? static_clamped(known) : value_of(team.members[lane], instr->operands[0]);
        counts[lane] = count > 0 ? count : 0;
        if (count > 0 && instr->cap && (Figure)count > instr->cap->exact)
            fault(job, team, instr, "cap", (ptrdiff_t)lane);
    }
    return counts;
}

static void run_fork(Job *job, Team team, const Instr *instr) {
    Word *counts = counts_of(job, team, instr), most = 0;
    size_t total = 0;
    for (size_t lane = 0; lane < team.count && !job->over; lane++) {
        total += (size_t)counts[lane];
        most = counts[lane] > most ? counts[lane] : most;
    }
    Processor *born = xcalloc(total, sizeof *born);
    Word *indices = xcalloc(total, sizeof *indices);
    Team children = empty_team(total);
    for (size_t lane = 0; lane < team.count && !job->over; lane++) {
        for (Word index = 0; index < counts[lane]; index++, children.count++) {
            const Processor *parent = team.members[lane];
            born[children.count] = (Processor){parent, instr, index, parent->scope, NULL};
            children.members[children.count] = &born[children.count];
            indices[children.count] = index;
        }
    }
    Figure outside = job->reserved;
    job->reserved *= instr->cap ? instr->cap->exact : (Figure)most;
    run_block(job, children, &instr->blocks[0], indices);
    job->reserved = outside;
    free(children.members);
    free(indices);
    free(born);
    free(counts);
}

/* The first test has been counted. */
static void run_loop(Job *job, Team team, const Instr *instr) {
    Word *counts = instr->op == OP_REPEAT ? counts_of(job, team, instr) : NULL;
    Word *rounds = xcalloc(team.count, sizeof *rounds);
    bool *done = xcalloc(team.count, sizeof *done);
    Team inside = empty_team(team.count);
    for (Word round = 0; !job->over; round++) {
        inside.count = 0;
        for (size_t lane = 0; lane < team.count; lane++) {
            Processor *p = team.members[lane];
            done[lane] |=
                p->leaving || (counts ? round >= counts[lane] : !value_of(p, instr->operands[0]));
            rounds[lane] = round;
            if (!done[lane])
                inside.members[inside.count++] = p;
        }
        run_block(job, inside, &instr->blocks[0], counts ? rounds : NULL);
        size_t ran = inside.count;
        inside.count = 0;
        for (size_t i = 0; i < ran; i++)
            if (!inside.members[i]->leaving)
                inside.members[inside.count++] = inside.members[i];
        if (!inside.count || job->over)
            break;
        count_step(job, inside, 1);
        if (!counts)
            read_operands(job, inside, instr);
    }
    free(inside.members);
    free(done);
    free(rounds);
    free(counts);
}

/* Everybody chooses a block before any block runs. */
static void run_choice(Job *job, Team team, const Instr *instr) {
    Word *choices = xcalloc(team.count, sizeof *choices);
    for (size_t lane = 0; lane < team.count && !job->over; lane++) {
        Word value = value_of(team.members[lane], instr->operands[0]);
        choices[lane] = instr->op == OP_IF ? value == 0 : value;
        if (choices[lane] < 0 || choices[lane] >= instr->block_count)
            fault(job, team, instr, "bounds", (ptrdiff_t)lane);
    }
    Team side = empty_team(team.count);
    for (int block = 0; block < instr->block_count; block++) {
        side.count = 0;
        for (size_t lane = 0; lane < team.count; lane++)
            if (choices[lane] == block)
                side.members[side.count++] = team.members[lane];
        run_block(job, side, &instr->blocks[block], NULL);
    }
    free(side.members);
    free(choices);
}

static void run_check(Job *job, Team team, const Instr *instr) {
    for (size_t lane = 0; lane < team.count && !job->over; lane++)
        if (!value_of(team.members[lane], instr->operands[0]))
            fault(job, team, instr, opcodes[instr->op].mnemonic, (ptrdiff_t)lane);
}

static void run_slice(Job *job, Team team, const Instr *instr) {
    for (size_t lane = 0; lane < team.count && !job->over; lane++) {
        const Processor *p = team.members[lane];
        Word from = value_of(p, instr->operands[0]), to = value_of(p, instr->operands[1]);
        if (from < 0 || from > to || to > value_of(p, instr->operands[2]))
            fault(job, team, instr, "bounds", (ptrdiff_t)lane);
    }
}

static Value value_from(Job *job, Team team, const Instr *instr, Argument argument) {
    const Processor *p = team.members[0];
    if (!argument.array)
        return argument.operand_count ? word_value(value_of(p, argument.operands[0])) : (Value){0};
    Memory *memory = memory_of(job, p, argument.array);
    int last = argument.array->rank - 1;
    const Word *row = cell_of(memory, p, argument.operands, last);
    Word from = value_of(p, argument.operands[last]), to = value_of(p, argument.operands[last + 1]);
    if (row && 0 <= from && from <= to && to <= memory->extent[last])
        return array_value(row + from, (size_t)(to - from));
    fault(job, team, instr, "bounds", NOBODY);
    return (Value){0};
}

static void run_call(Job *job, Team team, const Instr *instr) {
    int count = instr->callee->parameter_count;
    Value *arguments = xcalloc((size_t)count, sizeof *arguments);
    for (int i = 0; i < count && !job->over; i++)
        arguments[i] = value_from(job, team, instr, instr->arguments[i]);
    Value result = job->over ? (Value){0} : run_routine(job->pram, instr->callee, arguments);
    job->over = job->pram->failed;
    if (instr->array)
        give_list(team.members[0], instr->array, &result);
    else if (instr->dest)
        *variable_of(team.members[0], instr->dest) = result.word;
    value_free(&result);
    for (int i = 0; i < count; i++)
        value_free(&arguments[i]);
    free(arguments);
}

/* The step has been counted. */
static void run_step(Job *job, Team team, const Instr *instr) {
    Opcode op = instr->op;
    if (op == OP_PAR) {
        run_fork(job, team, instr);
    } else if (op == OP_REPEAT || op == OP_WHILE) {
        run_loop(job, team, instr);
    } else if (op == OP_IF || op == OP_SWITCH) {
        run_choice(job, team, instr);
    } else if (op == OP_LEAVE) {
        for (size_t lane = 0; lane < team.count; lane++)
            team.members[lane]->leaving = instr->target;
    } else if (op == OP_REQUIRE || op == OP_ASSERT) {
        run_check(job, team, instr);
    } else if (op == OP_RETURN) {
        Argument returned = {instr->array, instr->operands, instr->operand_count};
        job->result = value_from(job, team, instr, returned);
        job->over = true;
    } else if (op == OP_RECURSE) {
        run_recursion(job, team, instr);
    } else if (op == OP_CALL) {
        run_call(job, team, instr);
    } else {
        run_assignment(job, team, instr);
    }
}

static void run_instr(Job *job, Team team, const Instr *instr) {
    if (instr->op == OP_INLINE) {
        run_block(job, team, &instr->blocks[0], NULL);
    } else if (instr->op == OP_SLICE) {
        run_slice(job, team, instr);
    } else if (instr->op == OP_LOCAL) {
        run_local(job, team, instr);
    } else if (takes_step(instr->op)) {
        count_step(job, team, 1);
        read_operands(job, team, instr);
        if (!job->over)
            run_step(job, team, instr);
    }
    for (size_t lane = 0; lane < team.count; lane++)
        if (team.members[lane]->leaving == instr)
            team.members[lane]->leaving = NULL;
}

static void open_scope(Processor *p, const Block *block) {
    size_t variables = (size_t)(block->end_slot - block->first_slot);
    Scope *scope = xcalloc(1, sizeof *scope + variables * sizeof(Word));
    scope->outer = p->scope;
    scope->block = block;
    p->scope = scope;
}

static void close_scope(Job *job, Processor *p) {
    Scope *scope = p->scope;
    for (Memory *memory = scope->arrays, *next; memory; memory = next) {
        next = memory->next;
        job->scratch -= memory->array->kind == ARRAY_LOCAL ? memory->words : 0;
        free(memory);
    }
    p->scope = scope->outer;
    free(scope);
}

static void run_instrs(Job *job, Team team, const Block *block) {
    Team active = empty_team(team.count);
    for (const Instr *instr = block->first; instr && !job->over; instr = instr->next) {
        active.count = 0;
        for (size_t lane = 0; lane < team.count; lane++)
            if (!team.members[lane]->leaving)
                active.members[active.count++] = team.members[lane];
        if (active.count)
            run_instr(job, active, instr);
    }
    free(active.members);
}

/* The index of a fork or loop is the first variable of its block. */
static void run_block(Job *job, Team team, const Block *block, const Word *indices) {
    for (size_t lane = 0; lane < team.count; lane++) {
        open_scope(team.members[lane], block);
        if (indices)
            *variable_of(team.members[lane], block->variables) = indices[lane];
    }
    run_instrs(job, team, block);
    for (size_t lane = 0; lane < team.count; lane++)
        close_scope(job, team.members[lane]);
}

/* Each call has a scope of its own, as on a stack. */
static void run_recursion(Job *job, Team team, const Instr *call) {
    const Block *body = &call->version->body;
    for (size_t lane = 0; lane < team.count; lane++) {
        Processor *p = team.members[lane], caller = *p;
        open_scope(p, body);
        for (int i = 0; i < call->operand_count; i++)
            *variable_of(p, call->version->parameters[i]) = value_of(&caller, call->operands[i]);
    }
    run_instrs(job, team, body);
    for (size_t lane = 0; lane < team.count; lane++) {
        Processor *p = team.members[lane];
        for (int i = 0; i < call->result_count && !job->over; i++)
            *variable_of(p, call->results[i]) = value_of(p, body->last->operands[i]);
        close_scope(job, p);
    }
}

static void pass_arguments(Job *job, Processor *p, const Value *arguments) {
    for (int i = 0; arguments && i < job->routine->parameter_count && !job->over; i++) {
        const Array *array = job->routine->parameters[i].array;
        if (!array)
            *variable_of(p, job->routine->parameters[i].variable) = arguments[i].word;
        else if (array->dims[0] && (Figure)arguments[i].length > array->dims[0]->exact)
            fault(job, (Team){&p, 1}, &(Instr){.place = array->place}, "cap", NOBODY);
        else
            give_list(p, array, &arguments[i]);
    }
}

static Value run_routine(Pram *pram, const Routine *routine, const Value *arguments) {
    Job job = {.pram = pram, .routine = routine, .reserved = 1};
    Processor first = {0}, *p = &first;
    pram->calls += routine_is_measured(routine);
    open_scope(p, &routine->body);
    pass_arguments(&job, p, arguments);
    run_instrs(&job, (Team){&p, 1}, &routine->body);
    close_scope(&job, p);
    if (routine_is_measured(routine) && !pram->failed)
        transcribe_call(pram->out, routine, &job.result, job.bill);
    return job.result;
}

static void run_scenarios(Pram *pram) {
    for (size_t i = 0; i < pram->program->routine_count; i++) {
        if (pram->program->routines[i]->kind != ROUTINE_SCENARIO)
            continue;
        pram->failed = false;
        run_routine(pram, pram->program->routines[i], NULL);
        if (pram->trial->first_only)
            break;
    }
}

char *run_plainly(const Program *program, const Trial *trial) {
    char *text;
    size_t length;
    Pram pram = {.program = program,
                 .trial = trial,
                 .out = open_text(&text, &length),
                 .shared = xcalloc(program->array_count, sizeof(Memory *)),
                 .random_state = trial->seed};
    for (size_t i = 0; i < program->array_count; i++)
        if (program->arrays[i]->kind == ARRAY_SHARED)
            pram.shared[i] = new_memory(program->arrays[i], NULL);
    run_routine(&pram, program->routines[0], NULL);
    if (!pram.failed)
        run_scenarios(&pram);
    for (size_t i = 0; i < program->array_count; i++) {
        if (pram.shared[i])
            transcribe_array(pram.out, trial, program->arrays[i], pram.shared[i]->cells);
        free(pram.shared[i]);
    }
    if (trial->classify && !pram.conflicted)
        fprintf(pram.out, "weakest: %s\n", model_names[pram.weakest]);
    free(pram.shared);
    fclose(pram.out);
    return text;
}
