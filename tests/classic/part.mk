libtest_a_SOURCES += \
	tests/classic/inputs.c \
	tests/classic/inputs.h \
	tests/classic/shapes.c \
	tests/classic/shapes.h

check_PROGRAMS += \
	test-classic-arrays \
	test-classic-graphs \
	test-classic-library \
	test-list

test_classic_arrays_SOURCES = tests/classic/arrays.c
test_classic_graphs_SOURCES = tests/classic/graphs.c
test_classic_library_SOURCES = tests/classic/library.c
test_list_SOURCES = tests/classic/list.c
