check_PROGRAMS += \
	test-course-chances \
	test-course-graphs \
	test-course-hull \
	test-course-keys \
	test-course-large

test_course_chances_SOURCES = tests/course/chances.c
test_course_graphs_SOURCES = tests/course/graphs.c
test_course_hull_SOURCES = tests/course/hull.c
test_course_keys_SOURCES = tests/course/keys.c
test_course_large_SOURCES = tests/course/large.c
