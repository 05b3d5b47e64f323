# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Minimal Debian systems in a folder, for tools/matrix.sh. They are kept for the next run.

systems=${LSEXT_MATRIX:-/var/tmp/lsext-matrix}

debian_mirror() {
    # shellcheck disable=SC2016 # apt's own variable
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1
}

# Makes $systems/SUITE-clean, in which nothing is ever installed.
bootstrap() {
    [ ! -d "$systems/$1-clean" ] || return 0
    mirror=$(debian_mirror)
    [ -n "$mirror" ] || die "apt knows no Debian mirror; run apt-get update first"
    mkdir -p "$systems"
    rm -rf --one-file-system "$systems/$1-new"
    # The sid script serves every suite, also those newer than this debootstrap.
    debootstrap --variant=minbase "$1" "$systems/$1-new" "$mirror" sid >"$systems/$1.log" 2>&1 ||
        die "debootstrap failed; see $systems/$1.log"
    # This apt's way of reaching the mirror.
    apt-config dump | grep -E '^Acquire::(Check-|https?::Proxy)' \
        >"$systems/$1-new/etc/apt/apt.conf.d/50host" || true
    echo force-unsafe-io >"$systems/$1-new/etc/dpkg/dpkg.cfg.d/50disposable"
    printf '#!/bin/sh\nexit 101\n' >"$systems/$1-new/usr/sbin/policy-rc.d" # starts no services
    chmod +x "$systems/$1-new/usr/sbin/policy-rc.d"
    mv "$systems/$1-new" "$systems/$1-clean"
}

# inside SYSTEM COMMAND. Its mounts are private, and go when it ends.
inside() {
    # shellcheck disable=SC2016 # expanded by the inner shell
    unshare --mount sh -ec '
        mount --bind "$1" "$1"
        mount -t proc proc "$1/proc"
        mount --rbind /dev "$1/dev"
        exec env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin HOME=/root \
            LC_ALL=C.UTF-8 chroot "$1" sh -ec "$2"' sh "$systems/$1" "$2"
}
