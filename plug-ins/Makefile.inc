noinst_LTLIBRARIES += libcommon.la
libcommon_la_SOURCES = \
	plug-ins/common/babl-formats.c \
	plug-ins/common/babl-formats.h
libcommon_la_CPPFLAGS = $(AM_CPPFLAGS) $(GEGL_CFLAGS)

noinst_LTLIBRARIES += libfiles.la
libfiles_la_SOURCES = \
	plug-ins/files/document.c \
	plug-ins/files/document.h \
	plug-ins/files/facts.c \
	plug-ins/files/facts.h \
	plug-ins/files/fit.c \
	plug-ins/files/fit.h \
	plug-ins/files/formats.c \
	plug-ins/files/formats.h \
	plug-ins/files/io/bytes.c \
	plug-ins/files/io/bytes.h \
	plug-ins/files/io/input.c \
	plug-ins/files/io/input.h \
	plug-ins/files/io/output.c \
	plug-ins/files/io/output.h \
	plug-ins/files/io/texts.c \
	plug-ins/files/io/texts.h \
	plug-ins/files/jpeg/jpeg-codec.c \
	plug-ins/files/jpeg/jpeg-codec.h \
	plug-ins/files/jpeg/jpeg-file.h \
	plug-ins/files/jpeg/jpeg-read.c \
	plug-ins/files/jpeg/jpeg-write.c \
	plug-ins/files/metadata/exif.c \
	plug-ins/files/metadata/metadata.c \
	plug-ins/files/metadata/metadata.h \
	plug-ins/files/metadata/photoshop.c \
	plug-ins/files/metadata/photoshop.h \
	plug-ins/files/metadata/tag-file.c \
	plug-ins/files/metadata/tags.c \
	plug-ins/files/metadata/tags.h \
	plug-ins/files/metadata/xmp-extended.c \
	plug-ins/files/metadata/xmp-tree.c \
	plug-ins/files/metadata/xmp-tree.h \
	plug-ins/files/metadata/xmp-turn.c \
	plug-ins/files/metadata/xmp.c \
	plug-ins/files/metadata/xmp.h \
	plug-ins/files/other/bmp.c \
	plug-ins/files/other/inspect-xcf.c \
	plug-ins/files/other/inspect.c \
	plug-ins/files/other/inspect.h \
	plug-ins/files/other/webp.c \
	plug-ins/files/other/wrapping.h \
	plug-ins/files/page-sink.c \
	plug-ins/files/page-sink.h \
	plug-ins/files/page-source.c \
	plug-ins/files/page-source.h \
	plug-ins/files/panel-sink.c \
	plug-ins/files/panel-sink.h \
	plug-ins/files/pixels/conversion.c \
	plug-ins/files/pixels/conversion.h \
	plug-ins/files/pixels/layout.c \
	plug-ins/files/pixels/layout.h \
	plug-ins/files/pixels/profile.c \
	plug-ins/files/pixels/profile.h \
	plug-ins/files/pixels/raster.c \
	plug-ins/files/pixels/raster.h \
	plug-ins/files/pixels/reduction.c \
	plug-ins/files/pixels/reduction.h \
	plug-ins/files/pixels/rows.h \
	plug-ins/files/pixels/turn.h \
	plug-ins/files/pixels/view.c \
	plug-ins/files/pixels/view.h \
	plug-ins/files/png/png-codec.c \
	plug-ins/files/png/png-file.h \
	plug-ins/files/png/png-read.c \
	plug-ins/files/png/png-text.c \
	plug-ins/files/png/png-write.c \
	plug-ins/files/restore.c \
	plug-ins/files/restore.h \
	plug-ins/files/tiff/tiff-decode.c \
	plug-ins/files/tiff/tiff-encode.c \
	plug-ins/files/tiff/tiff-file.h \
	plug-ins/files/tiff/tiff-read.c \
	plug-ins/files/tiff/tiff-samples.c \
	plug-ins/files/tiff/tiff-stream.c \
	plug-ins/files/tiff/tiff-write.c
libfiles_la_CPPFLAGS = $(AM_CPPFLAGS) $(FILES_CFLAGS)
libfiles_la_LIBADD = $(FILES_LIBS)

noinst_LTLIBRARIES += libbatch.la
libbatch_la_SOURCES = \
	plug-ins/batch/drafts.c \
	plug-ins/batch/drafts.h \
	plug-ins/batch/gather.c \
	plug-ins/batch/gather.h \
	plug-ins/batch/jobs.c \
	plug-ins/batch/jobs.h \
	plug-ins/batch/launch.c \
	plug-ins/batch/launch.h \
	plug-ins/batch/protocol.c \
	plug-ins/batch/protocol.h \
	plug-ins/batch/supervisor.c \
	plug-ins/batch/supervisor.h \
	plug-ins/batch/watcher.h \
	plug-ins/batch/worker.c \
	plug-ins/batch/worker.h
libbatch_la_CPPFLAGS = $(AM_CPPFLAGS) $(GIO_CFLAGS)

bin_PROGRAMS = gimp-anneal
gimp_anneal_SOURCES = \
	plug-ins/cli/help.c \
	plug-ins/cli/help.h \
	plug-ins/cli/journal.c \
	plug-ins/cli/journal.h \
	plug-ins/cli/main.c \
	plug-ins/cli/recipe-option.c \
	plug-ins/cli/recipe-option.h
