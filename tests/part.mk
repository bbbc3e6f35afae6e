# Each test program is one file. It links libtest.a, which has main(), the oracles and all else that
# tests share.
AM_CPPFLAGS += $(CHECK_CFLAGS) -DSOURCE_TREE='"$(abs_top_srcdir)"' -DBUILD_TREE='"$(abs_top_builddir)"'
LDADD = libtest.a $(PRAM_LIBS) $(CHECK_LIBS)

# A folder that also gets build products cannot be listed whole: they would go into the tarball.
EXTRA_DIST += eslint.config.js package-lock.json package.json tests/fuzz

if HAVE_CHECK
check_LIBRARIES = libtest.a
libtest_a_SOURCES =
check_PROGRAMS =
SHELL_TESTS =
TESTS = $(check_PROGRAMS) $(SHELL_TESTS)

# The slowest come first, so that `make -j check` keeps its cores busy.
include tests/programs/part.mk
include tests/unit/part.mk
include tests/cli/part.mk
include tests/claims/part.mk
include tests/classic/part.mk
include tests/course/part.mk
include tests/debug/part.mk
include tests/docs/part.mk
include tests/extras/part.mk
include tests/language/part.mk
include tests/oracle/part.mk
include tests/release/part.mk
include tests/safety/part.mk
include tests/support/part.mk
include tests/tester/part.mk
include tests/trace/part.mk
include tests/viewer/part.mk
else
check-local:
	@echo 'The tests need the Check library; install it and run configure again.' >&2; exit 1
endif
