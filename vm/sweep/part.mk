libpram_a_SOURCES += \
	vm/sweep/charts.c \
	vm/sweep/charts.h \
	vm/sweep/crossover.c \
	vm/sweep/crossover.h \
	vm/sweep/journal.c \
	vm/sweep/journal.h \
	vm/sweep/measure.c \
	vm/sweep/measure.h \
	vm/sweep/page.c \
	vm/sweep/plot.c \
	vm/sweep/plot.h \
	vm/sweep/pool.c \
	vm/sweep/pool.h \
	vm/sweep/report.c \
	vm/sweep/report.h \
	vm/sweep/results.c \
	vm/sweep/results.h \
	vm/sweep/table.c

pram_vm_SOURCES += \
	vm/cli/sweeper.c \
	vm/cli/sweeper.h \
	vm/cli/swept.c \
	vm/cli/swept.h
