libpram_a_SOURCES += \
	vm/trace/declare.c \
	vm/trace/drawings.c \
	vm/trace/format.c \
	vm/trace/format.h \
	vm/trace/html.c \
	vm/trace/input.c \
	vm/trace/input.h \
	vm/trace/listing.c \
	vm/trace/perfetto.c \
	vm/trace/processors.c \
	vm/trace/profile.c \
	vm/trace/reader.c \
	vm/trace/reader.h \
	vm/trace/recorder.c \
	vm/trace/recorder.h \
	vm/trace/recording.h \
	vm/trace/records.c \
	vm/trace/reports.h \
	vm/trace/summary.c \
	vm/trace/writer.c

pram_vm_SOURCES += vm/cli/tracing.c vm/cli/tracing.h

# Each script comes after those that it imports.
VIEWER = \
	$(srcdir)/vm/trace/viewer/page.html \
	$(srcdir)/vm/trace/viewer/style.css \
	$(srcdir)/vm/trace/viewer/dom.js \
	$(srcdir)/vm/trace/viewer/chart.js \
	$(srcdir)/vm/trace/viewer/history.js \
	$(srcdir)/vm/trace/viewer/trace.js \
	$(srcdir)/vm/trace/viewer/costs.js \
	$(srcdir)/vm/trace/viewer/timeline.js \
	$(srcdir)/vm/trace/viewer/source.js \
	$(srcdir)/vm/trace/viewer/picture.js \
	$(srcdir)/vm/trace/viewer/memory.js \
	$(srcdir)/vm/trace/viewer/views.js \
	$(srcdir)/vm/trace/viewer/profile.js \
	$(srcdir)/vm/trace/viewer/status.js \
	$(srcdir)/vm/trace/viewer/main.js

nodist_libpram_a_SOURCES = viewer-page.c
CLEANFILES += viewer-page.c
EXTRA_DIST += vm/trace/embed.sh $(VIEWER)

viewer-page.c: $(srcdir)/vm/trace/embed.sh $(VIEWER)
	$(AM_V_GEN)$(SHELL) $(srcdir)/vm/trace/embed.sh $(VIEWER) >$@.tmp && mv $@.tmp $@

# It cannot be called `traces`: `make dist` would then run it for the folder of that name.
.PHONY: record-traces
record-traces: pram-vm$(EXEEXT)
	$(SHELL) $(srcdir)/traces/record.sh ./pram-vm$(EXEEXT) $(srcdir)/traces
