check_PROGRAMS += \
	test-commands \
	test-data \
	test-fit \
	test-input \
	test-limits \
	test-memory \
	test-terminal

test_commands_SOURCES = tests/cli/commands.c
test_data_SOURCES = tests/cli/data.c
test_fit_SOURCES = tests/cli/fit.c
test_input_SOURCES = tests/cli/input.c
test_limits_SOURCES = tests/cli/limits.c
test_memory_SOURCES = tests/cli/memory.c
test_terminal_SOURCES = tests/cli/terminal.c
