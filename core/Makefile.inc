noinst_LTLIBRARIES += libanneal.la libplain.la libbaseline.la

libanneal_la_SOURCES = \
	core/base/available-memory.c \
	core/base/available-memory.h \
	core/base/error.c \
	core/base/error.h \
	core/base/folders.c \
	core/base/folders.h \
	core/base/i18n.h \
	core/base/memory.c \
	core/base/memory.h \
	core/base/parallel.c \
	core/base/spelling.c \
	core/base/spelling.h \
	core/base/task.c \
	core/base/task.h \
	core/base/text.c \
	core/base/text.h \
	core/engine/fourier-frame.c \
	core/engine/fourier-frame.h \
	core/engine/memo.c \
	core/engine/memo.h \
	core/engine/missing-pixels.c \
	core/engine/missing-pixels.h \
	core/engine/pass.c \
	core/engine/pass.h \
	core/engine/probe.c \
	core/engine/probe.h \
	core/engine/remembering-source.c \
	core/engine/remembering-source.h \
	core/engine/source.c \
	core/engine/source.h \
	core/engine/stream.c \
	core/engine/stream.h \
	core/engine/strokes.c \
	core/engine/strokes.h \
	core/engine/tile.c \
	core/engine/tile.h \
	core/filters/deblur/deblur.c \
	core/filters/deblur/rolloff.c \
	core/filters/deblur/rolloff.h \
	core/filters/deblur/softness.c \
	core/filters/deblur/softness.h \
	core/filters/denoise/clipping.c \
	core/filters/denoise/clipping.h \
	core/filters/denoise/denoise.c \
	core/filters/denoise/denoise.h \
	core/filters/denoise/findings.c \
	core/filters/denoise/findings.h \
	core/filters/denoise/impulses.c \
	core/filters/denoise/impulses.h \
	core/filters/denoise/refine.c \
	core/filters/denoise/refine.h \
	core/filters/denoise/restore-passes.c \
	core/filters/denoise/restore.c \
	core/filters/denoise/restore.h \
	core/filters/descreen/descreen.c \
	core/filters/descreen/embossing-filter.c \
	core/filters/descreen/embossing-filter.h \
	core/filters/descreen/embossing.c \
	core/filters/descreen/embossing.h \
	core/filters/descreen/halftone-border.c \
	core/filters/descreen/halftone-border.h \
	core/filters/descreen/halftone-response.c \
	core/filters/descreen/halftone-response.h \
	core/filters/descreen/halftone.c \
	core/filters/descreen/halftone.h \
	core/filters/descreen/peaks.c \
	core/filters/descreen/peaks.h \
	core/filters/descreen/periodogram.c \
	core/filters/descreen/periodogram.h \
	core/filters/descreen/printed.c \
	core/filters/descreen/printed.h \
	core/filters/descreen/squares.c \
	core/filters/descreen/squares.h \
	core/filters/descreen/unscreened.c \
	core/filters/descreen/unscreened.h \
	core/filters/diffusion/biased.c \
	core/filters/diffusion/cooling.c \
	core/filters/diffusion/cooling.h \
	core/filters/diffusion/directional.c \
	core/filters/diffusion/forward-backward.c \
	core/filters/diffusion/fusion.c \
	core/filters/diffusion/multiscale.c \
	core/filters/diffusion/oriented.c \
	core/filters/diffusion/oriented.h \
	core/filters/diffusion/perona-malik.c \
	core/filters/diffusion/splitting.c \
	core/filters/diffusion/splitting.h \
	core/filters/diffusion/tensor.c \
	core/filters/diffusion/thresholds.c \
	core/filters/diffusion/thresholds.h \
	core/filters/registry.c \
	core/filters/repair/dust-doubt.c \
	core/filters/repair/dust-doubt.h \
	core/filters/repair/dust-ink.c \
	core/filters/repair/dust-ink.h \
	core/filters/repair/dust-marks.c \
	core/filters/repair/dust-marks.h \
	core/filters/repair/dust-repair.c \
	core/filters/repair/dust-repair.h \
	core/filters/repair/dust-snap.c \
	core/filters/repair/dust-snap.h \
	core/filters/repair/dust-sweep.c \
	core/filters/repair/dust-sweep.h \
	core/filters/repair/dust-traces.c \
	core/filters/repair/dust-traces.h \
	core/filters/repair/dust-verdicts.c \
	core/filters/repair/dust-verdicts.h \
	core/filters/repair/dust.c \
	core/filters/repair/fill-grain.c \
	core/filters/repair/fill-grain.h \
	core/filters/repair/fill.c \
	core/filters/repair/fill.h \
	core/filters/repair/inpaint.c \
	core/filters/shock/bidirectional.c \
	core/filters/shock/edge-flow.c \
	core/filters/shock/edge-flow.h \
	core/filters/shock/shock.c \
	core/filters/unfade/deband.c \
	core/filters/unfade/deband.h \
	core/filters/unfade/dyes.h \
	core/filters/unfade/fading.c \
	core/filters/unfade/fading.h \
	core/filters/unfade/grading.c \
	core/filters/unfade/grading.h \
	core/filters/unfade/palette.c \
	core/filters/unfade/palette.h \
	core/filters/unfade/thumbnail.c \
	core/filters/unfade/thumbnail.h \
	core/filters/unfade/unfade.c \
	core/image/arena.c \
	core/image/arena.h \
	core/image/image.c \
	core/image/image.h \
	core/image/pixels.c \
	core/image/pixels.h \
	core/image/rect.h \
	core/kernels/basic.h \
	core/kernels/bicubic.c \
	core/kernels/bounds.h \
	core/kernels/choose.c \
	core/kernels/diffuse.h \
	core/kernels/gaussian.c \
	core/kernels/implicit.h \
	core/kernels/kernels.h \
	core/kernels/layer-weights.c \
	core/kernels/median.h \
	core/kernels/network.h \
	core/kernels/octave.h \
	core/kernels/refine.h \
	core/kernels/shock.h \
	core/kernels/shrink.h \
	core/kernels/spectrum.h \
	core/kernels/tensor.h \
	core/measure/block-spectra.c \
	core/measure/block-spectra.h \
	core/measure/jpeg-blocks.c \
	core/measure/jpeg-blocks.h \
	core/measure/noise-fit.c \
	core/measure/noise-fit.h \
	core/measure/noise-response.c \
	core/measure/noise-response.h \
	core/measure/noise.c \
	core/measure/noise.h \
	core/measure/quality.c \
	core/measure/quality.h \
	core/measure/quantile.c \
	core/measure/quantile.h \
	core/measure/sample.c \
	core/measure/sample.h \
	core/measure/selection.c \
	core/measure/selection.h \
	core/measure/structure.c \
	core/measure/structure.h \
	core/network/built-in.h \
	core/network/graph.h \
	core/network/network.c \
	core/network/network.h \
	core/network/weights-file.c \
	core/recipe/common-parameters.c \
	core/recipe/common-parameters.h \
	core/recipe/filter.c \
	core/recipe/filter.h \
	core/recipe/parameter.c \
	core/recipe/parameter.h \
	core/recipe/pipeline.c \
	core/recipe/pipeline.h \
	core/recipe/preset-store.c \
	core/recipe/preset-store.h \
	core/recipe/recipe.c \
	core/recipe/recipe.h \
	core/recipe/step.c \
	core/recipe/step.h \
	core/transform/fourier.c \
	core/transform/fourier.h \
	core/transform/octave.c \
	core/transform/octave.h \
	core/transform/opponent.c \
	core/transform/opponent.h \
	core/transform/packing.c \
	core/transform/packing.h \
	core/transform/parallel-rows.c \
	core/transform/parallel-rows.h \
	core/transform/pyramid.c \
	core/transform/pyramid.h
