/* Which lines have run, over all the settings at which the program was compiled. */
#include <stdlib.h>
#include <string.h>

#include "vm/test/rig.h"

static size_t file_of(TestResult *result, const Source *source) {
    for (size_t i = 0; i < result->file_count; i++)
        if (strcmp(result->files[i].path, source->path) == 0)
            return i;
    size_t line_count = 2; /* there is no line 0, and the last may lack its newline */
    for (const char *c = source->text; *c; c++)
        line_count += *c == '\n';
    FileCoverage file = {arena_printf(&result->arena, "%s", source->path),
                         arena_alloc(&result->arena, line_count, 1), line_count};
    APPEND(result->files, result->file_count, file);
    return result->file_count - 1;
}

/* `files` has the index of each source in the result. Returns whether anything in the block ran. */
static bool note_block(const Rig *rig, const size_t *files, const Block *block) {
    bool any = false;
    for (const Instr *instr = block->first; instr; instr = instr->next) {
        bool ran = rig->ran[instr->id];
        for (int i = 0; i < instr->block_count; i++)
            ran |= note_block(rig, files, &instr->blocks[i]);
        if (entered_body(
                instr)) /* it never runs itself, but has the lines that versions leave out */
            note_block(rig, files, entered_body(instr));
        any |= ran;
        /* What takes no step is seen only through its body. */
        if (!instr->place.source ||
            (!takes_step(instr->op) && !(instr->block_count && instr->blocks[0].first)))
            continue;
        FileCoverage *file = &rig->result->files[files[instr->place.source->id]];
        size_t line = (size_t)instr->place.line;
        if (line < file->line_count && file->lines[line] != LINE_RAN)
            file->lines[line] = ran ? LINE_RAN : LINE_NEVER_RAN;
    }
    return any;
}

static void note_routine(const Rig *rig, const size_t *files, const Routine *routine) {
    note_block(rig, files, &routine->body);
    for (size_t i = 0; i < routine->version_count; i++)
        note_block(rig, files, &routine->versions[i]->body);
}

void note_coverage(const Rig *rig) {
    const Program *program = rig->tested.program;
    size_t *files = xcalloc(program->source_count, sizeof *files);
    for (size_t i = 0; i < program->source_count; i++)
        files[i] = file_of(rig->result, program->sources[i]);
    note_routine(rig, files, program->routines[0]);
    for (size_t i = 0; i < rig->result->op_count; i++)
        note_routine(rig, files, rig->tested.ops[i]);
    free(files);
}
