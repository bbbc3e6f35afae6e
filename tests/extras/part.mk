check_PROGRAMS += \
	test-extras

test_extras_SOURCES = tests/extras/extras.c
EXTRA_DIST += tests/extras/package.sh
