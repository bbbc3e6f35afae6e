EXTRA_DIST += \
	tests/playground/ci.sh \
	tests/playground/native.test.js \
	tests/playground/paper.test.js \
	tests/playground/workbench.test.js \
	tests/viewer/browser.js \
	tests/viewer/drawings.test.js \
	tests/viewer/run.sh \
	tests/viewer/viewer.test.js

SHELL_TESTS += tests/viewer/run.sh
