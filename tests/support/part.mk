libtest_a_SOURCES += \
	tests/support/shell.c \
	tests/support/shell.h \
	tests/support/suite.c \
	tests/support/suite.h \
	tests/support/vm.c \
	tests/support/vm.h
