REPETITIVE = tests/programs/repetitive.c tests/programs/repetitive.h

check_PROGRAMS += test-squares test-squares-stages
test_squares_SOURCES = tests/programs/squares.c $(REPETITIVE)
test_squares_LDADD = $(TEST_LIBS)
test_squares_stages_SOURCES = tests/programs/squares-stages.c $(REPETITIVE)
test_squares_stages_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-errata
test_errata_SOURCES = tests/programs/errata.c
test_errata_LDADD = $(TEST_LIBS)