gimp_anneal_CPPFLAGS = $(AM_CPPFLAGS) $(GIO_CFLAGS) $(JSON_CFLAGS)
gimp_anneal_LDADD = libbatch.la libfiles.la libanneal.la $(GIO_LIBS) \
	$(JSON_LIBS)

plug_in_sources = $(widget_sources) \
	plug-ins/gimp/common/apply.c \
	plug-ins/gimp/common/apply.h \
	plug-ins/gimp/common/batch.c \
	plug-ins/gimp/common/batch.h \
	plug-ins/gimp/common/compare.c \
	plug-ins/gimp/common/compare.h \
	plug-ins/gimp/common/drawable.c \
	plug-ins/gimp/common/drawable.h \
	plug-ins/gimp/common/file-source.c \
	plug-ins/gimp/common/file-source.h \
	plug-ins/gimp/common/folder.c \
	plug-ins/gimp/common/folder.h \
	plug-ins/gimp/common/image-document.c \
	plug-ins/gimp/common/image-document.h \
	plug-ins/gimp/common/image-writer.c \
	plug-ins/gimp/common/image-writer.h \
	plug-ins/gimp/common/interactive.c \
	plug-ins/gimp/common/interactive.h \
	plug-ins/gimp/common/main-thread.c \
	plug-ins/gimp/common/main-thread.h \
	plug-ins/gimp/common/procedures.c \
	plug-ins/gimp/common/procedures.h \
	plug-ins/gimp/common/render.c \
	plug-ins/gimp/common/render.h \
	plug-ins/gimp/common/restore-file.c \
	plug-ins/gimp/common/restore-file.h \
	plug-ins/gimp/common/select.c \
	plug-ins/gimp/common/select.h \
	plug-ins/gimp/common/shadow.c \
	plug-ins/gimp/common/shadow.h \
	plug-ins/gimp/common/stack.c \
	plug-ins/gimp/common/stack.h \
	plug-ins/gimp/common/subject.c \
	plug-ins/gimp/common/subject.h \
	plug-ins/gimp/common/versions.h
plug_in_libraries = libmodel.la libbatch.la libfiles.la libcommon.la \
	libanneal.la $(GIO_LIBS)

# GIMP wants each plug-in in a folder of its own name.
if WITH_GIMP2
anneal2dir = $(plugin2dir)/anneal
anneal2_PROGRAMS = plug-ins/gimp/2/anneal
icon2dir = $(anneal2dir)/icons
icon2_DATA = $(icons)
endif
plug_ins_gimp_2_anneal_SOURCES = $(plug_in_sources) \
	plug-ins/gimp/2/libgimp-names.h \
	plug-ins/gimp/2/main.c \
	plug-ins/gimp/2/versions.c
plug_ins_gimp_2_anneal_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP2_CFLAGS) \
	$(FILES_CFLAGS) -I$(srcdir)/plug-ins/gimp/2
plug_ins_gimp_2_anneal_LDADD = $(plug_in_libraries) $(GIMP2_LIBS)

if WITH_GIMP3
anneal3dir = $(plugin3dir)/anneal
anneal3_PROGRAMS = plug-ins/gimp/3/anneal
icon3dir = $(anneal3dir)/icons
icon3_DATA = $(icons)
endif
plug_ins_gimp_3_anneal_SOURCES = $(plug_in_sources) \
	plug-ins/gimp/3/arguments.c \
	plug-ins/gimp/3/arguments.h \
	plug-ins/gimp/3/libgimp-names.h \
	plug-ins/gimp/3/main.c \
	plug-ins/gimp/3/versions.c
plug_ins_gimp_3_anneal_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP3_CFLAGS) \
	$(FILES_CFLAGS) -I$(srcdir)/plug-ins/gimp/3
plug_ins_gimp_3_anneal_LDADD = $(plug_in_libraries) $(GIMP3_LIBS)

EXTRA_DIST += $(icons)
icons = \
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

gegl_LTLIBRARIES = anneal-gegl.la
gegl_module = anneal-gegl$(MODULE_SUFFIX)
anneal_gegl_la_SOURCES = \
	plug-ins/gegl/buffers.c \
	plug-ins/gegl/buffers.h \
	plug-ins/gegl/operations.c \
	plug-ins/gegl/properties.c \
	plug-ins/gegl/properties.h \
	plug-ins/gegl/rendering.c \
	plug-ins/gegl/rendering.h
anneal_gegl_la_CPPFLAGS = $(AM_CPPFLAGS) $(GEGL_CFLAGS)
anneal_gegl_la_LIBADD = libcommon.la libanneal.la $(GEGL_LIBS) \
	$(FFTW_THREADS_LIBS)
anneal_gegl_la_LDFLAGS = -module -avoid-version -no-undefined \
	-export-symbols-regex '^(gegl|g)_module_'

# Nothing links to a module, so libtool's note about it is not kept.
install-data-hook:
	rm -f "$(DESTDIR)$(gegldir)/anneal-gegl.la"

uninstall-hook:
	rm -f "$(DESTDIR)$(gegldir)/$(gegl_module)"
	for folder in "$(anneal2dir)" "$(anneal3dir)"; do test -z "$$folder" || \
	  rmdir "$(DESTDIR)$$folder/icons" "$(DESTDIR)$$folder" || true; done
