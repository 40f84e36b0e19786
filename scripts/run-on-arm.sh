#!/bin/sh
# Runs a program for Linux on ARM64 under qemu. Usage: run-on-arm.sh PROGRAM [ARGUMENT...]
#
# The program starts others like itself, so the kernel must hand them to qemu as well. If it does not do so
# already, that is arranged in a namespace of this run alone, which takes Linux 6.7.
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
[ -e /proc/sys/fs/binfmt_misc/qemu-aarch64 ] && exec "$@"

# shellcheck disable=SC2016
exec unshare --user --map-root-user --mount sh -ec '
    mount -t binfmt_misc none /proc/sys/fs/binfmt_misc
    grep "^:" /usr/lib/binfmt.d/qemu-aarch64.conf > /proc/sys/fs/binfmt_misc/register
    exec "$@"' sh "$@"
