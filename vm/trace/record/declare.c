/* The records that describe the program, so that a trace stands alone. */
#include <stdlib.h>
#include <uthash.h>

#include "compiler/program/disasm.h"
#include "compiler/support/text.h"
#include "vm/engine/inspect.h"
#include "vm/trace/record/state.h"

enum { SOURCE_PIECE = 1 << 16 };

typedef struct ProcId {
    const void *key; /* a Site, or the Routine at the root */
    size_t id;
    UT_hash_handle hh;
} ProcId;

static void declare_source(Recorder *recorder, const Source *source) {
    const char *text = source->text;
    do {
        size_t length = whole_characters(text, SOURCE_PIECE);
        JsonWriter json = begin_record(recorder, RECORD_SOURCE);
        json_put_word(&json, "id", source->id);
        json_put_text(&json, "path", source->path);
        json_put_piece(&json, "text", text, length);
        end_record_always(recorder, &json);
        text += length;
    } while (*text);
}

static size_t declare_array(Recorder *recorder, const Array *array) {
    static const char *const kinds[] = {
        [ARRAY_SHARED] = "shared", [ARRAY_LOCAL] = "local", [ARRAY_PASSED] = "argument"};
    size_t *id = &recorder->array_ids[array->id];
    if (*id)
        return *id - 1;
    *id = ++recorder->array_count;
    JsonWriter json = begin_record(recorder, RECORD_ARRAY);
    json_put_count(&json, "id", *id - 1);
    json_put_text(&json, "name", array->name);
    json_put_text(&json, "kind", kinds[array->kind]);
    json_open_list(&json, "shape");
    for (int i = 0; i < array->rank; i++) {
        Word extent = array->dims[i] ? static_clamped(array->dims[i]) : INT64_MAX;
        json_put_word(&json, NULL, extent > 0 ? extent : 0);
    }
    json_close(&json);
    for (int i = 0; array->kind == ARRAY_PASSED && i < recorder->call->routine->parameter_count;
         i++)
        if (recorder->call->routine->parameters[i].array == array)
            json_put_word(&json, "parameter", i);
    end_record(recorder, &json);
    return *id - 1;
}

static void end_with_place(Recorder *recorder, JsonWriter *json, Place place) {
    json_put_word(json, "source", place.source ? place.source->id : 0);
    json_put_word(json, "line", place.line);
    end_record(recorder, json);
}

/* A NULL site is the running op itself. */
static size_t declare_proc(Recorder *recorder, const Site *site) {
    const Routine *routine = recorder->call->routine;
    const void *key = site ? (const void *)site : routine;
    ProcId *known;
    HASH_FIND_PTR(recorder->proc_ids, &key, known);
    if (known)
        return known->id;
    size_t caller = site ? declare_proc(recorder, site->caller) : 0;
    known = xcalloc(1, sizeof *known);
    known->key = key;
    known->id = recorder->proc_count++;
    HASH_ADD_PTR(recorder->proc_ids, key, known);
    JsonWriter json = begin_record(recorder, RECORD_PROC);
    json_put_count(&json, "id", known->id);
    char *sized = site && site->sizes ? xprintf("%s(%s)", site->name, site->sizes) : NULL;
    json_put_text(&json, "name", sized ? sized : site ? site->name : routine->name);
    free(sized);
    if (site)
        json_put_count(&json, "caller", caller);
    end_with_place(recorder, &json, site ? site->place : routine->place);
    return known->id;
}

int outer_forks(const Machine *machine, const Instr *instr) {
    const Variable *dest = instr->dest;
    if (!dest || !dest->name || instr->block_count)
        return -1;
    int forks = inspect_forks(machine, dest);
    return forks < inspect_forks(machine, NULL) ? forks : -1;
}

static int open_loops(const Machine *machine) {
    int loops = 0;
    const Block *block;
    for (int depth = 0; (block = inspect_block(machine, depth)); depth++) {
        const Instr *around = block->first ? block->first->enclosing : NULL;
        loops += around && around->blocks == block &&
                 (around->op == OP_REPEAT || around->op == OP_WHILE);
    }
    return loops;
}

size_t declare_instr(Recorder *recorder, const Machine *machine, const Instr *instr) {
    size_t *id = &recorder->instr_ids[instr->id];
    int forks = outer_forks(machine, instr), loops = open_loops(machine);
    Nesting *declared = &recorder->nestings[instr->id];
    if (*id && declared->outer_forks == forks && declared->loops == loops)
        return *id - 1;
    *declared = (Nesting){forks, loops};
    *id = ++recorder->instr_count;
    size_t proc = declare_proc(recorder, instr->site);
    size_t array = instr->array ? declare_array(recorder, instr->array) : 0;
    char *text = instr_text(instr);
    JsonWriter json = begin_record(recorder, RECORD_INSTR);
    json_put_count(&json, "id", *id - 1);
    json_put_text(&json, "op", opcodes[instr->op].mnemonic);
    json_put_text(&json, "text", text);
    json_put_count(&json, "proc", proc);
    if (instr->array)
        json_put_count(&json, "array", array);
    if (instr->dest && instr->dest->name)
        json_put_text(&json, "assigns", instr->dest->name);
    json_put_word(&json, "loops", loops);
    if (forks >= 0) {
        json_open_object(&json, "outer");
        json_put_text(&json, "name", instr->dest->name);
        json_put_word(&json, "forks", forks);
        json_close(&json);
    }
    end_with_place(recorder, &json, instr->place);
    free(text);
    return *id - 1;
}

static void declare_run(Recorder *recorder, const MachineOptions *options) {
    const Program *program = recorder->program;
    JsonWriter json = begin_record(recorder, RECORD_HEADER);
    json_put_word(&json, "version", TRACE_VERSION);
    json_put_text(&json, "program", program->sources[0]->path);
    json_put_text(&json, "model", model_names[options->model]);
    json_open_object(&json, "params");
    for (size_t i = 0; i < program->param_count; i++)
        json_put_word(&json, program->params[i]->name, program->params[i]->word);
    json_close(&json);
    json_put_count(&json, "seed", options->seed);
    json_put_text(&json, "level", level_names[recorder->options.level]);
    json_put_filter(&json, "filter", &recorder->options.filter);
    end_record_always(recorder, &json);
}

void declare_program(Recorder *recorder, const MachineOptions *options) {
    const Program *program = recorder->program;
    recorder->array_ids = xcalloc(program->array_count, sizeof(size_t));
    recorder->instr_ids = xcalloc(program->instruction_count, sizeof(size_t));
    recorder->nestings = xcalloc(program->instruction_count, sizeof(Nesting));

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
    free(recorder->nestings);
}
