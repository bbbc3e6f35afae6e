TRACE_RECORDS = tests/trace/records.c tests/trace/records.h

check_PROGRAMS += test-trace-recorder
test_trace_recorder_SOURCES = tests/trace/recorder.c $(TRACE_RECORDS)
test_trace_recorder_LDADD = $(TEST_LIBS)

check_PROGRAMS += test-trace-replay
test_trace_replay_SOURCES = tests/trace/replay.c $(TRACE_RECORDS)
test_trace_replay_LDADD = liboracle.a $(TEST_LIBS)

check_PROGRAMS += test-trace-reports
test_trace_reports_SOURCES = tests/trace/reports.c $(TRACE_RECORDS)
test_trace_reports_LDADD = $(TEST_LIBS)

EXTRA_DIST += tests/trace/version-1.jsonl

TESTS += tests/trace/samples.sh tests/viewer/run.sh
EXTRA_DIST += \
	eslint.config.js \
	package-lock.json \
	package.json \
	tests/trace/samples.sh \
	tests/viewer/browser.js \
	tests/viewer/ci.sh \
	tests/viewer/run.sh \
	tests/viewer/viewer.test.js
