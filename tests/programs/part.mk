libtest_a_SOURCES += \
	tests/programs/lce-oracle.c \
	tests/programs/lce-oracle.h \
	tests/programs/refusals.h \
	tests/programs/repetitive.c \
	tests/programs/repetitive.h

check_PROGRAMS += \
	test-lce \
	test-dyck \
	test-squares \
	test-growing \
	test-lce-caps \
	test-lce-data \
	test-errata \
	test-fixed-trees \
	test-keys \
	test-lce-parts \
	test-squares-stages \
	test-static-routines \
	test-string-equality \
	test-strings \
	test-structure-claims

test_lce_SOURCES = tests/programs/lce.c
test_dyck_SOURCES = tests/programs/dyck.c
test_squares_SOURCES = tests/programs/squares.c
test_growing_SOURCES = tests/programs/growing.c
test_lce_caps_SOURCES = tests/programs/lce-caps.c
test_lce_data_SOURCES = tests/programs/lce-data.c
test_errata_SOURCES = tests/programs/errata.c
test_fixed_trees_SOURCES = tests/programs/fixed-trees.c
test_keys_SOURCES = tests/programs/keys.c
test_lce_parts_SOURCES = tests/programs/lce-parts.c
test_squares_stages_SOURCES = tests/programs/squares-stages.c
test_static_routines_SOURCES = tests/programs/static-routines.c
test_string_equality_SOURCES = tests/programs/string-equality.c
test_strings_SOURCES = tests/programs/strings.c
test_structure_claims_SOURCES = tests/programs/structure-claims.c
