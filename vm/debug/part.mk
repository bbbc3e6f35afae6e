libpram_a_SOURCES += \
	vm/debug/breakpoints.c \
	vm/debug/commands.c \
	vm/debug/completion.c \
	vm/debug/console.c \
	vm/debug/debugger.h \
	vm/debug/expression.c \
	vm/debug/expression.h \
	vm/debug/info.c \
	vm/debug/locations.c \
	vm/debug/motion.c \
	vm/debug/running.c \
	vm/debug/session.c \
	vm/debug/session.h \
	vm/debug/showing.c \
	vm/debug/stack.c \
	vm/debug/stack.h \
	vm/debug/timeline.c \
	vm/debug/timeline.h \
	vm/debug/values.c \
	vm/debug/values.h \
	vm/debug/views.c
