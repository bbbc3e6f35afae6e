check_PROGRAMS += test-debug-back test-debug-commands test-debug-terminal test-extras

DEBUG_REPLIES = tests/debug/replies.c tests/debug/replies.h
test_debug_back_SOURCES = tests/debug/going-back.c $(DEBUG_REPLIES)
test_debug_back_LDADD = $(TEST_LIBS)
test_debug_commands_SOURCES = tests/debug/commands.c $(DEBUG_REPLIES)
test_debug_commands_LDADD = $(TEST_LIBS)
test_debug_terminal_SOURCES = tests/debug/terminal.c
test_debug_terminal_LDADD = $(TEST_LIBS)
test_extras_SOURCES = tests/extras/extras.c tests/docs/page.c tests/docs/page.h
test_extras_LDADD = $(TEST_LIBS)
