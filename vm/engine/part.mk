libpram_a_SOURCES += \
	vm/engine/access.c \
	vm/engine/chance.h \
	vm/engine/code.c \
	vm/engine/code.h \
	vm/engine/collide.c \
	vm/engine/collide.h \
	vm/engine/column.c \
	vm/engine/column.h \
	vm/engine/compute.c \
	vm/engine/compute.h \
	vm/engine/control.c \
	vm/engine/driver.c \
	vm/engine/execute.c \
	vm/engine/failure.c \
	vm/engine/fusion.c \
	vm/engine/fusion.h \
	vm/engine/gather.c \
	vm/engine/gather.h \
	vm/engine/inspect.c \
	vm/engine/inspect.h \
	vm/engine/isa.c \
	vm/engine/kernels.h \
	vm/engine/lane-kernels.h \
	vm/engine/lanes.c \
	vm/engine/ledger.c \
	vm/engine/ledger.h \
	vm/engine/machine.c \
	vm/engine/machine.h \
	vm/engine/marks.c \
	vm/engine/marks.h \
	vm/engine/memory.c \
	vm/engine/meter.c \
	vm/engine/plan.c \
	vm/engine/recurse.c \
	vm/engine/scalar.c \
	vm/engine/state.h \
	vm/engine/tile.c \
	vm/engine/tiling.c \
	vm/engine/tiling.h \
	vm/engine/undo.c \
	vm/engine/undo.h \
	vm/engine/value.c \
	vm/engine/value.h

# The kernels are compiled once for each instruction set, with the vectoriser at full strength.
KERNEL_CFLAGS = $(AM_CFLAGS) -fopenmp-simd -ftree-vectorize

noinst_LIBRARIES += libportable.a
libportable_a_SOURCES = vm/engine/kernels.c
libportable_a_CFLAGS = $(KERNEL_CFLAGS)
libpram_a_LIBADD += $(libportable_a_OBJECTS)

if X86_KERNELS
noinst_LIBRARIES += libavx2.a libavx512.a
libavx2_a_SOURCES = vm/engine/kernels.c
libavx2_a_CFLAGS = $(KERNEL_CFLAGS) -DKERNEL_SET=avx2 -mavx2 -mbmi2
libavx512_a_SOURCES = vm/engine/kernels.c
libavx512_a_CFLAGS = $(KERNEL_CFLAGS) -DKERNEL_SET=avx512 -mbmi2 \
	-mavx512f -mavx512cd -mavx512dq -mavx512vl -mprefer-vector-width=512
libpram_a_LIBADD += $(libavx2_a_OBJECTS) $(libavx512_a_OBJECTS)
endif
