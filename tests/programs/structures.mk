# The paper's static routines, structures and Dyck programs, each against a brute-force oracle.

check_PROGRAMS += test-dyck
test_dyck_SOURCES = tests/programs/dyck.c tests/programs/refusals.h
test_dyck_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-string-equality
test_string_equality_SOURCES = tests/programs/string-equality.c tests/programs/refusals.h
test_string_equality_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-fixed-trees
test_fixed_trees_SOURCES = tests/programs/fixed-trees.c tests/programs/refusals.h
test_fixed_trees_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-static-routines
test_static_routines_SOURCES = tests/programs/static-routines.c tests/programs/refusals.h
test_static_routines_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-growing
test_growing_SOURCES = tests/programs/growing.c tests/programs/refusals.h
test_growing_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-strings
test_strings_SOURCES = tests/programs/strings.c tests/programs/refusals.h
test_strings_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-keys
test_keys_SOURCES = tests/programs/keys.c tests/programs/refusals.h
test_keys_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-structure-claims
test_structure_claims_SOURCES = tests/programs/structure-claims.c
test_structure_claims_LDADD = $(TEST_LIBS)
