libpram_a_SOURCES += \
	vm/script/data.c \
	vm/script/data.h \
	vm/script/fit.c \
	vm/script/fit.h \
	vm/script/line.c \
	vm/script/line.h \
	vm/script/script.c \
	vm/script/script.h
