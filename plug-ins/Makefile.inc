noinst_LTLIBRARIES += libbatch.la
libbatch_la_SOURCES = \
	plug-ins/batch/formats.c \
	plug-ins/batch/formats.h \
	plug-ins/batch/jobs.c \
	plug-ins/batch/jobs.h \
	plug-ins/batch/protocol.c \
	plug-ins/batch/protocol.h
libbatch_la_CPPFLAGS = $(AM_CPPFLAGS) $(GIO_CFLAGS)

bin_PROGRAMS = gimp-anneal
gimp_anneal_SOURCES = \
	plug-ins/cli/help.c \
	plug-ins/cli/help.h \
	plug-ins/cli/main.c \
	plug-ins/cli/supervisor.c \
	plug-ins/cli/supervisor.h
gimp_anneal_CPPFLAGS = $(AM_CPPFLAGS) $(GIO_CFLAGS)
gimp_anneal_LDADD = libbatch.la libanneal.la $(GIO_LIBS)

# GIMP wants each plug-in in a folder of its own name.
annealdir = $(plugindir)/anneal
anneal_PROGRAMS = anneal
anneal_SOURCES = \
	plug-ins/gimp/apply.c \
	plug-ins/gimp/apply.h \
	plug-ins/gimp/batch.c \
	plug-ins/gimp/batch.h \
	plug-ins/gimp/drawable.c \
	plug-ins/gimp/drawable.h \
	plug-ins/gimp/errands.c \
	plug-ins/gimp/errands.h \
	plug-ins/gimp/export.c \
	plug-ins/gimp/export.h \
	plug-ins/gimp/interactive.c \
	plug-ins/gimp/interactive.h \
	plug-ins/gimp/main.c \
	plug-ins/gimp/procedures.c \
	plug-ins/gimp/procedures.h \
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
	icons/tensor.svg

anneal_CPPFLAGS = $(AM_CPPFLAGS) $(GIMP_CFLAGS)
anneal_LDADD = libui.la libbatch.la libanneal.la $(GIMP_LIBS) $(GIO_LIBS)

# GIMP reads a relative GIMP2_DIRECTORY from the home folder.
find_user_folders = \
	profile=$${GIMP2_DIRECTORY:-$${XDG_CONFIG_HOME:-$$HOME/.config}/GIMP/2.10}; \
	case $$profile in /*) ;; *) profile=$$HOME/$$profile ;; esac; \
	plugin=$$profile/plug-ins/anneal; \
	bin=$$HOME/.local/bin

install-user: all
	@set -e; $(find_user_folders); \
	$(MKDIR_P) "$$plugin/icons" "$$bin"; \
	for icon in $(dist_icon_DATA); do \
	  $(INSTALL_DATA) "$(srcdir)/$$icon" "$$plugin/icons/"; done; \
	$(INSTALL_PROGRAM) anneal$(EXEEXT) "$$plugin/"; \
	$(INSTALL_PROGRAM) gimp-anneal$(EXEEXT) "$$bin/"; \
	echo "Installed the plug-in in $$plugin and the command in $$bin"

uninstall-user:
	@set -e; $(find_user_folders); \
	rm -rf "$$plugin"; \
	rm -f "$$bin/gimp-anneal$(EXEEXT)"; \
	echo "Removed the plug-in and the command; your presets stay"

uninstall-hook:
	-rmdir "$(DESTDIR)$(icondir)" "$(DESTDIR)$(annealdir)"

