check_PROGRAMS += \
	test-differential \
	test-fusion

test_differential_SOURCES = tests/unit/differential.c
test_fusion_SOURCES = tests/unit/fusion.c
