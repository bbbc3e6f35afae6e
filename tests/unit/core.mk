# The plain engine and the generator of programs, for any test that wants them.
check_LIBRARIES += liboracle.a
liboracle_a_SOURCES = \
	tests/oracle/compare.c \
	tests/oracle/compare.h \
	tests/oracle/generator.c \
	tests/oracle/generator.h \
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

EXTRA_DIST += tests/fuzz tests/language
