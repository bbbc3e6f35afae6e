libtest_a_SOURCES += \
	tests/docs/page.c \
	tests/docs/page.h

check_PROGRAMS += \
	test-pages

test_pages_SOURCES = tests/docs/pages.c
