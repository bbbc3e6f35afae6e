# One makefile builds a library and a thin command line. Each folder lists its files in a part.mk.

programsdir = $(pkgdatadir)/programs

AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir) $(DEPS_CFLAGS) \
	-DLIBRARY_INSTALLED='"$(programsdir)"' -DLIBRARY_IN_TREE='"$(top_srcdir)/pram-programs"'
BASE_CFLAGS = -std=c11 -pthread $(SANITIZE)
# Where GCC copies small structs as vectors, the engine stalls on fields that it has just set.
AM_CFLAGS = $(BASE_CFLAGS) -fno-tree-slp-vectorize -Wall -Wextra -Wconversion -Wshadow $(WERROR)
AM_YFLAGS = -d -Wall
ARFLAGS = cr

bin_PROGRAMS = pram-vm
noinst_LIBRARIES = libpram.a
libpram_a_SOURCES =
libpram_a_LIBADD =
pram_vm_SOURCES =
PRAM_LIBS = libpram.a $(DEPS_LIBS)
pram_vm_LDADD = $(PRAM_LIBS)

BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = LICENSE README.md bootstrap docs traces pram-programs
EXTRA_PROGRAMS =

include compiler/part.mk
include compiler/analysis/part.mk
include compiler/analysis/safety/part.mk
include vm/host/part.mk
include vm/engine/part.mk
include vm/report/part.mk
include vm/script/part.mk
include vm/trace/part.mk
include vm/sweep/part.mk
include vm/test/part.mk
include vm/safety/part.mk
include vm/debug/part.mk
include vm/cli/part.mk
include web/part.mk
include extras/part.mk
include tests/part.mk
include tests/bench/part.mk

install-data-local:
	cd $(srcdir)/pram-programs && find . -name '*.pram' | while read -r file; do \
	  $(MKDIR_P) "$(DESTDIR)$(programsdir)/$${file%/*}" && \
	  $(INSTALL_DATA) "$$file" "$(DESTDIR)$(programsdir)/$$file" || exit 1; \
	done

# The installed program must find its library from any folder.
installcheck-local:
	cd / && '$(bindir)/pram-vm' run lce/lce.pram --summary

uninstall-local:
	cd $(srcdir)/pram-programs && find . -name '*.pram' | while read -r file; do \
	  rm -f "$(DESTDIR)$(programsdir)/$$file"; \
	done
