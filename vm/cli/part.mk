pram_vm_SOURCES += \
	vm/cli/bound.c \
	vm/cli/check.c \
	vm/cli/commands.h \
	vm/cli/costs.c \
	vm/cli/costs.h \
	vm/cli/debug.c \
	vm/cli/disasm.c \
	vm/cli/list.c \
	vm/cli/load.c \
	vm/cli/load.h \
	vm/cli/main.c \
	vm/cli/options.c \
	vm/cli/options.h \
	vm/cli/run.c \
	vm/cli/sweep.c \
	vm/cli/test.c \
	vm/cli/trace.c \
	vm/cli/tracing.c \
	vm/cli/tracing.h \
	vm/cli/verify.c \
	vm/cli/workload.c \
	vm/cli/workload.h
