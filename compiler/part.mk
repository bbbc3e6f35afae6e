libpram_a_SOURCES += \
	compiler/compile.c \
	compiler/compile.h \
	compiler/lower/arrays.c \
	compiler/lower/builtins.c \
	compiler/lower/calls.c \
	compiler/lower/control.c \
	compiler/lower/dependence.c \
	compiler/lower/emit.c \
	compiler/lower/expressions.c \
	compiler/lower/files.c \
	compiler/lower/forecast.c \
	compiler/lower/inputs.c \
	compiler/lower/lower.h \
	compiler/lower/messages.c \
	compiler/lower/modules.c \
	compiler/lower/names.c \
	compiler/lower/passes.h \
	compiler/lower/recursion.c \
	compiler/lower/recursion.h \
	compiler/lower/renaming.c \
	compiler/lower/routines.c \
	compiler/lower/slots.c \
	compiler/lower/statements.c \
	compiler/lower/versions.c \
	compiler/program/disasm.c \
	compiler/program/disasm.h \
	compiler/program/errors.c \
	compiler/program/errors.h \
	compiler/program/exact.c \
	compiler/program/exact.h \
	compiler/program/limits.h \
	compiler/program/opcodes.c \
	compiler/program/opcodes.h \
	compiler/program/program.c \
	compiler/program/program.h \
	compiler/program/source.c \
	compiler/program/source.h \
	compiler/program/statics.c \
	compiler/program/statics.h \
	compiler/program/symbols.h \
	compiler/program/unique-names.c \
	compiler/program/unique-names.h \
	compiler/support/alloc.c \
	compiler/support/alloc.h \
	compiler/support/integer.c \
	compiler/support/integer.h \
	compiler/support/literal.c \
	compiler/support/literal.h \
	compiler/support/status.h \
	compiler/support/suggest.c \
	compiler/support/suggest.h \
	compiler/support/text.c \
	compiler/support/text.h \
	compiler/syntax/actions.c \
	compiler/syntax/actions.h \
	compiler/syntax/advice.c \
	compiler/syntax/advice.h \
	compiler/syntax/ast.h \
	compiler/syntax/blocks.c

# What flex and bison write is compiled without our warnings.
noinst_LIBRARIES += libgrammar.a
libgrammar_a_SOURCES = compiler/syntax/parser.y compiler/syntax/lexer.l
libgrammar_a_CFLAGS = $(BASE_CFLAGS)
libpram_a_LIBADD += $(libgrammar_a_OBJECTS)
BUILT_SOURCES += compiler/syntax/parser.h
