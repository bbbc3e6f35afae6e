EXTRA_DIST += \
	tests/viewer/browser.js \
	tests/viewer/ci.sh \
	tests/viewer/run.sh \
	tests/viewer/viewer.test.js

SHELL_TESTS += tests/viewer/run.sh
