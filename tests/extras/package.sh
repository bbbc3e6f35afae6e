#!/bin/bash
# Usage: package.sh [BUILD_FOLDER]
# Builds the Debian package, lints it, installs it, uses it and removes it again. It needs root,
# debhelper and lintian. The build is not optimised, since only the packaging is on trial.
set -euo pipefail
cd "${1:-$(dirname "$0")/../../build}"

if dpkg -s pram-vm >/dev/null 2>&1; then
    echo "$0: pram-vm is installed already, and this check would remove it" >&2
    exit 1
fi

DEB_BUILD_OPTIONS="nocheck noopt noautodbgsym terse parallel=$(nproc)" make -s deb >deb.log 2>&1 ||
    { cat deb.log >&2 && exit 1; }
# This name exists only if debian/changelog has the version of configure.ac.
package=pram-vm_$(sed -n 's/^VERSION = //p' Makefile)_$(dpkg --print-architecture).deb
lintian --allow-root --fail-on error "$package"

trap 'dpkg --purge pram-vm >/dev/null' EXIT
# Small images of Debian leave out manuals unless they are told otherwise.
dpkg --path-include='/usr/share/*' --install "$package" >/dev/null

cd /
unset PRAM_LIBRARY
PATH=/usr/sbin:/usr/bin:/sbin:/bin
set -x
pram-vm run lce/lce.pram --summary | grep 'no conflict'
zgrep -q '^\.TH PRAM' /usr/share/man/man1/pram-vm.1.gz
test -f /usr/share/doc/pram-vm/tutorial.md
bash -c '. /usr/share/bash-completion/completions/pram-vm.bash
    COMP_WORDS=(pram-vm run lce/lc) COMP_CWORD=2
    _pram_vm pram-vm lce/lc
    echo "${COMPREPLY[*]}"' | grep -F lce/lce.pram
