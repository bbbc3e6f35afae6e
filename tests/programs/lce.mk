check_PROGRAMS += test-lce-data test-lce test-lce-parts
test_lce_data_SOURCES = tests/programs/lce-data.c
test_lce_data_LDADD = $(TEST_LIBS)
test_lce_SOURCES = tests/programs/lce.c tests/programs/lce-oracle.c tests/programs/lce-oracle.h
test_lce_LDADD = $(TEST_LIBS)
test_lce_parts_SOURCES = tests/programs/lce-parts.c
test_lce_parts_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-fusion
test_fusion_SOURCES = tests/unit/fusion.c
test_fusion_LDADD = liboracle.a $(TEST_LIBS)
