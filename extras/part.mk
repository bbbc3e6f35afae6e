# Everything is installed under the prefix, where each tool looks when the prefix is /usr.

nodist_man1_MANS = pram-vm.1
EXTRA_DIST += extras/man/from-help.awk extras/man/pram-vm.1.in
CLEANFILES += pram-vm.1

# The page lists the options that the new program prints, unless that cannot run here.
if !CROSS_COMPILING
RUNNABLE = ./pram-vm$(EXEEXT)
endif

pram-vm.1: extras/man/from-help.awk extras/man/pram-vm.1.in pram-vm$(EXEEXT) Makefile
	$(AM_V_GEN)PRAM_VM='$(RUNNABLE)' VERSION='$(VERSION)' DATE='$(RELEASE_DATE)' \
	  programsdir='$(programsdir)' docdir='$(docdir)' \
	  $(AWK) -f $(srcdir)/extras/man/from-help.awk $(srcdir)/extras/man/pram-vm.1.in >$@.part && \
	  mv $@.part $@

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = extras/bash/pram-vm.bash

vimdetectdir = $(datadir)/vim/vimfiles/ftdetect
dist_vimdetect_DATA = extras/vim/ftdetect/pram.vim
vimplugindir = $(datadir)/vim/vimfiles/ftplugin
dist_vimplugin_DATA = extras/vim/ftplugin/pram.vim
vimsyntaxdir = $(datadir)/vim/vimfiles/syntax
dist_vimsyntax_DATA = extras/vim/syntax/pram.vim extras/vim/syntax/pramops.vim

textmatedir = $(pkgdatadir)/textmate
dist_textmate_DATA = \
	extras/textmate/package.json \
	extras/textmate/pram-ops.tmLanguage.json \
	extras/textmate/pram.tmLanguage.json

# The manual, to which the man page refers.
install-data-hook:
	cd $(srcdir)/docs && find . -type f | while read -r file; do \
	  $(MKDIR_P) "$(DESTDIR)$(docdir)/$${file%/*}" && \
	  $(INSTALL_DATA) "$$file" "$(DESTDIR)$(docdir)/$$file" || exit 1; \
	done

uninstall-hook:
	cd $(srcdir)/docs && find . -type f | while read -r file; do \
	  rm -f "$(DESTDIR)$(docdir)/$$file"; \
	done

include debian/part.mk
