libpram_a_SOURCES += \
	vm/trace/format.c \
	vm/trace/format.h \
	vm/trace/read/html.c \
	vm/trace/read/input.c \
	vm/trace/read/input.h \
	vm/trace/read/listing.c \
	vm/trace/read/perfetto.c \
	vm/trace/read/profile.c \
	vm/trace/read/reader.c \
	vm/trace/read/reader.h \
	vm/trace/read/reports.h \
	vm/trace/read/summary.c \
	vm/trace/read/svg.c \
	vm/trace/read/validate.c \
	vm/trace/record/declare.c \
	vm/trace/record/drawings.c \
	vm/trace/record/processors.c \
	vm/trace/record/recorder.c \
	vm/trace/record/recorder.h \
	vm/trace/record/state.h \
	vm/trace/record/writer.c

# It cannot be called `traces`: `make dist` would then run it for the folder of that name.
.PHONY: record-traces
record-traces: pram-vm$(EXEEXT)
	$(SHELL) $(srcdir)/traces/record.sh ./pram-vm$(EXEEXT) $(srcdir)/traces
