AC_INIT([Anneal], [1.0.0], [], [gimp-anneal])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
AC_SEARCH_LIBS([cos], [m])

AC_ARG_ENABLE([gimp],
  [AS_HELP_STRING([--disable-gimp], [build only the core and its tests])],
  [], [enable_gimp=yes])
AM_CONDITIONAL([WITH_GIMP], [test "$enable_gimp" = yes])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

dnl ANNEAL_REQUIRE(PREFIX, MODULES, DEBIAN-PACKAGE)
dnl Other projects' headers count as system headers: their warnings are theirs.
missing=
AC_DEFUN([ANNEAL_REQUIRE],
  [PKG_CHECK_MODULES([$1], [$2],
     [$1_CFLAGS=$(echo " $$1_CFLAGS" | sed 's/ -I/ -isystem /g')],
     [missing="$missing
  $2 (Debian package $3)"])])

ANNEAL_REQUIRE([GLIB], [glib-2.0 >= 2.64], [libglib2.0-dev])
ANNEAL_REQUIRE([FFTW], [fftw3f], [libfftw3-dev])
AS_IF([test "$enable_gimp" = yes], [
  ANNEAL_REQUIRE([GIO], [gio-2.0], [libglib2.0-dev])
  ANNEAL_REQUIRE([GEGL], [gegl-0.4], [libgegl-dev])
  dnl Some builds of FFTW have the planner's lock in the main library.
  AC_CHECK_LIB([fftw3f_threads], [fftwf_make_planner_thread_safe],
    [AC_SUBST([FFTW_THREADS_LIBS], [-lfftw3f_threads])], [], [$FFTW_LIBS])
  ANNEAL_REQUIRE([GTK], [gtk+-2.0 >= 2.24], [libgtk2.0-dev])
  ANNEAL_REQUIRE([JSON], [json-glib-1.0], [libjson-glib-dev])
  ANNEAL_REQUIRE([FILES], [libtiff-4 libjpeg libpng zlib lcms2 libxml-2.0],
    [libtiff-dev, libjpeg-dev, libpng-dev, zlib1g-dev, liblcms2-dev and libxml2-dev])
  AC_CHECK_PROG([MSGFMT], [msgfmt], [msgfmt])
  AS_IF([test -z "$MSGFMT"], [missing="$missing
  msgfmt (Debian package gettext)"])
  ANNEAL_REQUIRE([GIMP], [gimpui-2.0 >= 2.10], [libgimp2.0-dev])
])
AS_IF([test -n "$missing"], [AC_MSG_ERROR([these libraries are missing:$missing])])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes],
  [AC_MSG_WARN([Check is missing (Debian package check): the tests cannot be built])])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_WITH([plugindir],
  [AS_HELP_STRING([--with-plugindir=DIR],
    [where `make install' puts the plug-in @<:@GIMP's own folder, or LIBDIR/gimp/2.0/plug-ins if a prefix is given@:>@])],
  [plugindir=$withval],
  [AS_IF([test "$prefix" = NONE && test "$enable_gimp" = yes],
     [plugindir=$($PKG_CONFIG --variable=gimplibdir gimp-2.0)/plug-ins],
     [plugindir='${libdir}/gimp/2.0/plug-ins'])])
AC_SUBST([plugindir])

AC_ARG_WITH([gegldir],
  [AS_HELP_STRING([--with-gegldir=DIR],
    [where `make install' puts the GEGL operations @<:@GEGL's own folder, or LIBDIR/gegl-0.4 if a prefix is given@:>@])],
  [gegldir=$withval],
  [AS_IF([test "$prefix" = NONE && test "$enable_gimp" = yes],
     [gegldir=$($PKG_CONFIG --variable=pluginsdir gegl-0.4)],
     [gegldir='${libdir}/gegl-0.4'])])
AC_SUBST([gegldir])
module=yes eval "MODULE_SUFFIX=$shrext_cmds"
AC_SUBST([MODULE_SUFFIX])

dnl MinGW does not align the stack for AVX.
AS_CASE([$host], [*-mingw*], [], [x86_64-*], [x86_kernels=yes
  AC_DEFINE([HAVE_X86_KERNELS], [1], [Whether AVX2 and AVX-512 kernels are built.])])
AM_CONDITIONAL([X86_KERNELS], [test "$x86_kernels" = yes])

AC_DEFINE_UNQUOTED([GETTEXT_PACKAGE], ["$PACKAGE"], [The translation domain.])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
