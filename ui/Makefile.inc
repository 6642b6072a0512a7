noinst_LTLIBRARIES += libmodel.la
libmodel_la_SOURCES = \
	ui/model/brush.c \
	ui/model/brush.h \
	ui/model/conditions.c \
	ui/model/conditions.h \
	ui/model/finds.c \
	ui/model/finds.h \
	ui/model/folder-choices.c \
	ui/model/folder-choices.h \
	ui/model/folder-files.c \
	ui/model/folder-files.h \
	ui/model/form.c \
	ui/model/form.h \
	ui/model/frame.c \
	ui/model/frame.h \
	ui/model/framing.c \
	ui/model/framing.h \
	ui/model/purpose.c \
	ui/model/purpose.h \
	ui/model/renderer.c \
	ui/model/renderer.h \
	ui/model/scan-form.c \
	ui/model/scan-form.h \
	ui/model/slider.c \
	ui/model/slider.h \
	ui/model/subject.h \
	ui/model/viewport.c \
	ui/model/viewport.h \
	ui/model/views.c \
	ui/model/views.h

# Each GIMP's plug-in compiles these against its own GTK.
widget_sources = \
	ui/gtk/brush-bar.c \
	ui/gtk/brush-bar.h \
	ui/gtk/brush-marks.c \
	ui/gtk/brush-marks.h \
	ui/gtk/canvas-input.c \
	ui/gtk/canvas-input.h \
	ui/gtk/canvas.c \
	ui/gtk/canvas.h \
	ui/gtk/control.c \
	ui/gtk/control.h \
	ui/gtk/dialog.c \
	ui/gtk/dialog.h \
	ui/gtk/file-list.c \
	ui/gtk/file-list.h \
	ui/gtk/filter-panel.c \
	ui/gtk/folder-dialog.c \
	ui/gtk/folder-dialog.h \
	ui/gtk/folder-form.c \
	ui/gtk/folder-form.h \
	ui/gtk/help.c \
	ui/gtk/help.h \
	ui/gtk/number.c \
	ui/gtk/number.h \
	ui/gtk/overview.c \
	ui/gtk/overview.h \
	ui/gtk/panel.h \
	ui/gtk/preset-bar.c \
	ui/gtk/preset-bar.h \
	ui/gtk/preview.c \
	ui/gtk/preview.h \
	ui/gtk/scan-panel.c \
	ui/gtk/surfaces.c \
	ui/gtk/surfaces.h \
	ui/gtk/toolbar.c \
	ui/gtk/toolbar.h \
	ui/gtk/toolkit.h \
	ui/gtk/widgets.c \
	ui/gtk/widgets.h
