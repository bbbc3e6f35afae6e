libpram_a_SOURCES += \
	compiler/ast.h \
	compiler/bound.c \
	compiler/bound.h \
	compiler/compile.c \
	compiler/compile.h \
	compiler/dependence.c \
	compiler/disasm.c \
	compiler/disasm.h \
	compiler/errors.c \
	compiler/errors.h \
	compiler/flow.c \
	compiler/flow.h \
	compiler/habits.c \
	compiler/habits.h \
	compiler/layout.c \
	compiler/maxima.h \
	compiler/opcodes.c \
	compiler/opcodes.h \
	compiler/program.c \
	compiler/program.h \
	compiler/source.c \
	compiler/source.h \
	compiler/spelling.c \
	compiler/spelling.h \
	compiler/statics.c \
	compiler/statics.h \
	compiler/symbols.h \
	compiler/syntax.c \
	compiler/syntax.h \
	compiler/lower/arrays.c \
	compiler/lower/builtins.c \
	compiler/lower/calls.c \
	compiler/lower/control.c \
	compiler/lower/emit.c \
	compiler/lower/expressions.c \
	compiler/lower/files.c \
	compiler/lower/forecast.c \
	compiler/lower/lower.h \
	compiler/lower/messages.c \
	compiler/lower/modules.c \
	compiler/lower/names.c \
	compiler/lower/routines.c \
	compiler/lower/statements.c \
	compiler/support/alloc.c \
	compiler/support/alloc.h \
	compiler/support/literal.c \
	compiler/support/literal.h \
	compiler/support/status.h \
	compiler/support/suggest.c \
	compiler/support/suggest.h \
	compiler/support/text.c \
	compiler/support/text.h

# What flex and bison write is compiled without our warnings.
noinst_LIBRARIES += libgrammar.a
libgrammar_a_SOURCES = compiler/parser.y compiler/lexer.l
libgrammar_a_CFLAGS = $(BASE_CFLAGS)
libpram_a_LIBADD += $(libgrammar_a_OBJECTS)
BUILT_SOURCES += compiler/parser.h
