libtest_a_SOURCES += \
	tests/debug/replies.c \
	tests/debug/replies.h

check_PROGRAMS += \
	test-debug-back \
	test-debug-commands \
	test-debug-terminal

test_debug_back_SOURCES = tests/debug/going-back.c
test_debug_commands_SOURCES = tests/debug/commands.c
test_debug_terminal_SOURCES = tests/debug/terminal.c
