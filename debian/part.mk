# `make deb` builds the package from what the tarball would hold, and leaves it in this folder. It
# runs the tests only if DEB_BUILD_OPTIONS is set and lacks "nocheck".

EXTRA_DIST += debian/changelog debian/control debian/copyright debian/rules debian/source/format

.PHONY: deb
deb: distdir
	cd $(distdir) && unset MAKEFLAGS MAKELEVEL && \
	  DEB_BUILD_OPTIONS="$${DEB_BUILD_OPTIONS-nocheck}" dpkg-buildpackage --build=binary --no-sign
	$(am__remove_distdir)

CLEANFILES += $(PACKAGE)_*.deb $(PACKAGE)-dbgsym_*.deb $(PACKAGE)_*.buildinfo $(PACKAGE)_*.changes
