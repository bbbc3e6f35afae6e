EXTRA_DIST += \
	tests/language/README.md \
	tests/language/conflicts \
	tests/language/costs \
	tests/language/errors \
	tests/language/expressions \
	tests/language/faults \
	tests/language/modules \
	tests/language/procs \
	tests/language/recursion \
	tests/language/statements \
	tests/language/unmeasured

check_PROGRAMS += \
	test-language \
	test-language-tools

test_language_SOURCES = tests/language/language.c
test_language_tools_SOURCES = tests/language/tools.c
