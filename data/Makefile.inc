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
examples3dir = $(examplesdir)/gimp-3
dist_examples3_DATA = scripts/gimp-3/every-layer.scm scripts/gimp-3/folder.scm \
	scripts/gimp-3/one-filter.py scripts/gimp-3/one-filter.scm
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

# Sets $$profile and $$plugin for one $$series, such as 2.10.  GIMP reads a
# relative GIMP2_DIRECTORY or GIMP3_DIRECTORY from the home folder.
find_profile = \
	major=$${series%.*}; \
	profiles=$${XDG_CONFIG_HOME:-$$HOME/.config}/GIMP; \
	eval "profile=\$${GIMP$${major}_DIRECTORY:-\$$profiles/\$$series}"; \
	case $$profile in /*) ;; *) profile=$$HOME/$$profile ;; esac; \
	plugin=$$profile/plug-ins/anneal

# GIMP takes over an older version's settings only if it finds no profile of
# its own, so it gets its first start before one is made here.
let_gimp_migrate = \
	if test ! -d "$$profile" && test -d "$$profiles"; then \
	  gimp-console-$$series -i --batch-interpreter=plug-in-script-fu-eval \
	    -b '(gimp-quit 0)' </dev/null >/dev/null 2>&1 || true; fi

find_user_folders = \
	bin=$$HOME/.local/bin; \
	data=$${XDG_DATA_HOME:-$$HOME/.local/share}; \
	module=$$data/gegl-0.4/plug-ins/$(gegl_module); \
	completion=$$data/bash-completion/completions/gimp-anneal

install-user: all
	@set -e; $(find_user_folders); \
	$(MKDIR_P) "$$bin" "$${module%/*}" "$${completion%/*}" "$$data/man/man1"; \
	for from in help locale; do \
	  to=$$data/$(PACKAGE)/$$from; $(install_tree); done; \
	$(INSTALL_PROGRAM) gimp-anneal$(EXEEXT) "$$bin/"; \
	$(INSTALL_DATA) .libs/$(gegl_module) "$$module"; \
	$(INSTALL_DATA) $(srcdir)/data/gimp-anneal.bash "$$completion"; \
	$(INSTALL_DATA) $(srcdir)/data/gimp-anneal.1 "$$data/man/man1/"; \
	for series in $(GIMP2_SERIES) $(GIMP3_SERIES); do \
	  $(find_profile); $(let_gimp_migrate); \
	  $(MKDIR_P) "$$plugin/icons"; \
	  $(INSTALL_DATA) $(icons:%="$(srcdir)/%") "$$plugin/icons/"; \
	  $(INSTALL_PROGRAM) plug-ins/gimp/$$major/anneal$(EXEEXT) "$$plugin/"; \
	  echo "Installed the plug-in in $$plugin"; done; \
	echo "Installed the command in $$bin"

uninstall-user:
	@set -e; $(find_user_folders); \
	for series in $(GIMP2_SERIES) $(GIMP3_SERIES); do \
	  $(find_profile); rm -rf "$$plugin"; done; \
	rm -rf "$$data/$(PACKAGE)"; \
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
