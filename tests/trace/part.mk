EXTRA_DIST += \
	tests/trace/samples.sh \
	tests/trace/version-1.jsonl

libtest_a_SOURCES += \
	tests/trace/records.c \
	tests/trace/records.h

check_PROGRAMS += \
	test-trace-recorder \
	test-trace-replay \
	test-trace-reports

test_trace_recorder_SOURCES = tests/trace/recorder.c
test_trace_replay_SOURCES = tests/trace/replay.c
test_trace_reports_SOURCES = tests/trace/reports.c

SHELL_TESTS += tests/trace/samples.sh
