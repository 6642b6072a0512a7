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
  ANNEAL_REQUIRE([JSON], [json-glib-1.0], [libjson-glib-dev])
  ANNEAL_REQUIRE([FILES], [libtiff-4 libjpeg libpng zlib lcms2 libxml-2.0],
    [libtiff-dev, libjpeg-dev, libpng-dev, zlib1g-dev, liblcms2-dev and libxml2-dev])
  AC_CHECK_PROG([MSGFMT], [msgfmt], [msgfmt])
  AS_IF([test -z "$MSGFMT"], [missing="$missing
  msgfmt (Debian package gettext)"])
])

dnl ANNEAL_FIND_GIMP(MAJOR, LEAST-VERSION, DEBIAN-PACKAGE)
AC_DEFUN([ANNEAL_FIND_GIMP], [
AC_ARG_WITH([gimp$1],
  [AS_HELP_STRING([--with-gimp$1], [build the plug-in for GIMP $2 @<:@if it is found@:>@])])
AS_IF([test "$enable_gimp" != yes], [with_gimp$1=no],
  [test -z "$with_gimp$1"],
  [PKG_CHECK_EXISTS([gimpui-$1.0 >= $2], [with_gimp$1=yes], [with_gimp$1=no])])
AS_IF([test "$with_gimp$1" = yes], [ANNEAL_REQUIRE([GIMP$1], [gimpui-$1.0 >= $2], [$3])
  AC_SUBST([GTK$1_LIBS], [$($PKG_CONFIG --silence-errors --libs gtk+-$1.0)])
  AC_SUBST([GIMP$1_SERIES], [$($PKG_CONFIG --silence-errors --modversion gimp-$1.0 | cut -d. -f1,2)])])
AM_CONDITIONAL([WITH_GIMP$1], [test "$with_gimp$1" = yes])

AS_IF([test -n "$with_plugindir"], [plugin$1dir=$with_plugindir],
  [test "$prefix" = NONE && test "$with_gimp$1" = yes],
  [plugin$1dir=$($PKG_CONFIG --silence-errors --variable=gimplibdir gimp-$1.0)/plug-ins],
  [plugin$1dir='${libdir}/gimp/$1.0/plug-ins'])
AC_SUBST([plugin$1dir])])

AC_ARG_WITH([plugindir],
  [AS_HELP_STRING([--with-plugindir=DIR],
    [where `make install' puts the plug-in @<:@GIMP's own folder, or LIBDIR/gimp/N.0/plug-ins if a prefix is given@:>@])])
ANNEAL_FIND_GIMP([2], [2.10], [libgimp2.0-dev])
ANNEAL_FIND_GIMP([3], [3.0], [libgimp-3.0-dev])
AS_CASE([$enable_gimp:$with_gimp2:$with_gimp3:$with_plugindir],
  [yes:no:no:*], [missing="$missing
  gimpui-2.0 >= 2.10 or gimpui-3.0 (Debian package libgimp2.0-dev or libgimp-3.0-dev)"],
  [yes:yes:yes:?*],
  [AC_MSG_ERROR([two GIMPs cannot share --with-plugindir: add --without-gimp2 or --without-gimp3])])
AS_IF([test -n "$missing"], [AC_MSG_ERROR([these libraries are missing:$missing])])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes],
  [AC_MSG_WARN([Check is missing (Debian package check): the tests cannot be built])])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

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
