check_PROGRAMS += test-classic-arrays test-classic-graphs test-classic-library test-list test-pages

CLASSIC_INPUTS = tests/classic/inputs.c tests/classic/inputs.h
test_classic_arrays_SOURCES = tests/classic/arrays.c $(CLASSIC_INPUTS)
test_classic_arrays_LDADD = $(TEST_LIBS)
test_classic_graphs_SOURCES = tests/classic/graphs.c $(CLASSIC_INPUTS)
test_classic_graphs_LDADD = $(TEST_LIBS)
test_classic_library_SOURCES = tests/classic/library.c
test_classic_library_LDADD = $(TEST_LIBS)
test_list_SOURCES = tests/classic/list.c
test_list_LDADD = $(TEST_LIBS)
test_pages_SOURCES = tests/docs/page.c tests/docs/page.h tests/docs/pages.c
test_pages_LDADD = $(TEST_LIBS)
