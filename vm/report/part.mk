libpram_a_SOURCES += \
	vm/report/describe.c \
	vm/report/describe.h \
	vm/report/findings.c \
	vm/report/findings.h \
	vm/report/json.c \
	vm/report/json.h \
	vm/report/junit.c \
	vm/report/junit.h \
	vm/report/output.c \
	vm/report/output.h \
	vm/report/parsed.c \
	vm/report/parsed.h \
	vm/report/progress.c \
	vm/report/progress.h \
	vm/report/tally.c \
	vm/report/tally.h
