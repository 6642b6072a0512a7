# Translations, help pages, examples, and what a distribution expects.

languages = de es fr pl
catalogues = $(languages:%=locale/%/LC_MESSAGES/$(PACKAGE).mo)
manual = $(wildcard $(srcdir)/docs/*.md $(srcdir)/docs/*/*)
helpdir = $(docdir)/help

dist_man_MANS = data/gimp-anneal.1
metainfodir = $(datadir)/metainfo
dist_metainfo_DATA = data/org.gimp.GIMP.Plugin.Anneal.metainfo.xml
examplesdir = $(docdir)/examples
dist_examples_DATA = scripts/every-layer.scm scripts/folder.scm \
	scripts/one-filter.scm
completiondir = $(datadir)/bash-completion/completions

EXTRA_DIST += data/gimp-anneal.bash po/$(PACKAGE).pot $(languages:%=po/%.po) \
	debian/changelog debian/control debian/copyright debian/rules \
	debian/gimp-anneal.doc-base debian/source/format

locale/%/LC_MESSAGES/$(PACKAGE).mo: po/%.po
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(MSGFMT) -o $@ $<

help/filters.html: $(manual) tools/make-help
	$(AM_V_GEN)$(srcdir)/tools/make-help $(srcdir)/docs help

all-local: $(catalogues) help/filters.html

clean-local:
	rm -rf help locale

# Copies what is under the folder $$from to the folder $$to.
install_tree = (cd "$$from" && find . -type f) | while read -r file; do \
	  $(MKDIR_P) "$$to/$${file%/*}" && \
	  $(INSTALL_DATA) "$$from/$$file" "$$to/$$file" || exit 1; done

install-data-local: all-local
	from=locale to="$(DESTDIR)$(localedir)"; $(install_tree)
	from=help to="$(DESTDIR)$(helpdir)"; $(install_tree)
	$(MKDIR_P) "$(DESTDIR)$(completiondir)"
	$(INSTALL_DATA) $(srcdir)/data/gimp-anneal.bash \
	  "$(DESTDIR)$(completiondir)/gimp-anneal"

uninstall-local:
	rm -rf "$(DESTDIR)$(helpdir)"
	rm -f "$(DESTDIR)$(completiondir)/gimp-anneal" \
	  "$(DESTDIR)$(localedir)"/*/LC_MESSAGES/$(PACKAGE).mo

# GIMP reads a relative GIMP2_DIRECTORY from the home folder.
find_user_folders = \
	profile=$${GIMP2_DIRECTORY:-$${XDG_CONFIG_HOME:-$$HOME/.config}/GIMP/2.10}; \
	case $$profile in /*) ;; *) profile=$$HOME/$$profile ;; esac; \
	plugin=$$profile/plug-ins/anneal; \
	bin=$$HOME/.local/bin; \
	data=$${XDG_DATA_HOME:-$$HOME/.local/share}; \
	module=$$data/gegl-0.4/plug-ins/$(gegl_module); \
	completion=$$data/bash-completion/completions/gimp-anneal

install-user: all
	@set -e; $(find_user_folders); \
	$(MKDIR_P) "$$plugin/icons" "$$bin" "$${module%/*}" "$${completion%/*}" \
	  "$$data/man/man1"; \
	for icon in $(dist_icon_DATA); do \
	  $(INSTALL_DATA) "$(srcdir)/$$icon" "$$plugin/icons/"; done; \
	for from in help locale; do \
	  to=$$data/$(PACKAGE)/$$from; $(install_tree); done; \
	$(INSTALL_PROGRAM) anneal$(EXEEXT) "$$plugin/"; \
	$(INSTALL_PROGRAM) gimp-anneal$(EXEEXT) "$$bin/"; \
	$(INSTALL_DATA) .libs/$(gegl_module) "$$module"; \
	$(INSTALL_DATA) $(srcdir)/data/gimp-anneal.bash "$$completion"; \
	$(INSTALL_DATA) $(srcdir)/data/gimp-anneal.1 "$$data/man/man1/"; \
	echo "Installed the plug-in in $$plugin and the command in $$bin"

uninstall-user:
	@set -e; $(find_user_folders); \
	rm -rf "$$plugin" "$$data/$(PACKAGE)"; \
	rm -f "$$bin/gimp-anneal$(EXEEXT)" "$$module" "$$completion" \
	  "$$data/man/man1/gimp-anneal.1"; \
	echo "Removed Anneal; your presets stay"

noinst_PROGRAMS += write-reference
write_reference_SOURCES = tools/reference.c
write_reference_LDADD = libanneal.la

reference: write-reference$(EXEEXT)
	./write-reference $(srcdir)/docs/reference

pictures: bridge.la
	$(run_python) $(srcdir)/tools/illustrate.py $(srcdir)/docs/pictures
