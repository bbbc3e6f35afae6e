libtest_a_SOURCES += \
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
