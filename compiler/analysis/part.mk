libpram_a_SOURCES += \
	compiler/analysis/bound.c \
	compiler/analysis/bound.h \
	compiler/analysis/growth/derive.c \
	compiler/analysis/growth/derive.h \
	compiler/analysis/growth/estimate.c \
	compiler/analysis/growth/estimate.h \
	compiler/analysis/growth/number.c \
	compiler/analysis/growth/number.h \
	compiler/analysis/growth/order.c \
	compiler/analysis/growth/order.h \
	compiler/analysis/growth/range.c \
	compiler/analysis/growth/range.h \
	compiler/analysis/growth/scale.c \
	compiler/analysis/growth/scale.h \
	compiler/analysis/growth/series.c \
	compiler/analysis/growth/series.h \
	compiler/analysis/growth/size.c \
	compiler/analysis/growth/size.h \
	compiler/analysis/growth/unavoidable.c \
	compiler/analysis/growth/unavoidable.h \
	compiler/analysis/growth/verdict.c \
	compiler/analysis/growth/verdict.h
