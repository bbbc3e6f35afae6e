libpram_a_SOURCES += \
	compiler/growth/derive.c \
	compiler/growth/derive.h \
	compiler/growth/estimate.c \
	compiler/growth/estimate.h \
	compiler/growth/number.c \
	compiler/growth/number.h \
	compiler/growth/order.c \
	compiler/growth/order.h \
	compiler/growth/range.c \
	compiler/growth/range.h \
	compiler/growth/scale.c \
	compiler/growth/scale.h \
	compiler/growth/series.c \
	compiler/growth/series.h \
	compiler/growth/size.c \
	compiler/growth/size.h \
	compiler/growth/unavoidable.c \
	compiler/growth/unavoidable.h \
	compiler/growth/verdict.c \
	compiler/growth/verdict.h
