EXTRA_DIST += \
	tests/safety/cases \
	tests/safety/ci.sh

check_PROGRAMS += \
	test-safety \
	test-safety-library \
	test-safety-soundness

test_safety_SOURCES = tests/safety/verdicts.c
test_safety_library_SOURCES = tests/safety/library.c tests/safety/proved.h
test_safety_soundness_SOURCES = tests/safety/soundness.c tests/safety/proved.h
