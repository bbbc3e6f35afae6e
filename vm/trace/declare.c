/* The records that describe the program, so that a trace stands alone. */
#include <stdlib.h>
#include <uthash.h>

#include "compiler/disasm.h"
#include "vm/trace/recording.h"

enum { SOURCE_PIECE = 1 << 16 };

typedef struct ProcId {
    const void *key; /* a Site, or the Routine at the root */
    size_t id;
    UT_hash_handle hh;
} ProcId;

static json_t *json_id(size_t id) {
    return json_integer((json_int_t)id);
}

static void declare_source(Recorder *recorder, const Source *source) {
    const char *text = source->text;
    do {
        size_t length = whole_characters(text, SOURCE_PIECE);
        put_record_always(recorder, RECORD_SOURCE,
                          json_pack("{si so ss%}", "id", source->id, "path",
                                    json_clipped(source->path), "text", text, length));
        text += length;
    } while (*text);
}

static json_t *json_parameter(const Routine *routine, const Array *array) {
    for (int i = 0; i < routine->parameter_count; i++)
        if (routine->parameters[i].array == array)
            return json_integer(i);
    return NULL;
}

static size_t declare_array(Recorder *recorder, const Array *array) {
    static const char *const kinds[] = {
        [ARRAY_SHARED] = "shared", [ARRAY_LOCAL] = "local", [ARRAY_PASSED] = "argument"};
    size_t *id = &recorder->array_ids[array->id];
    if (*id)
        return *id - 1;
    *id = ++recorder->array_count;
    bool passed = array->kind == ARRAY_PASSED;
    json_t *shape = json_array();
    for (int i = 0; i < array->rank; i++) {
        Word extent = array->dims[i] ? static_clamped(array->dims[i]) : INT64_MAX;
        json_array_append_new(shape, json_integer(extent > 0 ? extent : 0));
    }
    put_record(recorder, RECORD_ARRAY,
               json_pack("{so so ss so so*}", "id", json_id(*id - 1), "name",
                         json_clipped(array->name), "kind", kinds[array->kind], "shape", shape,
                         "parameter",
                         passed ? json_parameter(recorder->call->routine, array) : NULL));
    return *id - 1;
}

static json_t *with_place(json_t *fields, Place place) {
    json_object_update_new(
        fields,
        json_pack("{si si}", "source", place.source ? place.source->id : 0, "line", place.line));
    return fields;
}

/* A NULL site is the running op itself. */
static size_t declare_proc(Recorder *recorder, const Site *site) {
    const Routine *routine = recorder->call->routine;
    const void *key = site ? (const void *)site : routine;
    ProcId *known;
    HASH_FIND_PTR(recorder->proc_ids, &key, known);
    if (known)
        return known->id;
    json_t *caller = site ? json_id(declare_proc(recorder, site->caller)) : NULL;
    known = xcalloc(1, sizeof *known);
    known->key = key;
    known->id = recorder->proc_count++;
    HASH_ADD_PTR(recorder->proc_ids, key, known);
    json_t *fields = json_pack("{so so so*}", "id", json_id(known->id), "name",
                               json_clipped(site ? site->name : routine->name), "caller", caller);
    put_record(recorder, RECORD_PROC, with_place(fields, site ? site->place : routine->place));
    return known->id;
}

/* The variable of an ancestor that the instruction assigns to, which makes it a shared cell. */
static json_t *json_outer(const Recorder *recorder, const Instr *instr) {
    const Variable *dest = instr->dest;
    if (!dest || !dest->name ||
        recorder->variable_forks[dest->id] >= recorder->instr_forks[instr->id])
        return NULL;
    return json_pack("{so si}", "name", json_clipped(dest->name), "forks",
                     recorder->variable_forks[dest->id]);
}

size_t declare_instr(Recorder *recorder, const Instr *instr) {
    size_t *id = &recorder->instr_ids[instr->id];
    if (*id)
        return *id - 1;
    *id = ++recorder->instr_count;
    size_t proc = declare_proc(recorder, instr->site);
    json_t *array = instr->array ? json_id(declare_array(recorder, instr->array)) : NULL;
    char *text = instr_text(instr);
    json_t *fields = json_pack("{so ss so so so* so*}", "id", json_id(*id - 1), "op",
                               opcodes[instr->op].mnemonic, "text", json_clipped(text), "proc",
                               json_id(proc), "array", array, "outer", json_outer(recorder, instr));
    put_record(recorder, RECORD_INSTR, with_place(fields, instr->place));
    free(text);
    return *id - 1;
}

static void count_forks(Recorder *recorder, const Block *block, int forks) {
    for (const Variable *variable = block->variables; variable; variable = variable->next)
        recorder->variable_forks[variable->id] = forks;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        recorder->instr_forks[instr->id] = forks;
        for (int i = 0; i < instr->block_count; i++)
            count_forks(recorder, &instr->blocks[i], forks + (instr->op == OP_PAR));
    }
}

static void declare_run(Recorder *recorder, const MachineOptions *options) {
    const Program *program = recorder->program;
    json_t *params = json_object();
    for (size_t i = 0; i < program->param_count; i++)
        json_object_set_new(params, program->params[i]->name,
                            json_integer(program->params[i]->word));
    put_record_always(recorder, RECORD_HEADER,
                      json_pack("{si so ss so sI ss so}", "version", TRACE_VERSION, "program",
                                json_clipped(program->sources[0]->path), "model",
                                model_names[options->model], "params", params, "seed",
                                (json_int_t)options->seed, "level",
                                level_names[recorder->options.level], "filter",
                                json_filter(&recorder->options.filter)));
}

void declare_program(Recorder *recorder, const MachineOptions *options) {
    const Program *program = recorder->program;
    recorder->array_ids = xcalloc(program->array_count, sizeof(size_t));
    recorder->instr_ids = xcalloc(program->instruction_count, sizeof(size_t));
    recorder->variable_forks = xcalloc(program->variable_count, sizeof(int));
    recorder->instr_forks = xcalloc(program->instruction_count, sizeof(int));
    for (size_t i = 0; i < program->routine_count; i++)
        count_forks(recorder, &program->routines[i]->body, 0);

    declare_run(recorder, options);
    for (size_t i = 0; i < program->source_count; i++)
        declare_source(recorder, program->sources[i]);
    for (size_t i = 0; i < program->array_count && recorder->options.level != LEVEL_OPS; i++)
        if (program->arrays[i]->kind == ARRAY_SHARED)
            declare_array(recorder, program->arrays[i]);
}

void forget_declarations(Recorder *recorder) {
    ProcId *proc = recorder->proc_ids;
    HASH_CLEAR(hh, recorder->proc_ids);
    for (ProcId *next; proc; proc = next) {
        next = proc->hh.next;
        free(proc);
    }
    free(recorder->array_ids);
    free(recorder->instr_ids);
    free(recorder->variable_forks);
    free(recorder->instr_forks);
}
