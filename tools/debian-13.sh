# shellcheck shell=bash
# SPDX-License-Identifier: GPL-3.0-or-later
# A minimal Debian 13, which has GIMP 3, for the scripts that need one. Source it after common.sh.
# shellcheck disable=SC2154 # common.sh sets root

system=/var/tmp/flowpaint-gimp-3

# Its user runs the script on standard input.
inside() {
    run_in_system "$system" painter "export LANG=C.UTF-8; set -euo pipefail; $(cat)" \
        --types=tmpfs tmpfs /tmp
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
