libtest_a_SOURCES += \
	tests/claims/programs.c \
	tests/claims/programs.h

check_PROGRAMS += \
	test-claims \
	test-soundness \
	test-sweep \
	test-verify

test_claims_SOURCES = tests/claims/library.c
test_soundness_SOURCES = tests/claims/soundness.c
test_sweep_SOURCES = tests/claims/sweep.c
test_verify_SOURCES = tests/claims/verify.c
