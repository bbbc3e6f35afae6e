check_PROGRAMS += \
	test-columns \
	test-differential \
	test-fusion \
	test-tiles

test_columns_SOURCES = tests/unit/columns.c
test_differential_SOURCES = tests/unit/differential.c
test_fusion_SOURCES = tests/unit/fusion.c
test_tiles_SOURCES = tests/unit/tiles.c
