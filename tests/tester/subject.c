#include "tests/tester/subject.h"

static Program *compile_subject(void *context, const Define *defines, size_t count) {
    CompileOptions options = *(const CompileOptions *)context;
    options.defines = defines;
    options.define_count = count;
    return compile(&options);
}

Subject library_subject(const char *path, const char *text) {
    static const char *const folders[] = {SOURCE_TREE "/pram-programs"};
    static Arena kept;
    CompileOptions *options = ARENA_NEW(&kept, CompileOptions);
    *options = (CompileOptions){.path = format_text("%s/%s", folders[0], path),
                                .text = text,
                                .folders = folders,
                                .folder_count = COUNT_OF(folders)};
    return (Subject){compile_subject, options, path};
}

bool subject_compiles(const Subject *subject) {
    Program *program = subject->compile(subject->context, NULL, 0);
    bool compiles = !program->error_count;
    program_free(program);
    return compiles;
}
