# Each test program links libtest.a, which has main(). The slowest are listed first, so that
# `make -j check` keeps its cores busy.
AM_CPPFLAGS += $(CHECK_CFLAGS) -DSOURCE_TREE='"$(abs_top_srcdir)"' -DBUILD_TREE='"$(abs_top_builddir)"'
TEST_LIBS = libtest.a $(LDADD) $(CHECK_LIBS)

if HAVE_CHECK
check_LIBRARIES = libtest.a
libtest_a_SOURCES = \
	tests/support/shell.c \
	tests/support/shell.h \
	tests/support/suite.c \
	tests/support/suite.h \
	tests/support/vm.c \
	tests/support/vm.h

include tests/programs/lce.mk
include tests/programs/squares.mk
include tests/programs/structures.mk
include tests/programs/classic.mk
include tests/unit/core.mk
include tests/unit/claims.mk
include tests/unit/trace.mk
include tests/unit/debug.mk

TESTS += $(check_PROGRAMS)
else
check-local:
	@echo 'The tests need the Check library; install it and run configure again.' >&2; exit 1
endif
