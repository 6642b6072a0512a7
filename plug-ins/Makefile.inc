noinst_LTLIBRARIES += libcommon.la
libcommon_la_SOURCES = \
	plug-ins/common/babl-formats.c \
	plug-ins/common/babl-formats.h
libcommon_la_CPPFLAGS = $(AM_CPPFLAGS) $(GEGL_CFLAGS)

noinst_LTLIBRARIES += libbatch.la
libbatch_la_SOURCES = \
	plug-ins/batch/drafts.c \
	plug-ins/batch/drafts.h \
	plug-ins/batch/formats.c \
	plug-ins/batch/formats.h \
	plug-ins/batch/gather.c \
	plug-ins/batch/gather.h \
	plug-ins/batch/jobs.c \
	plug-ins/batch/jobs.h \
	plug-ins/batch/protocol.c \
	plug-ins/batch/protocol.h \
	plug-ins/batch/watcher.h
libbatch_la_CPPFLAGS = $(AM_CPPFLAGS) $(GIO_CFLAGS)

bin_PROGRAMS = gimp-anneal
gimp_anneal_SOURCES = \
	plug-ins/cli/help.c \
	plug-ins/cli/help.h \
	plug-ins/cli/journal.c \
	plug-ins/cli/journal.h \
	plug-ins/cli/launch.c \
	plug-ins/cli/launch.h \
	plug-ins/cli/main.c \
	plug-ins/cli/recipe-option.c \
	plug-ins/cli/recipe-option.h \
	plug-ins/cli/supervisor.c \
	plug-ins/cli/supervisor.h
gimp_anneal_CPPFLAGS = $(AM_CPPFLAGS) $(GIO_CFLAGS) $(JSON_CFLAGS)
gimp_anneal_LDADD = libbatch.la libanneal.la $(GIO_LIBS) $(JSON_LIBS)

# GIMP wants each plug-in in a folder of its own name.
annealdir = $(plugindir)/anneal
anneal_PROGRAMS = anneal
anneal_SOURCES = \
	plug-ins/files/inspect-jpeg.c \
	plug-ins/files/inspect-tiff.c \
	plug-ins/files/inspect-xcf.c \
	plug-ins/files/inspect.c \
	plug-ins/files/inspect.h \
	plug-ins/gimp/apply.c \
	plug-ins/gimp/apply.h \
	plug-ins/gimp/batch.c \
	plug-ins/gimp/batch.h \
	plug-ins/gimp/compare.c \
	plug-ins/gimp/compare.h \
	plug-ins/gimp/drawable.c \
	plug-ins/gimp/drawable.h \
	plug-ins/gimp/export.c \
	plug-ins/gimp/export.h \
	plug-ins/gimp/file-source.c \
	plug-ins/gimp/file-source.h \
	plug-ins/gimp/folder.c \
	plug-ins/gimp/folder.h \
	plug-ins/gimp/interactive.c \
	plug-ins/gimp/interactive.h \
	plug-ins/gimp/main-thread.c \
	plug-ins/gimp/main-thread.h \
	plug-ins/gimp/main.c \
	plug-ins/gimp/metadata.c \
	plug-ins/gimp/metadata.h \
	plug-ins/gimp/procedures.c \
	plug-ins/gimp/procedures.h \
	plug-ins/gimp/render.c \
	plug-ins/gimp/render.h \
	plug-ins/gimp/restore-file.c \
	plug-ins/gimp/restore-file.h \
	plug-ins/gimp/select.c \
	plug-ins/gimp/select.h \
	plug-ins/gimp/shadow.c \
	plug-ins/gimp/shadow.h \
	plug-ins/gimp/stack.c \
	plug-ins/gimp/stack.h \
	plug-ins/gimp/subject.c \
	plug-ins/gimp/subject.h

icondir = $(annealdir)/icons
dist_icon_DATA = \
	icons/batch.svg \
	icons/biased.svg \
	icons/bidirectional.svg \
	icons/deblur.svg \
	icons/descreen.svg \
	icons/directional.svg \
	icons/dust.svg \
	icons/forward-backward.svg \
	icons/fusion.svg \
	icons/inpaint.svg \
	icons/multiscale-stack.svg \
	icons/multiscale.svg \
	icons/perona-malik.svg \
	icons/restore.svg \
	icons/scan.svg \
	icons/shock.svg \
	icons/tensor.svg \
	icons/unfade.svg

anneal_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP_CFLAGS) $(FILES_CFLAGS)
anneal_LDADD = libui.la libbatch.la libcommon.la libanneal.la $(GIMP_LIBS) \
	$(GIO_LIBS) $(FILES_LIBS)

gegl_LTLIBRARIES = anneal-gegl.la
gegl_module = anneal-gegl$(MODULE_SUFFIX)
anneal_gegl_la_SOURCES = \
	plug-ins/gegl/buffers.c \
	plug-ins/gegl/buffers.h \
	plug-ins/gegl/operations.c \
	plug-ins/gegl/properties.c \
	plug-ins/gegl/properties.h
anneal_gegl_la_CPPFLAGS = $(AM_CPPFLAGS) $(GEGL_CFLAGS)
anneal_gegl_la_LIBADD = libcommon.la libanneal.la $(GEGL_LIBS)
anneal_gegl_la_LDFLAGS = -module -avoid-version -no-undefined \
	-export-symbols-regex '^(gegl|g)_module_'

# Nothing links to a module, so libtool's note about it is not kept.
install-data-hook:
	rm -f "$(DESTDIR)$(gegldir)/anneal-gegl.la"

uninstall-hook:
	rm -f "$(DESTDIR)$(gegldir)/$(gegl_module)"
	-rmdir "$(DESTDIR)$(icondir)" "$(DESTDIR)$(annealdir)"
