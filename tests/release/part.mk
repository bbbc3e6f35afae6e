EXTRA_DIST += \
	tests/release/README.md \
	tests/release/a316f7e

check_PROGRAMS += \
	test-release

test_release_SOURCES = tests/release/release.c
