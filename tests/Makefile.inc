if HAVE_CHECK
check_PROGRAMS += test-core
endif
test_core_SOURCES = \
	tests/core/main.c \
	tests/core/support.c \
	tests/core/support.h \
	tests/core/test-diffusion.c \
	tests/core/test-invariants.c \
	tests/core/test-kernels.c \
	tests/core/test-memo.c \
	tests/core/test-memory.c \
	tests/core/test-network.c \
	tests/core/test-noise.c \
	tests/core/test-pipeline.c \
	tests/core/test-recipe.c \
	tests/core/test-scans.c \
	tests/core/test-store.c \
	tests/core/test-strokes.c \
	tests/core/test-threads.c \
	tests/core/tsan.h
test_core_SOURCES += \
	tests/model/test-brush.c \
	tests/model/test-controls.c \
	tests/model/test-forms.c \
	tests/model/test-rendering.c \
	tests/model/test-viewport.c \
	tests/model/viewer.c \
	tests/model/viewer.h
test_core_CPPFLAGS = $(AM_CPPFLAGS) $(CHECK_CFLAGS)
test_core_LDADD = libmodel.la libanneal.la $(CHECK_LIBS)

check_LTLIBRARIES = bridge.la
bridge_la_SOURCES = tests/support/bridge.c tests/support/bridge.h
bridge_la_LIBADD = libanneal.la
bridge_la_LDFLAGS = -module -avoid-version -rpath $(abs_builddir)

if WITH_GIMP2
check_LTLIBRARIES += inspector2.la
check_PROGRAMS += faulty-loader2
endif
inspector2_la_SOURCES = tests/support/inspector.c
inspector2_la_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP2_CFLAGS)
inspector2_la_LIBADD = $(GTK2_LIBS)
inspector2_la_LDFLAGS = $(bridge_la_LDFLAGS)
faulty_loader2_SOURCES = tests/support/faulty-loader.h \
	tests/support/faulty-loader2.c
faulty_loader2_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP2_CFLAGS)
faulty_loader2_LDADD = $(GIMP2_LIBS)

if WITH_GIMP3
check_LTLIBRARIES += inspector3.la
check_PROGRAMS += faulty-loader3 stored-pixels3
endif
inspector3_la_SOURCES = tests/support/inspector.c
inspector3_la_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP3_CFLAGS)
inspector3_la_LIBADD = $(GTK3_LIBS)
inspector3_la_LDFLAGS = $(bridge_la_LDFLAGS)
faulty_loader3_SOURCES = tests/support/faulty-loader.h \
	tests/support/faulty-loader3.c
faulty_loader3_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP3_CFLAGS)
faulty_loader3_LDADD = $(GIMP3_LIBS)
stored_pixels3_SOURCES = tests/support/stored-pixels3.c
stored_pixels3_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP3_CFLAGS)
stored_pixels3_LDADD = $(GIMP3_LIBS)

EXTRA_DIST += tests/ui tests/run tests/conftest.py tests/bench tests/cli \
	tests/equations tests/fuzz tests/gegl tests/gimp tests/test_manual.py tests/support

if !WITH_GIMP
test_options = --core
endif

test-programs: $(check_PROGRAMS) $(check_LTLIBRARIES)

check-local: test-core$(EXEEXT) test-programs
	@$(srcdir)/tests/run $(test_options)

PYTHON = /usr/bin/python3
run_python = ANNEAL_BUILD=$(abs_builddir) PYTHONPATH=$(srcdir)/tests/support \
	$(PYTHON) -B

equal-pixels:
	@$(run_python) $(srcdir)/tests/gimp/equal_pixels.py $(ACTION) "$(RECORD)"

EXTRA_PROGRAMS = bench-copy bench-layers bench-peak
CLEANFILES += $(EXTRA_PROGRAMS)
bench_copy_SOURCES = tests/bench/copy.c
bench_copy_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP2_CFLAGS)
bench_copy_LDADD = $(GIMP2_LIBS)
bench_layers_SOURCES = tests/bench/layers.c
bench_layers_LDADD = libanneal.la -ldnnl -lXNNPACK
bench_peak_SOURCES = tests/bench/peak.c
bench_peak_CFLAGS = $(AM_CFLAGS) -march=native
bench_peak_LDADD = libanneal.la

# PICTURES names a folder of photographs; without it they are generated.
bench: all-am test-programs bench-copy$(EXEEXT) bench-layers$(EXEEXT) \
	  bench-peak$(EXEEXT)
	@./bench-layers $(srcdir)/core/filters/*/*.weights
	@$(run_python) $(srcdir)/tests/bench/speed.py $(PICTURES)
	@$(run_python) $(srcdir)/tests/bench/calls.py $(PICTURES)
	@$(run_python) $(srcdir)/tests/bench/command.py $(PICTURES)
	@$(run_python) $(srcdir)/tests/bench/preview.py

papers: bridge.la
	@$(run_python) $(srcdir)/tests/bench/papers.py $(PICTURES)

# docs/quality.md describes the folders.
quality: gimp-anneal$(EXEEXT) bridge.la
	@$(run_python) $(srcdir)/tests/bench/quality.py $(if $(REAL),--real="$(REAL)") \
	  $(if $(SUITES),--suites="$(SUITES)") $(FILTER:%=--filter=%) $(PEERS:%=--peers=%)
