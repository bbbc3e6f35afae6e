libpram_a_SOURCES += \
	vm/sweep/batch.c \
	vm/sweep/batch.h \
	vm/sweep/charts.c \
	vm/sweep/charts.h \
	vm/sweep/crossover.c \
	vm/sweep/crossover.h \
	vm/sweep/measure.c \
	vm/sweep/measure.h \
	vm/sweep/page.c \
	vm/sweep/plan.c \
	vm/sweep/plan.h \
	vm/sweep/plot.c \
	vm/sweep/plot.h \
	vm/sweep/report.c \
	vm/sweep/report.h \
	vm/sweep/results.c \
	vm/sweep/results.h \
	vm/sweep/spread.c \
	vm/sweep/spread.h \
	vm/sweep/store.c \
	vm/sweep/store.h \
	vm/sweep/table.c \
	vm/sweep/values.c \
	vm/sweep/values.h
