libtest_a_SOURCES += \
	tests/tester/mutate.c \
	tests/tester/mutate.h \
	tests/tester/subject.c \
	tests/tester/subject.h

check_PROGRAMS += \
	test-grading \
	test-mutants \
	test-search \
	test-search-library

test_grading_SOURCES = tests/tester/grading.c
test_mutants_SOURCES = tests/tester/mutants.c
test_search_SOURCES = tests/tester/search.c
test_search_library_SOURCES = tests/tester/library.c
