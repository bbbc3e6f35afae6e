libpram_a_SOURCES += \
	vm/host/filter.c \
	vm/host/filter.h \
	vm/host/memory.c \
	vm/host/memory.h \
	vm/host/processes.c \
	vm/host/processes.h \
	vm/host/threads.c \
	vm/host/threads.h
