# `make bench`, or `make bench SECTIONS='sums ranking'`; docs/performance.md explains it.
EXTRA_PROGRAMS += bench-driver bench-opencl
CLEANFILES += bench-driver bench-opencl bench-plain.o
EXTRA_DIST += tests/bench/loop.pram tests/bench/plain.c tests/bench/plain.h \
	tests/bench/prefix-sums.lua tests/bench/wide.pram

bench_driver_SOURCES = \
	tests/bench/builds.c \
	tests/bench/constant.c \
	tests/bench/contestants.h \
	tests/bench/lce.c \
	tests/bench/main.c \
	tests/bench/measure.c \
	tests/bench/measure.h \
	tests/bench/textbook.c
bench_driver_LDADD = bench-plain.o $(PRAM_LIBS)
bench_opencl_SOURCES = tests/bench/opencl.c tests/bench/measure.c
bench_opencl_LDADD = $(PRAM_LIBS) $(OPENCL_LIBS)

# -O3 has to come after the user's CFLAGS, so this object has a rule of its own.
bench-plain.o: tests/bench/plain.c tests/bench/plain.h
	$(AM_V_CC)$(COMPILE) -O3 -c -o $@ $(srcdir)/tests/bench/plain.c

if HAVE_OPENCL
BENCH_OPENCL = bench-opencl$(EXEEXT)
endif

.PHONY: bench
bench: $(BUILT_SOURCES)
	$(MAKE) $(AM_MAKEFLAGS) pram-vm$(EXEEXT) bench-driver$(EXEEXT) $(BENCH_OPENCL)
	OTHER='$(OTHER)' OTHER_PROGRAMS='$(OTHER_PROGRAMS)' RUNS='$(RUNS)' ./bench-driver $(SECTIONS)
