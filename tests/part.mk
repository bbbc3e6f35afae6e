# Each test program is one file. It links libtest.a, which has main(), the oracles and all else that
# tests share.
AM_CPPFLAGS += $(CHECK_CFLAGS) -DSOURCE_TREE='"$(abs_top_srcdir)"' -DBUILD_TREE='"$(abs_top_builddir)"'
LDADD = libtest.a $(PRAM_LIBS) $(CHECK_LIBS)

# A folder that also gets build products cannot be listed whole: they would go into the tarball.
EXTRA_DIST += \
	eslint.config.js \
	package-lock.json \
	package.json \
	tests/fuzz \
	tests/language/README.md \
	tests/language/conflicts \
	tests/language/costs \
	tests/language/errors \
	tests/language/expressions \
	tests/language/faults \
	tests/language/modules \
	tests/language/procs \
	tests/language/statements \
	tests/language/unmeasured \
	tests/trace/samples.sh \
	tests/trace/version-1.jsonl \
	tests/viewer/browser.js \
	tests/viewer/ci.sh \
	tests/viewer/run.sh \
	tests/viewer/viewer.test.js

if HAVE_CHECK
check_LIBRARIES = libtest.a
libtest_a_SOURCES = \
	tests/claims/programs.c \
	tests/claims/programs.h \
	tests/classic/inputs.c \
	tests/classic/inputs.h \
	tests/debug/replies.c \
	tests/debug/replies.h \
	tests/docs/page.c \
	tests/docs/page.h \
	tests/oracle/compare.c \
	tests/oracle/compare.h \
	tests/oracle/generator.c \
	tests/oracle/generator.h \
	tests/oracle/patterns.c \
	tests/oracle/patterns.h \
	tests/oracle/plain.c \
	tests/oracle/plain.h \
	tests/oracle/processors.c \
	tests/oracle/processors.h \
	tests/oracle/transcript.c \
	tests/oracle/transcript.h \
	tests/programs/lce-oracle.c \
	tests/programs/lce-oracle.h \
	tests/programs/refusals.h \
	tests/programs/repetitive.c \
	tests/programs/repetitive.h \
	tests/support/shell.c \
	tests/support/shell.h \
	tests/support/suite.c \
	tests/support/suite.h \
	tests/support/vm.c \
	tests/support/vm.h \
	tests/trace/records.c \
	tests/trace/records.h

# The slowest come first, so that `make -j check` keeps its cores busy.
check_PROGRAMS = \
	test-lce \
	test-dyck \
	test-differential \
	test-squares \
	test-growing \
	test-lce-data \
	test-limits \
	test-claims \
	test-classic-arrays \
	test-classic-graphs \
	test-classic-library \
	test-commands \
	test-debug-back \
	test-debug-commands \
	test-debug-terminal \
	test-errata \
	test-extras \
	test-fixed-trees \
	test-fusion \
	test-input \
	test-keys \
	test-language \
	test-lce-parts \
	test-list \
	test-pages \
	test-soundness \
	test-squares-stages \
	test-static-routines \
	test-string-equality \
	test-strings \
	test-structure-claims \
	test-sweep \
	test-terminal \
	test-trace-recorder \
	test-trace-replay \
	test-trace-reports \
	test-verify

test_claims_SOURCES = tests/claims/library.c
test_classic_arrays_SOURCES = tests/classic/arrays.c
test_classic_graphs_SOURCES = tests/classic/graphs.c
test_classic_library_SOURCES = tests/classic/library.c
test_commands_SOURCES = tests/cli/commands.c
test_debug_back_SOURCES = tests/debug/going-back.c
test_debug_commands_SOURCES = tests/debug/commands.c
test_debug_terminal_SOURCES = tests/debug/terminal.c
test_differential_SOURCES = tests/unit/differential.c
test_dyck_SOURCES = tests/programs/dyck.c
test_errata_SOURCES = tests/programs/errata.c
test_extras_SOURCES = tests/extras/extras.c
test_fixed_trees_SOURCES = tests/programs/fixed-trees.c
test_fusion_SOURCES = tests/unit/fusion.c
test_growing_SOURCES = tests/programs/growing.c
test_input_SOURCES = tests/cli/input.c
test_keys_SOURCES = tests/programs/keys.c
test_language_SOURCES = tests/language/language.c
test_lce_SOURCES = tests/programs/lce.c
test_lce_data_SOURCES = tests/programs/lce-data.c
test_lce_parts_SOURCES = tests/programs/lce-parts.c
test_limits_SOURCES = tests/cli/limits.c
test_list_SOURCES = tests/classic/list.c
test_pages_SOURCES = tests/docs/pages.c
test_soundness_SOURCES = tests/claims/soundness.c
test_squares_SOURCES = tests/programs/squares.c
test_squares_stages_SOURCES = tests/programs/squares-stages.c
test_static_routines_SOURCES = tests/programs/static-routines.c
test_string_equality_SOURCES = tests/programs/string-equality.c
test_strings_SOURCES = tests/programs/strings.c
test_structure_claims_SOURCES = tests/programs/structure-claims.c
test_sweep_SOURCES = tests/claims/sweep.c
test_terminal_SOURCES = tests/cli/terminal.c
test_trace_recorder_SOURCES = tests/trace/recorder.c
test_trace_replay_SOURCES = tests/trace/replay.c
test_trace_reports_SOURCES = tests/trace/reports.c
test_verify_SOURCES = tests/claims/verify.c

TESTS = $(check_PROGRAMS) tests/trace/samples.sh tests/viewer/run.sh
else
check-local:
	@echo 'The tests need the Check library; install it and run configure again.' >&2; exit 1
endif
