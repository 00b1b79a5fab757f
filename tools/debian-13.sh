# shellcheck shell=bash
# SPDX-License-Identifier: GPL-3.0-or-later
# A minimal Debian 13, which has GIMP 3, for the scripts that need one. Source it after common.sh.
# shellcheck disable=SC2154 # common.sh sets root

system=/var/tmp/flowpaint-gimp-3

# Its user runs the script on standard input. Mounts and processes end with it. With `offline` set
# it has a network of its own, so that its displays cannot clash with those outside.
inside() {
    # shellcheck disable=SC2016 # the inner shell expands them
    unshare ${offline:+--net} --mount --pid --fork --kill-child sh -ec '
        mount -t proc proc "$1/proc"
        mount --rbind /sys "$1/sys" # PoCL reads the size of the memory there
        mount -t devpts -o ptmxmode=666 devpts "$1/dev/pts"
        mount -t tmpfs tmpfs "$1/dev/shm"
        mount -t tmpfs tmpfs "$1/tmp"
        exec chroot "$1" /usr/bin/env -i /sbin/runuser -l painter -c "$2"
    ' sh "$system" "export LANG=C.UTF-8; set -euo pipefail; $(cat)" </dev/null
}

# Makes the system unless it is there, and leaves its user nothing but a copy of this checkout.
prepare_system() {
    [ "$(id -u)" = 0 ] || die "debootstrap and chroot need root"
    if [ ! -e "$system/etc/flowpaint-scratch" ]; then
        [ -z "$(ls -A "$system" 2>/dev/null)" ] ||
            die "$system is not empty, and no finished Debian 13 is in it; remove it"
        say "A minimal Debian 13 in $system"
        bootstrap trixie "$system"
        touch "$system/etc/flowpaint-scratch"
    fi
    tar -C "$root" --anchored --exclude='./build*' --exclude=./.git -cf "$system/checkout.tar" .
    inside <<<'sudo find . -mindepth 1 -delete; tar --one-top-level -xf /checkout.tar'
}
