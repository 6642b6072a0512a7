noinst_LTLIBRARIES += libui.la
libui_la_SOURCES = \
	ui/canvas-input.c \
	ui/canvas-input.h \
	ui/canvas.c \
	ui/canvas.h \
	ui/control.c \
	ui/control.h \
	ui/dialog.c \
	ui/dialog.h \
	ui/folder-dialog.c \
	ui/folder-dialog.h \
	ui/frame.c \
	ui/frame.h \
	ui/help.c \
	ui/help.h \
	ui/overview.c \
	ui/overview.h \
	ui/panel.c \
	ui/panel.h \
	ui/preset-bar.c \
	ui/preset-bar.h \
	ui/preview.c \
	ui/preview.h \
	ui/renderer.c \
	ui/renderer.h \
	ui/scan-form.c \
	ui/scan-form.h \
	ui/subject.h \
	ui/surfaces.c \
	ui/surfaces.h \
	ui/viewport.c \
	ui/viewport.h \
	ui/widgets.c \
	ui/widgets.h
libui_la_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP_CFLAGS)
