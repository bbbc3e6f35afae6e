libpram_a_SOURCES += \
	vm/test/calls.c \
	vm/test/calls.h \
	vm/test/case.c \
	vm/test/case.h \
	vm/test/counterexample.c \
	vm/test/counterexample.h \
	vm/test/coverage.c \
	vm/test/lists.c \
	vm/test/lists.h \
	vm/test/rig.c \
	vm/test/rig.h \
	vm/test/scenario.c \
	vm/test/scenario.h \
	vm/test/search.c \
	vm/test/search.h \
	vm/test/shrink.c \
	vm/test/shrink.h \
	vm/test/summary.c \
	vm/test/tester.c \
	vm/test/tester.h \
	vm/test/trial.c
