# The plain engine and the generator of programs, for any test that wants them.
check_LIBRARIES += liboracle.a
liboracle_a_SOURCES = \
	tests/oracle/compare.c \
	tests/oracle/compare.h \
	tests/oracle/generator.c \
	tests/oracle/generator.h \
	tests/oracle/patterns.c \
	tests/oracle/patterns.h \
	tests/oracle/plain.c \
	tests/oracle/plain.h \
	tests/oracle/processors.c \
	tests/oracle/processors.h \
	tests/oracle/transcript.c \
	tests/oracle/transcript.h

check_PROGRAMS += test-differential
test_differential_SOURCES = tests/unit/differential.c
test_differential_LDADD = liboracle.a $(TEST_LIBS)

check_PROGRAMS += test-language
test_language_SOURCES = tests/language/language.c
test_language_LDADD = liboracle.a $(TEST_LIBS)

check_PROGRAMS += test-commands
test_commands_SOURCES = tests/cli/commands.c
test_commands_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-input
test_input_SOURCES = tests/cli/input.c
test_input_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-limits
test_limits_SOURCES = tests/cli/limits.c
test_limits_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-terminal
test_terminal_SOURCES = tests/cli/terminal.c
test_terminal_LDADD = $(TEST_LIBS)

EXTRA_DIST += tests/fuzz tests/language
