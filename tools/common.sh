# shellcheck shell=bash
# SPDX-License-Identifier: GPL-3.0-or-later
# What the scripts in this folder share. They source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() {
    printf '\n==> %s\n' "$*"
}

die() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 1
}

# Prints the comment at the top of the running script.
usage() {
    sed -n '3,/^[^#]/s/^# \{0,1\}//p' "$0"
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "there is no sudo; run this as root, then try again: $*"
    fi
}

# install_packages LIST...: installs what is missing of tools/packages/LIST.txt. Of a list whose
# name ends in where-offered, named alone, it leaves out what apt does not know.
install_packages() {
    local list package wanted=() missing=()
    for list; do
        mapfile -t -O "${#wanted[@]}" wanted < <(grep -v '^#\|^$' "$root/tools/packages/$list.txt")
    done
    if ! command -v apt-get >/dev/null; then
        say "This is not Debian or Ubuntu. Flowpaint needs the equivalents of: ${wanted[*]}"
        return
    fi
    for package in "${wanted[@]}"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            { [[ $# = 1 && $1 = *where-offered ]] && [ -z "$(apt-cache madison "$package")" ]; } ||
            missing+=("$package")
    done
    [ "${#missing[@]}" -gt 0 ] || return 0

    say "Installing these packages with apt-get: ${missing[*]}"
    # One unreachable third-party source must not stop us; a missing package still will.
    as_root apt-get -qq update || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
        install --no-install-recommends "${missing[@]}"
}

# Installs what building needs, for whichever GIMP the system has.
install_build_packages() {
    install_packages build
    install_packages where-offered
    case $(gimp_series) in
    2.10) install_packages gimp-2.10 ;;
    3.*) install_packages gimp-3.0 ;;
    esac
}

# Such as 2.10 or 3.0, which is the name of GIMP's profile too; nothing if there is no GIMP.
gimp_series() {
    LC_ALL=C gimp-console --version 2>/dev/null | sed -n 's/.* version \([0-9]*\.[0-9]*\).*/\1/p' || true
}

# stage_install BUILD FOLDER: installs under the folder, and prints where the prefix is in it.
stage_install() {
    meson install -C "$1" --no-rebuild --quiet --destdir "$2" >&2 &&
        find "$2" -path '*/include/flowpaint.h' -printf '%h/..'
}

# bootstrap SUITE FOLDER: a minimal Debian from the mirror that apt uses, with a user, painter, who
# may sudo. It starts no services.
bootstrap() {
    local suite=$1 system=$2 mirror
    install_packages clean-system
    # shellcheck disable=SC2016 # apt expands it
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
    [ -n "$mirror" ] || die "apt knows no Debian mirror; run apt-get update"

    debootstrap --variant=minbase --include=sudo "$suite" "$system" "$mirror" >/dev/null
    cp /etc/hosts "$system/etc/hosts"
    apt-config dump | grep -i '^Acquire::.*Proxy' >"$system/etc/apt/apt.conf.d/proxy" || true
    echo force-unsafe-io >"$system/etc/dpkg/dpkg.cfg.d/scratch"
    printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$system/usr/sbin/policy-rc.d"
    echo 'painter ALL=(ALL) NOPASSWD: ALL' >"$system/etc/sudoers.d/painter"
    chroot "$system" /usr/sbin/useradd --create-home --shell /bin/bash painter
}

# run_in_system FOLDER USER SCRIPT [OPTION SOURCE TARGET]...: runs the script in a system that
# bootstrap made, with those further mounts. Mounts and processes end with it. With `offline` set it
# has a network of its own, so that its displays cannot clash with those outside.
run_in_system() {
    # shellcheck disable=SC2016 # the inner shell expands them
    unshare ${offline:+--net} --mount --pid --fork --kill-child sh -ec '
        system=$1 user=$2 script=$3
        shift 3
        mount -t proc proc "$system/proc"
        mount --rbind /sys "$system/sys" # PoCL reads the size of the memory there
        mount -t devpts -o ptmxmode=666 devpts "$system/dev/pts"
        mount -t tmpfs tmpfs "$system/dev/shm"
        while [ $# -gt 0 ]; do
            mount "$1" "$2" "$system$3"
            shift 3
        done
        exec chroot "$system" /usr/bin/env -i LANG=C.UTF-8 /sbin/runuser -l "$user" -c "$script"
    ' sh "$@" </dev/null
}

# configure FOLDER OPTION...: sets a build folder up, or brings it to these options.
configure() {
    local folder=$1 again=()
    shift
    [ ! -e "$folder/meson-private/coredata.dat" ] || again=(--reconfigure)
    mkdir -p "$folder"
    meson setup "${again[@]}" "$folder" "$root" --libdir=lib "$@" >"$folder/setup.log" 2>&1 || {
        cat "$folder/setup.log" >&2
        return 1
    }
}

# configure_for_tests FOLDER: the build that the tests run and the linter reads. Every host must be
# in it, and so must CUDA wherever there is a compiler for it.
configure_for_tests() {
    local cuda=auto
    ! command -v nvcc >/dev/null || cuda=enabled
    configure "$root/$1" -Dwerror=true -Dcuda="$cuda" -Dopencl=enabled \
        -Dgimp=enabled -Dgegl=enabled -Dfrei0r=enabled -Dcli=enabled
}
