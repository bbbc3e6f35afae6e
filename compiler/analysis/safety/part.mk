libpram_a_SOURCES += \
	compiler/analysis/safety/axioms.c \
	compiler/analysis/safety/axioms.h \
	compiler/analysis/safety/effects.c \
	compiler/analysis/safety/guesses.c \
	compiler/analysis/safety/guesses.h \
	compiler/analysis/safety/loops.c \
	compiler/analysis/safety/no-solver.c \
	compiler/analysis/safety/node.h \
	compiler/analysis/safety/obligations.c \
	compiler/analysis/safety/pace.c \
	compiler/analysis/safety/polynomial.c \
	compiler/analysis/safety/prove.c \
	compiler/analysis/safety/prove.h \
	compiler/analysis/safety/query.c \
	compiler/analysis/safety/query.h \
	compiler/analysis/safety/rewrite.c \
	compiler/analysis/safety/sizes.c \
	compiler/analysis/safety/solver.c \
	compiler/analysis/safety/solver.h \
	compiler/analysis/safety/stores.c \
	compiler/analysis/safety/suspect.c \
	compiler/analysis/safety/suspect.h \
	compiler/analysis/safety/term.c \
	compiler/analysis/safety/term.h \
	compiler/analysis/safety/walk.c \
	compiler/analysis/safety/walk.h \
	compiler/analysis/safety/words.c
