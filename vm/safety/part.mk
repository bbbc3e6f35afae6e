libpram_a_SOURCES += \
	vm/safety/explain.c \
	vm/safety/explain.h \
	vm/safety/jobs.c \
	vm/safety/jobs.h \
	vm/safety/proofs.c \
	vm/safety/refutations.c \
	vm/safety/safety.c \
	vm/safety/safety.h
