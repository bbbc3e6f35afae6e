libpram_a_SOURCES += \
	vm/script/cells.c \
	vm/script/cells.h \
	vm/script/data.c \
	vm/script/data.h \
	vm/script/edges.c \
	vm/script/fasta.c \
	vm/script/fit.c \
	vm/script/fit.h \
	vm/script/formats.h \
	vm/script/gzip.c \
	vm/script/gzip.h \
	vm/script/line.c \
	vm/script/line.h \
	vm/script/numbers.c \
	vm/script/recognise.c \
	vm/script/script.c \
	vm/script/script.h
