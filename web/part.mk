# Each script comes after those that it imports.
VIEWER = \
	$(srcdir)/web/viewer/page.html \
	$(srcdir)/web/viewer/style.css \
	$(srcdir)/web/viewer/dom.js \
	$(srcdir)/web/viewer/chart.js \
	$(srcdir)/web/viewer/history.js \
	$(srcdir)/web/viewer/trace.js \
	$(srcdir)/web/viewer/costs.js \
	$(srcdir)/web/viewer/timeline.js \
	$(srcdir)/web/viewer/source.js \
	$(srcdir)/web/viewer/picture.js \
	$(srcdir)/web/viewer/memory.js \
	$(srcdir)/web/viewer/views.js \
	$(srcdir)/web/viewer/profile.js \
	$(srcdir)/web/viewer/status.js \
	$(srcdir)/web/viewer/main.js

nodist_libpram_a_SOURCES = viewer-page.c
CLEANFILES += viewer-page.c
EXTRA_DIST += web/embed.sh $(VIEWER)

viewer-page.c: $(srcdir)/web/embed.sh $(VIEWER)
	$(AM_V_GEN)$(SHELL) $(srcdir)/web/embed.sh $(VIEWER) >$@.tmp && mv $@.tmp $@