libanneal_la_LIBADD = libplain.la libbaseline.la $(GLIB_LIBS) $(FFTW_LIBS)

libplain_la_SOURCES = \
	core/kernels/plain/blur.c \
	core/kernels/plain/bounds.c \
	core/kernels/plain/convert.c \
	core/kernels/plain/curves.c \
	core/kernels/plain/dct.h \
	core/kernels/plain/diffuse.c \
	core/kernels/plain/directional.c \
	core/kernels/plain/implicit.c \
	core/kernels/plain/impulses.c \
	core/kernels/plain/median.c \
	core/kernels/plain/mix.c \
	core/kernels/plain/network.c \
	core/kernels/plain/octave.c \
	core/kernels/plain/refine.c \
	core/kernels/plain/shock.c \
	core/kernels/plain/shrink.c \
	core/kernels/plain/similar.c \
	core/kernels/plain/spectrum.c \
	core/kernels/plain/stencil.h \
	core/kernels/plain/tensor.c \
	core/kernels/table.c
libplain_la_CPPFLAGS = $(AM_CPPFLAGS) -DANNEAL_SET=plain

vector_kernels = \
	core/kernels/table.c \
	core/kernels/vector/blur.c \
	core/kernels/vector/bounds.c \
	core/kernels/vector/convert.c \
	core/kernels/vector/curves.c \
	core/kernels/vector/dct.h \
	core/kernels/vector/diffuse.c \
	core/kernels/vector/directional.c \
	core/kernels/vector/implicit-rows.h \
	core/kernels/vector/implicit.c \
	core/kernels/vector/impulses.c \
	core/kernels/vector/median.c \
	core/kernels/vector/mix.c \
	core/kernels/vector/network.c \
	core/kernels/vector/octave.c \
	core/kernels/vector/refine.c \
	core/kernels/vector/shock.c \
	core/kernels/vector/shrink.c \
	core/kernels/vector/simd.h \
	core/kernels/vector/similar.c \
	core/kernels/vector/spectrum.c \
	core/kernels/vector/stencil.h \
	core/kernels/vector/tensor.c \
	core/kernels/vector/thomas.h \
	core/kernels/vector/vector-median.c \
	core/kernels/vector/window.h \
	core/kernels/vector/winograd.h

# Each network's weights become a C file.
networks = \
	core/filters/denoise/restore-network.weights \
	core/filters/repair/dust-network.weights
nodist_libanneal_la_SOURCES = \
	core/filters/denoise/restore-network.c \
	core/filters/repair/dust-network.c
EXTRA_DIST += $(networks)
CLEANFILES += $(nodist_libanneal_la_SOURCES)
SUFFIXES = .weights
.weights.c:
	$(AM_V_GEN)$(MKDIR_P) $(@D) && od -An -v -tu1 $< > $@.bytes && { \
	  echo '#include "core/network/built-in.h"' && \
	  echo 'static const guint8 file[] = {' && \
	  sed 's/[0-9][0-9]*/&,/g' $@.bytes && \
	  echo "}; AnnealBuiltInNetwork anneal_$$(basename $@ -network.c)_network" && \
	  echo '= { file, sizeof file, NULL };'; } > $@.tmp && \
	  rm $@.bytes && mv $@.tmp $@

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
