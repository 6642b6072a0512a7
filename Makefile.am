ACLOCAL_AMFLAGS = -I build-aux/m4
AM_CPPFLAGS = -I$(top_srcdir) -I$(top_builddir) $(GLIB_CFLAGS) $(FFTW_CFLAGS) \
	-DLOCALEDIR='"$(localedir)"' -DHELPDIR='"$(docdir)/help"'
# Fused multiply-adds of the compiler's choosing would let a pixel's value
# depend on where in a tile it lies.
AM_CFLAGS = -std=gnu11 -Wall -Wextra -Wmissing-prototypes -Wshadow $(WERROR) \
	-ffp-contract=off -fno-math-errno

EXTRA_DIST = README.md autogen.sh quickstart data/sample.jpg docs tools
CLEANFILES =
noinst_LTLIBRARIES =
noinst_PROGRAMS =
check_PROGRAMS =

include core/Makefile.inc
include ui/Makefile.inc
if WITH_GIMP
include plug-ins/Makefile.inc
include data/Makefile.inc
endif
include tests/Makefile.inc

.PHONY: test-programs equal-pixels bench papers quality reference pictures \
	install-user uninstall-user

# Whole folders are distributed, and a build leaves its own files in them.
dist-hook:
	cd "$(distdir)" && chmod -R u+w . && find . \( -name '*.o' -o -name '*.lo' \
	  -o -name .deps -o -name .libs -o -name .dirstamp -o -name __pycache__ \) \
	  -prune -exec rm -rf {} +
