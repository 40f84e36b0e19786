#!/usr/bin/env bash
# Installs whichever of the named Debian packages are missing.
set -euo pipefail

if ! command -v apt-get > /dev/null; then
    echo "There is no apt-get here. Going on as if these were installed: $*" >&2
    exit 0
fi
missing=()
for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
[ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
# apt refuses to run twice at once, which `make -j` could ask of it.
exec 9< "$0"
flock 9
"${as_root[@]}" apt-get -qq update
"${as_root[@]}" apt-get -qq install -y --no-install-recommends "${missing[@]}"
