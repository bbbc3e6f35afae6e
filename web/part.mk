VIEWER = \
	$(srcdir)/web/drawing/array.js \
	$(srcdir)/web/drawing/graph.js \
	$(srcdir)/web/drawing/intervals.js \
	$(srcdir)/web/drawing/layout.js \
	$(srcdir)/web/drawing/rounds.js \
	$(srcdir)/web/drawing/save.js \
	$(srcdir)/web/drawing/shapes.js \
	$(srcdir)/web/drawing/subjects.js \
	$(srcdir)/web/drawing/views.js \
	$(srcdir)/web/viewer/chart.js \
	$(srcdir)/web/viewer/costs.js \
	$(srcdir)/web/viewer/dom.js \
	$(srcdir)/web/viewer/drawing.js \
	$(srcdir)/web/viewer/history.js \
	$(srcdir)/web/viewer/main.js \
	$(srcdir)/web/viewer/memory.js \
	$(srcdir)/web/viewer/page.html \
	$(srcdir)/web/viewer/processors.js \
	$(srcdir)/web/viewer/profile.js \
	$(srcdir)/web/viewer/source.js \
	$(srcdir)/web/viewer/statement.js \
	$(srcdir)/web/viewer/status.js \
	$(srcdir)/web/viewer/style.css \
	$(srcdir)/web/viewer/timeline.js \
	$(srcdir)/web/viewer/trace.js \
	$(srcdir)/web/viewer/viewer.js

PLAYGROUND = \
	$(srcdir)/web/playground/address.js \
	$(srcdir)/web/playground/build.js \
	$(srcdir)/web/playground/editor.js \
	$(srcdir)/web/playground/keystrokes.js \
	$(srcdir)/web/playground/machine.js \
	$(srcdir)/web/playground/main.js \
	$(srcdir)/web/playground/paper.js \
	$(srcdir)/web/playground/parts.html \
	$(srcdir)/web/playground/style.css \
	$(srcdir)/web/playground/wasi.js \
	$(srcdir)/web/playground/workbench.js \
	$(srcdir)/web/playground/worker.js \
	$(srcdir)/web/wasm/build.js \
	$(srcdir)/web/wasm/exports.c \
	$(srcdir)/web/wasm/host.c \
	$(srcdir)/web/wasm/plain-zlib.c \
	$(srcdir)/web/wasm/system.h

nodist_libpram_a_SOURCES = drawing-script.c viewer-page.c
CLEANFILES += drawing-script.c viewer-page.c playground.html pram-vm.wasm wasm/*.[doh] wasm/include/*.h
EXTRA_DIST += package.json package-lock.json web/embed.sh $(VIEWER) $(PLAYGROUND)

EMBED = $(SHELL) $(srcdir)/web/embed.sh

viewer-page.c: $(srcdir)/web/embed.sh $(VIEWER)
	$(AM_V_GEN)$(EMBED) viewer_page $(srcdir)/web/viewer/page.html >$@.tmp && mv $@.tmp $@

drawing-script.c: $(srcdir)/web/embed.sh $(VIEWER)
	$(AM_V_GEN)$(EMBED) drawing_script $(srcdir)/web/drawing/save.js >$@.tmp && mv $@.tmp $@

# It needs clang for WebAssembly and `npm ci`, and the script sees by itself what has changed.
.PHONY: playground
playground: pram-vm$(EXEEXT)
	@node $(srcdir)/web/playground/build.js $(libpram_a_SOURCES) $(libportable_a_SOURCES) \
	  $(libgrammar_a_SOURCES) $(pram_vm_SOURCES)
