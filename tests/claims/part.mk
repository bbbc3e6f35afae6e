libtest_a_SOURCES += \
	tests/claims/cases.c \
	tests/claims/cases.h \
	tests/claims/programs.c \
	tests/claims/programs.h

check_PROGRAMS += \
	test-claims \
	test-counts \
	test-operations \
	test-recurrences \
	test-sizes \
	test-soundness \
	test-sweep \
	test-verify

test_claims_SOURCES = tests/claims/library.c
test_counts_SOURCES = tests/claims/counts.c
test_operations_SOURCES = tests/claims/operations.c
test_recurrences_SOURCES = tests/claims/recurrences.c
test_sizes_SOURCES = tests/claims/sizes.c
test_soundness_SOURCES = tests/claims/soundness.c
test_sweep_SOURCES = tests/claims/sweep.c
test_verify_SOURCES = tests/claims/verify.c
