CLAIMS_SUPPORT = tests/claims/programs.c tests/claims/programs.h

check_PROGRAMS += test-claims test-soundness test-sweep test-verify
test_claims_SOURCES = tests/claims/library.c tests/docs/page.c $(CLAIMS_SUPPORT)
test_claims_LDADD = $(TEST_LIBS)
test_soundness_SOURCES = tests/claims/soundness.c $(CLAIMS_SUPPORT)
test_soundness_LDADD = $(TEST_LIBS)
test_sweep_SOURCES = tests/claims/sweep.c
test_sweep_LDADD = $(TEST_LIBS)
test_verify_SOURCES = tests/claims/verify.c $(CLAIMS_SUPPORT)
test_verify_LDADD = $(TEST_LIBS)
