noinst_LTLIBRARIES += libanneal.la libplain.la libbaseline.la

libanneal_la_SOURCES = \
	core/analysis/noise.c \
	core/analysis/noise.h \
	core/analysis/quantile.c \
	core/analysis/quantile.h \
	core/analysis/sample.c \
	core/analysis/sample.h \
	core/error.c \
	core/error.h \
	core/filter.h \
	core/filters/biased.c \
	core/filters/cooling.c \
	core/filters/cooling.h \
	core/filters/forward-backward.c \
	core/filters/perona-malik.c \
	core/filters/rows.c \
	core/filters/rows.h \
	core/hidden.c \
	core/hidden.h \
	core/i18n.h \
	core/image.c \
	core/image.h \
	core/kernels/basic.h \
	core/kernels/choose.c \
	core/kernels/diffuse.h \
	core/kernels/gaussian.c \
	core/kernels/kernels.h \
	core/kernels/median.h \
	core/kernels/spectrum.h \
	core/memory.c \
	core/memory.h \
	core/parallel.c \
	core/parameter.c \
	core/parameter.h \
	core/pass.c \
	core/pass.h \
	core/pipeline.c \
	core/pipeline.h \
	core/pixels.c \
	core/pixels.h \
	core/probe.c \
	core/probe.h \
	core/recipe.c \
	core/recipe.h \
	core/rect.h \
	core/registry.c \
	core/source.c \
	core/source.h \
	core/step.c \
	core/step.h \
	core/store.c \
	core/store.h \
	core/stream.c \
	core/stream.h \
	core/task.c \
	core/task.h \
	core/text.c \
	core/text.h \
	core/tile.c \
	core/tile.h \
	core/words.c \
	core/words.h
libanneal_la_LIBADD = libplain.la libbaseline.la $(GLIB_LIBS)

libplain_la_SOURCES = \
	core/kernels/table.c \
	core/kernels/plain/basic.c \
	core/kernels/plain/dct.h \
	core/kernels/plain/diffuse.c \
	core/kernels/plain/median.c \
	core/kernels/plain/spectrum.c
libplain_la_CPPFLAGS = $(AM_CPPFLAGS) -DANNEAL_SET=plain

vector_kernels = \
	core/kernels/table.c \
	core/kernels/vector/blur.c \
	core/kernels/vector/convert.c \
	core/kernels/vector/dct.h \
	core/kernels/vector/diffuse.c \
	core/kernels/vector/median.c \
	core/kernels/vector/simd.h \
	core/kernels/vector/spectrum.c
vector_flags = $(AM_CFLAGS) -ftree-vectorize -fpeel-loops

libbaseline_la_SOURCES = $(vector_kernels)
libbaseline_la_CFLAGS = $(vector_flags) -DANNEAL_SET=baseline

if X86_KERNELS
noinst_LTLIBRARIES += libavx2.la libavx512.la
libanneal_la_LIBADD += libavx2.la libavx512.la
libavx2_la_SOURCES = $(vector_kernels)
libavx2_la_CFLAGS = $(vector_flags) -DANNEAL_SET=avx2 -mavx2 -mfma
libavx512_la_SOURCES = $(vector_kernels)
libavx512_la_CFLAGS = $(vector_flags) -DANNEAL_SET=avx512 -mfma \
	-mavx512f -mavx512bw -mavx512dq -mavx512vl
endif
